import { isAssignment } from "./effects.js";
import { IDENTIFIER, keyText, literalText } from "./spelling.js";
import type { Case, Code, Entry, Node, Parameter, Statement } from "./tree.js";
import { isStatement, visit } from "./walk.js";

// Nodes as text. Every compound is put in parentheses; prettier takes out those that are not needed.

/** Up to this length, a statement under an `if` does without braces. */
const SHORT = 116;

function list(codes: readonly Code[]): string {
  return codes.map(printCode).join(", ");
}

function printEntry(entry: Entry | Code): string {
  if (entry.kind !== "entry") return printCode(entry);
  const { key, value } = entry;
  // Only a computed `__proto__` makes an own property.
  if (key === "__proto__") return `["__proto__"]: ${printCode(value)}`;
  return value.kind === "name" && value.name === key ? key : `${keyText(key)}: ${printCode(value)}`;
}

function printParameter({ name, type, fallback }: Parameter): string {
  return name + (type ? `: ${type.text}` : "") + (fallback ? ` = ${printCode(fallback)}` : "");
}

export function printCode(code: Code): string {
  switch (code.kind) {
    case "name":
      return code.name;
    case "literal":
      return typeof code.value === "number" || typeof code.value === "bigint"
        ? `(${literalText(code.value)})`
        : literalText(code.value);
    case "pattern":
      return code.text;
    case "member": {
      const { key, optional } = code;
      const mark = optional ? "?." : "";
      return printCode(code.object) + (IDENTIFIER.test(key) ? `${mark || "."}${key}` : `${mark}[${literalText(key)}]`);
    }
    case "index":
      return `${printCode(code.object)}[${printCode(code.index)}]`;
    case "call": {
      const types = code.types.length > 0 ? `<${code.types.map(({ text }) => text).join(", ")}>` : "";
      const start = (code.pure ? "/* @__PURE__ */ " : "") + (code.form === "new" ? "new " : "");
      return `${start}${printCode(code.callee)}${code.form === "optional" ? "?." : ""}${types}(${list(code.operands)})`;
    }
    case "unary": {
      const operand = printCode(code.operand);
      return code.operator === "..."
        ? `...${operand}`
        : code.operator === "non-null"
          ? `${operand}!`
          : `(${code.operator} ${operand})`;
    }
    case "binary":
      return `(${printCode(code.left)} ${code.operator} ${printCode(code.right)})`;
    case "conditional":
      return `(${printCode(code.test)} ? ${printCode(code.then)} : ${printCode(code.otherwise)})`;
    case "array":
      return `[${list(code.items)}]`;
    case "object":
      return `({${code.tall && code.entries.length > 0 ? "\n" : ""}${code.entries.map(printEntry).join(", ")}})`;
    case "arrow": {
      const [first, second] = code.body;
      const body = first?.kind === "return" && first.value && !second ? printCode(first.value) : braced(code.body);
      const returns = code.returns ? `: ${code.returns.text}` : "";
      return `((${code.parameters.map(printParameter).join(", ")})${returns} => ${body})`;
    }
    case "cast":
      return `(${printCode(code.value)} as ${code.type.text})`;
  }
}

function braced(statements: readonly Statement[]): string {
  return `{\n${printBlock(statements)}\n}`;
}

/** The body of an `if` or a loop. */
function branch(statements: readonly Statement[]): string {
  const [only, second] = statements;
  const text = printBlock(statements);
  const isSimple = only && !second && /^(run|return|break)$/.test(only.kind);
  return isSimple && (widthOf(only) <= SHORT || only.kind === "return") ? text : `{\n${text}\n}`;
}

function printCase({ tests, body }: Case): string {
  const labels = tests.length > 0 ? tests.map((test) => `case ${printCode(test)}:`) : ["default:"];
  return [...labels, body.some(({ kind }) => kind === "declare") ? braced(body) : printBlock(body)].join("\n");
}

function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case "declare": {
      const { mutable, form, names, type, value } = statement;
      const target =
        form === "name" ? names[0] : form === "array" ? `[${names.join(", ")}]` : `{ ${names.join(", ")} }`;
      return `${mutable ? "let" : "const"} ${printParameter({ name: target!, type, fallback: value })};`;
    }
    case "run":
      return `${printCode(statement.value)};`;
    case "if": {
      const { then, otherwise } = statement;
      const heading = `if (${printCode(statement.test)})`;
      const rest = otherwise.length === 1 && otherwise[0]!.kind === "if" ? printBlock(otherwise) : branch(otherwise);
      return `${heading} ${branch(then)}${otherwise.length > 0 ? ` else ${rest}` : ""}`;
    }
    case "switch":
      return `switch (${printCode(statement.subject)}) {\n${statement.cases.map(printCase).join("\n")}\n}`;
    case "loop": {
      const { start, test, step, body } = statement;
      const heading = start
        ? `for (${printStatement(start)} ${printCode(test)}; ${step ? printCode(step) : ""})`
        : `while (${printCode(test)})`;
      return `${heading} ${branch(body)}`;
    }
    case "each": {
      const heading = `for (const ${statement.name} of ${printCode(statement.items)})`;
      return `${heading} ${branch(statement.body)}`;
    }
    case "return":
      return statement.value ? `return (${printCode(statement.value)});` : "return;";
    case "break":
      return "break;";
  }
}

/** How many of the characters that are printed for a node prettier is likely to take out. */
function slackOf(node: Node): number {
  if (node.kind === "literal") return /^(number|bigint)$/.test(typeof node.value) ? 2 : 0;
  if (node.kind === "unary") return /^[-!]$/.test(node.operator) ? 3 : 0;
  if (node.kind === "return") return node.value ? 2 : 0;
  if (node.kind !== "binary") return /^(conditional|arrow|cast)$/.test(node.kind) ? 2 : 0;
  const isKept = (side: Code): boolean =>
    side.kind === "conditional" ||
    (side.kind === "binary" && /^(\?\?|\|\|)$/.test(side.operator) && side.operator !== node.operator);
  const kept = [node.left, node.right].filter(isKept).length;
  return isAssignment(node) ? 2 : 2 - 2 * kept;
}

/** The width of some code on one line, once it is formatted. */
export function widthOf(node: Code | Statement): number {
  let width = (isStatement(node) ? printStatement(node) : printCode(node)).length;
  visit([node], (each) => void (width -= slackOf(each)));
  return width;
}

export function printBlock(statements: readonly Statement[]): string {
  return statements.map(printStatement).join("\n");
}
