import { type Encoding, fileBytes, permute } from "../../../runtime/encodings/encoding.js";
import type { Format } from "../../model/format.js";

/** One character of a record, or one byte that is none. */
export interface Glyph {
  /** In the file. */
  offset: number;
  bytes: Uint8Array;
  /** Safe to print. */
  text: string;
  /** What the spec counts for it. */
  columns: number;
}

const STAND_IN = "·";

/** Characters that a terminal gives two cells. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

export function isWide({ text }: Glyph): boolean {
  return WIDE.test(text);
}

export function hexOf(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}

/** Undefined if the bytes are not text in the encoding. */
export function textOf(bytes: Uint8Array, encoding: Encoding): string | undefined {
  const { ebcdic, transcoder } = encoding;
  return encoding.decode(ebcdic ? permute(bytes, ebcdic.toCodes) : (transcoder?.start()(bytes, true) ?? bytes));
}

/** The characters of some bytes, each with its size. A byte that is part of none is undefined. */
function charactersOf(
  bytes: Uint8Array,
  encoding: Encoding,
  byByte: boolean,
): [character: string | undefined, size: number][] {
  const whole = textOf(bytes, encoding);
  if (whole?.length === bytes.length) return [...whole].map((character) => [character, 1]);
  if (whole !== undefined && !byByte)
    return [...whole].map((character) => [
      character,
      fileBytes(encoding, encoding.encode(character) ?? bytes.subarray(0, 1)).length,
    ]);
  const characters: [string | undefined, number][] = [];
  for (let at = 0; at < bytes.length;) {
    const read = (size: number): string | undefined => textOf(bytes.subarray(at, at + size), encoding);
    const size = (byByte || encoding.singleByte ? [1] : [1, 2, 3, 4]).find((each) => read(each));
    characters.push([size ? read(size) : undefined, size ?? 1]);
    at += size ?? 1;
  }
  return characters;
}

/** The lines of a record's bytes, without their line ends and without a descriptor word. */
export function glyphLines(
  bytes: Uint8Array,
  offset: number,
  encoding: Encoding,
  { binary, framing, widthUnit }: Format,
): Glyph[][] {
  let at = framing.kind === "rdw" || framing.kind === "bdw" ? Math.min(4, bytes.length) : 0;
  const lines: Glyph[][] = [[]];
  let previous: string | undefined;
  for (const [character, size] of charactersOf(bytes.subarray(at), encoding, binary)) {
    const endsLine =
      framing.kind === "lines" &&
      (character === "\r" || character === "\n" || (character === "\x85" && encoding.ebcdic));
    if (!endsLine) {
      const text =
        character === undefined || /[\p{C}\p{Zl}\p{Zp}]/u.test(character)
          ? STAND_IN
          : character.replace(/\p{M}/u, "◌$&");
      lines.at(-1)!.push({
        offset: offset + at,
        bytes: bytes.subarray(at, at + size),
        text,
        columns: widthUnit === "bytes" ? size : 1,
      });
    } else if (character !== "\n" || previous !== "\r") lines.push([]);
    previous = character;
    at += size;
  }
  return lines.slice(0, Math.max(lines.findLastIndex((line) => line.length > 0) + 1, 1));
}

/** `····+···10····+···20··`, where each number ends at its column. */
export function ruler(columns: number): string {
  const tens = Array.from({ length: Math.floor(columns / 10) }, (_, at) => String(10 * at + 10));
  const ticks = (count: number): string => "····+····".slice(0, count);
  return tens.map((ten) => ticks(10 - ten.length) + ten).join("") + ticks(columns % 10);
}

export function columnCount(line: readonly Glyph[]): number {
  return line.reduce((sum, { columns }) => sum + columns, 0);
}
