import { allNodes, type Expression } from "../../expression/tree.js";
import { mismatch } from "../../expression/typing.js";
import type { Field } from "../field.js";

// A reader never sees the sign that `dropSign` drops, so a total that it verifies must be written without it.

export function dropsSign({ content }: Field): boolean {
  return "style" in content && content.style.dropSign === true;
}

/** Whether a field's `read` rule can make its value negative. */
export function negatesOnReading({ read }: Field): boolean {
  const isNegative = (node: Expression): boolean =>
    (node.op === "operator" && node.operands.length === 1 && node.type.kind === "number") ||
    (node.op === "literal" && node.value.startsWith("-"));
  return read !== undefined && allNodes(read.expression).some(isNegative);
}

/** A part of a total, over numbers as the file shows them: after their `write`, and without a dropped sign. */
export function withoutDroppedSigns(node: Expression, at: number, isCompared = false): Expression {
  if (node.op === "absolute" && node.operands[0]!.op === "field") return node;
  const field = node.op === "field" ? node.path.at(-1)! : undefined;
  if (node.op === "field" && !isCompared && field!.spec.write !== undefined) node.view ??= "filed";
  if (field && dropsSign(field)) {
    // Without the sign, `where amount < 0` would quietly total nothing.
    if (isCompared)
      mismatch(
        at,
        `reading cannot verify this total, as "${field.name}" is written without its sign; use \`supply\`, or compare its abs()`,
      );
    if (node.type.list) return node;
    return { op: "absolute", operands: [node], type: { ...node.type, small: false, values: undefined } };
  }
  const isOnlyTested =
    node.op === "size" || (node.operands.some(({ type }) => type.kind === "null") && node.op === "operator");
  if (isOnlyTested && node.operands.every(({ op }) => op === "field" || op === "literal")) return node;
  const compares = isCompared || (node.op === "operator" && node.type.kind === "boolean");
  const operands = node.operands.map((operand) => withoutDroppedSigns(operand, at, compares));
  const [list] = operands;
  const amounts = list?.op === "units" ? list.operands[0] : list;
  if (node.op === "sum" && amounts?.op === "field" && dropsSign(amounts.path.at(-1)!))
    return { ...node, unsigned: true };
  const isWidened =
    node.type.small && operands.some((operand, index) => operand.type.small !== node.operands[index]!.type.small);
  return { ...node, operands, type: isWidened ? { ...node.type, small: false } : node.type };
}
