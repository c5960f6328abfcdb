import type { Diagnostics } from "../../diagnostics.js";
import { allFields, childrenOf, type Field, isArray, isOutput } from "../field.js";
import { checkKeys } from "../schema/checked.js";
import { FIELD_LOAD_KEYS, type FieldLoadSpec } from "./keys.js";
import type { Mapping } from "./loading.js";

/** A mapping, and what its field asks of the table. */
export interface Draft {
  mapping: Mapping;
  /** Undefined if the field is not stored. */
  columnName: string | undefined;
  key: "exact" | "prefix" | undefined;
}

const RULES = ["when", "value", "clear", "preserve", "append", "merge"] as const;
const EXCLUSIVE = [
  ["clear", "value"],
  ["clear", "append"],
  ["clear", "merge"],
  ["append", "merge"],
] as const;

/** Whether a field says anything about loading, besides that it stays out of it. */
export function asksForLoading({ spec }: Field): boolean {
  return [spec.key, spec.load].some((given) => given !== undefined && given !== false);
}

function keyOf({ spec }: Field): Draft["key"] {
  if (spec.key === undefined || spec.key === false) return undefined;
  if (spec.key === "prefix") return "prefix";
  if (spec.key !== true && spec.key !== "exact") spec.refuse("key", "BAD_VALUE", "`key` must be true, exact or prefix");
  return "exact";
}

export function rulesGiven(spec: FieldLoadSpec): (typeof RULES)[number][] {
  return RULES.filter((name) => spec[name] !== undefined && spec[name] !== false);
}

function checkRules(field: Field, spec: FieldLoadSpec, key: Draft["key"]): void {
  const rules = rulesGiven(spec);
  for (const [one, other] of EXCLUSIVE.filter((pair) => pair.every((name) => rules.includes(name))))
    spec.refuse(other, "CONFLICT", `\`${one}\` and \`${other}\` exclude each other`);
  if (spec.column === false && rules[0]) spec.refuse(rules[0], "CONFLICT", "this field has no column to load");
  if (key && rules[0])
    spec.refuse(rules[0], "CONFLICT", "a key is stored as it is read; `read` or `value` on the field changes it");
  if (key && (isArray(field) || field.spec.load === false || spec.column === false))
    field.spec.refuse("key", "CONFLICT", "a key is a single value that is loaded");
  if (key === "prefix" && field.content.kind !== "text")
    field.spec.refuse("key", "CONFLICT", "only text is matched by its start");
}

function refuseLoading(fields: readonly Field[], message: string): void {
  for (const { spec } of allFields(fields).filter(asksForLoading))
    spec.refuse(spec.key ? "key" : "load", "CONFLICT", message);
}

/** One draft for each value of a record. A group gives its fields, under names that start with its own. */
export function draftsOf(
  fields: readonly Field[],
  diagnostics: Diagnostics,
  outer: { path: Field[]; prefix: string | undefined } = { path: [], prefix: "" },
): Draft[] {
  return fields.flatMap((field): Draft[] => {
    const { load } = field.spec;
    const spec = checkKeys(
      FIELD_LOAD_KEYS,
      typeof load === "boolean" ? null : (load ?? null),
      field.spec.at("load"),
      diagnostics,
    );
    const key = keyOf(field);
    const path = [...outer.path, field];
    const isRead = isOutput(field);
    if (!isRead && (key || rulesGiven(spec).length > 0))
      field.spec.refuse(
        key ? "key" : "load",
        "CONFLICT",
        "this field is not part of the record, so it cannot be loaded",
      );
    if (!isRead)
      refuseLoading(childrenOf(field), "the group is not part of the record, so its fields cannot be loaded");
    if (!isRead && spec.export === undefined) return [];

    const isStored =
      isRead && load !== false && spec.column !== false && (field.constant === undefined || asksForLoading(field));
    const name = isStored && outer.prefix !== undefined ? spec.column || outer.prefix + field.name : undefined;
    if (field.content.kind === "group" && !isArray(field)) {
      if (key || Object.keys(spec.node).some((given) => given !== "column"))
        field.spec.refuse(key ? "key" : "load", "CONFLICT", "put this on the fields of the group");
      return draftsOf(childrenOf(field), diagnostics, { path, prefix: name && `${name}_` });
    }
    refuseLoading(childrenOf(field), "a repeated group is loaded as a whole");
    checkRules(field, spec, key);
    const rules = { when: undefined, value: undefined, date: undefined, exported: undefined };
    return [{ mapping: { path, field, column: undefined, role: "value", ...rules, spec }, columnName: name, key }];
  });
}
