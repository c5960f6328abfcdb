import { OTHER_RECORDS } from "../../../runtime/rules/needs.js";
import { capturedBy } from "../../code/captures.js";
import { calleeOf } from "../../code/effects.js";
import { significantWords } from "../../code/names.js";
import { foldCode } from "../../code/passes/fold-constants.js";
import { all, call, data, guarded, literal, not } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { BOOLEAN } from "../../code/types.js";
import { holds, isSame, sizeOf, withoutRepeats } from "../../code/walk.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { type Field, isNullable, isScalar, isValueNullable } from "../../model/field.js";
import { hasFractions } from "../../model/fields/fractions.js";
import type { Assertion, Group, Rule, Severity } from "../../model/format.js";
import { dropsSign, negatesOnReading } from "../../model/rules/dropped-signs.js";
import { Needs } from "../../model/rules/needs.js";
import { isVerifiable, standsAlone, withSources } from "../../model/rules/value-steps.js";
import { present } from "../../present.js";
import { checkConstant } from "../conversions/check.js";
import { conversionOf } from "../conversions/index.js";
import { readBack as asFiled } from "../expressions/field-operands.js";
import { closed, given, outward, ownProperty, reference } from "../expressions/operands.js";
import { ruleValue } from "../expressions/rule-values.js";
import type { Scope } from "../scope.js";
import { damageOf, waitingOf } from "./properties.js";
import { laterCall } from "./waiting.js";

// `equals` and `assert`, both ways. What a fault says stands in a constant, and is only put together if there is one.

/** Where a fault of a rule is reported on reading. */
export interface Spot {
  row: Code;
  column: Code;
}

/** The constant for a rule. It is named by the first words of what it expects, or else for its subject. */
function ruleConstant({ module }: Scope, expected: string, severity: Severity, isWorded: boolean): Code {
  const choices = [
    ...(isWorded ? significantWords(expected) : []),
    `${module.subject} rule`,
    `${module.subject} ${severity}`,
  ];
  return module.constant(choices, data({ [severity]: expected }), typeOf`Rule`);
}

/** On writing: what a rule needs besides its own field, if anything. `checkRecord` passes over it without that. */
function needsOf({ module, format }: Scope, rule: Rule): string | undefined {
  const needs = module.once(
    "rules",
    "needs",
    () => new Map(format.records.flatMap((each) => new Needs(format, each).ofChecks())),
  );
  return needs.get(rule)?.join(" ") || undefined;
}

/** Conditions under which no record was lost that a rule depends on. Its fault would only be an echo of that one. */
function intact({ module }: Scope, { expression }: Rule): Code[] {
  // A lost record makes no two others alike, unless it was a header between them or gave them a value.
  if (expression.op === "slot" && expression.slot.kind === "unique" && !expression.slot.scope?.parent) {
    const nodes = [...withSources(module.format, [expression])].flatMap(allNodes);
    if (nodes.every((node) => node === expression || node.op !== "slot")) return [];
  }
  const scopes = allNodes(expression).flatMap((node) => (node.op === "slot" ? [node.slot.scope] : []));
  if (scopes.includes(undefined)) return [js`row.input.damage === 0`];
  const isInside = ({ parent }: Group): boolean =>
    parent !== undefined && (scopes.includes(parent) || isInside(parent));
  return [...new Set(scopes as Group[])]
    .filter((group) => !isInside(group))
    .map((group) => {
      const body = block`return row.input.damage === ${damageOf(module, group)};`;
      return module
        .define(`${group.key} intact`, { parameters: signature`row: Row, state: State`, returns: BOOLEAN, body })
        .call();
    });
}

/** Emits a check of reading: now, or at the end of the group that it waits for. */
function emitCheck(
  scope: Scope,
  rule: Rule,
  words: string,
  guards: Code[],
  { row, column }: Spot,
  check: (spot: Code[]) => void,
): void {
  if (!isVerifiable(scope.format, rule.expression)) return;
  // The row has moved on by the time that a waiting check runs.
  const spans = rule.waitsFor ? [...scope.spans] : [];
  if (rule.waitsFor) scope.spans.clear();
  const [checking] = scope.capture(() => check(rule.waitsFor ? [js`row`, js`statedAt`] : [row, column]));
  for (const [field, span] of spans) scope.spans.set(field, span);
  const statements = guarded([...guards, ...intact(scope, rule)], checking);
  if (!rule.waitsFor) return scope.emit(statements);
  const later = laterCall(scope, `check ${words}`, signature`row: Row, statedAt: Place`, statements);
  scope.run(js`${waitingOf(scope.module, rule.waitsFor)}.check(${row}, ${column}, ${later})`);
}

