import { type Call, ExpressionFault } from "../../expression/syntax.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { suggestion } from "../../suggest.js";
import { allFields } from "../field.js";
import type { Group, Position, RecordType } from "../format.js";
import {
  groupsHolding,
  groupsOf,
  holds,
  nearestGroups,
  positionsOf,
  type Reach,
  rootOf,
  standsAt,
} from "../structure/scopes.js";
import type { Setting } from "./field-names.js";

// Which group a total covers. A record type may stand in several, and its total then goes by its place.

const REMEDY = "name a group with `per`, or give each place a record type of its own";

/** The groups that a total of some parts covers, outermost first. With `often`, they must be able to hold several. */
export function reachesOf(call: Call, parts: (Group | Position)[], often: boolean, setting: Setting): Reach[] {
  const { format, record, diagnostics } = setting;
  if (call.per !== undefined) {
    const around = record ? groupsHolding(format, [record]) : [rootOf(format)];
    const keys = around.map(({ key }) => key);
    if (keys.includes(call.per))
      return [{ scope: around[keys.indexOf(call.per)]!, places: positionsOf(format, present(record)) }];
    const message = `no group "${call.per}" around this record${suggestion(call.per, keys)}`;
    throw new ExpressionFault(call.at, "UNKNOWN_NAME", message);
  }
  const reaches = nearestGroups(format, record, (group) => holds(group, parts, often));
  // Such a total could as well be meant to be zero there.
  for (const { scope, places } of often ? [] : reaches.slice(0, -1)) {
    const stranger = places.find(({ parent }) => !groupsOf(scope).includes(parent!))?.parent;
    if (!stranger) continue;
    const message = `"${record!.name}" also stands in "${stranger.key}", which holds nothing for this ${call.name}, so there it covers "${scope.key}"; ${REMEDY}`;
    diagnostics.warning(setting.place, "CONFLICT", message);
  }
  return reaches;
}

/** The total of whichever scope belongs to the place of the current record. */
export function byPlace([outermost, ...inner]: Reach[], totalIn: (reach: Reach) => Expression, call: Call): Expression {
  return inner.reduce((otherwise, reach): Expression => {
    const total = totalIn(reach);
    // A record that stands outside the group could not wait for its end.
    if (total.op === "slot" && total.awaited) {
      const message = `this ${call.name} of later records would cover "${reach.scope.key}" at one place of its record, and "${outermost!.scope.key}" at another; ${REMEDY}`;
      throw new ExpressionFault(call.at, "CONFLICT", message);
    }
    return { op: "if", operands: [standsAt(reach), total, otherwise], type: total.type };
  }, totalIn(outermost!));
}

/** A record's `when` and `keepIf` are asked before it has a place. */
export function refuseEarlyPlaces({ when, keepIf, spec }: RecordType): void {
  for (const [key, rule] of [["when", when] as const, ["keepIf", keepIf] as const]) {
    const rules = new Set(present(rule));
    const nodes: Expression[] = [];
    for (const { expression } of rules) {
      nodes.push(...allNodes(expression));
      const fields = allNodes(expression).flatMap((node) => (node.op === "field" ? allFields(node.path) : []));
      for (const each of fields.flatMap(({ value, equals, supply }) => present(value, equals, supply))) rules.add(each);
    }
    if (nodes.some((node) => node.op === "slot" && node.slot.kind === "place"))
      spec.refuse(key, "CONFLICT", `this needs a total whose group depends on the place of the record; ${REMEDY}`);
  }
}
