import { binary, literal } from "../code/nodes.js";
import type { Code } from "../code/tree.js";

/** A column or a cell in generated code: a variable, or nothing, and a literal offset from it. */
export interface Position {
  base: Code | undefined;
  offset: number;
}

export function positionCode({ base, offset }: Position, further = 0): Code {
  const sum = offset + further;
  return !base ? literal(sum) : sum === 0 ? base : binary(base, sum < 0 ? "-" : "+", literal(Math.abs(sum)));
}
