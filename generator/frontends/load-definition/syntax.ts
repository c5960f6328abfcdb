import { ExpressionFault } from "../../expression/syntax.js";

/** A field token as it was written. `at` is an index into it. */
export type Term = { at: number } & (
  | { kind: "number" | "literal" | "name" | "special"; text: string }
  | { kind: "call"; name: string; operands: Term[] }
  | { kind: "operator"; operator: string; left: Term; right: Term }
  | { kind: "if"; test: Term; then: Term; otherwise: Term | undefined }
);

/** A token that names a line of the data file. */
export interface DataToken {
  kind: "data";
  text: string;
}

interface Lexeme {
  kind: (typeof KINDS)[number] | "end";
  text: string;
  at: number;
}

const KINDS = ["number", "literal", "function", "special", "name", "symbol"] as const;
/** In a string a backslash is itself, but before a quote, and doubled at the end. */
const LEXEME =
  /\s*(?:(0x[\da-f]+|\d+(?:\.\d+)?)|("(?:\\\\(?=")|\\"|\\(?!"|\\")|[^"\\])*")|(_@\w+)|(@\w+)|([\p{L}_][\p{L}\p{N}_]*)|(<<|>>|<=|>=|==|!=|<>|&&|\|\||[-+*/%<>&|^(),`])|$)/iuy;
const OPERATOR = /^[^(),`]/;
const MOST_STEPS = 40;

function lex(source: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (let from = 0; lexemes.at(-1)?.kind !== "end"; from = LEXEME.lastIndex) {
    LEXEME.lastIndex = from;
    const match = LEXEME.exec(source);
    const at = from + source.slice(from).search(/\S|$/);
    if (!match)
      throw new ExpressionFault(
        at,
        "SPEC_SYNTAX",
        source[at] === '"' ? "the quote is never closed" : `unexpected "${source[at]}"`,
      );
    lexemes.push({ kind: KINDS[match.slice(1).findIndex(Boolean)] ?? "end", text: match[0].trim(), at });
  }
  return lexemes;
}

function parseTerm(source: string): Term {
  const lexemes = lex(source);
  let index = 0;
  const peek = (): Lexeme => lexemes[index]!;
  const accept = (text: string): boolean => peek().text.toUpperCase() === text && ++index > 0;
  const fail = (expected: string): never => {
    const { at, text } = peek();
    throw new ExpressionFault(at, "SPEC_SYNTAX", `expected ${expected}, found ${text ? `"${text}"` : "the end"}`);
  };
  const expect = (text: string): void => void (accept(text) || fail(`"${text}"`));

  const conditional = (at: number, depth: number): Term => {
    expect("(");
    const test = chain(depth);
    expect(")");
    const then = chain(depth);
    const otherwise = accept("ELSE") ? chain(depth) : undefined;
    // ELSE IF may share its ENDIF.
    if (!accept("ENDIF") && otherwise?.kind !== "if") fail("ENDIF");
    return { kind: "if", test, then, otherwise, at };
  };

  const operand = (depth: number): Term => {
    const { kind, text, at } = peek();
    if (depth > MOST_STEPS) throw new ExpressionFault(at, "SPEC_LIMIT", `an expression may be ${MOST_STEPS} deep`);
    if (accept("IF")) return conditional(at, depth + 1);
    if (accept("(")) {
      const inner = chain(depth + 1);
      expect(")");
      return inner;
    }
    if (accept("+")) return operand(depth + 1);
    if (accept("-"))
      return {
        kind: "operator",
        operator: "-",
        left: { kind: "number", text: "0", at },
        right: operand(depth + 1),
        at,
      };
    if (kind === "symbol" || kind === "end" || /^(else|endif)$/i.test(text)) return fail("a value");
    index++;
    if (kind === "literal") return { kind, text: text.slice(1, -1).replace(/\\(")|\\(\\)$/g, "$1$2"), at };
    if (kind !== "function") return { kind, text, at };
    expect("(");
    const operands = peek().text === ")" ? [] : [chain(depth + 1)];
    while (accept(",")) operands.push(chain(depth + 1));
    expect(")");
    return { kind: "call", name: text.slice(2), operands, at };
  };

  /** No operator binds tighter than another. */
  const chain = (outer: number): Term => {
    let depth = outer;
    let left = operand(depth);
    while (peek().kind === "symbol" && OPERATOR.test(peek().text)) {
      const { text, at } = lexemes[index++]!;
      left = { kind: "operator", operator: text === "<>" ? "!=" : text, left, right: operand(++depth), at };
    }
    return left;
  };

  const inAccents = accept("`");
  const term = inAccents ? chain(0) : operand(0);
  if (inAccents) expect("`");
  return peek().kind === "end" ? term : fail(inAccents ? "the end" : "the end; an expression stands in grave accents");
}

/** Throws an `ExpressionFault`. */
export function parseToken(source: string): Term | DataToken {
  if (/^\s*[`"@]/.test(source)) return parseTerm(source);
  if (/^\s*(_@|\(|IF\s*\()/i.test(source))
    throw new ExpressionFault(0, "SPEC_SYNTAX", "an expression stands in grave accents");
  if (/^\s*[-+]?[\d.]+\s*$/.test(source)) throw new ExpressionFault(0, "SPEC_SYNTAX", "a literal stands in quotes");
  const text = source.replace(/\\([0-7]{1,3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  const name = text.trim().replace(/\s*:$/, "");
  if (name === "") throw new ExpressionFault(0, "SPEC_SYNTAX", "the token is empty");
  return { kind: "data", text: name };
}
