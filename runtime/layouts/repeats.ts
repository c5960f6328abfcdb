import { orStandIn } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { until } from "./floating.js";
import { columnsOf, truncated } from "./placing.js";
import { doubt } from "./views.js";

const DEFAULT_REPEATS = 1_000_000;

/** Checks a count that came from the data. */
export function repeatCount(row: Row, count: number | null, min: number, max: number, field: string): number {
  if (count === null || count < min || count > max) {
    row.refuse({
      code: "REPEAT_COUNT",
      field,
      expected: `a count from ${min}${max < Infinity ? ` to ${max}` : ""}`,
      found: String(count),
    });
  }
  countElements(row, count, field);
  return count;
}

/** Warns of elements that a count promised, and that lay past the end of the record and so were read as blanks. */
export function doubtCount(row: Row, at: number, present: number, count: number, field: string): void {
  if (present >= count) return;
  const hint = `the record ends after ${Math.max(present, 0)}`;
  doubt(row, at, { code: "REPEAT_COUNT", field, expected: `${count} elements, as counted`, hint });
}

/**
 * Warns of elements of blanks that a record's stated length covers, and that are dropped although they could be
 * numbers.
 */
export function doubtBlankEnd(row: Row, at: number, size: number, field: string): void {
  if (at + size > Math.min(row.end, row.cut)) return;
  const hint = "they are taken for padding, but could be numbers; a `count` settles it";
  doubt(row, at, { code: "REPEAT_COUNT", field, expected: "no elements of blanks at the end", hint });
}

/** Counts elements towards the limit. It holds for a record as a whole, as repeats within repeats multiply. */
export function countElements(row: Row, count: number, field: string): void {
  const limit = row.input.options.limits?.repeats ?? DEFAULT_REPEATS;
  if ((row.elements += count) > limit) {
    const hint = "raise `limits.repeats` if that is right";
    row.refuse({ code: "LIMIT_EXCEEDED", field, expected: `at most ${limit} repeats in a record`, hint });
  }
}

/** Reads a list whose items are set apart by any of `separators`. Blanks alone are the empty list. */
export function readList<Item>(
  row: Row,
  from: number,
  to: number,
  separators: readonly string[],
  field: string,
  readItem: (from: number, to: number) => Item,
): Item[] {
  const items: Item[] = [];
  if (!/[^ ]/.test(row.chars.slice(from, to))) return items;
  for (let at = from; ;) {
    const item = until(row, at, to, separators);
    countElements(row, 1, field);
    items.push(readItem(at, item.to));
    if (item.next === item.to) return items;
    at = item.next;
  }
}

/** The end of a span without its trailing blanks. */
export function trimmedEnd(row: Row, from: number, to: number): number {
  let end = to;
  while (end > from && row.codes[end - 1] === 32) end--;
  return end;
}

/** The start of a span without its leading blanks. */
export function trimmedStart(row: Row, from: number, to: number): number {
  let start = from;
  while (start < to && row.codes[start] === 32) start++;
  return start;
}

export function takeArray<Item>(
  out: Output,
  value: readonly Item[] | null | undefined,
  min: number,
  max: number,
  field: string,
): readonly Item[] {
  if (!Array.isArray(value)) return orStandIn(out.fail("WRONG_TYPE", field, value, "an array"), []);
  if (value.length < min || value.length > max) {
    const range = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
    out.fail("REPEAT_COUNT", field, value.length, `${range} elements`);
  }
  return value;
}

export function takeGroup<Group extends object>(out: Output, value: Group | null | undefined, field: string): Group {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    return out.fail("WRONG_TYPE", field, value, "an object");
  return value;
}

export function joinList(out: Output, items: readonly string[], separators: readonly string[], field: string): string {
  // A longer separator may also start in an item and end in the separator after it.
  const clash = items.find((item, at) => {
    // An LF in a separator stands for any line end.
    if (item.includes("\r") && separators.includes("\n")) return true;
    const followed = at < items.length - 1 ? item + separators[0] : item;
    return separators.some((separator) => followed.indexOf(separator) >>> 0 < item.length);
  });
  if (clash !== undefined) out.fail("INVALID_TEXT", field, clash, "an item without the list's separator");
  const text = items.join(separators[0]);
  if (items.length > 0 && /^ *$/.test(text))
    out.fail(
      "INVALID_TEXT",
      field,
      text,
      `an empty list, not ${items.length === 1 ? "one empty item" : "empty items"}`,
    );
  return text;
}

/** Refuses the text of a list with blanks between its items, if the last item is lost in the blanks that pad it. */
export function unpaddedList(out: Output, text: string, field: string): string {
  return text.endsWith(" ") ? out.fail("INVALID_TEXT", field, text, "a list whose last item is not empty") : text;
}

/** Refuses elements that are not as many as the record says elsewhere. */
export function expectCount(
  out: Output,
  items: readonly unknown[],
  count: number | null,
  field: string,
  rule: string,
): void {
  if (items.length !== count) out.fail("REPEAT_COUNT", field, items.length, `as many elements as ${rule} (${count})`);
}

/** A caller's text, or lines of text, as one line. */
export function takeLines(out: Output, value: unknown, field: string): string {
  const lines: unknown[] = Array.isArray(value) ? value : [value];
  if (lines.some((line) => typeof line !== "string"))
    return out.fail("WRONG_TYPE", field, value, "a string, or lines of text");
  return lines
    .join("\n")
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter((line) => line !== "")
    .join(" ");
}

/** Breaks text at blanks, into pieces that fit `width`. */
export function wrapText(out: Output, text: string, width: number, field: string): string[] {
  const pieces: string[] = [];
  for (let rest = text; rest !== "";) {
    let piece = truncated(out, rest, width, field) || rest;
    const blank = rest.lastIndexOf(" ", piece.length);
    if (columnsOf(out, rest, field) > width && blank > 0) piece = rest.slice(0, blank);
    else if (piece.length < rest.length && rest[piece.length] !== " ") {
      const hint = "it is broken, and is read back with a blank there";
      out.warnOnce({
        code: "INVALID_TEXT",
        field,
        expected: `no word of more than ${width} characters`,
        found: text,
        hint,
      });
    }
    pieces.push(piece.trimEnd());
    rest = rest.slice(piece.length).trimStart();
  }
  return pieces;
}
