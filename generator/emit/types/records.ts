import { entry, literal, objectOf } from "../../code/nodes.js";
import { js, typeOf } from "../../code/template.js";
import type { Code, Property, Type } from "../../code/tree.js";
import { literalType, orUndefined, typeNamed, union } from "../../code/types.js";
import { identityOf } from "../../code/walk.js";
import { allFields, type Field, isOutput, isScalar, type NamedValue } from "../../model/field.js";
import type { Direction, Group, RecordType } from "../../model/format.js";
import { fieldsCarriedBy, groupFields } from "../../model/structure/groupings.js";
import { conversionOf } from "../conversions/index.js";
import type { Definition, Module } from "../module.js";
import { fieldsOfType, fieldType, propertyOf } from "./fields.js";
import { inputByReadType, keysOf } from "./inputs.js";
import { type Members, sharedFields } from "./shared-fields.js";

// The exported types of records: as reading gives them, and as writing takes them.

/** With more record types than this, the types for writing are derived from those for reading. */
const MOST_SPELLED_OUT = 3;

const SUFFIXES = { read: "record", write: "input" };

function typeName(module: Module, subject: unknown, words: string, direction: Direction): Type {
  return module.once(subject, `type ${direction}`, () =>
    typeNamed(module.names.fresh(`${words} ${SUFFIXES[direction]}`, "pascal")),
  );
}

/** The type of any record of the format. */
export function unionType(module: Module, direction: Direction): Type {
  return typeName(module, "union", module.format.name, direction);
}

export function recordType(module: Module, record: RecordType, direction: Direction): Type {
  return module.format.typed ? typeName(module, record, record.name, direction) : unionType(module, direction);
}

/** The record types that reading gives, or that writing takes. */
export function recordsOf({ format }: Module, direction: Direction): RecordType[] {
  return format.records.filter(({ spec }) => direction === "write" || !spec.writeOnly);
}

function kindsOf(module: Module, direction: Direction): { type: Type; members: RecordType[] }[] {
  const records = recordsOf(module, direction);
  return [...new Set(records.flatMap(({ kinds }) => kinds))].map((kind) => ({
    type: typeName(module, `kind ${kind}`, `any ${kind}`, direction),
    members: records.filter(({ kinds }) => kinds.includes(kind)),
  }));
}

/** The type of any of these records. A kind with at most `most` members stands for those. */
export function anyOf(module: Module, records: readonly RecordType[], direction: Direction, most = Infinity): Type {
  const whole = kindsOf(module, direction).filter(
    ({ members }) => members.length > 1 && members.length <= most && members.every((each) => records.includes(each)),
  );
  return union(
    records.map(
      (record) => whole.find(({ members }) => members.includes(record))?.type ?? recordType(module, record, direction),
    ),
  );
}

/** Whether a field of a record is read, under `select`. */
export function isSelected({ options: { select } }: Module, record: RecordType, field: Field): boolean {
  return !select || select.includes(field.name) || select.includes(`${record.name}.${field.name}`);
}

/** The fields that reading gives of a record, under `select`. */
export function selectedFields(module: Module, record: RecordType): Field[] {
  return record.fields.filter((field) => isOutput(field) && isSelected(module, record, field));
}

/** What the function of a record type needs to share statements with those of others. */
export function sharingOf(
  module: Module,
  record: RecordType,
  fields: readonly Field[],
  direction: Direction,
): NonNullable<Definition["shares"]> {
  const properties =
    module.format.records.length > 1 ? fields.map((field) => propertyOf(module, field, direction)) : [];
  const [kind = record.name, ...others] = record.kinds;
  return {
    direction,
    subjects: [kind, ...others, record.name],
    whole: recordType(module, record, direction),
    record: properties,
  };
}

