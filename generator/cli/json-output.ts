import type { FieldFacts, RecordFacts } from "./facts.js";
import type { AnyRecord } from "./generated-module.js";

/** Turns batches of records into the text of an output. */
export interface Printer {
  begin: string;
  batch(records: readonly AnyRecord[]): string;
  end: string;
}

function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

/** JSON with bigints as strings. */
export function jsonText(value: unknown, indent?: number): string {
  return JSON.stringify(value, bigintAsText, indent);
}

function hasBigints(fields: readonly FieldFacts[]): boolean {
  return fields.some(({ value, fields = [] }) => value === "bigint" || hasBigints(fields));
}

/** A replacer takes `JSON.stringify` off its fast path, so it is used only where there can be bigints. */
function spellerOf(types: readonly RecordFacts[]): (record: AnyRecord) => string {
  return types.some(({ fields }) => hasBigints(fields)) ? jsonText : JSON.stringify;
}

export function jsonLinesPrinter(types: readonly RecordFacts[]): Printer {
  const spell = spellerOf(types);
  const batch = (records: readonly AnyRecord[]): string => {
    let text = "";
    for (const record of records) text += `${spell(record)}\n`;
    return text;
  };
  return { begin: "", batch, end: "" };
}

export function jsonArrayPrinter(types: readonly RecordFacts[]): Printer {
  const spell = spellerOf(types);
  let count = 0;
  const batch = (records: readonly AnyRecord[]): string =>
    records.map((record) => `${count++ > 0 ? "," : ""}\n${spell(record)}`).join("");
  return { begin: "[", batch, end: "\n]\n" };
}
