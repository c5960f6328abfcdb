import type { Primitive } from "./tree.js";

// The only ways in which text of a spec is printed. Each keeps it text.

export const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** Characters that are invisible, or that could reorder a reviewer's view. */
const HIDDEN = /[\x7f-\xa0\xad\u200b-\u200f\u2028-\u202f\u2060-\u2069\ufeff]/g;

function quoted(text: string): string {
  return JSON.stringify(text).replace(HIDDEN, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function literalText(value: Primitive): string {
  return typeof value === "string" ? quoted(value) : typeof value === "bigint" ? `${value}n` : String(value);
}

/** A key in a type or an object. */
export function keyText(name: string): string {
  return IDENTIFIER.test(name) ? name : quoted(name);
}

/** Text for a doc comment, in lines that neither end the comment nor hold a directive. */
export function commentText(text: string): string {
  const safe = text
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(/[\0-\t\v-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, " ");
  return safe
    .trim()
    .replaceAll("*/", "*\\/")
    .replace(/^(\s*)\//gm, "$1\\/")
    .replace(/(?<!\w)@/g, "\\@")
    .replace(/(.{1,110})(?: +|$)(?=(.?))/gm, (_, line: string, next: string) => (next ? `${line}\n` : line));
}
