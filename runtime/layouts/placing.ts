import type { Output } from "../output.js";
import { takeText } from "../values/text.js";
import { columnsAt, conflictOf, respell, spelledCount, warnOfOverlap } from "./respelling.js";

export type Alignment = "left" | "right";

const NO_CODES = /* @__PURE__ */ new Uint8Array(0);

/** How many columns a text takes. */
export function columnsOf(out: Output, text: string, field: string): number {
  const { widthUnit } = out.medium;
  if (/^[\0-\x7f]*$/.test(text)) return text.length;
  return widthUnit === "bytes" ? out.encode(text, field).length : [...text].length;
}

export function refuseLineEnds(out: Output, text: string, field: string): string {
  return out.enclosure.forbidden?.test(text) ? out.fail("INVALID_TEXT", field, text, "text without a line end") : text;
}

/** Fills a record whose fields vary up to the length that every record has. */
export function fillTo(out: Output, length: number): void {
  const size = out.size - out.start;
  if (size > length) out.refuse({ code: "RECORD_TOO_LONG", expected: `at most ${length} columns, not ${size}` });
  out.reach(out.start + length);
}

/** Puts text at a column, growing the record as needed, and returns the column after it. */
export function put(out: Output, at: number, text: string, field: string): number {
  if (at === out.start && text.startsWith("\ufeff"))
    out.fail("INVALID_TEXT", field, text, "text that does not start with a byte-order mark", "reading would strip it");
  if (out.encoding.shifts) {
    const codes = out.encode(text, field);
    out.reach(at + codes.length);
    out.codes.set(codes, at);
    return at + codes.length;
  }
  let column = at;
  for (const character of text) {
    const code = character.charCodeAt(0);
    const codes = code < 128 ? undefined : out.encode(character, field);
    const inBytes = codes && (codes.length === 1 || out.medium.widthUnit === "bytes");
    const size = inBytes ? codes.length : out.medium.widthUnit === "units" ? character.length : 1;
    out.reach(column + size);
    if (inBytes) out.codes.set(codes, column);
    else {
      out.codes.fill(Math.min(code, 255), column, column + size);
      if (codes) out.wide.set(column + size - 1, NO_CODES).set(column, codes);
    }
    column += size;
  }
  return column;
}

/** As `put`, where the record may not reach that column yet. */
export function putAfterBlanks(out: Output, at: number, text: string, field: string): number {
  out.reach(at);
  return put(out, at, text, field);
}

/** Pads text to a width. */
export function padded(out: Output, text: string, width: number, align: Alignment, pad: string, field: string): string {
  const spare = width - columnsOf(out, text, field);
  if (spare < 0) {
    const unit = out.medium.widthUnit === "bytes" ? "bytes" : "characters";
    return out.fail("OVERFLOW", field, text, `at most ${width} ${unit}`);
  }
  return align === "left" ? text + pad.repeat(spare) : pad.repeat(spare) + text;
}

/** Writes text into its columns. */
export function place(
  out: Output,
  at: number,
  width: number,
  text: string,
  field: string,
  align: Alignment = "left",
  pad = " ",
): void {
  refuseLineEnds(out, text, field);
  put(out, at, padded(out, text, width, align, pad, field), field);
}

/** Writes a text of exactly `width` digits. False for any other value, which is then still to be written. */
export function putDigits({ view }: Output, at: number, width: number, value: unknown): boolean {
  if (typeof value !== "string" || value.length !== width) return false;
  for (let index = 0; index < width; index++) {
    const code = value.charCodeAt(index);
    if ((code ^ 48) > 9) return false;
    view.setUint8((at + index) | 0, code);
  }
  return true;
}

function placeText(out: Output, at: number, width: number, value: unknown, field: string): void {
  place(out, at, width, takeText(out, value, field), field);
}

/** Writes left-aligned text, straight into the buffer if it is printable ASCII. */
export function writeText(out: Output, at: number, width: number, value: unknown, field: string): void {
  // With one way out, this is small enough to be inlined several times a record. `| 0` spares tests in the loop.
  quick: if (typeof value === "string") {
    const { length } = value;
    if (length > width) break quick;
    const { view } = out;
    at |= 0;
    for (let index = 0; index < length; index++) {
      const code = value.charCodeAt(index);
      if ((code - 32) >>> 0 > 94) break quick;
      view.setUint8((at + index) | 0, code);
    }
    return;
  }
  placeText(out, at, width, value, field);
}

/** The longest start of a text that fits a width. */
export function truncated(out: Output, text: string, width: number, field: string): string {
  let columns = 0;
  let end = 0;
  for (const character of text) {
    if (out.encoding.shifts) columns = columnsOf(out, text.slice(0, end) + character, field);
    else columns += columnsOf(out, character, field);
    if (columns > width) break;
    end += character.length;
  }
  return text.slice(0, end);
}

/**
 * Writes a field over columns that `others` may have filled. Where both give something other than blanks they must
 * agree, unless the field is one of several views: then the earlier one stands, with a warning.
 */
export function writeOver(
  out: Output,
  at: number,
  width: number,
  field: string,
  others: string,
  isView: boolean,
  write: () => void,
): void {
  const before = out.codes.slice(at, at + width);
  const wideBefore = new Map(out.wide);
  out.codes.fill(32, at, at + width);
  for (let column = at; column < at + width; column++) out.wide.delete(column);
  const first = spelledCount(out);
  write();
  respell(out, at, before, first);
  // The field's own columns are gone once the others are restored.
  const own = columnsAt(out, at, width);
  const restore = (column: number): void => {
    const wide = wideBefore.get(column);
    out.codes[column] = before[column - at]!;
    if (wide) out.wide.set(column, wide);
    else out.wide.delete(column);
  };
  let agrees = true;
  let [runStart, runAgrees] = [at, true];
  for (let column = at; column < at + width; column++) {
    const [code, now] = [before[column - at], out.codes[column]];
    if (now === 32) [runStart, runAgrees] = [column + 1, true];
    else if (code !== 32 && (now !== code || String(wideBefore.get(column)) !== String(out.wide.get(column))))
      agrees = runAgrees = false;
    // A run that disagrees goes as a whole: "12   " under "00012" must not become "12012".
    while (!runAgrees && runStart <= column) restore(runStart++);
    if (code !== 32) restore(column);
  }
  if (agrees) return;
  const theirs = { codes: before, wide: Array.from(before, (_, column) => wideBefore.get(at + column)) };
  const problem = conflictOf(out, field, others, own, theirs);
  if (isView) warnOfOverlap(out, out.error(problem));
  else out.refuse(problem);
}
