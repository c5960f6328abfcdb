import type { Site } from "../errors.js";
import { refuseCut } from "../layouts/columns.js";
import { literalPattern } from "../literal-pattern.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";

/** Text without its trailing blanks. */
export function readText(row: Row, from: number, to: number, field: string): string {
  const { view } = row;
  const start = from | 0;
  let end = to | 0;
  // Four columns at a time, which may start before the span: a loop over each would mispredict its end in most fields.
  // `| 0` spares tests for overflow, and `Math.max` would go through floating point.
  for (; end > start && end >= 4; end = (end - 4) | 0) {
    const word = view.getInt32((end - 4) | 0, true) ^ 0x20202020;
    if (word === 0) continue;
    end = (end - (Math.clz32(word) >> 3)) | 0;
    return end > start ? row.text(start, end, field) : "";
  }
  return end > from ? readTrimmed(row, from, end, "", " ", field) : "";
}

/** Text without the characters of `leading` at its start and those of `trailing` at its end. */
export function readTrimmed(
  row: Row,
  from: number,
  to: number,
  leading: string,
  trailing: string,
  field: string,
): string {
  const { chars } = row;
  let start = from;
  if (trailing === "") refuseCut(row, from, to, field);
  // Blanks that stand in for a cut end are not the field's own, whatever its fill character.
  let end = Math.max(from, Math.min(to, row.cut));
  while (end > start && trailing.includes(chars[end - 1]!)) end--;
  while (start < end && leading.includes(chars[start]!)) start++;
  return row.text(start, end, field);
}

/** Text without its trailing blanks and NULs. Blanks are written in their place, which would change binary data. */
export function readNulPadded(row: Row, from: number, to: number, field: string): string {
  const { codes } = row;
  let end = Math.max(from, Math.min(to, row.cut));
  let hasNuls = false;
  for (; end > from && (codes[end - 1]! | 32) === 32; end--) hasNuls ||= codes[end - 1] === 0;
  const text = row.text(from, end, field);
  if (hasNuls && !row.probing && /[\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]/.test(text)) {
    const hint = "it looks binary, and its last NULs would be written back as blanks; the type `bytes` keeps them";
    row.input.warn({ code: "SKIPPED_TEXT", expected: `text in ${field}`, hint });
  }
  return text;
}

/** Whether a span holds `marker`, blanks aside. */
export function isMarked(row: Row, from: number, to: number, marker: string): boolean {
  const { codes } = row;
  let start = from;
  let end = to;
  while (start < end && codes[start] === 32) start++;
  while (end > start && codes[end - 1] === 32) end--;
  if (row.slice !== undefined && row.slice !== row.decodeSpan) return row.text(start, end, "") === marker;
  if (end - start < marker.length) return false;
  for (let index = 0; index < marker.length; index++) {
    const code = marker.charCodeAt(index);
    if (code > 127) return row.text(start, end, "") === marker;
    if (codes[start + index] !== code) return false;
  }
  return end - start === marker.length;
}

/** Whether a span holds nothing but characters of `fill`. */
export function isFilled(row: Row, from: number, to: number, fill: string): boolean {
  for (let at = from; at < to; at++) if (!fill.includes(row.chars[at]!)) return false;
  return true;
}

export function takeText(out: Output, value: unknown, field: string): string {
  return typeof value === "string" ? value : out.fail("WRONG_TYPE", field, value, "a string");
}

export interface TextRules {
  minLength?: number;
  maxLength?: number;
  pattern?: RegExp;
  /** The pattern in words. */
  expected?: string;
  /** The characters that reading strips from the start and from the end. What is left must meet the rules too. */
  stripped?: readonly string[];
  /** Whether writing takes the empty text, as that is the field's default. */
  mayBeEmpty?: boolean;
}

type Unmet = [code: "MISSING_VALUE" | "INVALID_TEXT" | "INVALID_LENGTH", expected: string];

