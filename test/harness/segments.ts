import { X12Parser } from "node-x12";

/** The segments of an X12 file as node-x12 reads them, each a tag and the text of its elements. */
export function segmentsByNodeX12(text: string) {
  return [new X12Parser(true).parse(text)]
    .flat()
    .flatMap((read) => ("interchanges" in read ? read.interchanges : [read]))
    .flatMap(({ header, functionalGroups, trailer }) => [
      header,
      ...functionalGroups.flatMap((group) => [
        group.header,
        ...group.transactions.flatMap((set) => [set.header, ...set.segments, set.trailer]),
        group.trailer,
      ]),
      trailer,
    ])
    .map(({ tag, elements }) => [
      tag,
      // It drops the zeros of the interchange's control number.
      ...elements.map(({ value }, at) => (/^(ISA13|IEA2)$/.test(tag + (at + 1)) ? value.padStart(9, "0") : value)),
    ]);
}

/** The records of a file that comes in pieces, with the places and codes of its faults and warnings. */
export function inPieces(format, pieces: Uint8Array[], options = {}) {
  const notes = [];
  const note = ({ code, line, column, offset }) => notes.push(`${code} ${line}:${column} ${offset}`);
  const parser = format.createParser({ onError: note, onWarning: note, ...options });
  return JSON.stringify({ records: [...pieces.flatMap((piece) => parser.push(piece)), ...parser.end()], notes });
}

/** The ways of cutting a file, in two or into bytes, that give another result than the whole. */
export function unevenSplits(format, bytes: Uint8Array, options = {}) {
  const whole = inPieces(format, [bytes], options);
  const differs = (pieces) => inPieces(format, pieces, options) !== whole;
  const cuts = [...bytes.keys()].filter((at) => differs([bytes.subarray(0, at), bytes.subarray(at)]));
  return differs([...bytes].map((byte) => Uint8Array.of(byte))) ? [...cuts, "byte by byte"] : cuts;
}
