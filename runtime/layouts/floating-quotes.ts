import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { type Extent, restEnd, until } from "./floating.js";

/**
 * As `until`, without the quotes around the value; a mark between them ends nothing. `opened` says that the mark
 * before, such as `","`, has taken the first quote.
 */
export function untilUnquoted(
  row: Row,
  from: number,
  marks: readonly string[],
  quote: string,
  opened: boolean,
  field: string,
): Extent & { from: number } {
  const { chars } = row;
  const end = restEnd(row, from);
  let first = from;
  while (first < end && chars[first] === " ") first++;
  const opens = !opened && first < end && chars[first] === quote;
  if (!opens && !opened) return { from, ...until(row, from, end, marks) };
  const start = opens ? first + 1 : from;
  const closing = until(row, start, end, [quote]).to;
  if (opens && closing === end) row.fail("INVALID_TEXT", first, end, field, `a closing ${quote}`);
  const { to, next } = until(row, closing, end, marks);
  if (to > closing && !/^ *$/.test(chars.slice(closing + 1, to)))
    row.fail("INVALID_TEXT", first, to, field, `the field to end at its closing ${quote}`);
  return { from: start, to: closing, next };
}

/** Refuses text that holds the quote, which a floating field has no way to escape. */
export function quoteless(out: Output, text: string, quote: string, field: string): string {
  return text.includes(quote) ? out.fail("INVALID_TEXT", field, text, `text without ${quote}`) : text;
}
