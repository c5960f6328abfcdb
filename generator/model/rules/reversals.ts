import type { Diagnostics } from "../../diagnostics.js";
import type { Names } from "../../expression/names.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { childrenOf, type Field, isScalar } from "../field.js";
import type { Assertion, Format, RecordType, Rule, Slot } from "../format.js";
import { bindRule, CONDITION, fieldsAtHand, fieldsUsed, type RuleSetting } from "./bind-rules.js";
import { dropsSign } from "./dropped-signs.js";
import { fieldValue } from "./field-names.js";
import { assignmentsIn, changesOnWriting, withSources } from "./value-steps.js";

// Where a spec has one rule for writing and another for reading, writing warns of a value that would not come back.

function isChange(node: Expression): boolean {
  return node.op === "round" || (node.op === "call" && ["upper", "lower", "capitalize"].includes(node.builtIn.name));
}

/** Whether a pair of rules says in so many words that a value is changed: rounded, cased, or tidied alike both ways. */
function asksForChange(read: Rule, write: Rule): boolean {
  const isShorthand = write.place.wording?.expression !== undefined;
  const isTidying =
    read.expression.op === "current" || (read.source === write.source && read.expression.type.kind === "text");
  return isShorthand || isTidying || [read, write].flatMap(({ expression }) => allNodes(expression)).some(isChange);
}

/**
 * `read` need not undo `write` for every value. Where it goes by other fields, as by a mark for debit, they may also
 * contradict the value that is written. Totals would then add one amount, and the file hold another.
 */
function reversalOf(field: Field, setting: RuleSetting, later: Field[]): Assertion[] {
  const { spec, read, write } = field;
  if (!read || !write || field.hidden || field.repeat || field.separators) return [];
  const nodes = [read, write].flatMap(({ expression }) => allNodes(expression));
  const isOutside = (node: Expression): boolean =>
    node.op === "field"
      ? later.includes(node.path[0]!)
      : node.op === "slot"
        ? node.slot.kind !== "last" && node.slot.kind !== "variable"
        : node.op === "supplied" || node.op === "external";
  const goesByOthers = nodes.some(({ op }) => op === "field" || op === "slot" || op === "parameter");
  if (nodes.some(isOutside) || (!goesByOthers && (spec.round || asksForChange(read, write)))) return [];
  const given = { ...setting, current: () => ({ ...fieldValue([field], 0), view: "taken" as const }) };
  const written = bindRule(spec.write, write.place, given, (value) => value)?.expression;
  const { kind } = read.expression.type;
  if (written?.type.kind !== kind || kind === "null") return [];
  // `value` is what was written, and inside a group a field has no name for itself. No field is named `$type`.
  const rename = (names: Names): Names => ({
    ...names,
    resolve: (path, ...rest) => (path[0] === "$type" ? given.current() : names.resolve(path, ...rest)),
  });
  const that =
    kind === "number"
      ? `coalesce((${spec.read}) - $type, 0) == 0`
      : kind === "text"
        ? `blank($type) or blank(${spec.read}) or trim(${spec.read}) == trim($type)`
        : `blank($type) or blank(${spec.read}) or (${spec.read}) == $type`;
  const rule = bindRule(that, read.place, { ...setting, current: () => written, rename }, CONDITION);
  const message = `a value that is read back the same by ${read.source}`;
  return rule ? [{ ...rule, message, severity: "warning", only: "write" }] : [];
}

/** A `value` that the caller gives goes into hidden fields, and need not be what those give back. */
function reassemblyOf(field: Field, setting: RuleSetting): Assertion[] {
  const { spec, value, supply, assertions } = field;
  const sources = [...withSources(setting.format, [value!.expression])];
  const parts = sources.flatMap(fieldsUsed).filter(({ hidden }) => hidden);
  const splits = parts.flatMap((part) => part.supply ?? part.equals ?? []);
  const isChecked = assertions.some(({ expression }) => fieldsUsed(expression).some((used) => parts.includes(used)));
  // Parts that other fields fill need not agree with it either.
  const isSplit =
    splits.some(({ expression }) => fieldsUsed(expression).includes(field)) ||
    (splits.length === 0 && parts.length > 0 && parts.every(({ overlap }) => overlap));
  if (supply || isChecked || !isSplit || !isScalar(field.content) || !isCheckable([value!, ...splits], setting.record!))
    return [];
  const isCut = (part: Field): boolean =>
    dropsSign(part) || part.spec.round !== undefined || (changesOnWriting(part) && !part.read);
  if (parts.some(isCut) || splits.some((split) => split.waitsFor || asksForChange(value!, split))) return [];
  const that =
    value!.expression.type.kind === "text" ? `trim(${spec.value}) == trim(value)` : `(${spec.value}) == value`;
  const own = { ...setting, current: () => fieldValue([field], 0) };
  const rule = bindRule(`blank(value) or blank(${spec.value}) or ${that}`, value!.place, own, CONDITION);
  const message = `a value that is read back the same by ${value!.source}`;
  return rule ? [{ ...rule, message, severity: "warning", only: "write" }] : [];
}

/** Whether writing can work rules out a second time, with the same result. */
function isCheckable(rules: Rule[], record: RecordType): boolean {
  const isSteady = (slot: Slot): boolean =>
    slot.kind === "last" || (slot.kind === "variable" && !assignmentsIn(record).some((each) => each.slot === slot));
  return rules
    .flatMap(({ expression }) => allNodes(expression))
    .every((node) => node.op !== "supplied" && node.op !== "external" && (node.op !== "slot" || isSteady(node.slot)));
}

function assertReversal(field: Field, setting: RuleSetting, later: Field[]): void {
  field.assertions.push(...reversalOf(field, setting, later), ...(field.given ? reassemblyOf(field, setting) : []));
  const children = childrenOf(field);
  children.forEach((child, at) => {
    const visible = [...setting.visible, children.slice(0, at)];
    assertReversal(child, { ...setting, visible }, fieldsAtHand(children.slice(at + 1), setting.format));
  });
}

export function assertReversals(format: Format, diagnostics: Diagnostics): void {
  for (const record of format.records)
    for (const field of record.fields)
      assertReversal(field, { format, diagnostics, record, visible: [record.fields] }, []);
}
