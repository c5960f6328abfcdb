import type { Diagnostics } from "../../diagnostics.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { dropsSign } from "./dropped-signs.js";
import { allFields, distance, type Field, isArray } from "../field.js";
import type { Assignment, Format, RecordType, Rule, Slot } from "../format.js";
import { positionsOf } from "../structure/scopes.js";
import { positionsIn } from "../structure/build-structure.js";

// On writing, a field's value goes through steps, and each use of it in an expression sees one of them:
//
//   given      as the caller gave it                 given(x)
//   taken      rounded, cased, with its check digit  rules that only writing runs: `supply`, `write`, `zeroFill`
//   read back  cut, trimmed and converted again      rules that hold both ways, as reading sees nothing else
//   filed      that, after a `write` without `read`  the terms of a total under `equals`
//
// A sign that `dropSign` drops is still there when the value is read back, as a mark beside it may depend on it. A rule
// that needs such a sign, or a given value, is not held against the file.

export function assignmentsIn(record: RecordType): Assignment[] {
  return [...record.setBefore, ...record.fields.flatMap(({ set }) => set), ...record.set];
}

/** The rules of a record whose results reading and writing must agree on. */
export function twoWayRules(record: RecordType): Rule[] {
  const ofField = (field: Field): Rule[] => [
    ...present(field.when, field.equals, field.places, field.repeat?.count),
    ...field.assertions,
  ];
  return [...present(record.when, record.keepIf), ...record.assertions, ...allFields(record.fields).flatMap(ofField)];
}

/** The expressions that give a slot its value. */
function sourcesOf({ records }: Format, slot: Slot): Expression[] {
  const assigned = slot.kind === "variable" ? records.flatMap(assignmentsIn).filter((each) => each.slot === slot) : [];
  return [
    ...(slot.follows ?? slot).feeds.flatMap(({ value, filter }) => present(value, filter)),
    ...assigned.map(({ expression }) => expression),
  ];
}

/** Some expressions, with those of every variable, total and derived field that they use. */
export function withSources(format: Format, expressions: Expression[]): Set<Expression> {
  const reached = new Set(expressions);
  for (const expression of reached) {
    for (const node of allNodes(expression)) {
      if (node.op === "slot") for (const source of sourcesOf(format, node.slot)) reached.add(source);
      const derived = node.op === "field" && node.path.at(-1)!.value;
      if (derived) reached.add(derived.expression);
    }
  }
  return reached;
}

/** Whether reading can work an expression out: it cannot if that needs a field that only a writer is given. */
export function isReadable(format: Format, expression: Expression): boolean {
  return [...withSources(format, [expression])]
    .flatMap(allNodes)
    .every((node) => node.op !== "field" || node.path.every(({ stored, value }) => stored || value));
}

/** Whether the steps after `given` can change a field's value. */
export function changesOnWriting(field: Field): boolean {
  const { content } = field;
  if (field.spec.write !== undefined || field.spec.unwanted === "drop") return true;
  if ("style" in content) return content.style.wrap === true;
  if ("masks" in content) return content.masks[0].truncate === true;
  if (content.kind !== "text" || content.values) return false;
  const { truncate, removeBlanks, removeLeadingZeros, transliterations, check } = content;
  const isTidied = content.case !== "keep" || content.trim === "collapse" || removeBlanks || removeLeadingZeros;
  return isTidied || truncate || transliterations.length > 0 || (check?.write ?? "verify") !== "verify";
}

/** Whether a node takes its value straight from the caller, and so need not wait for its field. */
export function isCallers(node: Expression): boolean {
  const field = node.op === "field" && node.view === "given" && node.path.length === 1 ? node.path[0]! : undefined;
  return field !== undefined && !isArray(field) && !(field.equals ?? field.supply ?? field.value ?? field.counts);
}

/** Whether an expression gives the same for an operand and for its negative. */
function ignoresSigns(node: Expression): boolean {
  const isNothing = (each: Expression): boolean => each.op === "literal" && /^(null|0(\.0+)?)$/.test(each.value);
  if (node.op === "operator") return /^[=!]=$/.test(node.operator) && node.operands.some(isNothing);
  return node.op === "absolute" || node.op === "size" || (node.op === "sum" && node.unsigned === true);
}

