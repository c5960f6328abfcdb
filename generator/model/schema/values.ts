import { z } from "zod";
import { isMapping, type SpecMapping } from "../spec-tree.js";

// The kinds of value that spec keys take. Each error text completes "`key` must be".

/** Text, however YAML chose to read it: `5` and `true` are text too. */
export const text = z.union([z.string(), z.number(), z.boolean()], { error: "text" }).transform(String);

export const nonEmptyText = text.refine((value) => value !== "", { error: "text that is not empty" });

export const character = text.refine((value) => value.length === 1, { error: "one character" });

export const flag = z.boolean({ error: "true or false" });

export function whole(min: number, max: number): z.ZodType<number> {
  const error = `a whole number from ${min} to ${max}`;
  return z
    .union([z.int({ error }), z.string().regex(/^-?\d+$/, { error })], { error })
    .transform(Number)
    .refine((value) => value >= min && value <= max, { error });
}

export function choice<const Names extends readonly [string, ...string[]]>(...names: Names): z.ZodType<Names[number]> {
  const error = `one of ${names.join(", ")}`;
  return z.preprocess((value) => (typeof value === "string" ? value.toLowerCase() : value), z.enum(names, { error }));
}

/** One text or a list of them, as a list. */
export const texts = z
  .union([text, z.array(text).min(1)], { error: "text, or a list of texts" })
  .transform((value) => [value].flat());

export const marks = texts.refine((list) => !list.includes(""), { error: "text that is not empty" });

/** A mapping that a later step checks, with its positions intact. `json` describes it to editors. */
export function nested(json: Record<string, unknown> = {}): z.ZodType<SpecMapping> {
  return z
    .unknown()
    .refine(isMapping, { error: "a mapping" })
    .meta({ type: "object", ...json }) as z.ZodType<SpecMapping>;
}

export function definition(name: string): { $ref: string } {
  return { $ref: `#/$defs/${name}` };
}

/** A mapping from names to things of one definition. */
export function mappingOf(name: string): z.ZodType<SpecMapping> {
  return nested({ additionalProperties: definition(name) });
}

/** Any value, left as it is for a later step to check. */
export function anything(json: Record<string, unknown>): z.ZodType<unknown> {
  return z.unknown().meta(json);
}

export const SCALAR_JSON = { type: ["string", "number", "boolean"] };

/** Null removes an entry from the spec that is extended. */
export const textTable = nested({ additionalProperties: { anyOf: [SCALAR_JSON, { type: "null" }] } });

export const MOST_COLUMNS = 1 << 24;
