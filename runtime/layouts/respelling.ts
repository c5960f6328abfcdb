import { type Encoding, fileBytes } from "../encodings/encoding.js";
import type { FlatFileError, Problem } from "../errors.js";
import { Input } from "../input.js";
import type { Output } from "../output.js";
import { Row } from "../row.js";
import { attempt } from "./presence.js";
import { partOf } from "./row-parts.js";

// A number has several spellings, such as the packed signs C and F. Over or under another field, it takes the one that
// the other has, so that both keep their values.

interface Spelled {
  at: number;
  width: number;
  read(row: Row): unknown;
}

/** The values of the current record whose spelling is still open, in the order of their writing. */
const open = /* @__PURE__ */ new WeakMap<Output, Spelled[]>();

export function mayRespell(out: Output, at: number, width: number, read: Spelled["read"]): void {
  if (!open.has(out)) out.checks.push(() => open.delete(out));
  if (!open.get(out)?.push({ at, width, read })) open.set(out, [{ at, width, read }]);
}

/** How many values have been noted so far. */
export function spelledCount(out: Output): number {
  return open.get(out)?.length ?? 0;
}

/** Some columns of a record. `wide` has the codes of the characters that take more than one. */
export interface Columns {
  codes: Uint8Array;
  wide?: (Uint8Array | undefined)[];
}

/** A copy of columns of the record being written. */
export function columnsAt({ codes, wide }: Output, at: number, width: number): Columns {
  const own = codes.slice(at, at + width);
  return wide.size > 0 ? { codes: own, wide: Array.from(own, (_, column) => wide.get(at + column)) } : { codes: own };
}

export function codesOfColumns({ codes, wide }: Columns, from = 0, to = codes.length): Uint8Array {
  const span = codes.subarray(from, to);
  return wide ? Uint8Array.from([...span].flatMap((code, at) => [...(wide[from + at] ?? [code])])) : span;
}

/** Columns that were written, as a row to be read. It is a part of `outer`, which takes its faults. */
export function rowOfColumns(outer: Row, columns: Columns, encoding: Encoding): Row {
  const { codes, wide } = columns;
  const row = partOf(outer, 0, encoding.ebcdic ? fileBytes(encoding, codes) : codes, codes, encoding);
  if (wide) row.slice = (from, to) => encoding.decode(codesOfColumns(columns, from, to)) ?? "";
  return row;
}

function readsAlike({ medium, encoding }: Output, read: Spelled["read"], one: Columns, other: Columns): boolean {
  const outer = new Row(new Input({ ...medium, encoding }, { onWarning: () => {} }));
  const [value, otherValue] = [one, other].map((columns) => {
    const row = rowOfColumns(outer, columns, encoding);
    return attempt(row, () => read(row));
  });
  return value !== null && value === otherValue;
}

/** Columns as text, or in hexadecimal if they hold something else, such as a packed number. */
function shown({ encoding }: Output, columns: Columns): string {
  const codes = codesOfColumns(columns);
  const text = encoding.decode(codes);
  if (text !== undefined && !/[\0-\x1f\x7f-\x9f]/.test(text)) return text;
  return `0x${Array.from(fileBytes(encoding, codes), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** The fault of a field whose `own` columns are not what `others` have put there. */
export function conflictOf(out: Output, field: string, others: string, own: Columns, theirs: Columns): Problem {
  const expected = `a value that agrees with ${others}`;
  return { code: "OVERLAP_CONFLICT", field, expected, computed: shown(out, theirs), found: shown(out, own) };
}

/** The records of which an overlap has been reported. */
const reported = /* @__PURE__ */ new WeakSet<Output>();

export function warnOfOverlap(out: Output, error: FlatFileError): void {
  if (!reported.has(out)) out.checks.push(() => reported.delete(out));
  reported.add(out);
  out.options.onWarning?.(error);
}

/**
 * Blanks are part of a field's text: warns at the end of the record if other fields have filled them, and so changed
 * it.
 */
export function keepText(
  out: Output,
  at: number,
  width: number,
  field: string,
  read: Spelled["read"],
  others = "the fields it overlaps",
): void {
  const own = columnsAt(out, at, width);
  out.checks.unshift(() => {
    const now = columnsAt(out, at, width);
    if (reported.has(out) || own.codes.every((code, column) => code === now.codes[column])) return;
    if (readsAlike(out, read, own, now)) return;
    out.options.onWarning?.(out.error({ ...conflictOf(out, field, others, own, now), hint: "they fill its blanks" }));
  });
}

/**
 * Gives values the spelling of what they share their columns with, where that reads the same. `before` is what stood
 * from `at` on before the values from number `first` on were written over it.
 */
export function respell(out: Output, at: number, before: Uint8Array, first: number): void {
  const values = open.get(out) ?? [];
  const isShared = (value: Spelled): boolean => value.at < at + before.length && at < value.at + value.width;
  const settled = new Set<Spelled>();
  // Later values give way first.
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index]!;
    if (!isShared(value) || value.width === 0) continue;
    const isLater = index >= first;
    const now = out.codes.slice(value.at, value.at + value.width);
    const earlier = now.map((code, column) => before[value.at + column - at] ?? code);
    const [own, theirs] = isLater ? [now, earlier] : [earlier, now];
    if (theirs.every((code) => code === 32)) continue;
    const isSame = own.every((code, column) => code === theirs[column]);
    if (!isSame && readsAlike(out, value.read, { codes: own }, { codes: theirs })) {
      if (isLater) out.codes.set(theirs, value.at);
      else
        before.set(
          theirs.subarray(Math.max(at - value.at, 0), at + before.length - value.at),
          Math.max(value.at - at, 0),
        );
    }
    // Once text stands on these columns too, they may not change again.
    const others = isLater ? values.slice(0, first) : values.slice(first);
    if (!others.some((other) => other.at === value.at && other.width === value.width)) settled.add(value);
  }
  for (const value of settled) value.width = 0;
}
