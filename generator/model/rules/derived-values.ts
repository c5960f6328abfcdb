import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { allFields, type Field, isValueNullable } from "../field.js";
import type { Format, Rule } from "../format.js";
import { valueOf } from "../types/literals.js";
import { isReadable, withSources } from "./value-steps.js";

// Writing has no use for most `value` rules. It tries those that can fail, as reading would then refuse the record.

/** All that an expression can give, if that is a known few. */
function choicesOf(expression: Expression): string[] | undefined {
  if (expression.op === "literal") return expression.type.kind === "null" ? [] : [expression.value];
  if (expression.op === "field") {
    const { content, read, fallback } = expression.path.at(-1)!;
    const isPlain = content.kind === "text" && !read && fallback === undefined && !expression.type.nullable;
    return isPlain ? content.values?.map(([, value]) => value) : undefined;
  }
  const branches = expression.op === "if" ? expression.operands.slice(1).map(choicesOf) : [undefined];
  return branches.every((branch) => branch !== undefined) ? branches.flat() : undefined;
}

/** Whether an expression gives nothing but values that a field lists. */
export function isSurelyListed({ content }: Field, expression: Expression): boolean {
  return content.kind === "text" && choicesOf(expression)?.every((text) => valueOf(content, text) === text) === true;
}

function mayRefuse(node: Expression): boolean {
  const [, second] = node.operands;
  const isSafe = second?.op === "literal" && Number(second.value) > 0;
  if (node.op === "lookup") return !second;
  if (node.op === "round") return second !== undefined && !isSafe;
  if (node.op === "operator") return /^(%|<<|>>)$/.test(node.operator) && !isSafe;
  if (node.op !== "call") return node.op === "number";
  const { name } = node.builtIn;
  if (name === "padLeft" || name === "padRight") return !isSafe;
  return name === "date" ? second !== undefined : /^(checkDigit|add(Days|Months|Seconds))$/.test(name);
}

function mayFail(field: Field, expression: Expression): boolean {
  const { content, fallback, referenced } = field;
  const isListed = "values" in content && content.values !== undefined;
  if (isListed && !isSurelyListed(field, expression)) return true;
  // Writing works out a field that other rules use, and refuses what fails there.
  if (referenced) return false;
  const takesNull = isValueNullable(field) || fallback !== undefined || (content.kind === "text" && !isListed);
  const nodes = allNodes(expression);
  const isProduct = nodes.some((node) => node.op === "operator" && node.operator === "*");
  const mayNotFit =
    "style" in content &&
    (content.varying !== undefined ||
      (expression.type.varies !== undefined && content.style.scale !== undefined) ||
      (content.as === "number" && isProduct));
  return (expression.type.nullable && !takesNull) || mayNotFit || nodes.some(mayRefuse);
}

/** Whether the caller decides a value anew for each reading. */
function isOfTheRun(node: Expression): boolean {
  if (node.op === "parameter") return node.type.nullable;
  return node.op === "call" && /^(file|folder|today|now)/.test(node.builtIn.name);
}

/** A rule over fields as reading finds them. */
function asRead(rule: Rule): Rule {
  const copy = (node: Expression): Expression => {
    if (node.op !== "field") return { ...node, operands: node.operands.map(copy) };
    const { op, path, operands, type } = node;
    return { op, path, operands, type, ...(path.at(-1)!.write && { view: "filed" as const }) };
  };
  return { ...rule, expression: copy(rule.expression) };
}

export function markDoubtfulValues(format: Format): void {
  const records = format.unreadable ? [] : format.records.filter(({ spec }) => !spec.writeOnly);
  for (const field of records.flatMap(({ fields }) => allFields(fields))) {
    const { value, when, given } = field;
    if (!value || given || !mayFail(field, value.expression)) continue;
    const expressions = present(value, when).map(({ expression }) => expression);
    const canBeTried =
      expressions.every((expression) => isReadable(format, expression)) &&
      !expressions.flatMap(allNodes).some(({ op }) => op === "supplied") &&
      ![...withSources(format, expressions)].flatMap(allNodes).some(isOfTheRun);
    if (canBeTried) field.tried = { value: asRead(value), when: when && asRead(when) };
  }
}
