import { fromUnits } from "../../../runtime/values/decimal.js";
import { all, isLiteral, literal, NULL } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code, Name, Type } from "../../code/tree.js";
import { BIGINT, BOOLEAN, NUMBER, orNull, STRING } from "../../code/types.js";
import { isSame, withoutRepeats } from "../../code/walk.js";
import type { Expression } from "../../expression/tree.js";
import type { ValueType } from "../../expression/value-types.js";
import type { Field } from "../../model/field.js";
import type { Direction } from "../../model/format.js";
import type { Module } from "../module.js";

// Values of expressions as code. Numbers are bigints of minor units, plain numbers where their type is `small`, and
// decimal strings where it `varies`.

export type NumberForm = Pick<ValueType, "small" | "scale" | "varies">;

export const SMALL: NumberForm = { small: true, scale: 0 };
export const VARYING: NumberForm = { small: false, scale: 0, varies: "freely" };

export interface Operand {
  code: Code;
  /** Conditions without which the value is null, and `code` may not be run. */
  guards: Code[];
  /** Whether `code` itself may give null. */
  open: boolean;
}

/** What an expression needs of the function in which it stands. */
export interface Evaluator {
  readonly module: Module;
  readonly direction: Direction;
  /** The variable that refuses: the row or the output. */
  readonly site: Name;
  /** Variables that hold the values of fields. */
  readonly locals: Map<Field, Code>;
  /** Variables that hold the minor units of amounts, as plain numbers. */
  readonly units: Map<Field, Code>;
  /** On reading: the columns of texts that are, where they are digits, just what those columns hold. */
  readonly spans: Map<Field, { row: Code; from: Code; width: number }>;
  /** On writing: variables that hold texts as the caller gave them. */
  readonly givens: Map<Field, Code>;
  /** On writing: the fields whose variables were read from the written line. */
  readonly asRead: Set<Field>;
  /** On writing: the caller's objects that hold the fields of a group, while one of them is named from outside it. */
  readonly holders: Map<Field, Code>;
  /** The code of values that are not in the file, by their subjects. */
  readonly external: Map<object, Code>;
  /** The code of `value`, in a rule that changes it. */
  current: Code;
  fresh(words: string): Name;
  value(expression: Expression): Operand;
  /** An expression in the form of a type of its kind. */
  valueAs(expression: Expression, form: NumberForm): Operand;
  condition(expression: Expression): Code;
}

export function operand(code: Code, open = false): Operand {
  return { code, guards: [], open };
}

/** A variable or a property, which TypeScript narrows by a test. */
export function reference(code: Code, nullable: boolean): Operand {
  return { code, guards: nullable ? [js`${code} !== null`] : [], open: false };
}

export function mayBeNull({ guards, open }: Operand): boolean {
  return open || guards.length > 0;
}

/** One expression that gives the value, or `otherwise` in place of null. */
export function closed({ code, guards, open }: Operand, otherwise = NULL): Code {
  const isReference = guards.length === 1 && isSame(guards[0]!, js`${code} !== null`);
  const inner = (open || isReference) && !isLiteral(otherwise, null) ? js`${code} ?? ${otherwise}` : code;
  return guards.length === 0 || isReference ? inner : js`${all(guards)} ? ${inner} : ${otherwise}`;
}

/** Builds on values that must all be there; the result is null if one is not. */
export function given(
  scope: Evaluator,
  values: readonly Operand[],
  build: (...codes: Code[]) => Operand | Code,
): Operand {
  const at = values.findIndex(({ open }) => open);
  if (values.some(({ code }) => isLiteral(code, null))) return operand(NULL, true);
  if (at >= 0) {
    const name = scope.fresh("given");
    const result = closed(given(scope, values.with(at, operand(name)), build));
    return operand(
      isSame(result, name) ? closed(values[at]!) : js`ifPresent(${closed(values[at]!)}, (${name}) => ${result})`,
      true,
    );
  }
  const built = build(...values.map(({ code }) => code));
  const result = "kind" in built ? operand(built) : built;
  return { ...result, guards: withoutRepeats([...values, result].flatMap(({ guards }) => guards)) };
}

/** A boolean as a condition: null is false. */
export function condition({ code, guards, open }: Operand): Code {
  return all([...guards, open ? js`${code} === true` : code]);
}

/** A number of one type as a bigint at a scale that is no smaller. */
export function scaled(code: Code, { small, scale }: NumberForm, to: number): Code {
  return js`${small ? js`BigInt(${code})` : code} * ${10n ** BigInt(to - scale)}`;
}

/** A value of one type in the form of another of its kind. */
export function converted(scope: Evaluator, value: Operand, from: ValueType, to: NumberForm): Operand {
  if (from.kind !== "number" || (from.varies && to.varies)) return value;
  if (to.varies)
    return given(scope, [value], (code) =>
      code.kind === "literal"
        ? literal(fromUnits(BigInt(code.value as bigint), from.scale))
        : js`fromUnits(${code}, ${from.scale})`,
    );
  if (from.varies) {
    const units = given(scope, [value], (code) => js`toUnits(withPlaces(${scope.site}, ${code}, ${to.scale}))`);
    return converted(scope, units, { ...from, scale: to.scale, varies: undefined }, to);
  }
  if (from.small === to.small && from.scale === to.scale) return value;
  return given(scope, [value], (code) =>
    to.small ? js`safeNumber(${scope.site}, ${code})` : scaled(code, from, to.scale),
  );
}

function typeIn({ kind, small, nullable, varies }: ValueType, exact: Type): Type {
  return orNull(
    kind === "number" && !varies ? (small ? NUMBER : exact) : kind === "boolean" ? BOOLEAN : STRING,
    nullable,
  );
}

/** The TypeScript type of a value in expressions. */
export function operandType(type: ValueType): Type {
  return typeIn(type, BIGINT);
}

/** The type and the code of a value as the caller sees it: exact numbers are decimal strings. */
export function outwardType(type: ValueType): Type {
  return typeIn(type, STRING);
}

export function outward(scope: Evaluator, value: Operand, type: ValueType): Operand {
  return type.kind === "number" && !type.small && !type.varies
    ? given(scope, [value], (code) => js`fromUnits(${code}, ${type.scale})`)
    : value;
}

/** Checks a caller's value of a declared type, and gives it as expressions hold it. */
export function inward(value: Code, { kind, small, scale, varies }: ValueType, name: string): Code {
  if (varies) return js`takeDecimal(out, ${value}, undefined, ${name})`;
  if (kind === "number")
    return small ? js`takeInteger(out, ${value}, ${name})` : js`toUnits(takeDecimal(out, ${value}, ${scale}, ${name}))`;
  if (kind === "text") return js`takeText(out, ${value}, ${name})`;
  return kind === "boolean" ? js`takeBoolean(out, ${value}, ${name})` : js`takeDate(out, ${value}, ${kind}, ${name})`;
}

/** A property that the caller may have left out, and that an object could then inherit. */
export function ownProperty(holder: Code, name: string): Code {
  return name in Object.prototype ? js`own(${holder}, ${name})` : js`${holder}.${name}`;
}