/** What a text lacks to meet its rules, if anything. */
function unmet(text: string, { minLength = 0, maxLength = Infinity, pattern, expected }: TextRules): Unmet | undefined {
  // Characters need counting only where pairs of code units could change the outcome.
  const length = text.length > maxLength || text.length < 2 * minLength ? [...text].length : text.length;
  if (length < minLength || (minLength > 0 && text.trim() === "")) {
    return lack(text, "INVALID_LENGTH", minLength === 1 ? "some text" : `at least ${minLength} characters`);
  }
  if (length > maxLength) return lack(text, "INVALID_LENGTH", `at most ${maxLength} characters`);
  if (!pattern || text === "" || pattern.test(text)) return undefined;
  return lack(text, "INVALID_TEXT", expected ?? `text that matches ${pattern.source}`);
}

function lack(text: string, code: Unmet[0], expected: string): Unmet {
  return [text.trim() === "" ? "MISSING_VALUE" : code, expected];
}

export function meetsRules(text: string, rules: TextRules): boolean {
  return unmet(text, rules) === undefined;
}

export function checkText(row: Row, from: number, to: number, text: string, rules: TextRules, field: string): string {
  const fault = unmet(text, rules);
  return fault ? row.fail(fault[0], from, to, field, fault[1]) : text;
}

/** What a text lacks once reading has stripped it. */
function unmetWhenStripped(text: string, rules: TextRules): Unmet | undefined {
  const [leading, trailing] = rules.stripped!;
  let [start, end] = [0, text.length];
  while (end > 0 && trailing!.includes(text[end - 1]!)) end--;
  while (start < end && leading!.includes(text[start]!)) start++;
  return end - start < text.length ? unmet(text.slice(start, end), rules) : undefined;
}

export function demandText(out: Output, text: string, rules: TextRules, field: string): string {
  const fault = unmet(text, rules) ?? (rules.stripped && unmetWhenStripped(text, rules));
  return fault && !(rules.mayBeEmpty && text === "") ? out.fail(fault[0], field, text, fault[1]) : text;
}

/** Refuses a value that would be read back as null. */
export function refuseMarker(
  site: Site,
  text: string,
  markers: readonly string[],
  field: string,
  isStripped = false,
): string {
  // Other white space than blanks sets a text apart from the marker, unless reading strips that first.
  if (markers.includes(text.trim()) && (isStripped || !/^ *[^\S ]|[^\S ] *$/.test(text))) {
    site.refuse({ code: "INVALID_VALUE", field, expected: "null, or a value other than the null marker", found: text });
  }
  return text;
}

export function removeBlanks(text: string): string {
  return text.replace(/[ \t]/g, "");
}

export function collapseBlanks(text: string): string {
  return text.replace(/[ \t]+/g, " ").replace(/^ | $/g, "");
}

export function removeLeadingZeros(text: string, minLength: number): string {
  let start = 0;
  while (text[start] === "0" && text.length - start > minLength) start++;
  return text.slice(start);
}

/** For formats that have a spelling for ß, which `toUpperCase` would turn into SS. */
export function upperKeepingSharpS(text: string): string {
  return text.replace(/[^ß]+/g, (part) => part.toUpperCase());
}

/** Capitals at the start and after each blank, small letters elsewhere. */
export function capitalize(text: string): string {
  return text.toLowerCase().replace(/(?<!\S)\S/gu, (first) => first.toUpperCase());
}

/** Makes a function that replaces each left-hand text by its right-hand one, longest first and in one pass. */
export function substitution(pairs: readonly (readonly [string, string])[]): (text: string) => string {
  const replacements = new Map(pairs);
  const sought = [...replacements.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(sought.map(literalPattern).join("|"), "g");
  return (text) => text.replace(pattern, (found) => replacements.get(found) ?? found);
}

/** Replaces every match. The new text is taken as it is, `$` included. */
export function replaceMatches(text: string, pattern: RegExp, replacement: string): string {
  return pattern.test(text) ? text.replace(new RegExp(pattern, "gu"), () => replacement) : text;
}

/** The first `length` characters. */
export function leading(text: string, length: number): string {
  let end = 0;
  for (let count = 0; count < length && end < text.length; count++) end += text.codePointAt(end)! > 0xffff ? 2 : 1;
  return text.slice(0, end);
}
