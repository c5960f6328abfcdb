import type { z } from "zod";
import type { DiagnosticCode, Diagnostics, SourcePlace } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import { entriesOf, inUsersWords, isMapping, mapping, placeOf, type SpecMapping } from "../spec-tree.js";
import { text } from "./values.js";

export type Keys = Record<string, z.ZodType>;

/** The valid keys of a mapping. A key with a bad value has been reported, and is left out. */
export type Checked<Shape extends Keys> = { [Key in keyof Shape]?: z.output<Shape[Key]> } & {
  /** The mapping as it was written. */
  node: SpecMapping;
  at(key?: keyof Shape & string): SourcePlace;
  /** Reports a fault at a key's value. */
  refuse(key: (keyof Shape & string) | undefined, code: DiagnosticCode, message: string): undefined;
};

/** Words that other tools use for our keys. */
const SYNONYMS: Record<string, string> = {
  length: "width",
  size: "width",
  offset: "start",
  position: "start",
  decimals: "scale",
  nullable: "optional",
  null: "nullIf",
  enum: "values",
  const: "constant",
  occurs: "repeat",
  charset: "encoding",
};

/** Checks a mapping key by key, so that one fault hides no other. */
export function checkKeys<Shape extends Keys>(
  shape: Shape,
  value: unknown,
  place: SourcePlace,
  diagnostics: Diagnostics,
): Checked<Shape> {
  if (!isMapping(value) && value !== null)
    diagnostics.error(place, "BAD_VALUE", "expected a mapping of keys, as in { key: value }");
  const node = isMapping(value) ? value : mapping([], place);
  const valid: Record<string, unknown> = {};
  for (const [key, given] of entriesOf(node)) {
    const schema = Object.hasOwn(shape, key) ? shape[key] : undefined;
    if (!schema) {
      const synonym = Object.hasOwn(SYNONYMS, key) ? SYNONYMS[key]! : key;
      diagnostics.error(
        placeOf(node, key, "key"),
        "UNKNOWN_KEY",
        `unknown key "${key}"${suggestion(synonym in shape ? synonym : key, Object.keys(shape))}`,
      );
      continue;
    }
    const result = schema.safeParse(given);
    if (result.success) valid[key] = result.data;
    else {
      const message = `\`${key}\` must be ${result.error.issues[0]?.message}`;
      diagnostics.error(placeOf(node, key), "BAD_VALUE", inUsersWords(node, message));
    }
  }
  const at = (key?: string): SourcePlace => placeOf(node, key);
  const refuse = (key: string | undefined, code: DiagnosticCode, message: string): undefined =>
    diagnostics.error(at(key), code, inUsersWords(node, message));
  return { ...valid, node, at, refuse } as Checked<Shape>;
}

/** The entries of a mapping whose values are all text. */
export function checkTable(node: SpecMapping | undefined, diagnostics: Diagnostics): [string, string][] {
  return entriesOf(node ?? {}).flatMap(([key, value]): [string, string][] => {
    const result = text.safeParse(value);
    if (!result.success) diagnostics.error(placeOf(node!, key), "BAD_VALUE", `the value of "${key}" must be text`);
    return result.success ? [[key, result.data]] : [];
  });
}
