import { typeOf } from "../../code/template.js";
import type { Type } from "../../code/tree.js";
import { literalType, union } from "../../code/types.js";
import { type Field, inputNeed } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import type { Module } from "../module.js";
import { fieldsOfType, fieldType } from "./fields.js";

// Derives the type of a record to write from the type that reading gives.

type Need = ReturnType<typeof inputNeed>;

export function keysOf(names: readonly string[]): Type {
  return union(names.map(literalType));
}

/** What writing needs of a field that reading gives. "none" too if its type for writing differs, and is spelled out. */
function needOf(module: Module, field: Field): Need {
  const need = inputNeed(field);
  return need !== "none" && fieldType(module, field, "read").text === fieldType(module, field, "write").text
    ? need
    : "none";
}

/** The names that have the same need in every record type, and the generic type that applies these. */
function usualNeeds(module: Module): { usual: Map<string, Need>; generic: Type } {
  return module.once("inputs", "usual", () => {
    const needs = new Map<string, Need[]>();
    for (const field of module.format.records.flatMap(({ fields, spec }) =>
      spec.writeOnly ? [] : fieldsOfType(fields, "read"),
    ))
      needs.set(field.name, [...(needs.get(field.name) ?? []), needOf(module, field)]);
    const usual = new Map(
      [...needs].flatMap(([name, all]) => (all.length > 1 && new Set(all).size === 1 ? [[name, all[0]!]] : [])),
    );
    const alias = (words: string, need: Need, docs: string): Type =>
      module.declareType({
        kind: "choice",
        name: module.names.fresh(words, "pascal"),
        docs,
        values: [...usual].flatMap(([name, each]) => (each === need ? name : [])),
      });
    const spare = alias("spare field", "optional", "Fields that every record to write may leave out.");
    const computed = alias("computed field", "none", "Fields that no record to write has as reading gives them.");
    const generic = module.declareType({
      kind: "alias",
      name: module.names.fresh("given", "pascal"),
      docs: "A record to write, by the one that reading gives: it may leave out `Spare` fields, and has no `Others`.",
      parameters: ["Read", "Spare = never", "Others = never"],
      type: typeOf`InputOf<Read, ${spare} | Spare, ${computed} | Others>`,
    });
    return { usual, generic };
  });
}

/** The type, and the fields that it covers. */
export function inputByReadType(module: Module, record: RecordType, type: Type): [Type, Field[]] {
  const { usual, generic } = usualNeeds(module);
  const read = fieldsOfType(record.fields, "read");
  const [spare, others] = (["optional", "none"] as const).map((need) =>
    read.flatMap((field) => (needOf(module, field) === need && !usual.has(field.name) ? field.name : [])),
  );
  const input =
    others!.length > 0
      ? typeOf`${generic}<${type}, ${keysOf(spare!)}, ${keysOf(others!)}>`
      : spare!.length > 0
        ? typeOf`${generic}<${type}, ${keysOf(spare!)}>`
        : typeOf`${generic}<${type}>`;
  return [input, read.filter((field) => needOf(module, field) !== "none")];
}
