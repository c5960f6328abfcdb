import { isLiteral, literal, named, NULL } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { isSame } from "../../code/walk.js";
import type { Expression } from "../../expression/tree.js";
import {
  allFields,
  childrenOf,
  type Field,
  inputNeed,
  isArray,
  isNullable,
  isScalar,
  isValueNullable,
} from "../../model/field.js";
import type { Rule } from "../../model/format.js";
import { isCallers, standsAlone } from "../../model/rules/value-steps.js";
import { conversionOf } from "../conversions/index.js";
import { plainUnitsCode, unitsCode } from "../conversions/number.js";
import { readBackMapped } from "../conversions/prefixes.js";
import { valueType } from "../types/fields.js";
import { closed, type Evaluator, given, type Operand, operand, ownProperty, reference } from "./operands.js";
import { changedBy, conversionIn, ruleValue } from "./rule-values.js";

// From the value of a field to that of an expression. model/rules/value-steps.ts says which value a rule sees.

type FieldNode = Expression & { op: "field" };

export function toOperand({ content }: Field, code: Code, small: boolean): Code {
  if ("zoned" in content && content.zoned) return js`withoutZone(${code})`;
  if (!("style" in content) || small || content.varying || content.style.scale === undefined) return code;
  return unitsCode(content, code);
}

