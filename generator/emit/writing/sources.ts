import { any, isLiteral, literal, NULL } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Type } from "../../code/tree.js";
import { BOOLEAN, orNull, STRING, UNKNOWN } from "../../code/types.js";
import { isSame, sizeOf } from "../../code/walk.js";
import {
  childrenOf,
  type Field,
  inputNeed,
  isArray,
  isNullable,
  isOutput,
  isScalar,
  isValueNullable,
} from "../../model/field.js";
import { conversionOf } from "../conversions/index.js";
import { plainType } from "../conversions/number.js";
import { taken, untidied } from "../expressions/field-operands.js";
import { ownProperty } from "../expressions/operands.js";
import { ruleValue } from "../expressions/rule-values.js";
import type { Scope } from "../scope.js";
import { valueType } from "../types/fields.js";

// Where the value of each field comes from on writing: the caller, a default or a rule.

/** A computed value of more nodes gets a variable, even if it is only written. */
const MOST_INLINE = 6;

export interface Source {
  code: Code;
  /** Whether the value has been checked, and has its type. */
  taken: boolean;
  /** Whether it may be null or undefined, and the field is then blank. */
  nullable: boolean;
  /** The value before a `write` rule that reading undoes. */
  unchanged?: Code | undefined;
  /** The variable that says whether the field's `when` holds. */
  condition?: Code | undefined;
}

/** The conditions under which a source has a value: none if it always has. */
export function presence({ code, taken, nullable }: Source): Code[] {
  return nullable ? [taken ? js`${code} !== null` : js`isGiven(${code})`] : [];
}

function scalarSource(scope: Scope, field: Field, holder: Code, nullable: boolean): Source {
  const { constant, fallback, counts, content } = field;
  const conversion = conversionOf(scope.module, field);
  if (constant !== undefined) {
    const code = conversion.literal(constant);
    const text = code.kind === "literal" ? String(code.value) : constant;
    if (isOutput(field) && !field.identifies)
      scope.run(js`doubtConstant(out, ${holder}, ${field.name}, ${text}, ${field.path})`);
    return { code, taken: true, nullable: false };
  }
  if (field.measures) return { code: literal(field.measured ?? 0), taken: false, nullable: false };
  const rule = field.equals ?? field.supply ?? (field.given ? undefined : field.value);
  const own = inputNeed(field) === "none" ? undefined : ownProperty(holder, field.name);
  const counted =
    counts && inputNeed(counts) !== "none" ? js`${ownProperty(holder, counts.name)}?.length ?? 0` : undefined;
  // A default stands in for a value that is left out. Null stays null, where a marker can say so.
  const standIn = rule
    ? ruleValue(scope, field, rule, nullable)
    : (counted ?? (fallback === undefined ? undefined : conversion.literal(fallback)));
  if (standIn === undefined)
    return own
      ? { code: own, taken: false, nullable }
      : { code: literal(content.kind === "text" ? "" : null), taken: false, nullable: content.kind !== "text" };
  const keepsNull = own !== undefined && field.nullMarkers.length > 0;
  const code = keepsNull ? js`${own} === undefined ? ${standIn} : ${own}` : own ? js`${own} ?? ${standIn}` : standIn;
  return { code, taken: false, nullable: nullable && (keepsNull || rule !== undefined) };
}

/** To the type checker `{}` has a `toString`, which a field of that name would not match. */
function emptyGroup({ module }: Scope, field: Field): Code {
  return childrenOf(field).some(({ name }) => name in Object.prototype)
    ? js`{} as ${valueType(module, field, "write")}`
    : js`{}`;
}

function collectionSource(scope: Scope, field: Field, holder: Code, nullable: boolean): Source {
  const { repeat, constant, path } = field;
  const need = inputNeed(field);
  if (need === "none") {
    const element = constant === undefined ? NULL : conversionOf(scope.module, field).literal(constant);
    const code = repeat
      ? js`Array.from({ length: ${constant === undefined ? 0 : repeat.max < Infinity ? repeat.max : repeat.min} }, () => ${element})`
      : NULL;
    return { code, taken: true, nullable: !repeat };
  }
  const given = ownProperty(holder, field.name);
  const checked = (value: Code): Code => {
    if (field.wrap) return js`takeLines(out, ${value}, ${path})`;
    return isArray(field)
      ? js`takeArray(out, ${value}, ${repeat?.min ?? 0}, ${repeat?.max ?? Infinity}, ${path})`
      : js`takeGroup<${valueType(scope.module, field, "write")}>(out, ${value}, ${path})`;
  };
  if (nullable) return { code: js`isGiven(${given}) ? ${checked(given)} : null`, taken: true, nullable };
  const mayLack = repeat
    ? repeat.min === 0
    : isArray(field)
      ? need === "optional" && !field.spec.required
      : !childrenOf(field).some((child) => inputNeed(child) === "required");
  const empty = (): Code => (field.wrap ? literal("") : isArray(field) ? js`[]` : emptyGroup(scope, field));
  return { code: checked(mayLack ? js`${given} ?? ${empty()}` : given), taken: true, nullable: false };
}

