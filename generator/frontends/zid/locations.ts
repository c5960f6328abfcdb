import type { Diagnostics } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import type { Entry } from "./script.js";
import { unescaped, type Word } from "./words.js";

/** An entry with its place in the record. */
export interface Located {
  entry: Entry;
  /** The key of its field. */
  name: string;
  /** A constant is not in the file. A literal is a placeholder's VALUE that is written where it stands. */
  role: "field" | "constant" | "literal";
  value: string | undefined;
  start: number | undefined;
  end: number | undefined;
  width: number | undefined;
  startAt: Located | undefined;
  /** What ends it: one UNTIL string, or the characters of an UNTILLIST. */
  marks: string[];
}

/** Whether it starts where the field before it ends. */
export function follows({ start, startAt }: Located): boolean {
  return start === undefined && !startAt;
}

/** Its columns, where the entry alone says how many. */
export function widthOf({ start, end, width }: Located): number | undefined {
  return width ?? (start !== undefined && end !== undefined && end >= start ? end - start + 1 : undefined);
}

export function hasRange({ width, end }: Located): boolean {
  return (width ?? end) !== undefined;
}

/** Each character of a set. CR and LF together are one line end. */
export function characterSet(text: string): string[] {
  const both = text.includes("\r") && text.includes("\n");
  return [...new Set([...text].map((character) => (both && /[\r\n]/.test(character) ? "\r\n" : character)))];
}

/** The argument of an option that cannot do with empty text. */
export function markOf(word: Word, diagnostics: Diagnostics): string {
  if (word.text === "") diagnostics.error(word.place, "BAD_VALUE", "this text cannot be empty");
  return unescaped(word, diagnostics);
}

function column(word: Word | undefined, diagnostics: Diagnostics): number | undefined {
  if (!word) return undefined;
  // A full stop may end the entry.
  const number = /^\d+\.?$/.test(word.text) ? Number(word.text) : 0;
  return number || diagnostics.error(word.place, "BAD_VALUE", `expected a whole number from 1, found "${word.text}"`);
}

function earlierField({ text, place }: Word, earlier: Located[], diagnostics: Diagnostics): Located | undefined {
  const sought = text.replace(/^@\s*[("]?|[)"]$/g, "");
  const fold = (name: string): string => name.toLowerCase().replace(/\s|\.$/g, "");
  const found =
    earlier.findLast(({ entry }) => entry.name === sought) ??
    earlier.findLast(({ entry }) => fold(entry.name) === fold(sought));
  if (found?.role === "constant")
    return diagnostics.error(place, "CONFLICT", `"${found.name}" is a constant, and has no place in the record`);
  const names = earlier.map(({ entry }) => entry.name);
  return found ?? diagnostics.error(place, "UNKNOWN_NAME", `no earlier field "${sought}"${suggestion(sought, names)}`);
}

/** Placeholders may share a name, with each other or with a field. */
function keyFor(
  { name, placeholder, place }: Entry,
  fields: Set<string>,
  taken: Set<string>,
  diagnostics: Diagnostics,
): string {
  if (!placeholder && taken.has(name)) diagnostics.error(place, "CONFLICT", `the field "${name}" is there already`);
  const stem = name || "placeholder";
  let key = stem;
  for (let count = 2; placeholder && (taken.has(key) || fields.has(key)); count++) key = `${stem} ${count}`;
  taken.add(key);
  return key;
}

/** A literal after a field without a location is what ends that field. */
function withLiteralsAsMarks(all: Located[]): Located[] {
  const stored = all.filter(({ role }) => role !== "constant");
  const absorbed = stored.filter((literal, at) => {
    const before = stored[at - 1];
    const isOpen = before?.role === "field" && !hasRange(before) && before.marks.length === 0;
    if (literal.role !== "literal" || !isOpen || all.some(({ startAt }) => startAt === literal)) return false;
    before.marks = [literal.value!];
    return true;
  });
  return all.filter((each) => !absorbed.includes(each));
}

export function locate(entries: Entry[], diagnostics: Diagnostics): Located[] {
  const fields = new Set(entries.filter(({ placeholder }) => !placeholder).map(({ name }) => name));
  const taken = new Set<string>();
  const all: Located[] = [];
  for (const entry of entries) {
    const { START, WIDTH, END, UNTIL, UNTILLIST, VALUE } = entry.options;
    if (UNTIL && UNTILLIST) diagnostics.error(UNTILLIST.place, "CONFLICT", "a field has UNTIL or UNTILLIST, not both");
    const isRelative = START?.text.startsWith("@");
    const value = VALUE && unescaped(VALUE, diagnostics);
    const hasLocation = Boolean(START ?? WIDTH ?? END ?? UNTIL ?? UNTILLIST);
    const role = hasLocation || !VALUE ? "field" : entry.placeholder ? "literal" : "constant";
    if (role === "literal" && value === "") continue;
    all.push({
      entry,
      name: keyFor(entry, fields, taken, diagnostics),
      role,
      value,
      start: isRelative ? undefined : column(START, diagnostics),
      end: column(END, diagnostics),
      width: column(WIDTH, diagnostics),
      startAt: START && isRelative ? earlierField(START, all, diagnostics) : undefined,
      marks: UNTIL ? [markOf(UNTIL, diagnostics)] : UNTILLIST ? characterSet(markOf(UNTILLIST, diagnostics)) : [],
    });
  }
  return withLiteralsAsMarks(all);
}
