import { SPEC_LIMITS } from "../limits.js";

/** An expression as it was written. `at` is an index into its source. */
export type Syntax = { at: number } & (
  | { kind: "number" | "string"; text: string }
  | { kind: "keyword"; text: "true" | "false" | "null" | "value" }
  | { kind: "name"; path: string[] }
  | { kind: "operator"; operator: string; operands: Syntax[] }
  | Call
);

export interface Call {
  at: number;
  kind: "call";
  name: string;
  operands: Syntax[];
  where: Syntax | undefined;
  per: string | undefined;
}

/** Whether a function is called anywhere in an expression. */
export function calls(syntax: Syntax, name: string): boolean {
  if (syntax.kind === "call" && (syntax.name === name || (syntax.where && calls(syntax.where, name)))) return true;
  return "operands" in syntax && syntax.operands.some((operand) => calls(operand, name));
}

/** Whether the word `value` stands anywhere in an expression. */
export function namesValue(syntax: Syntax): boolean {
  if (syntax.kind === "call" && syntax.where && namesValue(syntax.where)) return true;
  return "operands" in syntax ? syntax.operands.some(namesValue) : syntax.kind === "keyword" && syntax.text === "value";
}

/** A fault in an expression, at an index into its source. */
export class ExpressionFault extends Error {
  readonly at: number;
  readonly code: "SPEC_SYNTAX" | "SPEC_LIMIT" | "UNKNOWN_NAME" | "TYPE_MISMATCH" | "CONFLICT" | "CYCLE";

  constructor(at: number, code: ExpressionFault["code"], message: string) {
    super(message);
    this.at = at;
    this.code = code;
  }
}

interface Token {
  kind: "number" | "string" | "word" | "quoted" | "symbol" | "end";
  text: string;
  at: number;
}

