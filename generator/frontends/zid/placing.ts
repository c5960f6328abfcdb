import { literalPattern } from "../../../runtime/literal-pattern.js";
import type { Diagnostics } from "../../diagnostics.js";
import { type FieldKeys, oneOrMany } from "./field-keys.js";
import { follows, hasRange, type Located, widthOf } from "./locations.js";

/** The first column of each field and the one after its last. NaN stands for one that varies. */
function columnsOf(stored: Located[]): Map<Located, [from: number, to: number]> {
  const columns = new Map<Located, [number, number]>();
  let next = 1;
  for (const field of stored) {
    const from = field.startAt ? columns.get(field.startAt)![0] : (field.start ?? next);
    const width = field.role === "literal" ? [...field.value!].length : field.width;
    next = field.end === undefined ? from + (width ?? NaN) : field.end + 1;
    columns.set(field, [from, next]);
  }
  return columns;
}

/** Whether a field starts at columns that an earlier one has read. */
export function goesBack(field: Located, stored: Located[]): boolean {
  const { start, startAt } = field;
  if (start === undefined) return startAt !== undefined;
  const earlier = columnsOf(stored.slice(0, stored.indexOf(field)));
  return [...earlier.values()].some(([from, to]) => start === from || (start > from && start < to));
}

/** Whether a field of the record lies in the columns of this placeholder. */
export function isCovered(placeholder: Located, stored: Located[]): boolean {
  const columns = columnsOf(stored);
  const [start, end] = columns.get(placeholder)!;
  return [...columns].some(([{ entry }, [from, to]]) => !entry.placeholder && from < end && start < to);
}

/** The field that this one follows, if that lies in columns which a START has gone back to. */
export function rereadBefore(field: Located, stored: Located[]): Located | undefined {
  const earlier = stored.slice(0, stored.indexOf(field));
  const leader = follows(field) ? earlier.findLast((other) => !follows(other)) : undefined;
  const isAgain = leader && goesBack(leader, stored);
  // Fixed fields show their overlap by their columns.
  const floats = [...earlier, field].some((other) => !hasRange(other) || other.marks.length > 0);
  return isAgain && floats ? earlier.at(-1) : undefined;
}

/** Says where a field lies. */
export function setLocation(keys: FieldKeys, field: Located, stored: Located[], diagnostics: Diagnostics): void {
  const { entry, start, end, marks } = field;
  const { START, WIDTH, END, UNTIL, UNTILLIST, RIGHT } = entry.options;
  const next = stored[stored.indexOf(field) + 1];
  const width = widthOf(field);
  keys.set({ start, startAt: field.startAt?.name, startAfter: rereadBefore(field, stored)?.name }, START);

  // UNTIL is written after the columns, unless the next field starts right there.
  const isPadded = UNTIL && marks.length > 0 && width !== undefined && !(start && next?.start === start + width);
  if (isPadded) keys.set({ padTo: width }, WIDTH ?? END);
  else {
    keys.set({ width: field.width }, WIDTH);
    keys.set({ end }, END);
  }
  keys.set({ until: oneOrMany(marks) }, UNTIL ?? UNTILLIST);
  if (hasRange(field)) return;
  if (RIGHT) diagnostics.warning(RIGHT.place, "CONFLICT", "RIGHT does nothing without a LENGTH");
  if (marks.length > 0) return;
  keys.set({ width: "rest" });
  if (next && follows(next) && next.role === "field") {
    const message = `"${entry.name}" has no WIDTH, END or UNTIL, so it takes the rest and leaves nothing for "${next.entry.name}"`;
    diagnostics.warning(entry.place, "CONFLICT", message);
  }
}

/** The fields that go back to this one, each with those that follow it. */
function runsFrom(field: Located, stored: Located[]): Located[][] {
  return stored.flatMap((first, at) => {
    const end = stored.findIndex((other, index) => index > at && !follows(other));
    return first.startAt === field ? [stored.slice(at, end < 0 ? undefined : end)] : [];
  });
}

/**
 * Places a floating placeholder that later fields redefine, and says whether it is one. Its UNTIL must not be written
 * where their values go.
 */
export function setRedefined(keys: FieldKeys, field: Located, stored: Located[]): boolean {
  const { start, marks, entry } = field;
  const runs = runsFrom(field, stored);
  if (runs.length === 0 || hasRange(field) || marks.length === 0) return false;
  const widths = runs.map((run) => run.reduce((sum, each) => sum + (each.marks[0] ? NaN : (each.width ?? NaN)), 0));
  const room = Math.max(...widths);
  const isFollowed = follows(stored[stored.indexOf(field) + 1]!);
  if (!room && isFollowed) return false;
  keys.set({ start, startAt: field.startAt?.name, startAfter: rereadBefore(field, stored)?.name }, entry.options.START);
  // Where no field depends on its end, it only marks a place.
  keys.set(isFollowed ? { padTo: room, until: oneOrMany(marks) } : { match: "(?:)" }, entry.options.UNTIL);
  return true;
}

/** A placeholder's VALUE is written where it stands. Reading passes over it, if it is there. */
export function setLiteral(keys: FieldKeys, field: Located, stored: Located[]): void {
  const text = field.value!;
  const at = stored.indexOf(field);
  const lineBreak = /\r?\n/.exec(text)?.[0];
  const isFixed = !lineBreak && stored.slice(0, at).every(hasRange) && stored[at + 1]?.start !== undefined;
  const pattern = literalPattern(text).replace(/\r?\n/g, "(?:\\r\\n?|\\n)");
  keys.set(isFixed ? { width: [...text].length } : { match: pattern }, field.entry.options.VALUE);
  keys.set({ hidden: true, default: text, lineBreak });
}
