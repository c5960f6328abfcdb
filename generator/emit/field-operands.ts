import type { Expression, ValueType } from "../expression/tree.js";
import { childrenOf, type Field, inputNeed, isArray, isNullable, isScalar, isValueNullable } from "../model/field.js";
import type { Rule } from "../model/format.js";
import { isCallers, standsAlone } from "../model/value-steps.js";
import { access, data, ownAccess, quote } from "./code.js";
import { emitAs, emitCondition, emitExpression } from "./expressions.js";
import { closed, converted, given, mayBeNull, type Operand, operand, reference, scaled } from "./operands.js";
import { valueType } from "./record-types.js";
import type { Scope } from "./scope.js";
import { conversionOf, type FieldConversion } from "./types/index.js";
import { keptPart, placesOf, unitsCode, valueCode, valuePlaces } from "./types/number.js";

// Between values as records hold them and as expressions do. model/value-steps.ts says which value a rule sees.

type FieldNode = Expression & { op: "field" };

export function toOperand({ content }: Field, code: string, small: boolean): string {
  if (!("style" in content) || small || content.varying || content.style.scale === undefined) return code;
  return unitsCode(content, code);
}

function placesCode(scope: Scope, { places, path }: Field): string | undefined {
  if (!places) return undefined;
  const unknown = `refuseNull(${scope.site}, ${quote(path)}, ${quote(`its places, ${places.source}, are null`)})`;
  return `placesFrom(${scope.site}, ${closed(emitAs(scope, places.expression, { small: false, scale: 0 }), unknown)}, ${quote(path)})`;
}

/** The conversion of a field, with the sizes that its rules give here. */
export function conversionIn(scope: Scope, field: Field, minDigits?: string): FieldConversion {
  return conversionOf(scope.module, field, { minDigits, places: placesCode(scope, field) });
}

/** A caller's value, checked: the default in place of none, and null where that is allowed. */
export function taken(scope: Scope, field: Field, value: string, nullable: boolean): string {
  const conversion = conversionIn(scope, field);
  if (field.constant !== undefined) return conversion.literal(field.constant);
  if (nullable) return `(isGiven(${value}) ? ${conversion.take(value)} : null)`;
  return conversion.take(field.fallback === undefined ? value : `(${value} ?? ${conversion.literal(field.fallback)})`);
}

/** A field whose text is taken as it is given. */
export function untidied(field: Field): Field {
  const { content } = field;
  if (content.kind !== "text") return field;
  const kept = {
    case: "keep",
    trim: "none",
    removeBlanks: false,
    removeLeadingZeros: false,
    check: undefined,
  } as const;
  return { ...field, content: { ...content, ...kept } };
}

/** A value after a rule of `read` or `write`. */
function changedBy(scope: Scope, field: Field, { expression }: Rule, value: Operand): Operand {
  const nullable = isValueNullable(field);
  return given(scope, [value], (code) => {
    const outer = scope.current;
    const name = (scope.current = scope.names.fresh(`stored ${field.name}`));
    const changed = fromOperand(scope, field, emitExpression(scope, expression), expression.type, nullable);
    scope.current = outer;
    return operand(`changing(${code}, (${changed.includes(name) ? name : ""}) => ${changed})`, nullable);
  });
}

/** What reading will make of a value that writing has taken. */
function readBack(scope: Scope, field: Field, taken: Operand, view: FieldNode["view"]): Operand {
  const { content, read, write, fallback } = field;
  if (!field.stored || field.constant !== undefined || field.wrap || !isScalar(content)) return taken;
  const rules = [write, read].filter((rule) => rule !== undefined);
  if (!rules.every(standsAlone) || (write && !read && view !== "filed")) return taken;
  const conversion = conversionOf(scope.module, field);
  const written = write ? changedBy(scope, field, write, taken) : taken;
  const kept = given(scope, [written], (code) => conversion.readBack(code, scope.site));
  const asRead = (value: Operand): Operand => (read ? changedBy(scope, field, read, value) : value);
  const mayBeBlank =
    content.kind === "text"
      ? !content.values
      : content.kind === "boolean" && (content.yes[0] === "" || content.no[0] === "");
  const blank = fallback === undefined ? (field.optional ? "null" : undefined) : conversion.literal(fallback);
  if (!mayBeBlank || blank === undefined || field.separators) return asRead(kept);
  return given(scope, [kept], (code) => {
    if (content.kind === "boolean")
      return operand(`(${code} === ${content.yes[0] === ""} ? ${blank} : ${closed(asRead(operand(code)))})`, true);
    const text = `unlessBlank(${code})`;
    return blank === '""' && !read
      ? `(${text} ?? "")`
      : operand(closed(asRead(operand(text, true)), blank), blank === "null");
  });
}

function viewed(scope: Scope, field: Field, value: Operand, { view }: FieldNode): Operand {
  return scope.direction === "read" || view === "taken" || view === "given"
    ? value
    : readBack(scope, field, value, view);
}

