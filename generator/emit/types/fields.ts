import { typeOf } from "../../code/template.js";
import type { Code, Property, Type } from "../../code/tree.js";
import { literalType, orNull, orUndefined, STRING } from "../../code/types.js";
import {
  childrenOf,
  type Field,
  inputNeed,
  isArray,
  isNullable,
  isOutput,
  isScalar,
  isValueNullable,
} from "../../model/field.js";
import type { Direction } from "../../model/format.js";
import { conversionOf } from "../conversions/index.js";
import type { Module } from "../module.js";
import { docsOf } from "./field-docs.js";

// The types of fields: as reading gives them, and as writing takes them.

function groupType(module: Module, field: Field, direction: Direction): Type {
  const properties = fieldsOfType(childrenOf(field), direction).map((child) => propertyOf(module, child, direction));
  return module.once("group type", `${direction} ${field.path} ${JSON.stringify(properties)}`, () => {
    const name = module.names.fresh(`${field.path} ${direction === "read" ? "fields" : "fields input"}`, "pascal");
    return module.declareType({ kind: "interface", name, exported: true, docs: field.description, properties });
  });
}

/** The type of one value of a field, which is not null. */
export function valueType(module: Module, field: Field, direction: Direction): Type {
  if (field.spec.split === "any") return typeOf`DataElement`;
  if (!isScalar(field.content))
    return module.once(field, `type ${direction}`, () => groupType(module, field, direction));
  const conversion = conversionOf(module, field);
  return field.constant === undefined
    ? conversion.typeName()
    : literalType((conversion.literal(field.constant) as Code & { kind: "literal" }).value);
}

export function elementsType(module: Module, field: Field, direction: Direction): Type {
  const element = orNull(valueType(module, field, direction), field.repeat !== undefined && isValueNullable(field));
  return direction === "write" ? typeOf`readonly (${element})[]` : typeOf`(${element})[]`;
}

export function fieldType(module: Module, field: Field, direction: Direction): Type {
  const wrapped = direction === "read" ? STRING : typeOf`string | readonly string[]`;
  const isWrapped = field.wrap || ("lineBreak" in field.content && field.content.lineBreak && !isArray(field));
  const type = isWrapped
    ? wrapped
    : (field.repeat || field.separators ? elementsType : valueType)(module, field, direction);
  return orNull(type, isNullable(field));
}

/** The fields that reading gives, or that writing takes. */
export function fieldsOfType(fields: readonly Field[], direction: Direction): Field[] {
  return fields.filter((field) => (direction === "read" ? isOutput(field) : inputNeed(field) !== "none"));
}

export function propertyOf(module: Module, field: Field, direction: Direction): Property {
  const optional = direction === "write" && inputNeed(field) === "optional";
  const type = module.within(field.name, () => fieldType(module, field, direction));
  return { name: field.name, type: orUndefined(type, optional), optional, docs: docsOf(module.format, field) };
}
