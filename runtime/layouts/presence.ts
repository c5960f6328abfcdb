import { FlatFileError, type Site } from "../errors.js";
import type { Output } from "../output.js";
import { MISFIT, type Row } from "../row.js";
import { hasText, isBlank } from "./columns.js";

/** Reads a field that need not decode: null if it does not. */
export function attempt<Value>(row: Row, read: () => Value): Value | null {
  const { probing } = row;
  row.probing = true;
  try {
    return read();
  } catch (error) {
    if (error === MISFIT) return null;
    throw error;
  } finally {
    row.probing = probing;
  }
}

/** The number that may identify a record, as text; nothing if there is none. */
export function numberAt(row: Row, offset: number, width: number, read: (from: number, to: number) => number): string {
  const from = row.start + offset;
  return from + width > row.end ? "" : String(attempt(row, () => read(from, from + width)) ?? "");
}

/** As `attempt`, with the fault as a warning. */
export function attemptOrWarn<Value>(row: Row, read: () => Value): Value | null {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FlatFileError) || row.input.options.strict) throw error;
    row.input.options.onWarning?.(error);
    return null;
  }
}

/** An own property of a record, for names that every object inherits, such as `constructor`. */
export function own<Holder extends object, Key extends keyof Holder>(
  holder: Holder,
  key: Key,
): Holder[Key] | undefined {
  return Object.hasOwn(holder, key) ? holder[key] : undefined;
}

/** Refuses a value for a field whose condition says that it is not in the file. */
export function refuseUnexpected(site: Site, value: unknown, field: string, condition: string): void {
  if (!isGiven(value) || value === "") return;
  site.refuse({ code: "RULE_FAILED", field, expected: `no value, unless ${condition}` });
}

/** The value of a field whose condition is false. Text in its place is lost, and so is warned of. */
export function absent(row: Row, from: number, to: number, field: string, condition: string): null {
  if (!isBlank(row, from, to) && !row.probing)
    row.input.warn({ code: "SKIPPED_TEXT", field, expected: `a blank ${field}, unless ${condition}` });
  return null;
}

export function isGiven<Value>(value: Value): value is NonNullable<Value> {
  return value !== undefined && value !== null;
}

export function refuseNull(site: Site, field: string, hint = "its expression gives null"): never {
  return site.refuse({ code: "MISSING_VALUE", field, expected: "a value", hint });
}

/** The text of a null in a field that only `invalid` lets be one. Reading warns of that blank, or takes it for a value. */
export function doubtNull(out: Output, field: string): string {
  const hint = "it is written blank, and only with `optional: true` does a blank mean null";
  out.warnOnce({ code: "MISSING_VALUE", field, expected: "a value", hint });
  return "";
}

/** Warns of a value that a caller gives for a constant, if it is another. */
export function doubtConstant(out: Output, holder: object, name: string, constant: string, field: string): void {
  const given = (holder as Record<string, unknown>)[name];
  if (given === undefined || given === null || typeof given === "object" || typeof given === "function") return;
  const found = String(given);
  if (found.trim() === constant.trim() || found === "" || Number(found) === Number(constant)) return;
  const hint = "the field is a constant, and that is what is written";
  out.options.onWarning?.(out.error({ code: "INVALID_VALUE", field, expected: `"${constant}"`, found, hint }));
}

export function expectTag(row: Row, at: number, tag: string, field: string): void {
  if (!hasText(row, at, tag))
    row.fail("MISSING_VALUE", at, Math.min(at + tag.length, row.end), field, `the tag ${JSON.stringify(tag)}`);
}

/** Leaves out a tagged field at a column or a cell. Refuses the record if the text that follows starts with the tag. */
export function leaveOut(out: Output, at: number, tag: string, field: string): void {
  out.checks.push(() => {
    const { cells, codes, wide } = out;
    const sought = out.encode(tag, field);
    const there = [...codes.subarray(at, at + sought.length)].flatMap((code, index) => [
      ...(wide.get(at + index) ?? [code]),
    ]);
    const isThere =
      cells.length > 0
        ? cells[at]?.replace(/^["']/, "").startsWith(tag)
        : sought.every((code, index) => code === there[index]);
    if (isThere)
      out.refuse({
        code: "INVALID_TEXT",
        field,
        expected: `a value, as what follows starts with its tag ${JSON.stringify(tag)}`,
      });
  });
}
