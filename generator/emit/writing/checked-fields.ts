import { named } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Statement } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import { rewriteBlock } from "../../code/walk.js";
import { allNodes } from "../../expression/tree.js";
import { type Field, isNullable } from "../../model/field.js";
import type { RecordType, Step } from "../../model/format.js";
import { fieldsUsed } from "../../model/rules/bind-rules.js";
import { expressionsOf, placingRules } from "../../model/rules/step-order.js";
import { PUT_PARAMETERS } from "../conversions/conversion.js";
import { conversionOf } from "../conversions/index.js";
import type { Module } from "../module.js";
import { isSelfContained, sharedBody, wordsOfRule } from "../alike-fields.js";
import { Scope } from "../scope.js";
import { emitAssertion } from "../state/checks.js";
import { sourceOf } from "./sources.js";
import { putValue } from "./value.js";

// A field that no other rule needs is checked as it is put into its columns.

/** Stands for a field's width while its statements are made. */
const ANY_WIDTH = 0x7ffffff;

export function isOwnStep(step: Step, field: Field): boolean {
  return "field" in step && step.field === field;
}

/** Whether a step gives the same once all other steps of its record have run. */
function canWait(step: Step, steps: readonly Step[]): boolean {
  const assigned = steps.flatMap((each) => (each.kind === "assign" ? each.assignment.slot : []));
  const nodes = expressionsOf(step, "write").flatMap(allNodes);
  return (
    !step.late &&
    !step.afterLine &&
    step.kind !== "verify" &&
    nodes.every(
      (node) =>
        node.op !== "supplied" && node.op !== "external" && (node.op !== "slot" || !assigned.includes(node.slot)),
    )
  );
}

/** The fields of a record that have rules, all of which can wait until the field is written. */
export function selfCheckedFields(module: Module, { fields, steps }: RecordType): Field[] {
  const needed = new Set([
    ...steps.write.flatMap((step) =>
      expressionsOf(step, "write")
        .flatMap(fieldsUsed)
        .filter((field) => !isOwnStep(step, field)),
    ),
    ...placingRules(fields).flatMap(({ expression }) => fieldsUsed(expression)),
  ]);
  return fields.filter((field) => {
    const hasRules = field.assertions.length > 0 || (field.equals ?? field.supply) !== undefined;
    return (
      hasRules &&
      !field.readFromLine &&
      !needed.has(field) &&
      isSelfContained(module, field, true) &&
      steps.write.every((step) => !isOwnStep(step, field) || canWait(step, steps.write))
    );
  });
}

function bodyOf(module: Module, field: Field, nameless: Field): Statement[] | undefined {
  const { content, assertions, special, nullMarkers, nullFill } = field;
  const isPlain =
    content.kind === "text" && !("form" in content) && !content.check && !content.values && !isNullable(field);
  if (!isPlain || assertions.length === 0 || special.length + nullMarkers.length > 0 || nullFill) return undefined;
  const scope = new Scope(module, "write");
  const text = scope.bind(named("text"), conversionOf(module, nameless).take(named("value")));
  scope.locals.set(field, text).set(nameless, text);
  for (const assertion of assertions) emitAssertion(scope, nameless, assertion, undefined);
  if (content.truncate) return undefined;
  const placing = putValue(scope, nameless, { code: text, taken: true, nullable: false }, named("at"), ANY_WIDTH);
  return [
    ...scope.statements,
    ...rewriteBlock(placing, {
      code: (code) => (code.kind === "literal" && code.value === ANY_WIDTH ? named("width") : code),
    }),
  ];
}

/** Checks a field and writes it: by a function, if other fields are checked alike, or else by `write`. */
export function writeChecked(
  scope: Scope,
  field: Field,
  covered: boolean,
  write: (source: ReturnType<typeof sourceOf>) => void,
): void {
  const { module } = scope;
  const body = covered && sharedBody(module, field, "write", (each, nameless) => bodyOf(module, each, nameless));
  if (!body) {
    const source = sourceOf(scope, field, named("record"), field.assertions.length === 0);
    for (const assertion of field.assertions) emitAssertion(scope, field, assertion, undefined);
    return write(source);
  }
  const writer = module.define(
    wordsOfRule(field).map((each) => `write ${each}`),
    { parameters: PUT_PARAMETERS, returns: VOID, body },
  );
  const { code } = sourceOf(scope, { ...field, referenced: false }, named("record"));
  const width = "width" in field.extent ? field.extent.width : undefined;
  scope.emit(block`${writer.call({ at: scope.at(field.start), width, value: code, field: js`${field.path}` })};`);
}
