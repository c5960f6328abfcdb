import { data } from "../../code/nodes.js";
import { js, typeOf } from "../../code/template.js";
import type { Code, Property, Type } from "../../code/tree.js";
import { orNull, orUndefined } from "../../code/types.js";
import type { Direction, Group, Position, RecordType } from "../../model/format.js";
import { needsNoInput } from "../../model/structure/groupings.js";
import { suppliable } from "../../model/structure/made-records.js";
import type { Module } from "../module.js";
import { anyOf } from "./records.js";

// The types of a file as a tree of its groups.

export type Part = Group | Position;

export function isRead({ spec }: RecordType): boolean {
  return !spec.writeOnly;
}

/** The parts of a group that a tree has: not those whose records writing alone makes. */
export function partsOf(group: Group): Part[] {
  return group.parts.filter((part) => part.kind === "group" || part.records.some(isRead));
}

/** The names of some record types. Those that share a place in the structure stand in a constant. */
export function typeList(module: Module, names: readonly string[]): Code {
  const places = module.format.structure!.positions.map(({ key, records }) => ({
    key,
    members: records.map(({ name }) => name),
  }));
  const parts: Code[] = [];
  for (let at = 0; at < names.length;) {
    const place = places.find(
      ({ members }) => members.length > 2 && members.every((name, index) => names[at + index] === name),
    );
    const list = place && module.constant(`${place.key} types`, js`${data(place.members)} as const`);
    if (list && place.members.length === names.length) return list;
    parts.push(list ? { kind: "unary", operator: "...", operand: list } : data(names[at]));
    at += place?.members.length ?? 1;
  }
  return js`[${parts}]`;
}

function mayBeLeftOut(part: Part): boolean {
  return part.optional || (part.kind === "position" && suppliable(part).some(needsNoInput));
}

/** Whether a part is sure to be in the file: the caller must give it, or writing always makes the same record there. */
export function isSure(part: Part): boolean {
  const [only, other] = part.kind === "position" ? part.records : [];
  return !part.optional && (!mayBeLeftOut(part) || (!other && !only?.when));
}

function partType(module: Module, part: Part, direction: Direction): Type {
  if (part.kind === "group") return groupType(module, part, direction);
  const records = part.records.filter((record) => direction === "write" || isRead(record));
  const type = anyOf(module, records, direction);
  return direction === "write" && records.length === 1 ? typeOf`Placed<${type}>` : type;
}

export function groupType(module: Module, group: Group, direction: Direction): Type {
  return module.once(group, `type ${direction}`, () => {
    const words = group.parent ? `${group.key} group` : `${module.format.name} document`;
    const name = module.names.fresh(direction === "read" ? words : `${words} input`, "pascal");
    const properties = partsOf(group).map((part): Property => {
      const one = partType(module, part, direction);
      const many = direction === "write" ? typeOf`readonly (${one})[]` : typeOf`(${one})[]`;
      const optional = direction === "write" && mayBeLeftOut(part);
      return {
        name: part.key,
        type: orUndefined(part.repeats ? many : orNull(one, part.optional), optional),
        optional,
      };
    });
    return module.declareType({ kind: "interface", name, exported: true, properties });
  });
}
