import { isNearMiss } from "../../../runtime/rules/given-keys.js";
import { any, arm, data, entry, guarded, literal, named, objectOf, pure, switchOn } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Case, Code, Statement } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import { identityOf } from "../../code/walk.js";
import { childrenOf, type Field, inputNeed, isOutput } from "../../model/field.js";
import type { Format, RecordType } from "../../model/format.js";
import { fieldsCarriedBy, groupFields, keyedGroups } from "../../model/structure/groupings.js";
import { ownProperty } from "../expressions/operands.js";
import type { Callee, Module } from "../module.js";
import { Scope } from "../scope.js";
import { unionType } from "../types/records.js";
import { groupingsConstant } from "./groupings.js";

// Looks for a misspelt key in a caller's record, but only if a field that may be left out is.

/** With more record types, their keys stand in one table. */
const MOST_CASES = 8;

/** Keys are counted first if a record has at least 4 fields, and at most 6 of them may be left out. */
const [LEAST_COUNTED, MOST_COUNTED] = [4, 6];

interface Keys {
  /** The fields that writing takes, and those of them that may be left out. */
  wanted: Field[];
  spare: Field[];
  /** The names that only reading gives, and that could be taken for a slip. */
  others: string[];
  groups: Field[];
}

function keysOf(format: Format, record: RecordType, group: Field | undefined): Keys {
  const fields = group ? childrenOf(group) : record.fields;
  const carried = group ? [] : fieldsCarriedBy(record, format).flatMap(([, each]) => each);
  const given = fields.filter((field) => inputNeed(field) !== "none");
  const wanted = [...given, ...carried];
  const others = fields.filter((field) => !given.includes(field) && isOutput(field)).map(({ name }) => name);
  return {
    wanted,
    spare: [...given.filter((field) => inputNeed(field) === "optional"), ...carried],
    others: others.filter((other) => wanted.some(({ name }) => isNearMiss(other, name))),
    groups: given.filter(({ content }) => content.kind === "group"),
  };
}

function checkStatements(scope: Scope, record: RecordType, holder: Code, group: Field | undefined): Statement[] {
  const { module, format } = scope;
  const { wanted, spare, others, groups } = keysOf(format, record, group);
  const nested = groups.flatMap((field) => {
    const item = scope.fresh(`${field.name} fields`);
    const checks = guarded([js`typeof ${item} === "object"`, item], checkStatements(scope, record, item, field));
    const value = ownProperty(holder, field.name);
    if (checks.length === 0) return [];
    return field.repeat
      ? block`for (const ${item} of elementsOf(${value})) ${checks};`
      : block`const ${item} = ${value}; ${checks};`;
  });
  if (spare.length === 0) return nested;
  const lists = [
    data(wanted.map(({ name }) => name)),
    group || others.length > 0 ? data(others) : undefined,
    group && `${group.path}.`,
  ];
  const check = module.constant(`${group?.path ?? record.name} keys`, pure(js`new KeyCheck(${lists})`));
  const type = format.typed ? (isCheckedFirst(module) ? js`record.$type` : literal(record.name)) : undefined;
  const call = js`${check}.check(out, ${holder}, ${type})`;
  // Hardly a record has all that it may carry for its groups, so that is not worth asking.
  if (!group && spare.length > MOST_COUNTED && spare.some((field) => !record.fields.includes(field)))
    return block`${call}; ${nested};`;
  const values = spare.map(({ name }) => ownProperty(holder, name));
  const isLacking = any(values.map((value) => js`${value} === undefined`));
  // Counting the keys is cheaper than looking at them, and shows whether there is any besides the fields.
  const sure = wanted.length - spare.length + (format.typed && !group ? 1 : 0);
  const count = values.reduce((sum, value) => js`${sum} + Number(${value} !== undefined)`, literal(sure));
  const isCounted = spare.length <= MOST_COUNTED && wanted.length >= LEAST_COUNTED;
  return block`if (${isLacking} && ${isCounted ? js`keyCount(${holder}) !== ${count}` : true}) ${call}; ${nested};`;
}

/** A record type's line in the table, if it needs no more than that. */
function tableEntry(format: Format, record: RecordType): Code | undefined {
  const { wanted, spare, others, groups } = keysOf(format, record, undefined);
  if (
    spare.length === 0 ||
    others.length + groups.length > 0 ||
    wanted.some(({ name }) => /[ ?]|^$|^\.\.\./.test(name))
  )
    return undefined;
  const own = wanted
    .filter((field) => record.fields.includes(field))
    .map((field) => field.name + (spare.includes(field) ? "?" : ""));
  const [carried, further] = fieldsCarriedBy(record, format);
  const isWhole =
    !further &&
    carried?.[1].length === (carried && groupFields(carried[0]).length) &&
    /^\w*$/.test(carried?.[0].key ?? "");
  const lent = wanted.filter((field) => !record.fields.includes(field)).map(({ name }) => `${name}?`);
  return literal([...own, ...(carried && isWhole ? [`...${carried[0].key}`] : lent)].join(" "));
}

/** Whether keys are checked before a record's type is looked at: to form groups, or by a table. */
function isCheckedFirst({ format }: Module): boolean {
  return format.records.length > MOST_CASES || keyedGroups(format).length > 0;
}

/** The statements that the writer of a record starts with. */
export function ownKeyCheck(scope: Scope, record: RecordType): Statement[] {
  return isCheckedFirst(scope.module) ? [] : checkStatements(scope, record, named("record"), undefined);
}

/** Arms with the same statements, as one. */
function merged(cases: readonly Case[]): Case[] {
  const byBody = new Map<string, Case>();
  for (const each of cases) {
    const identity = identityOf(each.body);
    byBody.set(identity, { ...each, tests: [...(byBody.get(identity)?.tests ?? []), ...each.tests] });
  }
  return [...byBody.values()];
}

/** The function that warns of near misses in a record of any type, where its writer does not. */
export function keyChecker(module: Module): Callee | undefined {
  if (!isCheckedFirst(module)) return undefined;
  const { format } = module;
  const { records, typed } = format;
  const scope = new Scope(module, "write");
  const entries = records.flatMap((record) => {
    const line = records.length > MOST_CASES && tableEntry(format, record);
    return line ? entry(record.name, line) : [];
  });
  const cases = records
    .filter(({ name }) => !entries.some(({ key }) => key === name))
    .map((record) =>
      arm(
        [record.name],
        module.within(record.name, () => checkStatements(scope, record, named("record"), undefined)),
      ),
    )
    .filter(({ body }) => body.length > 0);
  if (cases.length + entries.length === 0) return undefined;
  const choice = switchOn(
    js`record.$type`,
    merged(cases).map((each) => ({ ...each, body: block`${each.body}; return;` })),
  );
  const table =
    entries.length > 0
      ? js`${module.constant("keys", pure(js`new KeyTable(${objectOf(entries)}, ${groupingsConstant(module)})`))}.check(out, record)`
      : undefined;
  const body = typed ? block`${cases.length > 0 ? choice : undefined}; ${table};` : cases[0]!.body;
  return module.define("check keys", {
    parameters: signature`out: Output, record: ${unionType(module, "write")}`,
    returns: VOID,
    body,
  });
}