/** Conditions that all hold if a field does not state a computed value, whole or in the part that the field keeps. */
function differencesFrom(scope: Scope, field: Field, stated: Code, computed: Code): Code[] | undefined {
  const { content } = field;
  if ("style" in content) {
    const varies = content.as === "string" && content.style.scale === undefined;
    return varies ? [js`${computed} === null || compareDecimals(${stated}, ${computed}) !== 0`] : undefined;
  }
  if ("zoned" in content && content.zoned) return [js`withoutZone(${stated}) !== ${computed}`];
  if (hasFractions(scope.format, content.kind) && !("masks" in content && content.masks[0].truncate))
    return [js`${computed} === null || evenTime(${stated}) !== evenTime(${computed})`];
  const { tidy, readBack } = conversionOf(scope.module, field);
  const asRead = closed(
    given(scope, [reference(computed, content.kind !== "text")], (code) => readBack(tidy(code!), scope.site)),
  );
  const check = "check" in content && content.check?.write === "append" ? content.check : undefined;
  const completed = check ? [js`${checkConstant(scope.module, check)}.complete(${asRead})`] : [];
  const values = withoutRepeats([computed, asRead, ...completed]);
  return values.length > 1 ? values.map((value) => js`${stated} !== ${value}`) : undefined;
}

/** The condition that a field does not state a computed value as its `write` leaves it, if it has such a rule. */
function differenceAsWritten(scope: Scope, field: Field, stated: Code, computed: Code): Code | undefined {
  const { content, write, read } = field;
  if (!write || !standsAlone(write) || (read && !standsAlone(read))) return undefined;
  const { tidy } = conversionOf(scope.module, field);
  const taken = given(scope, [reference(computed, content.kind !== "text")], (code) => tidy(code!));
  const varies = "style" in content && content.as === "string" && content.style.scale === undefined;
  const differs = given(scope, [asFiled(scope, field, taken, "filed")], (code) =>
    varies ? js`compareDecimals(${stated}, ${code}) !== 0` : js`${stated} !== ${code}`,
  );
  return closed(differs, literal(true));
}

/** Compares a field with its `equals`. Without a spot, the field is one that a caller gave in `holder`. */
export function emitVerification(
  scope: Scope,
  field: Field,
  rule: Rule,
  spot: Spot | undefined,
  holder: Code = js`record`,
): void {
  const stated = scope.locals.get(field)!;
  const guards = isNullable(field) ? [js`${stated} !== null`] : [];
  const compare = (at?: Code[]): void => {
    // What is compared with the file is the part that the field keeps.
    const unsigned = dropsSign(field) && !negatesOnReading(field);
    const value = ruleValue(scope, field, rule, field.content.kind !== "text", false, unsigned);
    const words = ruleConstant(scope, rule.source, field.severity, false);
    const isTraced =
      at &&
      scope.module.options.trace &&
      allNodes(rule.expression).some((node) => node.op === "slot" && node.slot.kind !== "last");
    const name = scope.fresh(`computed ${field.name}`);
    const further = present(
      differenceAsWritten(scope, field, stated, name),
      unsigned && !at ? js`String(${stated}) !== "-" + String(${name})` : undefined,
    );
    const plain = differencesFrom(scope, field, stated, name);
    const differences = further.length > 0 ? [...(plain ?? [js`${stated} !== ${name}`]), ...further] : plain;
    if (
      at &&
      !isTraced &&
      differences?.length === 2 &&
      isSame(differences[1]!, js`${stated} !== trimmedOf(${name}, "", " ")`)
    )
      return scope.run(js`verifyPadded(${at}, ${words}, ${field.path}, ${stated}, ${value})`);
    const computed = differences || isTraced || sizeOf([value]) > 4 ? scope.bind(name, value) : value;
    if (isTraced) scope.run(js`traceTotal(${at}, ${field.path}, ${stated}, ${computed})`);
    const needs = at ? undefined : needsOf(scope, rule);
    const verification = call(at ? "verify" : "verifyWritten", [
      ...(at ?? [scope.site]),
      words,
      literal(field.path),
      stated,
      computed,
      ...(needs ? [literal(needs)] : []),
    ]);
    scope.emit(guarded(differences ?? [], block`${verification};`));
  };
  if (spot) return emitCheck(scope, rule, field.name, guards, spot, compare);
  scope.emit(guarded([js`isGiven(${ownProperty(holder, field.name)})`, ...guards], scope.capture(compare)[0]));
}

