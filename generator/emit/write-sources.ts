import { childrenOf, type Field, inputNeed, isArray, isNullable, isScalar, isValueNullable } from "../model/field.js";
import { guarded, ownAccess, quote } from "./code.js";
import { emitAs, emitCondition } from "./expressions.js";
import { taken, untidied } from "./field-operands.js";
import { closed } from "./operands.js";
import { valueType } from "./record-types.js";
import { emitAssertion, ruleValue } from "./rules.js";
import type { Scope } from "./scope.js";
import { conversionOf } from "./types/index.js";

// Where the value of each field comes from on writing: the caller, a default or a rule.

export interface Source {
  code: string;
  /** Whether the value has been checked, and has its type. */
  taken: boolean;
  /** Whether it may be null or undefined, and the field is then blank. */
  nullable: boolean;
  /** The variable that says whether the field's `when` holds. */
  condition?: string | undefined;
}

/** The statement's condition that a source has a value. */
export function presence({ code, taken, nullable }: Source): string[] {
  return nullable ? [taken ? `${code} !== null` : `isGiven(${code})`] : [];
}

function scalarSource(scope: Scope, field: Field, holder: string, nullable: boolean): Source {
  const { constant, fallback, counts } = field;
  const { literal } = conversionOf(scope.module, field);
  if (constant !== undefined) return { code: literal(constant), taken: true, nullable: false };
  if (field.measures) return { code: "0", taken: false, nullable: false };
  const rule = field.equals ?? field.supply ?? (field.given ? undefined : field.value);
  const own = inputNeed(field) === "none" ? [] : [ownAccess(holder, field.name)];
  const counted = counts && inputNeed(counts) !== "none" ? `${ownAccess(holder, counts.name)}?.length ?? 0` : undefined;
  // A default stands in for a value that is left out. Null stays null, where a marker can say so.
  const standIn = rule
    ? ruleValue(scope, field, rule, nullable)
    : (counted ?? (fallback === undefined ? undefined : literal(fallback)));
  if (standIn === undefined)
    return own[0]
      ? { code: own[0], taken: false, nullable }
      : { code: field.content.kind === "text" ? '""' : "null", taken: false, nullable: field.content.kind !== "text" };
  const keepsNull = own[0] && field.nullMarkers.length > 0;
  const code = keepsNull ? `(${own[0]} === undefined ? ${standIn} : ${own[0]})` : `(${[...own, standIn].join(" ?? ")})`;
  return { code, taken: false, nullable: nullable && (Boolean(keepsNull) || rule !== undefined) };
}

/** To the type checker `{}` has a `toString`, which a field of that name would not match. */
function emptyGroup({ module }: Scope, field: Field): string {
  return childrenOf(field).some(({ name }) => name in Object.prototype)
    ? `({} as ${valueType(module, field, "write")})`
    : "{}";
}

function collectionSource(scope: Scope, field: Field, holder: string, nullable: boolean): Source {
  const { repeat, constant } = field;
  const name = quote(field.path);
  const need = inputNeed(field);
  const given = need === "none" ? undefined : ownAccess(holder, field.name);
  const checked = (value: string): string => {
    if (!isArray(field) && !field.wrap)
      return `takeGroup<${valueType(scope.module, field, "write")}>(out, ${value}, ${name})`;
    return field.wrap
      ? `takeLines(out, ${value}, ${name})`
      : `takeArray(out, ${value}, ${repeat?.min ?? 0}, ${repeat?.max ?? Infinity}, ${name})`;
  };
  if (given === undefined) {
    const element = constant === undefined ? "null" : conversionOf(scope.module, field).literal(constant);
    return {
      code: repeat ? `Array.from({ length: ${constant === undefined ? 0 : repeat.max} }, () => ${element})` : "null",
      taken: true,
      nullable: !repeat,
    };
  }
  if (nullable) return { code: `(isGiven(${given}) ? ${checked(given)} : null)`, taken: true, nullable };
  const mayLack = repeat
    ? repeat.min === 0
    : isArray(field)
      ? need === "optional" && !field.spec.required
      : !childrenOf(field).some((child) => inputNeed(child) === "required");
  return {
    code: checked(
      mayLack ? `${given} ?? ${field.wrap ? '""' : isArray(field) ? "[]" : emptyGroup(scope, field)}` : given,
    ),
    taken: true,
    nullable: false,
  };
}

