import { childrenOf, type Field, inputNeed, isArray, isValueNullable } from "../../model/field.js";
import type { Format } from "../../model/format.js";
import { fieldsOfType } from "../types/fields.js";
import { DATE_FORMS, dateSchema, monthDaySchema } from "./dates.js";
import { numberSchema } from "./numbers.js";
import { anyOf, orNull, type Schema, titleOf } from "./schema.js";
import { bytesSchema, digitsSchema, textSchema } from "./texts.js";

// The schema of a field is never stricter than writing. What it cannot say for sure is left to `checkRecord`.

const TEXT = { type: "string" };
const LINES = anyOf([TEXT, { type: "array", items: TEXT }]);

/** A property of an object. Several fields stand for one where a group has headers of several types. */
export interface Property {
  fields: readonly Field[];
  isRequired: boolean;
}

/** Whether writing never looks at a field's value. */
function isIdle({ stored, referenced }: Field): boolean {
  return !stored && !referenced;
}

/** Whether a value goes into the file as it is given, and so must fit there. */
function isSpelled({ layout }: Format, field: Field): boolean {
  const { stored, write, prefixes, special, identifies } = field;
  return stored && !write && prefixes.length + special.length === 0 && !(layout.kind === "xml" && identifies);
}

/** One value that is not null. */
function valueSchema(format: Format, field: Field): Schema {
  const { content, extent, special, spec } = field;
  const spelled = isSpelled(format, field);
  const width = "width" in extent && !field.separators ? extent.width : undefined;
  if (spec.split === "any" || content.kind === "filler") return {};
  if (content.kind === "group") return objectSchema(format, propertiesOf(childrenOf(field)));
  if (content.kind === "boolean") return { type: "boolean" };
  if ("style" in content) return numberSchema(content, width, spelled);
  if ("masks" in content)
    return anyOf([dateSchema(content), ...special.map(([, value]) => ({ type: "string", enum: [value] }))]);
  if (!("form" in content)) return content.lineBreak ? LINES : spelled ? textSchema(content, width) : TEXT;
  if (content.form === "digits") return digitsSchema(content, width, spelled);
  if (content.form === "monthDay") return monthDaySchema(content);
  return bytesSchema(extent.kind === "width" ? extent.width : undefined);
}

function presentSchema(format: Format, field: Field): Schema {
  const { repeat, fallback, stored } = field;
  if (field.wrap) return LINES;
  if (!isArray(field))
    return stored || field.content.kind !== "group" ? valueSchema(format, field) : { type: "object" };
  const mayBeNull = repeat !== undefined && (isValueNullable(field) || fallback !== undefined);
  return {
    type: "array",
    ...(stored && { items: orNull(valueSchema(format, field), mayBeNull) }),
    ...(repeat && repeat.min > 0 && { minItems: repeat.min }),
    ...(repeat && repeat.max < Infinity && { maxItems: repeat.max }),
  };
}

function fieldSchema(format: Format, field: Field): Schema {
  const { when, equals, spec } = field;
  if (isIdle(field) || (when && (equals || spec.unwanted === "drop"))) return {};
  // A form sends an empty text for a field that does not apply.
  return anyOf([presentSchema(format, field), ...(when ? [{ type: "string", maxLength: 0 }] : [])]);
}

function descriptionOf({ description, content, when, fallback }: Field): string {
  return [
    description?.trim().replace(/(?<![.!?])$/, "."),
    "masks" in content && `As ${DATE_FORMS[content.kind]}.`,
    content.kind === "decimal" && content.as === "units" && `In minor units, of ${content.style.scale} decimal places.`,
    when && `Only when \`${when.source}\`.`,
    fallback && `By default "${fallback}".`,
  ]
    .filter(Boolean)
    .join(" ");
}

function propertySchema(format: Format, { fields, isRequired }: Property): Schema {
  const description = descriptionOf(fields[0]!);
  const schema = orNull(anyOf(fields.map((field) => fieldSchema(format, field))), !isRequired);
  return { title: titleOf(fields[0]!.name), ...(description && { description }), ...schema };
}

export function propertiesOf(fields: readonly Field[]): Property[] {
  return fieldsOfType(fields, "write").map((field) => ({
    fields: [field],
    isRequired: inputNeed(field) === "required" && !isIdle(field),
  }));
}

/** An object with these keys. Writing passes over others, and so they are allowed. */
export function objectOf(members: readonly [name: string, schema: Schema, isRequired: boolean][]): Schema {
  // A validator would take what every object inherits for the value of a key that is left out.
  const isInherited = ([name, , isRequired]: (typeof members)[number]): boolean =>
    name === "__proto__" || (name in Object.prototype && !isRequired);
  const plain = members.filter((each) => !isInherited(each));
  const inherited = members.filter(isInherited).map(([name, schema]) => [`^${name}$`, schema]);
  const required = plain.flatMap(([name, , isRequired]) => (isRequired ? name : []));
  return {
    type: "object",
    ...(required.length > 0 && { required }),
    properties: Object.fromEntries(plain),
    ...(inherited.length > 0 && { patternProperties: Object.fromEntries(inherited) }),
  };
}

/** The object of a record or a group. Only a record has a `type`. */
export function objectSchema(format: Format, properties: readonly Property[], type?: string): Schema {
  const members = properties.map((each): [string, Schema, boolean] => [
    each.fields[0]!.name,
    propertySchema(format, each),
    each.isRequired,
  ]);
  return objectOf(type === undefined ? members : [["$type", { type: "string", const: type }, false], ...members]);
}
