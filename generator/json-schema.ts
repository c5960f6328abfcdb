import { z } from "zod";
import { COLUMN_KEYS, FIELD_LOAD_KEYS, LOAD_KEYS, RECORD_LOAD_KEYS, TABLE_KEYS } from "./model/load/keys.js";
import type { Keys } from "./model/schema/checked.js";
import { COPYBOOK_KEYS, SELECT_KEYS } from "./model/schema/copybook.js";
import {
  ASSERTION_KEYS,
  CHARACTER_KEYS,
  CHECK_KEYS,
  FIELD_TYPES,
  FIELD_KEYS,
  REPEAT_KEYS,
  SCALAR_TYPES,
} from "./model/schema/field.js";
import {
  BLOCKING_KEYS,
  CONTINUATION_KEYS,
  DECLARATION_KEYS,
  DESCRIPTOR_KEYS,
  FORMAT_KEYS,
  FRAMING_KEYS,
  FUNCTION_KEYS,
  GROUP_KEYS,
  RECORD_KEYS,
  XML_KEYS,
} from "./model/schema/format.js";
import { definition, text } from "./model/schema/values.js";

type Schema = Record<string, unknown>;

/** Null is allowed for every key, as that is how a spec removes one from the spec that it extends. */
function propertyOf(key: z.ZodType): Schema {
  const { description, ...schema } = z.toJSONSchema(key, { io: "input", target: "draft-7" });
  delete schema.$schema;
  // In this draft nothing may stand beside a reference.
  const choices = schema.$ref
    ? [{ $ref: schema.$ref }]
    : Object.keys(schema).join() === "anyOf"
      ? schema.anyOf!
      : [schema];
  return { description, anyOf: [...choices, { type: "null" }] };
}

function mappingWith(keys: Keys): Schema {
  const properties = Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, propertyOf(key)]));
  return { type: "object", properties, additionalProperties: false };
}

/** A mapping that may be just the name of its type, or be left empty. */
function typeOr(types: readonly string[], keys: Keys): Schema {
  return { anyOf: [{ enum: types }, mappingWith(keys), { type: "null" }] };
}

function flagOr(keys: Keys): Schema {
  return { anyOf: [{ type: "boolean" }, mappingWith(keys)] };
}

function structureSchema(): Schema {
  const part = { anyOf: [{ type: "string" }, definition("structure"), definition("group")] };
  const named = { type: "object", minProperties: 1, maxProperties: 1, additionalProperties: part };
  return { type: "array", minItems: 1, items: { anyOf: [{ type: ["string", "number"] }, named] } };
}

/** The JSON Schema of a spec, from which editors complete and explain keys. The compiler checks far more. */
export function specSchema(): Schema {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "flatwright spec",
    type: "object",
    // A dialect has keys and spellings of its own.
    if: { required: ["dialect"] },
    then: { properties: { dialect: propertyOf(FORMAT_KEYS.dialect) } },
    else: mappingWith(FORMAT_KEYS),
    $defs: {
      assertion: mappingWith(ASSERTION_KEYS),
      blocking: mappingWith(BLOCKING_KEYS),
      check: mappingWith(CHECK_KEYS),
      characters: mappingWith(CHARACTER_KEYS),
      continuation: mappingWith(CONTINUATION_KEYS),
      copybook: mappingWith(COPYBOOK_KEYS),
      declaration: typeOr(SCALAR_TYPES, DECLARATION_KEYS),
      descriptor: mappingWith(DESCRIPTOR_KEYS),
      field: typeOr(FIELD_TYPES, { ...FIELD_KEYS, use: text.describe("A field set whose fields stand here.") }),
      fieldLoad: flagOr(FIELD_LOAD_KEYS),
      framing: mappingWith(FRAMING_KEYS),
      function: mappingWith(FUNCTION_KEYS),
      group: mappingWith(GROUP_KEYS),
      load: flagOr(LOAD_KEYS),
      loadColumn: mappingWith(COLUMN_KEYS),
      loadTable: mappingWith(TABLE_KEYS),
      record: { anyOf: [mappingWith(RECORD_KEYS), { type: "null" }] },
      recordLoad: flagOr(RECORD_LOAD_KEYS),
      repeat: mappingWith(REPEAT_KEYS),
      select: mappingWith(SELECT_KEYS),
      structure: structureSchema(),
      xml: mappingWith(XML_KEYS),
    },
  };
}