/** Uses of a given text for which reading takes the printed one, as it could not find the later fields otherwise. */
const READ_AS_PRINTED = new WeakSet<Expression>();

/** Lets reading decide from the printed text whether a field that may take no room is there. */
function readAsPrinted({ when, stored, start, end, path }: Field, diagnostics: Diagnostics): void {
  for (const node of when && stored && !distance(start, end) ? allNodes(when.expression) : []) {
    const field = node.op === "field" && node.view === "given" ? node.path.at(-1)! : undefined;
    if (!field?.stored || field.content.kind !== "text" || field.spec.unwanted === "drop") continue;
    READ_AS_PRINTED.add(node);
    const message = `reading decides whether "${path}" is there from "${field.path}" as it is printed, which may differ from what was given`;
    diagnostics.warning(when!.place, "CONFLICT", message);
  }
}

/** Whether a given value is put together from parts of the file, none of which gets its sign. */
function hasUnsignedParts(field: Field): boolean {
  const uses = (node: Expression): boolean => node.op === "field" && node.path.at(-1) === field;
  const seesSign = (node: Expression): boolean =>
    uses(node) || (node.op !== "absolute" && node.operands.some(seesSign));
  const nodes = field.given ? allNodes(field.value!.expression) : [];
  const parts = nodes.flatMap((node) => (node.op === "field" ? node.path.at(-1)! : []));
  const mayGiveSign = (node: Expression): boolean =>
    node.op === "operator" ? node.operator !== "+" : /^(if|slot|parameter|supplied|lookup)$/.test(node.op);
  return (
    parts.length > 0 &&
    !nodes.some(mayGiveSign) &&
    parts.every(({ supply }) => supply && allNodes(supply.expression).some(uses) && !seesSign(supply.expression))
  );
}

function lossIn(format: Format, node: Expression, seen: Set<unknown>, isUnsigned = false): string | undefined {
  const firstOf = (expressions: Expression[], unsigned: boolean): string | undefined =>
    expressions.reduce<string | undefined>((loss, each) => loss ?? lossIn(format, each, seen, unsigned), undefined);
  const field = node.op === "field" ? node.path.at(-1)! : undefined;
  if (field?.stored) {
    if (node.op === "field" && node.view === "given" && !READ_AS_PRINTED.has(node))
      return `"${field.path}" as it was given`;
    return dropsSign(field) && !isUnsigned ? `the sign of "${field.path}"` : undefined;
  }
  if (field && !isUnsigned && hasUnsignedParts(field)) return `the sign of "${field.path}"`;
  const subject = node.op === "slot" ? node.slot : field;
  if (!subject) return firstOf(node.operands, ignoresSigns(node) || (isUnsigned && node.op === "units"));
  if (seen.has(subject)) return undefined;
  seen.add(subject);
  return "feeds" in subject
    ? firstOf(sourcesOf(format, subject), isUnsigned && subject.kind === "last")
    : firstOf(present(subject.value?.expression), isUnsigned);
}

/** Whether reading gets from an expression what writing did, so that it can hold the file to it. */
export function isVerifiable(format: Format, expression: Expression): boolean {
  return isReadable(format, expression) && lossIn(format, expression, new Set()) === undefined;
}

/** Whether a rule of `read` or `write` needs nothing but its own value and constants. */
export function standsAlone({ expression }: Rule): boolean {
  return allNodes(expression).every(({ op }) => !/^(field|slot|external|supplied)$/.test(op));
}

const SHIFTING = ["concat", "substring", "addDays", "addMonths", "addSeconds"];

/** The operands of which an expression gives one, as it is or tidied. */
function passedOn(node: Expression): Expression[] {
  if (node.op === "call") return /^(trim|upper|lower)$/.test(node.builtIn.name) ? node.operands.slice(0, 1) : [];
  if (node.op !== "if") return node.op === "coalesce" ? node.operands : [];
  const [condition, ...branches] = node.operands;
  // A choice that keeps some values as they are, going by the value, is how a prefix is added just once.
  const mayTidy =
    branches.some(({ op }) => op === "current") && allNodes(condition!).some(({ op }) => op === "current");
  return mayTidy ? [] : branches;
}

function givesValue(node: Expression): boolean {
  return node.op === "current" || passedOn(node).some(givesValue);
}

