import { named } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { BOOLEAN } from "../../code/types.js";
import type { Direction, RecordType } from "../../model/format.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";

/** Code that tells whether the `when` of a record type holds. */
export function isDue(module: Module, { name, when }: RecordType, direction: Direction): Code {
  const body = block`return ${new Scope(module, direction, "site").condition(when!.expression)};`;
  const test = module.define(`is ${name} due`, {
    parameters: signature`site: Site, state: State`,
    returns: BOOLEAN,
    body,
  });
  return test.call({ site: direction === "read" ? js`row` : named("out") });
}
