import { ExpressionFault, quoteText } from "../../expression/syntax.js";
import { type Duration, parseDateExpression, shifted } from "./dates.js";
import { specialToken } from "./special-tokens.js";
import type { Term } from "./syntax.js";
import { converted, isDay, NUMBER, TEXT, type Type, type Value } from "./values.js";

type Of<Kind extends Term["kind"]> = Term & { kind: Kind };

/** The expressions of an IF. */
export interface Choice {
  test: string;
  then: string;
  otherwise: string | undefined;
}

/** What the names in a token mean. */
export interface Names {
  /** A field, a declared value or a data token. Only a data token takes the wanted type. */
  resolve(name: string, wanted: Type | undefined, at: number): Value;
  /** Gives a field that says no type the one that an operator needs. */
  infer(name: string, type: Type): void;
  /** A call of a function that the caller supplies. `argument` translates one argument. */
  call(call: Of<"call">, wanted: Type | undefined, argument: (term: Term, type?: Type) => Value): Value;
  isDeclared(functionName: string): boolean;
  /** The parts of each IF, by its expression. */
  readonly choices: Map<string, Choice>;
}

const COMPARISON = /^([=!]=|[<>]=?)$/;
const NUMERIC = /^\s*(?:\+|(-))?(\d+(?:\.\d+)?|0x[\da-f]+)\s*$/i;

function number(text: string): Value | undefined {
  const [, minus = "", digits] = NUMERIC.exec(text) ?? [];
  if (!digits) return undefined;
  return { code: minus + digits, kind: "number", scale: digits.split(".")[1]?.length, nullable: false };
}

function literal({ text, at }: Term & { text: string }, wanted: Type | undefined): Value {
  const { start, durations = [] } = parseDateExpression(text) ?? {};
  if (start && (wanted ? isDay(wanted) || wanted.kind === "time" : durations.length > 0))
    return shifted(start, durations);
  if (wanted && isDay(wanted)) throw new ExpressionFault(at, "TYPE_MISMATCH", `"${text}" is no date`);
  if (wanted?.kind !== "number") return { code: quoteText(text), kind: "text", nullable: false };
  const value = number(text);
  if (!value) throw new ExpressionFault(at, "TYPE_MISMATCH", `"${text}" is no number; _@CAT joins text`);
  return value;
}

function durationsOf(term: Term): Duration[] | undefined {
  const expression = term.kind === "literal" ? parseDateExpression(term.text) : undefined;
  return expression && !expression.start ? expression.durations : undefined;
}

/** The type that can hold both values. */
function widest(one: Value, other: Value): Type {
  if (isDay(one) && isDay(other)) return { kind: one.kind === other.kind ? one.kind : "datetime" };
  if (one.kind === "number" && other.kind === "number")
    return { kind: "number", scale: Math.max(one.scale ?? 0, other.scale ?? 0) };
  return [one, other].find(isDay) ?? [one, other].find(({ kind }) => kind === "number") ?? { kind: one.kind };
}