/** Works out the value of a field of `holder`. It gets a variable if it is more than the caller's plain value. */
export function sourceOf(scope: Scope, field: Field, holder: string): Source {
  const { when, content } = field;
  const isIdle = !field.stored && !field.referenced;
  const condition =
    when && !isIdle ? scope.bind(`has ${field.name}`, emitCondition(scope, when.expression)) : undefined;
  if (content.kind === "filler" || isIdle || (field.hidden && content.kind === "group"))
    return { code: "null", taken: true, nullable: true, condition };
  if (condition && inputNeed(field) !== "none" && !field.equals && field.spec.unwanted !== "drop") {
    scope.emit(
      ...guarded(
        [`!${condition}`],
        [`refuseUnexpected(out, ${ownAccess(holder, field.name)}, ${quote(field.path)}, ${quote(when!.source)});`],
      ),
    );
  }
  const shared = (field.overlap !== undefined || field.redefined) && !field.referenced && !when;
  const nullable = (!field.repeat && isValueNullable(field)) || field.invalid !== "error" || shared;
  const isSingle = isScalar(content) && !field.repeat && !field.separators;
  let source = (isSingle ? scalarSource : collectionSource)(scope, field, holder, nullable);
  const hasRule =
    (field.equals ?? field.supply ?? field.value ?? field.write ?? ("style" in content ? content.check : undefined)) !==
    undefined;
  if (isSingle && !field.referenced && !hasRule && field.special.length === 0) return { ...source, condition };

  if (isSingle && !source.taken) {
    const value =
      source.nullable && /[(]/.test(source.code)
        ? scope.bind(`given ${field.name}`, condition ? `${condition} ? ${source.code} : null` : source.code)
        : source.code;
    if (field.usedAsGiven && content.kind === "text" && (hasRule || holder !== "record")) {
      const asGiven = taken(scope, untidied(field), value, source.nullable);
      scope.givens.set(
        field,
        scope.bind(`${field.name} as given`, condition ? `${condition} ? ${asGiven} : null` : asGiven),
      );
    }
    source = {
      code: taken(
        scope,
        { ...field, fallback: undefined },
        value,
        source.nullable && (isNullable(field) || !field.referenced),
      ),
      taken: true,
      nullable: source.nullable,
    };
  }
  const local = scope.bind(field.name, condition ? `${condition} ? ${source.code} : null` : source.code);
  scope.locals.set(field, local);
  return { code: local, taken: true, nullable: source.nullable || condition !== undefined, condition };
}

/** The source of one element of a repeat or a list. */
function elementSource(scope: Scope, field: Field, item: string): Source {
  const { fallback, constant, content } = field;
  const nullable = field.repeat !== undefined && !field.wrap && isValueNullable(field);
  if (!isScalar(content)) {
    const checked = `takeGroup(out, ${item}, ${quote(field.path)})`;
    return {
      code: scope.bind(`${field.name} fields`, nullable ? `isGiven(${item}) ? ${checked} : null` : checked),
      taken: true,
      nullable,
    };
  }
  if (field.special.length > 0 || ("style" in content && content.check))
    return { code: scope.bind(`${field.name} checked`, taken(scope, field, item, nullable)), taken: true, nullable };
  return {
    code:
      fallback === undefined || nullable ? item : `(${item} ?? ${conversionOf(scope.module, field).literal(fallback)})`,
    taken: constant !== undefined,
    nullable,
  };
}

/** Emits a loop over the elements of a repeat. */
export function forEachElement(scope: Scope, field: Field, { code }: Source, write: (element: Source) => void): void {
  const { extent, content, wrap } = field;
  const { min, max, count } = field.repeat!;
  const name = quote(field.path);
  const width =
    ("width" in extent ? extent.width : undefined) ?? (content.kind === "text" ? content.maxLength : undefined);
  // Text is wrapped as it will be spelled, as substitutions may change its length.
  const pieces = `takeArray(out, wrapText(out, ${wrap && wrappedText(scope, field, code)}, ${width}, ${name}), ${field.repeat!.kind === "trimmed" ? 0 : min}, ${max}, ${name})`;
  const items = wrap ? scope.bind(`${field.name} lines`, pieces) : code;
  if (count)
    scope.emit(
      `expectCount(out, ${items}, ${closed(emitAs(scope, count.expression, { small: true, scale: 0 }))}, ${name}, ${quote(count.source)});`,
    );
  const item = scope.names.fresh(`${field.name} item`);
  const isUnused = content.kind === "text" && field.constant !== undefined;
  scope.emit(
    isUnused ? `for (let ${item} = 0; ${item} < ${items}.length; ${item}++) {` : `for (const ${item} of ${items}) {`,
  );
  write(elementSource(scope, field, item));
  scope.emit("}");
}

function wrappedText(scope: Scope, field: Field, code: string): string {
  const content =
    field.content.kind === "text"
      ? { ...field.content, minLength: 0, maxLength: undefined, pattern: undefined, substitutions: [] }
      : field.content;
  return conversionOf(scope.module, { ...field, content }).spell(code, false, undefined);
}

/** Works out the fields of a group in turn, and has each written. */
export function forEachChild(
  scope: Scope,
  field: Field,
  holder: string,
  write: (child: Field, source: Source) => void,
): void {
  for (const child of childrenOf(field)) {
    const source = sourceOf(scope, child, holder);
    for (const assertion of child.assertions) emitAssertion(scope, child, assertion, undefined);
    if (child.stored) write(child, source);
  }
}
