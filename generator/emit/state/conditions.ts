import { named } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { BOOLEAN } from "../../code/types.js";
import { sizeOf } from "../../code/walk.js";
import type { Direction, RecordType } from "../../model/format.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";

/** A condition of this size takes one line, and is rather repeated than called by another record type's name. */
const MOST_REPEATED = 10;

/** Code that tells whether the `when` of a record type holds. */
export function isDue(module: Module, { name, when }: RecordType, direction: Direction): Code {
  const body = block`return ${new Scope(module, direction, "site").condition(when!.expression)};`;
  const test = module.define(`is ${name} due`, {
    parameters: signature`site: Site, state: State`,
    returns: BOOLEAN,
    body,
    isOwn: sizeOf(body) <= MOST_REPEATED,
  });
  return test.call({ site: direction === "read" ? js`row` : named("out") });
}