const TOKEN =
  /\s*(?:(0x[\da-f]+|\d+(?:\.\d+)?)|("(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*')|([\p{L}_$][\p{L}\p{N}_$]*)|`((?:[^`]|``)+)`|(<<|>>|<=|>=|<>|==|!=|&&|\|\||[-+*/%<>=!&|^?:(),.[\]])|$)/iuy;
const SPELLINGS = new Map([
  ["=", "=="],
  ["<>", "!="],
  ["&&", "and"],
  ["||", "or"],
  ["!", "not"],
]);
const ESCAPES = new Map([
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["\\", "\\"],
  ['"', '"'],
  ["'", "'"],
]);
const COMPARISON = ["==", "!=", "<", "<=", ">", ">=", "in", "not"];
/** Binary operators, loosest first. `not` stands between `and` and the comparisons. */
const LEVELS = [["or"], ["and"], COMPARISON, ["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let from = 0; tokens.at(-1)?.kind !== "end"; from = TOKEN.lastIndex) {
    TOKEN.lastIndex = from;
    const match = TOKEN.exec(source);
    const at = from + /^\s*/.exec(match?.[0] ?? source.slice(from))![0].length;
    if (!match)
      throw new ExpressionFault(
        at,
        "SPEC_SYNTAX",
        /["'`]/.test(source[at]!) ? "the quote is never closed" : `unexpected "${source[at]}"`,
      );
    const [, number, string, word, quoted, symbol] = match;
    if (number) tokens.push({ kind: "number", text: /x/i.test(number) ? String(BigInt(number)) : number, at });
    // An unknown escape stays as it is, so that regular expressions need no doubled backslashes.
    else if (string)
      tokens.push({
        kind: "string",
        text: string.slice(1, -1).replace(/\\([^])/g, (all, letter: string) => ESCAPES.get(letter) ?? all),
        at,
      });
    else if (word) tokens.push({ kind: "word", text: word, at });
    else if (quoted) tokens.push({ kind: "quoted", text: quoted.replaceAll("``", "`"), at });
    else tokens.push({ kind: symbol ? "symbol" : "end", text: SPELLINGS.get(symbol ?? "") ?? symbol ?? "", at });
  }
  return tokens;
}

export function parseExpression(source: string, mostDepth = SPEC_LIMITS.expressionDepth): Syntax {
  const tokens = tokenize(source);
  let index = 0;
  let depth = 0;
  const peek = (): Token => tokens[index]!;
  const sees = (texts: readonly string[]): boolean =>
    (peek().kind === "symbol" || peek().kind === "word") && texts.includes(peek().text);
  const accept = (text: string): boolean => sees([text]) && ++index > 0;
  const fail = (expected: string): never => {
    throw new ExpressionFault(
      peek().at,
      "SPEC_SYNTAX",
      `expected ${expected}, found ${peek().kind === "end" ? "the end" : `"${peek().text}"`}`,
    );
  };
  const expect = (text: string): void => void (accept(text) || fail(`"${text}"`));
  const name = (): string =>
    peek().kind === "word" || peek().kind === "quoted" ? tokens[index++]!.text : fail("a name");
  const operator = (text: string, at: number, ...operands: Syntax[]): Syntax => ({
    kind: "operator",
    operator: text,
    operands,
    at,
  });
  const deeper = (): void => {
    if (++depth > mostDepth)
      throw new ExpressionFault(
        peek().at,
        "SPEC_LIMIT",
        `an expression may be ${mostDepth} deep; the limit \`expressionDepth\` allows more`,
      );
  };
  const nested = (parse: () => Syntax): Syntax => {
    const outer = depth;
    deeper();
    const syntax = parse();
    depth = outer;
    return syntax;
  };
  const list = (): Syntax[] => {
    const items = [conditional()];
    while (accept(",")) items.push(conditional());
    return items;
  };

  const conditional = (): Syntax =>
    nested(() => {
      const test = binary(0);
      const { at } = peek();
      if (!accept("?")) return test;
      const then = conditional();
      expect(":");
      return { kind: "call", name: "if", operands: [test, then, conditional()], where: undefined, per: undefined, at };
    });

  const binary = (level: number): Syntax => {
    const operators = LEVELS[level];
    if (!operators) return primary();
    const start = peek().at;
    if (operators === COMPARISON && accept("not"))
      return operator(
        "not",
        start,
        nested(() => binary(level)),
      );
    let left = binary(level + 1);
    while (sees(operators)) {
      const { text, at } = tokens[index++]!;
      deeper();
      if (text !== "in" && text !== "not") left = operator(text, at, left, binary(level + 1));
      else {
        if (text === "not") expect("in");
        const close = accept("(") ? ")" : (expect("["), "]");
        left = operator("in", at, left, ...list());
        expect(close);
        if (text === "not") left = operator("not", at, left);
      }
    }
    return left;
  };

  const primary = (): Syntax => {
    const { kind, text, at } = peek();
    if (kind === "number" || kind === "string") return (index++, { kind, text, at });
    if (accept("-")) return operator("-", at, nested(primary));
    if (accept("(")) {
      const inner = conditional();
      expect(")");
      return inner;
    }
    if (kind === "symbol" || kind === "end") fail("a value");
    const path = [name()];
    if (kind === "word" && /^(true|false|null|value)$/.test(text) && !sees(["."]))
      return { kind: "keyword", text: text as "true", at };
    if (accept("(")) {
      const operands = sees([")"]) ? [] : list();
      const where = accept("where") ? conditional() : undefined;
      const per = accept("per") ? name() : undefined;
      expect(")");
      return { kind: "call", name: text, operands, where, per, at };
    }
    while (accept(".")) path.push(name());
    return { kind: "name", path, at };
  };

  const syntax = conditional();
  return peek().kind === "end" ? syntax : fail("an operator or the end");
}

/** A name as an expression must spell it. */
export function quoteName(name: string): string {
  const plain =
    /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) && !/^(true|false|null|value|and|or|not|in|where|per)$/.test(name);
  return plain ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** A text as a literal of the expression language. */
export function quoteText(text: string): string {
  return `"${text.replace(/[\\"]/g, "\\$&")}"`;
}