function keysType(module: Module, group: Group): Type {
  return module.once(group, "keys type", () => {
    const docsOfField = ({ name, description }: Field): string | undefined =>
      group.groupBy.includes(name)
        ? description
        : `${description?.replace(/(?<![.!?])$/, ".") ?? ""} No key: the group's first record gives it.`;
    return module.declareType({
      kind: "interface",
      name: module.names.fresh(`${group.key} keys`, "pascal"),
      exported: true,
      docs: `What flat records may carry in place of a header. A change of keys starts the next of the ${group.key}.`,
      properties: groupFields(group).map((field) => ({
        name: field.name,
        type: orUndefined(fieldType(module, field, "write")),
        optional: true,
        docs: docsOfField(field),
      })),
    });
  });
}

/** The types of the keys that a flat record may carry besides its own fields. */
function groupKeys(module: Module, record: RecordType): Type[] {
  return fieldsCarriedBy(record, module.format).map(([group, carried]) => {
    const own = groupFields(group).filter((field) => !carried.includes(field));
    if (own.length > carried.length)
      return typeOf`Pick<${keysType(module, group)}, ${keysOf(carried.map(({ name }) => name))}>`;
    return own.length > 0
      ? typeOf`Omit<${keysType(module, group)}, ${keysOf(own.map(({ name }) => name))}>`
      : keysType(module, group);
  });
}

function byReadType(module: Module, { record, members }: Members): { bases: Type[]; own: Property[] } {
  const [base, covered] = inputByReadType(module, record, recordType(module, record, "read"));
  return { bases: [base], own: members.flatMap(([field, property]) => (covered.includes(field) ? [] : property)) };
}

export function declareRecordTypes(module: Module, direction: Direction): void {
  const { typed, description, layout } = module.format;
  const records = recordsOf(module, direction);
  const { text: name } = unionType(module, direction);
  const docs = direction === "read" ? description : "A record to write. What the spec computes is left out.";
  const types = records.map((record) => recordType(module, record, direction));
  if (typed) module.declareType({ kind: "alias", name, exported: true, docs, type: anyOf(module, records, direction) });
  const all = records.map((record): Members => {
    const fields = fieldsOfType(
      record.fields.filter((field) => isSelected(module, record, field)),
      direction,
    );
    return {
      record,
      members: module.within(record.name, () => fields.map((field) => [field, propertyOf(module, field, direction)])),
    };
  });
  const followsReading = direction === "write" && records.length > MOST_SPELLED_OUT && layout.kind !== "xml";
  const shared = followsReading ? [] : sharedFields(module, all);
  all.forEach((each, at) => {
    const { record, members } = each;
    const isDerived = followsReading && !record.spec.writeOnly;
    const { bases, own } = isDerived
      ? byReadType(module, each)
      : (shared[at] ?? { bases: [], own: members.map(([, property]) => property) });
    module.declareType({
      kind: "interface",
      name: types[at]!.text,
      exported: true,
      docs: isDerived ? undefined : typed ? record.description : docs,
      extends: [...bases, ...(direction === "write" ? groupKeys(module, record) : [])],
      properties: [...(typed && !isDerived ? [{ name: "$type", type: literalType(record.name) }] : []), ...own],
    });
  });
  for (const { type, members } of kindsOf(module, direction))
    module.declareType({
      kind: "alias",
      name: type.text,
      exported: true,
      type: anyOf(module, members, direction, members.length - 1),
    });
}

/** Exports the values that fields give names to. */
export function declareNamedValues(module: Module): void {
  for (const field of module.format.records
    .flatMap(({ fields }) => allFields(fields))
    .filter(({ named }) => named.length > 0)) {
    const single = isScalar(field.content) ? conversionOf(module, field).literal : literal;
    const code = (named: NamedValue): Code =>
      typeof named === "string" ? single(named) : js`{ from: ${single(named.from)}, to: ${single(named.to)} }`;
    const entries = field.named.map(([name, values]) =>
      entry(name, values.length === 1 ? code(values[0]!) : js`[${values.map(code)}]`),
    );
    const value = js`${objectOf(entries)} as const`;
    module.once("named values", field.name + identityOf(value), () => {
      const name = module.names.fresh(field.name, "constant");
      module.declarations.push({
        kind: "constant",
        name,
        exported: true,
        docs: `Named values of ${field.path}.`,
        type: undefined,
        value,
      });
    });
  }
}