/** A caller's value, checked: the default in place of none, and null where that is allowed. */
export function taken(scope: Evaluator, field: Field, value: Code, nullable: boolean): Code {
  const conversion = conversionIn(scope, field);
  if (field.constant !== undefined) return conversion.literal(field.constant);
  if (nullable) return js`isGiven(${value}) ? ${conversion.take(value)} : null`;
  return conversion.take(field.fallback === undefined ? value : js`${value} ?? ${conversion.literal(field.fallback)}`);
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

/** What reading will make of a value that writing has taken. */
export function readBack(scope: Evaluator, field: Field, value: Operand, view: FieldNode["view"]): Operand {
  const { content, read, write, fallback } = field;
  if (!field.stored || field.constant !== undefined || field.wrap || !isScalar(content)) return value;
  if (![write, read].every((rule) => !rule || standsAlone(rule)) || (write && !read && view !== "filed")) return value;
  const conversion = conversionOf(scope.module, field);
  const nullable = isValueNullable(field);
  const after = (rule: Rule | undefined, before: Operand): Operand =>
    rule ? given(scope, [before], (code) => operand(changedBy(scope, field, rule, code!, nullable), nullable)) : before;
  const kept = given(scope, [after(write, value)], (code) => readBackMapped(scope.module, field, code!, scope.site));
  const mayBeBlank =
    content.kind === "text"
      ? !content.values
      : content.kind === "boolean" && (content.yes[0] === "" || content.no[0] === "");
  const blank = fallback === undefined ? (field.optional ? NULL : undefined) : conversion.literal(fallback);
  if (!mayBeBlank || !blank || field.separators) return after(read, kept);
  return given(scope, [kept], (code) => {
    if (content.kind === "boolean")
      return operand(
        js`${code} === ${content.yes[0] === ""} ? ${blank} : ${closed(after(read, operand(code!)))}`,
        true,
      );
    return operand(closed(after(read, operand(js`unlessBlank(${code})`, true)), blank), isLiteral(blank, null));
  });
}

function viewed(scope: Evaluator, field: Field, value: Operand, { view }: FieldNode): Operand {
  return scope.direction === "read" || view === "taken" || view === "given" || scope.asRead.has(field)
    ? value
    : readBack(scope, field, value, view);
}

/** On writing: a field inside a group, or an element, from the caller's value. Nothing has checked that yet. */
function takenInside(scope: Evaluator, field: Field, code: Code, nullable: boolean, node: FieldNode): Operand {
  if (field.measures && !scope.asRead.has(field))
    return operand(taken(scope, field, literal(field.measured ?? 0), false));
  const rule = field.repeat ? undefined : (field.equals ?? field.supply ?? field.value);
  const computed = rule && ruleValue(scope, field, rule, nullable);
  // Beside a null marker, only a value that is left out gets the default.
  const standIn = nullable && field.fallback !== undefined && field.nullMarkers.length > 0 && !field.repeat;
  const own = standIn
    ? js`${code} === undefined ? ${conversionOf(scope.module, field).literal(field.fallback!)} : ${code}`
    : code;
  const source = !computed ? own : inputNeed(field) === "none" ? computed : js`${code} ?? ${computed}`;
  let value = taken(scope, node.view === "given" ? untidied(field) : field, source, nullable);
  if (field.when && !field.repeat && node.view !== "given")
    value = js`${scope.condition(field.when.expression)} ? ${value} : null`;
  return viewed(scope, field, operand(value, nullable), node);
}

/** The value that a path leads to, from a variable that holds its first field. `isPlain` asks for no bigint. */
export function fieldOperand(scope: Evaluator, node: FieldNode, isPlain = false): Operand {
  const { path, type } = node;
  const reads = scope.direction === "read";
  const inside = (field: Field, code: Code, nullable: boolean, isElement: boolean): Operand => {
    if (reads) return reference(code, nullable);
    if (isScalar(field.content) && (isElement || !isArray(field)))
      return takenInside(scope, field, code, nullable, node);
    return nullable || (!isElement && isArray(field))
      ? operand(js`${code} ?? null`, true)
      : operand(js`takeGroup(out, ${code}, ${field.path})`);
  };
  const child = (holder: Code, fields: readonly Field[]): Operand => {
    const field = fields[0]!;
    return whole(
      inside(field, reads ? js`${holder}.${field.name}` : ownProperty(holder, field.name), isNullable(field), false),
      fields,
    );
  };
  const within = (value: Operand, [field, ...rest]: readonly Field[]): Operand =>
    given(scope, [value], (code) => {
      if (rest.length === 0)
        return isPlain && "style" in field!.content
          ? plainUnitsCode(field!.content, code!)
          : toOperand(field!, code!, type.small);
      const siblings = reads ? [] : childrenOf(field!);
      const outer = siblings.map((each) => scope.holders.get(each));
      for (const each of siblings) scope.holders.set(each, code!);
      const result = child(code!, rest);
      siblings.forEach((each, at) => (outer[at] ? scope.holders.set(each, outer[at]) : scope.holders.delete(each)));
      return result;
    });
  const whole = (value: Operand, fields: readonly Field[]): Operand => {
    const field = fields[0]!;
    if (!isArray(field)) return within(value, fields);
    if (fields.length === 1 && !isScalar(field.content)) return value;
    const item = scope.fresh("item");
    const element = closed(
      within(inside(field, item, field.repeat !== undefined && isValueNullable(field), true), fields),
    );
    return given(scope, [value], (code) => (isSame(element, item) ? code! : js`${code}.map((${item}) => ${element})`));
  };

  const first = path[0]!;
  const units = scope.units.get(first);
  if (units) return operand(isPlain ? units : js`BigInt(${units})`);
  const holder =
    scope.holders.get(first) ?? (!reads && first.path === first.name && isCallers(node) ? named("record") : undefined);
  const local = (node.view === "given" ? scope.givens.get(first) : undefined) ?? scope.locals.get(first);
  const unknown = (): Code =>
    js`refuseNull(${scope.site}, ${first.name}, "it is known on writing only") as ${valueType(scope.module, first, "write")}`;
  const held = (): Operand => (local ? reference(local, isNullable(first)) : operand(unknown()));
  const value = holder
    ? child(holder, path)
    : whole(isArray(first) ? held() : viewed(scope, first, held(), node), path);
  return type.list ? operand(closed(value, js`[]`)) : value;
}

/** Whether writing puts something into a field that the caller leaves empty. */
function fillsItself(field: Field): boolean {
  const { constant, fallback, equals, supply, nullMarkers, nullFill } = field;
  return (
    (constant ?? fallback ?? equals ?? supply ?? nullMarkers[0] ?? nullFill) !== undefined ||
    childrenOf(field).some(fillsItself)
  );
}

/** Code that counts the elements of a list, as many as reading finds. */
export function elementCount(scope: Evaluator, list: Expression): Code {
  const at = list.op === "field" ? list.path.findIndex(isArray) : -1;
  const field = list.op === "field" ? list.path[at] : undefined;
  const isTrimmed = field?.repeat?.kind === "trimmed" || field?.repeat?.kind === "rest";
  if (
    scope.direction === "read" ||
    list.op !== "field" ||
    list.view ||
    !isTrimmed ||
    fillsItself({ ...field, fallback: undefined })
  )
    return js`${scope.value(list).code}.length`;
  const elements = fieldOperand(scope, { ...list, path: list.path.slice(0, at + 1), view: "taken" });
  const { kind } = scope.module.format.layout;
  const keepsBlanks =
    kind === "xml" && allFields([field]).every(({ content }) => content.kind !== "text" || content.trim === "none");
  if (kind === "xml" || (field.repeat!.skipEmpty && kind !== "fixed"))
    return js`filledCount(${elements.code}, ${keepsBlanks || undefined})`;
  return js`filledLength(${elements.code}, ${literal(field.repeat!.min)})`;
}
