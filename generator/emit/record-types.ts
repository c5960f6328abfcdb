import {
  allFields,
  childrenOf,
  type Field,
  type NamedValue,
  inputNeed,
  isArray,
  isNullable,
  isOutput,
  isScalar,
  isValueNullable,
} from "../model/field.js";
import type { Direction, Group, RecordType } from "../model/format.js";
import { fieldsCarriedBy, groupFields } from "../model/groupings.js";
import { entry, member, objectOf, quote } from "./code.js";
import { columnsOf, labelOf } from "./field-words.js";
import type { Module, Property } from "./module.js";
import { conversionOf } from "./types/index.js";

// The exported types of records: as reading gives them, and as writing takes them.

const SUFFIXES = { read: "record", write: "input" };

/** The name of the type of any record of the format. */
export function unionType(module: Module, direction: Direction): string {
  return module.once("union", direction, () =>
    module.names.fresh(`${module.format.name} ${SUFFIXES[direction]}`, "pascal"),
  );
}

export function recordType(module: Module, record: RecordType, direction: Direction): string {
  if (!module.format.typed) return unionType(module, direction);
  return module.once(record, `type ${direction}`, () =>
    module.names.fresh(`${record.name} ${SUFFIXES[direction]}`, "pascal"),
  );
}

/** Whether a field of a record is read, under `select`. */
export function isSelected({ options: { select } }: Module, record: RecordType, field: Field): boolean {
  return !select || select.includes(field.name) || select.includes(`${record.name}.${field.name}`);
}

function groupType(module: Module, field: Field, direction: Direction): string {
  const properties = propertiesOf(module, childrenOf(field), direction);
  return module.once("group type", `${direction} ${field.path} ${JSON.stringify(properties)}`, () => {
    const name = module.names.fresh(`${field.path} ${direction === "read" ? "fields" : "fields input"}`, "pascal");
    return module.declare({ kind: "interface", name, exported: true, docs: field.description, properties });
  });
}

/** The type of one value of a field, which is not null. */
export function valueType(module: Module, field: Field, direction: Direction): string {
  if (!isScalar(field.content))
    return module.once(field, `type ${direction}`, () => groupType(module, field, direction));
  const conversion = conversionOf(module, field);
  return field.constant === undefined ? conversion.typeName() : conversion.literal(field.constant);
}

export function elementsType(module: Module, field: Field, direction: Direction): string {
  const element = valueType(module, field, direction) + (field.repeat && isValueNullable(field) ? " | null" : "");
  return `${direction === "write" ? "readonly " : ""}(${element})[]`;
}

export function fieldType(module: Module, field: Field, direction: Direction): string {
  const wrapped = direction === "read" ? "string" : "string | readonly string[]";
  const type =
    field.wrap || ("lineBreak" in field.content && field.content.lineBreak && !isArray(field))
      ? wrapped
      : field.repeat || field.separators
        ? elementsType(module, field, direction)
        : valueType(module, field, direction);
  return isNullable(field) ? `${type} | null` : type;
}

/** Where a field stands, in words. */
function whereabouts({ format: { layout } }: Module, field: Field): string {
  if (!field.stored) return field.value ? `Worked out as \`${field.value.source}\`.` : "Not in the file.";
  const label = labelOf(field, layout);
  if (layout.kind === "xml") return label ? `Element ${label}.` : "";
  if (label !== undefined) return `${layout.kind === "tagged" ? "Token" : "Column"} "${label}".`;
  const { first, size } = columnsOf(field);
  const unit = layout.kind === "fixed" ? "column" : "cell";
  const range =
    size === undefined
      ? `from ${unit} ${first}`
      : size > 1
        ? `${unit}s ${first}-${first! + size - 1}`
        : `${unit} ${first}`;
  const place =
    first === undefined ? `after the field before it${size && size > 1 ? `, ${size} ${unit}s` : ""}` : range;
  return field.line > 0 ? `Line ${field.line + 1}, ${place}.` : `${place[0]!.toUpperCase()}${place.slice(1)}.`;
}

function docsOf(module: Module, field: Field): string {
  const { content, equals, when, fallback } = field;
  const form = "masks" in content ? `Written as ${content.masks[0].text}.` : "";
  const places =
    content.kind === "decimal" && content.style.scale
      ? `${content.as === "units" ? "Minor units of " : ""}${content.style.scale} decimal places.`
      : field.spec.scaleFrom && `Its decimal places are given by \`${field.spec.scaleFrom}\`.`;
  const rules = [
    equals && `Equals \`${equals.source}\`.`,
    when && `Only when \`${when.source}\`.`,
    fallback !== undefined && `By default "${fallback}".`,
  ];
  return [field.description?.trim().replace(/(?<![.!?])$/, "."), whereabouts(module, field), form, places, ...rules]
    .filter(Boolean)
    .join(" ");
}

