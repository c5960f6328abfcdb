import { utf8 } from "../encodings/encoding.js";
import { type Row, UNCUT } from "../row.js";

/** Whether a span holds only blanks. */
export function isBlank(row: Row, from: number, to: number): boolean {
  const { codes } = row;
  for (let at = from; at < to; at++) if (codes[at] !== 32) return false;
  return true;
}

/** Whether the record has `text` at a column; blanks that were cut from its end count as there. */
export function hasText(row: Row, at: number, text: string): boolean {
  const { codes, end } = row;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return row.text(at, Math.max(at, end), "").startsWith(text);
    if ((at + index < end ? codes[at + index] : 32) !== code) return false;
  }
  return true;
}

/** `text.startsWith(start)`, for the text of the span from `at`. Its codes tell that sooner, where it does. */
export function startsAt({ codes }: Row, at: number, text: string, start: string): boolean {
  let index = 0;
  for (let code; index < start.length && (code = start.charCodeAt(index)) < 128 && codes[at + index] === code;) index++;
  return index === start.length ? index <= text.length : text.startsWith(start);
}

/** The text that may identify a record, without trailing blanks. It may lie past the end, or not be text at all. */
export function identifierAt(row: Row, offset: number, width: number): string {
  const from = row.start + offset;
  let to = from + width < row.end ? from + width : row.end;
  while (to > from && row.codes[to - 1] === 32) to--;
  let plain = row.slice === row.decodeSpan ? from : to;
  while (plain < to && row.codes[plain]! < 128 && !row.encoding.shifts) plain++;
  if (plain >= to) return row.chars.slice(from, to);
  return row.encoding.decode(row.codes.subarray(from, to)) ?? "";
}

/** Makes sure that the record has `length` columns, and returns the first. */
export function fit(row: Row, length: number, tail?: "ignore"): number {
  if (row.end - row.start !== length) refit(row, length, tail);
  return row.start;
}

function refit(row: Row, length: number, tail: "ignore" | undefined): void {
  const { input } = row;
  const size = row.end - row.start;
  const inBytes = input.medium.widthUnit === "bytes";
  if (tail) refuseShifted(row, row.start + length);
  else if (size > length) refuseUtf8(row, row.start + length);
  if (!row.parent && !input.medium.binary && !row.encoding.transcoder) {
    const other = inBytes
      ? row.text(row.start, row.end, "").replace(/[\udc00-\udfff]/g, "").length
      : row.frame.end - row.frame.start;
    if (other === length) {
      row.refuse({
        code: size < length ? "RECORD_TOO_SHORT" : "RECORD_TOO_LONG",
        expected: `${length} ${inBytes ? "bytes" : "characters"}, not ${size}`,
        hint: `it would fit with \`widthUnit: ${inBytes ? "characters" : "bytes"}\`, if that is what the sender counts`,
      });
    }
  }
  if (size < length) reach(row.isolate(), length);
  else if (!tail) endAt(row, row.start + length);
}

/**
 * Refuses a record that runs past column `at`, if it is UTF-8 taken for one byte a character: its fields have moved.
 */
function refuseUtf8(row: Row, at: number): void {
  const { codes, encoding, start, end } = row;
  if (!encoding.singleByte || encoding.ebcdic) return;
  let high = start;
  while (high < at && codes[high]! < 128) high++;
  if (high === at || utf8.decode(codes.subarray(start, end)) === undefined) return;
  const hint = "the line is too long and looks like UTF-8; check `encoding`";
  row.refuse({ code: "ENCODING", expected: `${at - start} columns of ${encoding.name}`, hint });
}

/** Refuses only the text past a column that shows the fields to have moved. */
export function refuseShifted(row: Row, at: number): void {
  if (at < row.end && !row.input.medium.binary) refuseUtf8(row, at);
}

/** Adds the blanks that an editor may have cut, up to column `to` of an isolated row. */
export function reach(row: Row, to: number): void {
  if (to <= row.end) return;
  if (row.cut === UNCUT) row.cut = row.end;
  if (row.input.options.strict) {
    throw row.error(row.end, { code: "RECORD_TOO_SHORT", expected: `${to} columns`, hint: "strict reading is on" });
  }
  if (to > row.input.recordLimit) {
    const hint = "check the counts in it, or raise `limits.recordBytes`";
    row.refuse({ code: "LIMIT_EXCEEDED", expected: `a record of at most ${row.input.recordLimit} bytes`, hint });
  }
  if (to > row.codes.length) {
    const padded = (bytes: Uint8Array): Uint8Array => {
      const longer = new Uint8Array(2 * to).fill(32);
      longer.set(bytes);
      return longer;
    };
    row.hold(padded(row.codes), padded(row.raw));
    row.chars = row.chars.padEnd(2 * to);
  }
  row.end = to;
}

/** Refuses anything but blanks from a column on. */
export function endAt(row: Row, at: number): void {
  if (at >= row.end) return;
  refuseUtf8(row, at);
  if (row.input.options.strict || !isBlank(row, at, row.end)) refuseTail(row, at);
}

/** Ends a row at a column, if only blanks follow. */
export function dropBlanks(row: Row, at: number): void {
  if (at < row.end && isBlank(row, at, row.end)) row.end = at;
}

/** As `endAt`, where the format itself fills the record with blanks. */
export function expectBlanks(row: Row, at: number): void {
  if (!isBlank(row, at, row.end)) refuseTail(row, at);
}

function refuseTail(row: Row, at: number): never {
  const expected = `the record to end at column ${at - row.start}`;
  const isUnbroken = row.input.line === 1 && row.end - row.start > 3 * (at - row.start);
  // `tail: ignore` is never offered: the text could be the end of a field that has moved, or a second record.
  const hint = isUnbroken
    ? "are the line ends missing? See `framing`"
    : "is a field too wide, or one missing from the spec?";
  return row.fail("RECORD_TOO_LONG", at, row.end, "", expected, hint);
}

/** An editor cuts only blanks, so a line that ends amid the zeros of a filler has lost something further left. */
function doubtCutFiller(row: Row, from: number, to: number, field: string): void {
  if (row.cut <= from || row.codes[row.cut - 1] === 32 || row.input.medium.binary) return;
  if (row.probing) return void row.doubts++;
  const expected = `a filler of ${to - from} columns, not ${row.cut - from}`;
  const hint = "if the line has lost a character, the fields after that are misread";
  row.input.options.onWarning?.(row.error(row.cut, { code: "RECORD_TOO_SHORT", field, expected, hint }));
}

/** Warns of a filler that is cut short, and has strict reading refuse one that does not hold its `pad`. */
export function checkFiller(row: Row, from: number, to: number, pad: string, field: string): void {
  if (to > row.cut && pad !== " ") doubtCutFiller(row, from, to, field);
  if (row.input.options.strict && row.text(from, to, field).replaceAll(pad, "") !== "")
    row.fail("IRREGULAR", from, to, field, `a filler of ${JSON.stringify(pad)}`, "strict reading is on");
}

/** Refuses a right-aligned field that the end of the record has cut into. */
export function refuseCut(row: Row, from: number, to: number, field: string): void {
  if (to > row.cut && !isBlank(row, from, to)) row.fail("RECORD_TOO_SHORT", from, to, field, `${to - from} columns`);
}