/** On writing: tries a `value` rule that can fail, for a warning that reading would refuse the record. */
export function emitTrial(scope: Scope, field: Field): void {
  if (!field.tried) return;
  const { value, when } = field.tried;
  const code = ruleValue(scope, field, value, isValueNullable(field), true);
  const tried = when ? js`${scope.condition(when.expression)} ? ${code} : null` : code;
  scope.run(js`tryValue(out, ${field.path}, () => ${tried}, ${needsOf(scope, value)})`);
}

/** A longer condition gets a function, which reading and writing share. */
const MOST_NODES = 26;

function namedIfLong(scope: Scope, expression: Expression, words: string): Code {
  const test = foldCode(scope.condition(expression));
  if (holds([test], (node) => calleeOf(node) === "unitsOf")) return test;
  const site = signature`${scope.site}: ${scope.direction === "read" ? typeOf`Row` : typeOf`Output`}`;
  const used = capturedBy(block`${test};`, scope.variables);
  if (sizeOf([test]) <= MOST_NODES || !used || holds([test], (node) => node.kind === "name" && node.name === "record"))
    return test;
  // A listed value is compared as any other of its type, so that both directions give the same function.
  const parameters = used.map(({ name, type }) => ({ name, type: scope.widened.get(name) ?? type }));
  const shape = {
    parameters: [...site, ...signature`state: State`, ...parameters],
    returns: BOOLEAN,
    body: block`return ${test};`,
  };
  return scope.module
    .define(
      significantWords(words)
        .map((each) => `meets ${each}`)
        .concat(`meets ${scope.module.subject} rule`),
      shape,
    )
    .call();
}

export function emitAssertion(
  scope: Scope,
  field: Field | undefined,
  assertion: Assertion,
  spot: Spot | undefined,
): void {
  if ((assertion.only ?? scope.direction) !== scope.direction) return;
  const { expression, message, source, severity } = assertion;
  const value = field && isScalar(field.content) ? scope.locals.get(field) : undefined;
  const speaksOfNull = allNodes(expression).some(
    (node) => node.type.kind === "null" || node.op === "coalesce" || (node.op === "call" && node.builtIn.takesNull),
  );
  const guards = value && isNullable(field!) && !speaksOfNull ? [js`${value} !== null`] : [];
  const fault = [ruleConstant(scope, message ?? source, severity, message !== undefined), field?.path, value];
  const failed = (): Code => not(namedIfLong(scope, expression, message ?? scope.module.subject));
  const report = (at?: Code[]): Code => {
    const needs = at ? undefined : needsOf(scope, assertion);
    if (needs === OTHER_RECORDS && !assertion.control) return js`breachAcross(out, ${fault})`;
    const written = needs ? [...fault.map((each) => each ?? js`undefined`), needs] : fault;
    if (at && assertion.place.wording?.isFirm) return js`breachFirmly(${at}, ${fault})`;
    if (!assertion.control) return at ? js`breach(${at}, ${fault})` : js`breachWritten(out, ${written})`;
    const figures = expression.operands.map((each) => closed(outward(scope, scope.value(each), each.type)));
    const difference = [fault[0], field?.path ?? "", ...figures];
    return at ? js`verify(${at}, ${difference})` : js`verifyWritten(out, ${difference}, ${needs})`;
  };
  if (!spot) return scope.emit(block`if (${all([...guards, failed()])}) ${report()};`);
  emitCheck(scope, assertion, field?.name ?? scope.module.subject, guards, spot, (at) =>
    scope.emit(block`if (${failed()}) ${report(at)};`),
  );
}
