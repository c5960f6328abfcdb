import type { Output } from "../output.js";
import { put } from "./placing.js";

// Writing over columns that a floating field has filled already.

/** The column after a mark that is written at `at`; -1 if it is not. */
function passed(out: Output, at: number, mark: string, field: string): number {
  const { codes, wide, size } = out;
  let column = at;
  for (const character of mark) {
    const bytes = character < "\x80" ? [character.charCodeAt(0)] : [...out.encode(character, field)];
    const isWide = bytes.length > 1 && out.medium.widthUnit !== "bytes";
    const found = isWide ? wide.get(column) : codes.subarray(column, column + bytes.length);
    column += isWide ? 1 : bytes.length;
    if (column > size || String(found) !== String(bytes)) return -1;
  }
  return column;
}

/** The column after the first of `marks` in what is written from `at` on; -1 if there is none. */
function afterMark(out: Output, at: number, marks: readonly string[], field: string): number {
  for (let column = at; column < out.size; column++) {
    for (const mark of marks) {
      const next = passed(out, column, mark, field);
      if (next >= 0) return next;
    }
  }
  return -1;
}

/** Passes a field without a value of its own, as reading will. Its mark is written only if it is not there yet. */
export function stepOver(out: Output, at: number, marks: readonly string[], field: string): number {
  const next = afterMark(out, at, marks, field);
  return next >= 0 ? next : put(out, Math.max(at, out.size), marks[0]!, field);
}

/**
 * Refuses a `field` that has put one of `marks` inside the floating field from `at` to `end`, which would end there.
 */
export function expectEnd(out: Output, at: number, end: number, marks: readonly string[], field: string): void {
  if (afterMark(out, at, marks, field) === end) return;
  out.refuse({
    code: "OVERLAP_CONFLICT",
    field,
    expected: `a value without ${JSON.stringify(marks[0])}, which ends the field that it overlaps`,
  });
}