/** Whether a `replace` puts in what it looks for. */
function replacesAgain({ operands: [, sought, put] }: Expression): boolean {
  return (
    sought?.op === "literal" && put?.op === "literal" && put.value !== sought.value && put.value.includes(sought.value)
  );
}

/** Whether an expression changes the field's value again each time that it is applied, unlike one that tidies it. */
function shifts(node: Expression): boolean {
  const isStep =
    node.op === "call"
      ? (SHIFTING.includes(node.builtIn.name) && node.operands.length > 1) ||
        (node.builtIn.name === "replace" && replacesAgain(node))
      : node.op === "operator"
        ? node.type.kind === "text" || node.operands.length === 1
        : node.op === "lookup";
  return isStep ? node.operands.some((each) => givesValue(each) || shifts(each)) : passedOn(node).some(shifts);
}

function computes(rule: Rule | undefined): boolean {
  if (rule && shifts(rule.expression)) return true;
  return (rule ? allNodes(rule.expression) : []).some(
    (node) =>
      node.op === "operator" && node.type.kind === "number" && allNodes(node).some(({ op }) => op === "current"),
  );
}

/** Warns of what keeps a file from being read as it was written, or from being written as it was read. */
function warnOfOneWayRules(format: Format, record: RecordType, diagnostics: Diagnostics): void {
  const warn = ({ place }: Rule, message: string): void => diagnostics.warning(place, "CONFLICT", message);
  const fields = allFields(record.fields);
  for (const rule of twoWayRules(record).filter((each) => !("only" in each) || each.only !== "write")) {
    const loss = isReadable(format, rule.expression) ? lossIn(format, rule.expression, new Set()) : undefined;
    const owner = fields.find(({ when, stored }) => when === rule && stored);
    if (owner && !distance(owner.start, owner.end) && !isVerifiable(format, rule.expression))
      warn(
        rule,
        `the file cannot be read: whether "${owner.path}" is there depends on ${loss ?? "a value that only writing has"}`,
      );
    else if (loss) warn(rule, `this needs ${loss}, which is not in the file, so reading does not verify it`);
  }
  const heads = positionsOf(format, [record]).find(
    ({ parent, repeats }) =>
      parent?.repeats && !repeats && parent.parts.length > 1 && positionsIn(parent)[0]!.records.includes(record),
  );
  if (record.keepIf && heads && !record.dropped)
    warn(
      record.keepIf,
      `the records after a dropped "${record.name}" would pass for those of the one before; \`keepIf: not dropped(${record.name})\` drops them too`,
    );
  for (const { read, write, path } of fields) {
    if (computes(read) && !write) warn(read!, `"${path}" is not written back as it was read; \`write\` can undo this`);
    if (computes(write) && !read) warn(write!, `"${path}" is not read back as it was given; \`read\` can undo this`);
  }
}

/** Says for each use of a field which of its values it sees on writing. */
export function assignViews(format: Format, diagnostics: Diagnostics): void {
  const { records, slots, controlList } = format;
  const twoWay = withSources(
    format,
    [...records.flatMap(twoWayRules), ...controlList].map(({ expression }) => expression),
  );
  const rules = records.flatMap((record) => [
    ...assignmentsIn(record),
    ...allFields(record.fields).flatMap(({ supply, write, zeroFill, value }) =>
      present(supply, write, zeroFill, value),
    ),
  ]);
  const fed = slots.flatMap(({ feeds }) => feeds.flatMap(({ value }) => present(value)));
  for (const expression of [...rules.map((rule) => rule.expression), ...fed]) {
    for (const node of allNodes(expression)) if (node.op === "field" && !twoWay.has(expression)) node.view ??= "taken";
  }
  for (const field of format.layout.kind === "xml" ? [] : records.flatMap(({ fields }) => allFields(fields)))
    readAsPrinted(field, diagnostics);
  // What reading could not verify, writing does not replace: a record that was read keeps its D beside its amount.
  for (const field of format.layout.kind === "xml" ? [] : records.flatMap(({ fields }) => fields))
    if (field.equals && lossIn(format, field.equals.expression, new Set())) field.severity = "warning";
  if (!format.unreadable) for (const record of records) warnOfOneWayRules(format, record, diagnostics);
}