function propertiesOf(module: Module, fields: readonly Field[], direction: Direction): Property[] {
  return fields
    .filter((field) => (direction === "read" ? isOutput(field) : inputNeed(field) !== "none"))
    .map((field) => {
      const optional = direction === "write" && inputNeed(field) === "optional";
      return {
        name: member(field.name),
        type: fieldType(module, field, direction) + (optional ? " | undefined" : ""),
        optional,
        docs: docsOf(module, field),
      };
    });
}

function keysType(module: Module, group: Group): string {
  return module.once(group, "keys type", () => {
    const keys = groupFields(group);
    const docsOfField = ({ name, description }: Field): string | undefined =>
      group.groupBy.includes(name)
        ? description
        : `${description?.replace(/(?<![.!?])$/, ".") ?? ""} No key: the group's first record gives it.`;
    return module.declare({
      kind: "interface",
      name: module.names.fresh(`${group.key} keys`, "pascal"),
      exported: true,
      docs: `What flat records may carry in place of a header. A change of keys starts the next of the ${group.key}.`,
      properties: keys.map((field) => ({
        name: member(field.name),
        type: `${fieldType(module, field, "write")} | undefined`,
        optional: true,
        docs: docsOfField(field),
      })),
    });
  });
}

/** The types of the keys that a flat record may carry besides its own fields. */
function groupKeys(module: Module, record: RecordType): string[] {
  return fieldsCarriedBy(record, module.format).map(([group, carried]) => {
    const own = groupFields(group)
      .filter((field) => !carried.includes(field))
      .map(({ name }) => name);
    return own.length > 0 ? `Omit<${keysType(module, group)}, ${own.map(quote).join(" | ")}>` : keysType(module, group);
  });
}

export function declareRecordTypes(module: Module, direction: Direction): void {
  const { typed, description } = module.format;
  const records = module.format.records.filter(({ spec }) => direction === "write" || !spec.writeOnly);
  const union = unionType(module, direction);
  const docs = direction === "read" ? description : "A record to write. What the spec computes is left out.";
  const unionOf = (members: RecordType[]): string =>
    members.map((record) => recordType(module, record, direction)).join(" | ");
  if (typed) module.declare({ kind: "alias", name: union, exported: true, docs, type: unionOf(records) });
  for (const record of records) {
    const fields = propertiesOf(
      module,
      record.fields.filter((field) => isSelected(module, record, field)),
      direction,
    );
    const properties = [...(typed ? [{ name: "$type", type: quote(record.name) }] : []), ...fields];
    module.declare({
      kind: "interface",
      name: recordType(module, record, direction),
      exported: true,
      docs: typed ? record.description : docs,
      extends: (direction === "write" && groupKeys(module, record).join(", ")) || undefined,
      properties,
    });
  }
  for (const kind of new Set(records.flatMap(({ kinds }) => kinds))) {
    const name = module.names.fresh(`any ${kind} ${SUFFIXES[direction]}`, "pascal");
    module.declare({
      kind: "alias",
      name,
      exported: true,
      type: unionOf(records.filter(({ kinds }) => kinds.includes(kind))),
    });
  }
}

/** Exports the values that fields give names to. */
export function declareNamedValues(module: Module): void {
  for (const field of module.format.records
    .flatMap(({ fields }) => allFields(fields))
    .filter(({ named }) => named.length > 0)) {
    const single = isScalar(field.content) ? conversionOf(module, field).literal : quote;
    const literal = (named: NamedValue): string =>
      typeof named === "string" ? single(named) : `{ from: ${single(named.from)}, to: ${single(named.to)} }`;
    const value = `${objectOf(field.named.map(([name, values]) => entry(name, values.length === 1 ? literal(values[0]!) : `[${values.map(literal).join(", ")}]`)))} as const`;
    module.once("named values", field.name + value, () =>
      module.declare({
        kind: "constant",
        name: module.names.fresh(field.name, "constant"),
        exported: true,
        docs: `Named values of ${field.path}.`,
        type: undefined,
        value,
      }),
    );
  }
}
