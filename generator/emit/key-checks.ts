import { childrenOf, type Field, inputNeed, isOutput } from "../model/field.js";
import type { RecordType } from "../model/format.js";
import { fieldsCarriedBy } from "../model/groupings.js";
import { data, guarded, ownAccess, quote } from "./code.js";
import type { Callee, Module } from "./module.js";
import { Names } from "./names.js";
import { recordType, unionType } from "./record-types.js";

// Looks for a misspelt key in a caller's record, but only if a field that may be left out is.

function checkStatements(
  module: Module,
  names: Names,
  record: RecordType,
  holder: string,
  group: Field | undefined,
): string[] {
  const fields = group ? childrenOf(group) : record.fields;
  const carried = group ? [] : fieldsCarriedBy(record, module.format).flatMap(([, each]) => each);
  const given = fields.filter((field) => inputNeed(field) !== "none");
  const spare = [...given.filter((field) => inputNeed(field) === "optional"), ...carried];
  const nested = given
    .filter(({ content }) => content.kind === "group")
    .flatMap((field) => {
      const item = names.fresh(`${field.name} fields`);
      const inner = checkStatements(module, names, record, item, field);
      if (inner.length === 0) return [];
      const value = ownAccess(holder, field.name);
      const checks = guarded([`typeof ${item} === "object"`, item], inner);
      if (!field.repeat) return [`const ${item} = ${value};`, ...checks];
      return [`for (const ${item} of elementsOf(${value})) {`, ...checks, "}"];
    });
  if (spare.length === 0) return nested;
  const nameOf = ({ name }: Field): string => name;
  const others = fields.filter((field) => !given.includes(field) && isOutput(field)).map(nameOf);
  const lists = [[...given, ...carried].map(nameOf), others, ...(group ? [`${group.path}.`] : [])];
  const check = module.constant(
    `${group?.path ?? record.name} keys`,
    `/* @__PURE__ */ new KeyCheck(${lists.map(data).join(", ")})`,
  );
  const values = spare.map(({ name }) => ownAccess(holder, name));
  const isLacking = `(${values.map((value) => `${value} === undefined`).join(" || ")})`;
  // Counting the keys is cheaper than looking at them, and shows whether there is any besides the fields.
  const sure = given.length + carried.length - spare.length + (module.format.typed && !group ? 1 : 0);
  const hasOthers = `keyCount(${holder}) !== ${[sure, ...values.map((value) => `Number(${value} !== undefined)`)].join(" + ")}`;
  const type = module.format.typed ? `, ${quote(record.name)}` : "";
  return [...guarded([isLacking, hasOthers], [`${check}.check(out, ${holder}${type});`]), ...nested];
}

/** The function that warns of near misses in a record of any type, if a format has fields that may be left out. */
export function keyChecker(module: Module): Callee | undefined {
  const { records, typed } = module.format;
  const checkers = records.flatMap((record): [RecordType, Callee][] => {
    const body = checkStatements(module, new Names(module.names), record, "record", undefined);
    if (body.length === 0) return [];
    const parameters = { out: "Output", record: recordType(module, record, "write") };
    return [[record, module.define(`check keys of ${record.name}`, { parameters, returns: "void", body })]];
  });
  if (!typed || checkers.length === 0) return checkers[0]?.[1];
  const cases = checkers.map(([{ name }, { call }]) => `case ${quote(name)}: return ${call()};`);
  const parameters = { out: "Output", record: unionType(module, "write") };
  return module.define("check keys", { parameters, returns: "void", body: ["switch (record.$type) {", ...cases, "}"] });
}