/** On writing: a field inside a group, or an element, from the caller's value. Nothing has checked that yet. */
function takenInside(scope: Scope, field: Field, code: string, nullable: boolean, node: FieldNode): Operand {
  const rule = field.repeat ? undefined : (field.equals ?? field.supply ?? field.value);
  const computed =
    rule && fromOperand(scope, field, emitExpression(scope, rule.expression), rule.expression.type, nullable);
  const source = computed === undefined ? code : inputNeed(field) === "none" ? computed : `(${code} ?? ${computed})`;
  let value = taken(scope, node.view === "given" ? untidied(field) : field, source, nullable);
  if (field.when && !field.repeat && node.view !== "given")
    value = `(${emitCondition(scope, field.when.expression)} ? ${value} : null)`;
  return viewed(scope, field, operand(value, nullable), node);
}

/** The value that a path leads to, from a variable that holds its first field. */
export function fieldOperand(scope: Scope, node: FieldNode): Operand {
  const { path, type } = node;
  const inside = (field: Field, code: string, nullable: boolean, isElement: boolean): Operand => {
    if (scope.direction === "read") return reference(code, nullable);
    if (isScalar(field.content) && (isElement || !isArray(field)))
      return takenInside(scope, field, code, nullable, node);
    return nullable || (!isElement && isArray(field))
      ? operand(`(${code} ?? null)`, true)
      : operand(`takeGroup(out, ${code}, ${quote(field.path)})`);
  };
  const child = (holder: string, fields: readonly Field[]): Operand => {
    const field = fields[0]!;
    const code = (scope.direction === "read" ? access : ownAccess)(holder, field.name);
    return whole(inside(field, code, isNullable(field), false), fields);
  };
  const within = (value: Operand, [field, ...rest]: readonly Field[]): Operand =>
    given(scope, [value], (code) => {
      if (rest.length === 0) return toOperand(field!, code, type.small);
      const siblings = scope.direction === "write" ? childrenOf(field!) : [];
      const outer = siblings.map((each) => scope.holders.get(each));
      for (const each of siblings) scope.holders.set(each, code);
      const result = child(code, rest);
      siblings.forEach((each, at) => (outer[at] ? scope.holders.set(each, outer[at]) : scope.holders.delete(each)));
      return result;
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
  const isOutermost = scope.direction === "write" && first.path === first.name;
  const holder = scope.holders.get(first) ?? (isOutermost && isCallers(node) ? "record" : undefined);
  const local = (node.view === "given" ? scope.givens.get(first) : undefined) ?? scope.locals.get(first);
  const unknown = `(refuseNull(${scope.site}, ${quote(first.name)}, "it is known on writing only") as ${valueType(scope.module, first, "write")})`;
  const held = local === undefined ? operand(unknown) : reference(local, isNullable(first));
  const value = holder ? child(holder, path) : whole(isArray(first) ? held : viewed(scope, first, held, node), path);
  return type.list ? operand(closed(value, "[]")) : value;
}

/** Code that counts the elements of a list, as many as reading finds. */
export function elementCount(scope: Scope, list: Expression): string {
  const at = list.op === "field" ? list.path.findIndex(isArray) : -1;
  const field = list.op === "field" ? list.path[at] : undefined;
  const isTrimmed = field?.repeat?.kind === "trimmed" || field?.repeat?.kind === "rest";
  const fillsItself = (each: Field): boolean =>
    (each.constant ?? each.fallback ?? each.equals ?? each.supply ?? each.nullMarkers[0] ?? each.nullFill) !==
      undefined || childrenOf(each).some(fillsItself);
  if (
    scope.direction === "read" ||
    list.op !== "field" ||
    list.view ||
    !isTrimmed ||
    childrenOf(field).some(fillsItself) ||
    field.nullMarkers.length > 0 ||
    field.nullFill
  )
    return `${emitExpression(scope, list).code}.length`;
  const elements = fieldOperand(scope, { ...list, path: list.path.slice(0, at + 1), view: "taken" });
  return `filledLength(${elements.code}, ${field.repeat!.min})`;
}

function numberFrom(scope: Scope, field: Field, value: Operand, type: ValueType): Operand {
  const { content } = field;
  if (!("style" in content) || type.kind !== "number") return value;
  const { dropSign, round } = content.style;
  const rounding = round ? `, "${round}"` : "";
  const placed = (decimal: string, places: string | number): string =>
    `withPlaces(${scope.site}, ${decimal}, ${places}, ${quote(field.path)}${rounding})`;
  // What is compared with the file is the part that the field keeps.
  const unsigned = field.equals !== undefined && dropSign === true;
  if (content.varying || (type.varies && content.style.scale === undefined)) {
    const places = placesCode(scope, field);
    return given(scope, [converted(scope, value, type, { small: false, scale: 0, varies: "freely" })], (code) => {
      const decimal = unsigned ? `absoluteDecimal(${code})` : code;
      return places
        ? placed(decimal, valuePlaces(content, places))
        : content.as === "number"
          ? `Number(${decimal})`
          : decimal;
    });
  }
  const scale = content.style.scale === undefined ? type.scale : placesOf(content);
  const keep = field.equals && keptPart(field, content);
  const isSmall = content.kind === "integer" && content.as === "number";
  if (isSmall && !keep && !unsigned && !type.varies) return converted(scope, value, type, { small: true, scale: 0 });
  return given(scope, [value], (code) => {
    const whole = type.varies ? `toUnits(${placed(code, scale)})` : scaled(code, type, scale);
    const units = keep ? keep(whole) : whole;
    return valueCode(content, unsigned ? `absolute(${units})` : units, scope.site, scale);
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
