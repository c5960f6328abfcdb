import { Names } from "../../code/names.js";
import { any } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Group, Slot } from "../../model/format.js";
import { holdsPlain, isPlainSum } from "../expressions/plain-numbers.js";
import type { Module } from "../module.js";

// The properties of a generated `State`.

type Property = Code & { kind: "member" };

const FIXED = new Set([
  ..."after stray damage calls functions blocked out options".split(" "),
  ...Object.getOwnPropertyNames(Object.prototype),
]);

function property(module: Module, subject: unknown, words: string): Property {
  const names = module.once("state", "names", () => new Names(FIXED));
  return module.once(subject, `state ${words}`, () => js`state.${names.fresh(words)}` as Property);
}

export function slotOf(module: Module, slot: Slot): Property {
  return property(module, slot, slot.name);
}

/** Whether a slot holds a `Sum`, and not its value. */
export function holdsSum(module: Module, slot: Slot): boolean {
  return module.once(slot, "holds sum", () => isPlainSum(module.format, slot));
}

export function slotValue(module: Module, slot: Slot): Code {
  if (slot.places) return any(slot.places.map(({ id }) => js`state.after === ${id}`));
  const held = slotOf(module, slot);
  return holdsSum(module, slot) ? js`${held}.value` : holdsPlain(slot) ? js`BigInt(${held})` : held;
}

/** The values that `unique` has met. */
export function seenOf(module: Module, slot: Slot): Property {
  return property(module, slot, `${slot.name} seen`);
}

export function parameterOf(module: Module, name: string): Property {
  return property(module, "parameter", name);
}

/** What waits for the end of a group. */
export function waitingOf(module: Module, group: Group): Property {
  return property(module, group, `${group.key} waiting`);
}

/** How many records had been lost when a group began. */
export function damageOf(module: Module, group: Group): Property {
  return property(module, group, `${group.key} damage`);
}
