import { allNodes, type Expression } from "../../expression/tree.js";
import type { Feed, Rule } from "../format.js";

// A rule that waits for the end of a group runs after other records have gone by. Only the totals that it waits for
// may have moved on by then: variables, running counts and fields of earlier records are held as its record saw them.

type Held = Expression & { op: "external" };

export function isLate({ operands: [source] }: Held): boolean {
  return source?.op === "slot" && source.late === true;
}

function holding(expression: Expression): Expression {
  if (expression.op === "external") return expression;
  if (expression.op !== "slot") return { ...expression, operands: expression.operands.map(holding) };
  return expression.awaited
    ? expression
    : { op: "external", subject: expression, operands: [expression], type: expression.type };
}

export function holdValues(rule: Rule): void {
  rule.expression = holding(rule.expression);
}

export function holdFeed(feed: Feed): void {
  feed.value &&= holding(feed.value);
  feed.filter &&= holding(feed.filter);
}

/** The held values of an expression. The only operand of each is the slot that it is taken from. */
export function heldIn(expression: Expression): Held[] {
  return allNodes(expression).filter((node): node is Held => node.op === "external" && node.operands.length > 0);
}
