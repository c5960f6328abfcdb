import type { ValueType } from "../expression/tree.js";
import { type Field, isArray, isNullable, isScalar, isValueNullable } from "../model/field.js";
import { keptDigits, type NumberType } from "../model/types/number.js";
import { access, data, ownAccess, quote } from "./code.js";
import { closed, converted, given, mayBeNull, type Operand, operand, reference, scaled } from "./operands.js";
import { valueType } from "./record-types.js";
import type { Scope } from "./scope.js";
import { conversionOf } from "./types/index.js";
import { placesOf } from "./types/number.js";
import { trimmedSides } from "./types/text.js";

// Between values as records hold them and as expressions do.

export function toOperand({ content }: Field, code: string, small: boolean): string {
  if (!("style" in content) || content.as === "units" || content.as === "bigint" || small) return code;
  if (content.as === "string") return `toUnits(${code})`;
  return content.kind === "integer" ? `BigInt(${code})` : `toUnits(${code}.toFixed(${placesOf(content)}))`;
}

/** A caller's value, checked: the default in place of none, and null where that is allowed. */
export function taken(scope: Scope, field: Field, value: string, nullable: boolean): string {
  const conversion = conversionOf(scope.module, field);
  if (field.constant !== undefined) return conversion.literal(field.constant);
  if (nullable) return `(isGiven(${value}) ? ${conversion.take(value)} : null)`;
  return conversion.take(field.fallback === undefined ? value : `(${value} ?? ${conversion.literal(field.fallback)})`);
}

/** A caller's text without the blanks that reading drops; undefined if reading gives it back as it is. */
function withoutBlanks(field: Field, local: string): Operand | undefined {
  const { content, fallback } = field;
  if (content.kind !== "text" || content.values || !field.stored || field.repeat || isArray(field)) return undefined;
  if (field.read || field.write || field.constant !== undefined) return undefined;
  const [leading, trailing] = trimmedSides(content).map((side) => (side.includes(" ") ? " " : "")) as [string, string];
  const blank = fallback === undefined ? (field.optional ? "null" : undefined) : quote(fallback);
  if (leading + trailing === "" && blank === undefined) return undefined;
  const text = leading + trailing === "" ? local : `trimmedOf(${local}, ${quote(leading)}, ${quote(trailing)})`;
  const value = operand(blank === undefined ? text : `(${text} || ${blank})`, blank === "null");
  return { ...value, guards: reference(local, isNullable(field)).guards };
}

/** The value that `path` leads to, from a variable that holds its first field. */
export function fieldOperand(scope: Scope, path: readonly Field[], type: ValueType): Operand {
  // On writing, only variables have been checked. What lies inside them is as the caller gave it.
  const inside = (field: Field, code: string, nullable: boolean, isElement: boolean): Operand => {
    if (scope.direction === "read") return reference(code, nullable);
    if (isScalar(field.content) && (isElement || !isArray(field)))
      return operand(taken(scope, field, code, nullable), nullable);
    return nullable || (!isElement && isArray(field))
      ? operand(`(${code} ?? null)`, true)
      : operand(`takeGroup(out, ${code}, ${quote(field.path)})`);
  };
  const within = (value: Operand, [field, next, ...rest]: readonly Field[]): Operand =>
    given(scope, [value], (code) => {
      if (!next) return toOperand(field!, code, type.small);
      return whole(
        inside(next, (scope.direction === "read" ? access : ownAccess)(code, next.name), isNullable(next), false),
        [next, ...rest],
      );
    });
  const whole = (value: Operand, fields: readonly Field[]): Operand => {
    const field = fields[0]!;
    if (!isArray(field)) return within(value, fields);
    if (fields.length === 1 && !isScalar(field.content)) return value;
    const item = scope.names.fresh("item");
    const element = closed(
      within(inside(field, item, field.repeat !== undefined && isValueNullable(field), true), fields),
    );
    return given(scope, [value], (code) => (element === item ? code : `${code}.map((${item}) => ${element})`));
  };

  const first = path[0]!;
  const local = scope.locals.get(first);
  const asRead = scope.direction === "write" && scope.isTotalling && local !== undefined && withoutBlanks(first, local);
  if (asRead) return asRead;
  const unknown = `(refuseNull(${scope.site}, ${quote(first.name)}, "it is known on writing only") as ${valueType(scope.module, first, "write")})`;
  const value = whole(local === undefined ? operand(unknown) : reference(local, isNullable(first)), path);
  return type.list ? operand(closed(value, "[]")) : value;
}

/** Cuts minor units to the part that a field keeps, by which its `equals` is compared. Undefined if it keeps all. */
function keptPart({ extent }: Field, type: NumberType): ((units: string) => string) | undefined {
  const { wrap, dropSign, round, sign, scale = 0 } = type.style;
  const step = 10n ** BigInt(Math.max(-scale, 0));
  const rounds = round !== undefined && step > 1n;
  if (!wrap && !dropSign && !rounds) return undefined;
  const bound = (negative: boolean): bigint =>
    10n ** BigInt(keptDigits(type, "width" in extent ? extent.width : undefined, negative)) * step;
  return (whole) => {
    let units = rounds ? `(divide(${whole}, ${step}n, "${round}") * ${step}n)` : whole;
    if (wrap) {
      const [above, below] = [bound(false), bound(!dropSign && sign !== "none")];
      units = above === below ? `(${units} % ${above}n)` : `lowDigits(${units}, ${above}n, ${below}n)`;
    }
    return dropSign ? `absolute(${units})` : units;
  };
}

function numberFrom(scope: Scope, field: Field, value: Operand, type: ValueType): Operand {
  const { content } = field;
  if (!("style" in content)) return value;
  const scale = content.style.scale === undefined ? type.scale : placesOf(content);
  const isSmall = content.kind === "integer" && content.as === "number";
  const keep = field.equals && keptPart(field, content);
  if (isSmall && !keep) return converted(scope, value, type, { small: true, scale: 0 });
  return given(scope, [value], (code) => {
    const units = keep ? keep(scaled(code, type, scale)) : scaled(code, type, scale);
    if (content.as === "units" || content.as === "bigint") return units;
    return isSmall
      ? `safeNumber(${scope.site}, ${units})`
      : content.as === "string"
        ? `fromUnits(${units}, ${scale})`
        : `Number(fromUnits(${units}, ${scale}))`;
  });
}

/** The value of an expression as a field holds it. With `checked`, it is held to the field's listed values. */
export function fromOperand(
  scope: Scope,
  field: Field,
  value: Operand,
  type: ValueType,
  nullable: boolean,
  checked = false,
): string {
  const { content, fallback } = field;
  const name = quote(field.path);
  let result = numberFrom(scope, field, value, type);
  const values =
    content.kind === "text"
      ? content.values && data([...new Set(content.values.map(([, each]) => each))])
      : "values" in content && content.values && `[${content.values}]`;
  if (checked && values)
    result = given(scope, [result], (code) => `listed(${scope.site}, ${code}, ${values}, ${name})`);
  if (!mayBeNull(result)) return result.code;
  if (fallback !== undefined) return closed(result, conversionOf(scope.module, field).literal(fallback));
  const blank =
    content.kind === "text" && !values ? '""' : `refuseNull(${scope.site}, ${name}, "its expression gives null")`;
  return closed(result, nullable ? "null" : blank);
}
