import type { Group, Slot } from "../model/format.js";
import type { Module } from "./module.js";
import { Names } from "./names.js";

// The properties of a generated `State`.

function property(module: Module, subject: unknown, words: string): string {
  const names = module.once("state", "names", () => {
    const fresh = new Names();
    for (const fixed of ["after", "stray", "damage", "calls", "functions", "blocked"]) fresh.fresh(fixed);
    for (const inherited of Object.getOwnPropertyNames(Object.prototype)) fresh.fresh(inherited);
    return fresh;
  });
  return module.once(subject, `state ${words}`, () => names.fresh(words));
}

export function slotProperty(module: Module, slot: Slot): string {
  return property(module, slot, slot.name);
}

/** The values that `unique` has met. */
export function seenProperty(module: Module, slot: Slot): string {
  return property(module, slot, `${slot.name} seen`);
}

export function parameterProperty(module: Module, name: string): string {
  return property(module, "parameter", name);
}

/** What waits for the end of a group. */
export function waitingProperty(module: Module, group: Group): string {
  return property(module, group, `${group.key} waiting`);
}

/** How many records had been lost when a group began. */
export function damageProperty(module: Module, group: Group): string {
  return property(module, group, `${group.key} damage`);
}
