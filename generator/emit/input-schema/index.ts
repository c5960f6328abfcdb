import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format as prettify } from "prettier/standalone";
import { Names } from "../../code/names.js";
import { generatedNotice } from "../../code/heading.js";
import type { Format, Group, RecordType } from "../../model/format.js";
import { carriedFields, fieldsCarriedBy, keyFields, needsNoInput } from "../../model/structure/groupings.js";
import { suppliable } from "../../model/structure/made-records.js";
import { positionsOf } from "../../model/structure/scopes.js";
import { isSure, type Part, partsOf } from "../types/documents.js";
import { objectOf, objectSchema, propertiesOf } from "./fields.js";
import { orNull, type Schema, titleOf } from "./schema.js";

// The JSON Schema of what a format's writer takes. That of specs themselves is in generator/json-schema.ts.

/** The named parts of a schema. They have the names of the module's types. */
class Definitions {
  readonly all: Record<string, Schema> = {};
  private readonly format: Format;
  private readonly names = new Names(new Set<string>());
  private readonly references = new Map<unknown, Schema>();

  constructor(format: Format) {
    this.format = format;
  }

  private define(subject: unknown, words: string, make: () => Schema): Schema {
    if (!this.references.has(subject)) {
      const name = this.names.fresh(`${words} input`, "pascal");
      this.references.set(subject, { $ref: `#/definitions/${encodeURIComponent(name)}` });
      this.all[name] = make();
    }
    return this.references.get(subject)!;
  }

  private record(record: RecordType): Schema {
    const { format } = this;
    const { name, description, fields } = record;
    const carried = fieldsCarriedBy(record, format).flatMap(([group, each]) =>
      each.map((field) => ({
        fields: [...keyFields(group), ...carriedFields(group)].filter((other) => other.name === field.name),
        isRequired: false,
      })),
    );
    return this.define(record, name, () => ({
      title: titleOf(name),
      ...(description && { description }),
      ...objectSchema(format, [...propertiesOf(fields), ...carried], name),
    }));
  }

  /** Any of these records. With `if`, a validator tells only the faults of the type that `$type` names. */
  anyRecord(records: readonly RecordType[]): Schema {
    return {
      ...objectOf([["$type", { type: "string", enum: records.map(({ name }) => name) }, true]]),
      allOf: records.map((record) => ({
        if: { required: ["$type"], properties: { $type: { const: record.name } } },
        then: this.record(record),
      })),
    };
  }

  /** Whether no document can do without a part, once its group is there. */
  private isNeeded(part: Part): boolean {
    const { format } = this;
    if (part.optional) return false;
    if (part.kind === "group" && !part.repeats) return true;
    if (format.records.some(({ keepIf }) => keepIf)) return false;
    if (part.kind === "position" && !part.repeats)
      return isSure(part) && (part.records.length > 1 || !needsNoInput(part.records[0]!));
    // A group without any record is not written at all, and a record may be given in another of its places.
    const isOpened = (group: Group): boolean =>
      !group.parent || group.parts.some((each) => each.kind === "position" && !each.repeats && isSure(each));
    const mustBeGiven = (each: Part): boolean =>
      !each.optional &&
      (each.kind === "group"
        ? each.parts.some(mustBeGiven)
        : suppliable(each).length === 0 && positionsOf(format, each.records).length === 1);
    return isOpened(part.parent!) && mustBeGiven(part);
  }

  group(group: Group): Schema {
    const words = group.parent ? `${group.key} group` : `${this.format.name} document`;
    const member = (part: Part): [string, Schema, boolean] => {
      const isNeeded = this.isNeeded(part);
      const [only, other] = part.kind === "position" ? part.records : [];
      const one = part.kind === "group" ? this.group(part) : other ? this.anyRecord(part.records) : this.record(only!);
      const schema = part.repeats ? { type: "array", items: one, ...(isNeeded && { minItems: 1 }) } : one;
      return [part.key, orNull(schema, !isNeeded), isNeeded];
    };
    return this.define(group, words, () => ({
      title: titleOf(group.parent ? group.key : words),
      ...objectOf(partsOf(group).map(member)),
    }));
  }
}

/** The schema of one record to write. Its definitions have each record type, and the document. */
export function inputSchema(format: Format): Schema {
  const { name, description, typed, records, structure } = format;
  const definitions = new Definitions(format);
  const record = typed ? definitions.anyRecord(records) : objectSchema(format, propertiesOf(records[0]!.fields));
  if (typed && structure) definitions.group(structure.root);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: titleOf(name),
    ...(description && { description }),
    ...record,
    ...(typed && { definitions: definitions.all }),
  };
}

/** The text of `<name>.schema.json`. */
export function emitInputSchema(format: Format, specName: string): Promise<string> {
  const text = JSON.stringify({ $comment: generatedNotice(specName), ...inputSchema(format) });
  return prettify(text, { parser: "json", plugins: [babel, estree], printWidth: 120 });
}
