import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { ExpressionFault } from "../../expression/syntax.js";
import type { Expression } from "../../expression/tree.js";
import { mismatch } from "../../expression/typing.js";
import { type ValueType, valueType } from "../../expression/value-types.js";
import { suggestion } from "../../suggest.js";
import { childrenOf, type Field, isArray, isNullable } from "../field.js";
import type { Format, Group, RecordType } from "../format.js";
import { changesOnWriting } from "./value-steps.js";

/** Where an expression stands. */
export interface Setting {
  format: Format;
  diagnostics: Diagnostics;
  place: SourcePlace;
  /** Undefined for the control list. */
  record: RecordType | undefined;
  /** Fields that can be named, outermost first. Within a group, only those before the current one. */
  visible: Field[][];
  /** What `value` means. */
  current: Expression | undefined;
  /** Collects the groups whose end a total has to wait for. */
  waits: Set<Group>;
  /** Whether the expression is itself part of a total. */
  inTotal: boolean;
  /** Whether reading compares the file with what writing made of the expression. */
  verified?: boolean;
}

/** The type of one value of a field in expressions. */
export function typeOfField(field: Field, at: number): ValueType {
  const { content, read } = field;
  const nullable = isNullable(field) || field.optional;
  switch (content.kind) {
    case "group":
    case "filler":
      return mismatch(at, `"${field.name}" is a ${content.kind}, and has no value of its own`);
    case "integer":
    case "decimal": {
      const { scale } = content.style;
      if (content.varying)
        return valueType("number", { varies: content.varying.pointed ? "freely" : "by unit", nullable });
      if (scale === undefined && content.as === "string") return valueType("number", { varies: "freely", nullable });
      if (scale === undefined) mismatch(at, `"${field.name}" needs a \`scale\` to be used in an expression`);
      const small = content.kind === "integer" && content.as === "number";
      return valueType("number", {
        scale: Math.max(scale, 0),
        small,
        nullable,
        values: read ? undefined : content.values,
      });
    }
    case "text":
      return valueType("text", {
        nullable,
        values: field.spec.read
          ? undefined
          : field.constant === undefined
            ? content.values?.map(([, value]) => value)
            : [field.constant],
      });
    case "boolean":
    case "date":
    case "time":
    case "datetime":
      return valueType(content.kind, { nullable });
  }
}

/** A field as an expression. `fields` runs from a visible field down through its groups. */
export function fieldValue(fields: Field[], at: number): Expression {
  const leaf = fields.at(-1)!;
  const arrays = fields.filter(isArray);
  if (arrays.length > 1) mismatch(at, "a repeat within a repeat cannot be named as a whole");
  const type = leaf.content.kind === "group" && isArray(leaf) ? valueType("boolean") : typeOfField(leaf, at);
  for (const field of fields) field.referenced = true;
  const list = arrays.length > 0;
  const nullable = !list && (type.nullable || fields.some(isNullable));
  return { op: "field", path: fields, operands: [], type: { ...type, nullable, list, small: type.small && !list } };
}

export function descend(first: Field, path: string[], at: number, asGiven = false): Expression {
  const fields = [first];
  for (const name of path) {
    const children = childrenOf(fields.at(-1)!);
    const child = children.find((field) => field.name === name);
    if (!child)
      throw unknown(
        at,
        `"${fields.at(-1)!.name}" has no field`,
        name,
        children.map((field) => field.name),
      );
    if (child.hidden || (!child.stored && child.spec.value === undefined)) {
      throw new ExpressionFault(
        at,
        "CONFLICT",
        `"${child.name}" is not part of its group's value, so only fields beside it can use it`,
      );
    }
    fields.push(child);
  }
  const value = fieldValue(fields, at);
  const leaf = fields.at(-1)!;
  if (!asGiven || value.op !== "field" || !changesOnWriting(leaf)) return value;
  leaf.usedAsGiven = true;
  return { ...value, view: "given" };
}

export function unknown(at: number, message: string, name: string, known: string[]): ExpressionFault {
  return new ExpressionFault(at, "UNKNOWN_NAME", `${message} "${name}"${suggestion(name, known)}`);
}

/** A field of a record, by the names that lead to it. */
export function fieldOf(record: RecordType, [name = "", ...rest]: string[], at: number, asGiven = false): Expression {
  const field = record.fields.find((each) => each.name === name);
  if (!field)
    throw unknown(
      at,
      `"${record.name}" has no field`,
      name,
      record.fields.map((each) => each.name),
    );
  return descend(field, rest, at, asGiven);
}
