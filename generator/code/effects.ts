import type { Code, Node, Type } from "./tree.js";
import { BIGINT, NUMBER, STRING, orNull } from "./types.js";
import { holds } from "./walk.js";

// What running a piece of code can do, as far as the passes need to know.

/** A function of the runtime whose result depends on nothing but its arguments. */
export interface Calculation {
  returns: Type;
  /** A word for its result, after the name of its argument. */
  noun: string;
  /** Whether it may refuse the record. */
  refuses?: boolean;
}

export const CALCULATIONS = new Map<string, Calculation>([
  ["toUnits", { returns: BIGINT, noun: "big units" }],
  ["unitsOf", { returns: NUMBER, noun: "units" }],
  ["trimmedOf", { returns: STRING, noun: "trimmed" }],
  ["leading", { returns: STRING, noun: "start" }],
  ["trailing", { returns: STRING, noun: "end" }],
  ["numberIn", { returns: orNull(BIGINT), noun: "number", refuses: true }],
  ["plainNumberIn", { returns: orNull(NUMBER), noun: "number", refuses: true }],
]);

const HARMLESS = new Set([
  "isGiven",
  "fromUnits",
  "lengthOf",
  "absolute",
  "own",
  "isDigits",
  "areDigits",
  "wholeAt",
  "startsAt",
  "remainderOf",
  "State",
  "BigInt",
  "String",
  "Number",
]);

export function isAssignment(node: Node): node is Code & { kind: "binary" } {
  return node.kind === "binary" && node.operator.endsWith("=") && !/^([=!]==|[<>]=)$/.test(node.operator);
}

export function calleeOf(node: Node): string | undefined {
  return node.kind === "call" && node.callee.kind === "name" ? node.callee.name : undefined;
}

function acts(node: Node): boolean {
  if (node.kind !== "call") return isAssignment(node) || (node.kind === "unary" && node.operator.startsWith("yield"));
  const name = calleeOf(node) ?? "";
  return !HARMLESS.has(name) && (CALCULATIONS.get(name)?.refuses ?? !CALCULATIONS.has(name));
}

/** Whether code can be left out if nothing wants its value. Most calls cannot, as they may refuse a record. */
export function isHarmless(code: Code): boolean {
  return !holds([code], acts);
}