/** The type of a single value that has been checked, but not yet against a list. */
function takenType({ content }: Field): Type {
  return "style" in content ? plainType(content) : content.kind === "boolean" ? BOOLEAN : STRING;
}

/** Whether a field is given by its rule alone, and checking it as a caller's value would find and change nothing. */
function isComputedAsTaken({ module }: Scope, field: Field, code: Code): boolean {
  const { content, equals, supply, value, measures, invalid } = field;
  if (inputNeed(field) !== "none" || !(equals ?? supply ?? value) || measures || isLiteral(code, null)) return false;
  if (!isNullable(field) && (isValueNullable(field) || invalid !== "error" || field.overlap || field.redefined))
    return false;
  if (content.kind === "text")
    return isSame(conversionOf(module, field).take(NULL), js`takeText(out, null, ${field.path})`);
  if (!("style" in content) || content.check || content.varying || content.storage.endsWith("float")) return false;
  const { scale = -1 } = content.style;
  return content.as === "string" ? scale >= 0 : content.as === "number" && content.kind === "integer" && scale === 0;
}

function isWanted(scope: Scope, { when, presentWith }: Field, holder: Code): Code {
  if (!presentWith) return scope.condition(when!.expression);
  return any(presentWith.map(({ name }) => js`isGiven(${ownProperty(holder, name)})`));
}

/** Works out the value of a field of `holder`. It gets a variable if it is more than the caller's plain value. */
export function sourceOf(scope: Scope, field: Field, holder: Code, isUsedOnce = false): Source {
  const { when, content, name } = field;
  const isIdle = !field.stored && !field.referenced;
  const condition = when && !isIdle ? scope.bind(`has ${name}`, isWanted(scope, field, holder), BOOLEAN) : undefined;
  if (content.kind === "filler" || isIdle || (field.hidden && content.kind === "group"))
    return { code: NULL, taken: true, nullable: true, condition };
  if (condition && !field.presentWith && inputNeed(field) !== "none" && !field.equals && field.spec.unwanted !== "drop")
    scope.emit(
      block`if (!${condition}) refuseUnexpected(out, ${ownProperty(holder, name)}, ${field.path}, ${when!.source});`,
    );
  const shared = (field.overlap !== undefined || field.redefined) && !field.referenced && !when;
  const nullable = (!field.repeat && isValueNullable(field)) || field.invalid !== "error" || shared;
  const isSingle = isScalar(content) && !field.repeat && !field.separators;
  const source = (isSingle ? scalarSource : collectionSource)(scope, field, holder, nullable);
  const hasRule =
    (field.equals ?? field.supply ?? field.value ?? field.write ?? ("style" in content ? content.check : undefined)) !==
    undefined;
  if (isSingle && !field.referenced && !hasRule && field.special.length === 0) return { ...source, condition };

  const ifWanted = (code: Code): Code => (condition ? js`${condition} ? ${code} : null` : code);
  const staysNull = source.nullable && (isNullable(field) || !field.referenced);
  let { code } = source;
  if (isSingle && !source.taken && !condition && !field.usedAsGiven && isComputedAsTaken(scope, field, code)) {
    const isShort = sizeOf([code]) <= MOST_INLINE;
    if (isUsedOnce && isShort && !source.nullable && field.special.length === 0)
      return { code, taken: true, nullable: false };
    const local = scope.fresh(name);
    const type = orNull(takenType(field), source.nullable);
    scope.variables.set(local.name, type);
    scope.emit(block`const ${local}: ${type} = ${code};`);
    scope.locals.set(field, local);
    return { code: local, taken: true, nullable: source.nullable };
  }
  if (isSingle && !source.taken) {
    const isSimple = code.kind === "member" || isLiteral(code, null);
    const value = source.nullable && !isSimple ? scope.bind(`given ${name}`, ifWanted(code), UNKNOWN) : code;
    if (field.usedAsGiven && content.kind === "text" && (hasRule || field.path !== name))
      scope.givens.set(
        field,
        scope.bind(`${name} as given`, ifWanted(taken(scope, untidied(field), value, source.nullable))),
      );
    code = taken(scope, { ...field, fallback: undefined }, value, staysNull);
  }
  const local = scope.bind(
    name,
    ifWanted(code),
    isSingle && !source.taken ? orNull(takenType(field), staysNull || condition !== undefined) : undefined,
  );
  scope.locals.set(field, local);
  return { code: local, taken: true, nullable: source.nullable || condition !== undefined, condition };
}