/** Translates field tokens into our expression language. Throws an `ExpressionFault`. */
export function translator(names: Names): (term: Term, wanted?: Type) => Value {
  /** The value of a term in the wanted type, or in its own. */
  const translate = (term: Term, wanted?: Type): Value => {
    const value = loosely(term, wanted);
    return wanted ? converted(value, wanted, term.at) : value;
  };

  // An operand is looked at before its type is settled; without this, each level of a chain would double the work.
  const known = new Map<Term, Value>();
  /** The value of a term, not converted. Only a literal, a data token, a call or an IF may take the wanted type. */
  const loosely = (term: Term, wanted: Type | undefined): Value => {
    if (term.kind === "operator" && !known.has(term)) known.set(term, operation(term));
    switch (term.kind) {
      case "number":
        return number(term.text)!;
      case "literal":
        return literal(term, wanted);
      case "special":
        return specialToken(term.text, term.at);
      case "name":
        return names.resolve(term.text, wanted, term.at);
      case "if":
        return conditional(term, wanted);
      case "operator":
        return known.get(term)!;
      case "call": {
        if (term.name.toUpperCase() !== "CAT" || names.isDeclared(term.name) || term.operands.length === 0)
          return names.call(term, wanted, translate);
        const parts = term.operands.map((part) => translate(part, TEXT).code);
        return { code: `concat(${parts.join(", ")})`, kind: "text", nullable: false };
      }
    }
  };

  /** As `loosely`, for an operand, which tells the type of a field that says none. */
  const operand = (term: Term, type: Type): Value => {
    if (term.kind === "name" && type.kind !== "text") names.infer(term.text, type);
    return loosely(term, type);
  };

  /** Two terms in one type. Text gives way to the type of the other. */
  const alike = (terms: [Term, Term], read: typeof operand): [Value, Value] => {
    const own = terms.map((term) => translate(term)) as [Value, Value];
    const [one, other] = own.map((value, at) => {
      const { kind, scale } = own[1 - at]!;
      return value.kind === "text" && kind !== "text" ? read(terms[at]!, { kind, scale }) : value;
    }) as [Value, Value];
    const { kind, scale } = widest(one, other);
    return [converted(one, { kind, scale }, terms[0].at), converted(other, { kind, scale }, terms[1].at)];
  };

  const conditional = ({ test, then, otherwise }: Of<"if">, wanted: Type | undefined): Value => {
    const results =
      otherwise && !wanted
        ? alike([then, otherwise], loosely)
        : [then, otherwise].flatMap((term) => (term ? translate(term, wanted) : []));
    const { kind, scale } = widest(results[0]!, results.at(-1)!);
    const parts = [translate(test, { kind: "boolean" }), ...results].map((each) => each.code);
    const code = `if(${parts.join(", ")})`;
    names.choices.set(code, { test: parts[0]!, then: parts[1]!, otherwise: parts[2] });
    return { code, kind, scale, nullable: !otherwise || results.some(({ nullable }) => nullable) };
  };

  const dateArithmetic = ({ operator, left, right, at }: Of<"operator">): Value | undefined => {
    const [term, durations] =
      operator === "+" && durationsOf(left) ? [right, durationsOf(left)] : [left, durationsOf(right)];
    if (durations) {
      const start = operand(term, { kind: "date" });
      return shifted(
        isDay(start) ? start : converted(start, { kind: "date" }, term.at),
        durations,
        operator === "-" ? -1n : 1n,
      );
    }
    const sides = [translate(left), translate(right)];
    if (!sides.some(isDay)) return undefined;
    if (operator === "+" || sides.some(({ kind }) => kind === "number"))
      throw new ExpressionFault(at, "TYPE_MISMATCH", 'a date moves by a duration, such as "7 days"');
    const [end, start] = alike([left, right], operand);
    return {
      code: `daysBetween(${start.code}, ${end.code})`,
      kind: "number",
      nullable: end.nullable || start.nullable,
    };
  };

  const operation = (term: Of<"operator">): Value => {
    const { operator, left, right } = term;
    if (operator === "&&" || operator === "||" || COMPARISON.test(operator)) {
      const [one, other] = COMPARISON.test(operator)
        ? alike([left, right], operand)
        : [translate(left, { kind: "boolean" }), translate(right, { kind: "boolean" })];
      return { code: `(${one.code} ${operator} ${other.code})`, kind: "boolean", nullable: false };
    }
    const day = operator === "+" || operator === "-" ? dateArithmetic(term) : undefined;
    if (day) return day;
    const [one, other] = [left, right].map((side) => converted(operand(side, NUMBER), NUMBER, side.at)) as [
      Value,
      Value,
    ];
    const scales = [one.scale ?? 0, other.scale ?? 0] as const;
    const scale = operator === "*" ? scales[0] + scales[1] : Math.max(...scales);
    const sum = `${one.code} ${operator} ${other.code}`;
    const code = operator === "/" ? `round(${sum}, ${scale}, "down")` : `(${sum})`;
    return { code, kind: "number", scale, nullable: one.nullable || other.nullable };
  };

  return translate;
}
