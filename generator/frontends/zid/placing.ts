import type { Diagnostics } from "../../diagnostics.js";
import { type FieldKeys, oneOrMany } from "./field-keys.js";
import { follows, hasRange, type Located, widthOf } from "./locations.js";

/** The field that this one follows, if that lies in columns which START @ has gone back to. */
export function rereadBefore(field: Located, stored: Located[]): Located | undefined {
  const earlier = stored.slice(0, stored.indexOf(field));
  const isAgain = follows(field) && earlier.findLast((other) => !follows(other))?.startAt;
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

/** A placeholder's VALUE is written where it stands. Reading passes over it, if it is there. */
export function setLiteral(keys: FieldKeys, field: Located, stored: Located[]): void {
  const text = field.value!;
  const at = stored.indexOf(field);
  const lineBreak = /\r?\n/.exec(text)?.[0];
  const isFixed = !lineBreak && stored.slice(0, at).every(hasRange) && stored[at + 1]?.start !== undefined;
  const pattern = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\r?\n/g, "(?:\\r\\n?|\\n)");
  keys.set(isFixed ? { width: [...text].length } : { match: pattern }, field.entry.options.VALUE);
  keys.set({ hidden: true, default: text, lineBreak });
}
