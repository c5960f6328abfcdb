import type { Choices } from "../choices.js";
import type { Line } from "../subjects/subject.js";

/** Bytes that mean something to some number, layout or encoding. */
const TELLING = [...Buffer.from('0159 -+.,;"aAJ{[\n\r\0\t'), 0x40, 0xc3, 0xe9, 0xf1];

/** A file with one byte changed, lost or added. */
export function withStrayByte(choose: Choices, file: Uint8Array) {
  const bytes = [...file];
  const [lost, added] = choose.pick([
    [1, 1],
    [1, 1],
    [1, 1],
    [1, 0],
    [0, 1],
  ]);
  bytes.splice(choose.between(0, bytes.length), lost, ...(added ? [choose.pick(TELLING)] : []));
  return Uint8Array.from(bytes);
}

/** Each cell of the records that `fits`, with a way to get the lines with another text in its place. */
export function cellsOf(lines: Line[], fits: (cell, line: Line) => unknown) {
  return lines.flatMap((line, at) =>
    line.cells
      .filter((cell) => !line.skip && fits(cell, line))
      .map((cell) => ({
        cell,
        line,
        at,
        as: (text: string) =>
          lines.with(at, { ...line, cells: line.cells.map((each) => (each === cell ? { ...cell, text } : each)) }),
      })),
  );
}

/** The lines, with the one at `at` replaced by a text that goes into the file as it is. */
export function withLine(lines: Line[], at: number, text: string) {
  return lines.with(at, { ...lines[at], isRaw: true, cells: [{ text }] });
}
