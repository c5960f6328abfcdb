import { extname } from "node:path";
import { literalText as quote } from "../../code/spelling.js";
import type { FieldOutline, FormatOutline } from "../cache/format-outline.js";

// The JavaScript that prints a format's records as JSON. It is cached beside the module, and no user's module has it.

const PUTTERS = { string: "putText", number: "putNumber", bigint: "putBigint", boolean: "putAny", object: "putAny" };
const HOME = new URL(`bytes${extname(import.meta.url)}`, import.meta.url).href;

/** V8 does not optimise a very long function. */
const FIELDS_A_FUNCTION = 40;

/** Writes known text four bytes at a time. What the last write spills is overwritten, or lies past the end. */
function literal(text: string): string {
  const { length } = Buffer.from(text);
  const padded = Buffer.from(`${text}\0\0\0`);
  const writes = Array.from(
    { length: Math.ceil(length / 4) },
    (_, word) => `view.setInt32(at + ${4 * word}, ${padded.readInt32LE(4 * word)}, true);`,
  );
  return `${writes.join(" ")} at += ${length};`;
}

class Functions {
  readonly texts: string[] = [];

  /** Gives the start of a call, which lacks the value and the closing parenthesis. */
  define(statements: readonly string[]): string {
    const name = `put${this.texts.length}`;
    this.texts.push(`function ${name}(bytes, view, at, value) {\n  ${statements.join("\n  ")}\n  return at;\n}`);
    return `${name}(bytes, view, at, `;
  }

  /** `type` is the `$type` that the object has before its fields. */
  object(fields: readonly FieldOutline[], type?: string): string {
    const members: [string, FieldOutline | string][] = fields.filter(({ isRead }) => isRead).map((f) => [f.name, f]);
    // An object puts keys that are whole numbers first, and so does its JSON.
    const ordered = Object.entries(Object.fromEntries(type === undefined ? members : [["$type", type], ...members]));
    const statements = ordered.map(([name, member], index) => {
      const key = `${index > 0 ? "," : "{"}${JSON.stringify(name)}:`;
      return typeof member === "string"
        ? literal(key + JSON.stringify(member))
        : `${literal(key)} at = ${this.value(member)}value[${quote(name)}]);`;
    });
    const parts = [];
    while (statements.length > FIELDS_A_FUNCTION)
      parts.push(`at = ${this.define(statements.splice(0, FIELDS_A_FUNCTION))}value);`);
    return this.define([
      "if (value === null) return putAny(bytes, at, value);",
      ...parts,
      ...statements,
      literal(ordered.length > 0 ? "}" : "{}"),
    ]);
  }

  private value({ value, fields, array }: FieldOutline): string {
    const one = fields ? this.object(fields) : `${PUTTERS[value]}(bytes, at, `;
    if (!array) return one;
    return this.define([
      "if (!Array.isArray(value)) return putAny(bytes, at, value);",
      literal("["),
      "for (let index = 0; index < value.length; index++) {",
      `  if (index > 0) { ${literal(",")} }`,
      `  at = ${fields ? one : `Array.isArray(value[index]) ? putAny(bytes, at, value[index]) : ${one}`}value[index]);`,
      "}",
      literal("]"),
    ]);
  }
}

/** A module that exports a `PutRecord` as `putRecord`. */
export function jsonCode({ records, typed }: FormatOutline, select: readonly string[] | undefined): string {
  const functions = new Functions();
  const cases = records.map((record) => {
    const fields = record.fields.filter(
      ({ name }) => !select || select.includes(name) || select.includes(`${record.name}.${name}`),
    );
    const call = `return ${functions.object(fields, typed ? record.name : undefined)}record);`;
    return typed ? `case ${quote(record.name)}: ${call}` : call;
  });
  return [
    `import { putAny, putBigint, putNumber, putText } from ${quote(HOME)};`,
    ...functions.texts,
    "export function putRecord(bytes, view, at, record) {",
    ...(typed ? ["switch (record.$type) {", ...cases, "}"] : cases),
    "}\n",
  ].join("\n");
}
