import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { asText } from "../../expression/calls.js";
import { checkExpression } from "../../expression/check.js";
import type { Names } from "../../expression/names.js";
import { calls, ExpressionFault, parseExpression, quoteName } from "../../expression/syntax.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { assigned, demand, demandWhole } from "../../expression/typing.js";
import type { ValueType } from "../../expression/value-types.js";
import { suggestion } from "../../suggest.js";
import { allFields, childrenOf, type Field, isScalar } from "../field.js";
import type { Assertion, Assignment, Format, Group, RecordType, Rule, Slot } from "../format.js";
import { checkKeys, checkTable } from "../schema/checked.js";
import { ASSERTION_KEYS } from "../schema/field.js";
import { isMapping, mapping, placeOf, type SpecMapping } from "../spec-tree.js";
import { addDeclarations } from "./declarations.js";
import { dropsSign } from "./dropped-signs.js";
import { fieldValue, type Setting, typeOfField } from "./field-names.js";
import { withMinorUnits } from "./minor-units.js";
import { namesIn } from "./names.js";
import { assignmentsIn, changesOnWriting, withSources } from "./value-steps.js";

/** Where an expression stands, without what belongs to one expression alone. */
export type RuleSetting = Pick<Setting, "format" | "diagnostics" | "record" | "visible" | "verified"> & {
  current?: () => Expression;
  /** Whether the result goes into a whole number. */
  whole?: boolean;
  /** Changes what the names mean. */
  rename?: (names: Names) => Names;
};

/** Holds an expression to the type that its place wants, or throws an `ExpressionFault`. */
export type Fit = (expression: Expression) => Expression;

export const CONDITION: Fit = (expression) => demand(expression, "boolean", 0, "a condition");

/** The place of an index into an expression, if the spec has the expression letter for letter. */
function within(place: SourcePlace, source: string, at: number): SourcePlace {
  const start = [place.index, place.index + 1].find((index) =>
    place.source.text.startsWith(source.slice(0, at + 1), index),
  );
  return start === undefined ? place : { ...place, index: start + at };
}

/** Parses and checks an expression. Only a rule that `mayWait` can speak of records that follow its own. */
export function bindRule(
  source: string | undefined,
  place: SourcePlace,
  setting: RuleSetting,
  fit: Fit,
  mayWait = false,
): Rule | undefined {
  if (source === undefined) return undefined;
  const waits = new Set<Group>();
  try {
    const syntax = parseExpression(source, setting.diagnostics.limits.expressionDepth);
    setting.format.usesContent ||= calls(syntax, "fileContent");
    const current = /\bvalue\b/.test(source) ? setting.current?.() : undefined;
    const names = namesIn({ ...setting, place, current, waits, inTotal: false });
    const renamed = setting.rename?.(names) ?? names;
    const counted = withMinorUnits(syntax, setting.whole === true, setting.format, renamed);
    const expression = fit(checkExpression(counted, renamed));
    if (waits.size > (mayWait ? 1 : 0)) {
      const message = mayWait
        ? `totals of later records must all belong to one group, and these cover ${[...waits].map(({ key }) => `"${key}"`).join(" and ")}`
        : "this needs records that have not come yet; index() and running() go up to this one";
      throw new ExpressionFault(0, "CONFLICT", message);
    }
    const written = (place.wording?.expression ?? source).trim().replace(/\s*\n\s*/g, " ");
    return { expression, source: written, place, waitsFor: [...waits][0], mayWait };
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error;
    return setting.diagnostics.error(within(place, source, error.at), error.code, error.message);
  }
}

function bindAssertions(holder: SpecMapping, setting: RuleSetting): Assertion[] {
  const given = holder.assert;
  return (Array.isArray(given) ? (given as unknown[]) : given === undefined ? [] : [given]).flatMap((item, index) => {
    const place = Array.isArray(given) ? placeOf(given, index) : placeOf(holder, "assert");
    const keys = checkKeys(
      ASSERTION_KEYS,
      isMapping(item) ? item : mapping([["that", item]], place),
      place,
      setting.diagnostics,
    );
    if (keys.that === undefined) keys.refuse(undefined, "MISSING_KEY", "an assertion needs `that`");
    const rule = bindRule(keys.that, keys.at("that"), setting, CONDITION, true);
    const only = keys.only && (keys.only === "reading" ? "read" : "write");
    const { message, severity = "error", control = false } = keys;
    if (rule && control && !(rule.expression.op === "operator" && rule.expression.operator === "=="))
      keys.refuse("control", "CONFLICT", "`control` needs a condition of the form `stated == computed`");
    return rule ? [{ ...rule, message, severity, control, only }] : [];
  });
}

function isWhole({ kind, scale, varies }: ValueType): boolean {
  return kind === "number" && scale === 0 && !varies;
}

function holdsWholeNumbers({ content }: Field): boolean {
  return "style" in content && !content.varying && (content.style.scale ?? 1) <= 0;
}

function bindAssignments(node: SpecMapping | undefined, setting: RuleSetting): Assignment[] {
  const variables = setting.format.slots.filter(({ kind }) => kind === "variable");
  return checkTable(node, setting.diagnostics).flatMap(([name, source]) => {
    const slot = variables.find((variable) => variable.name === name);
    if (!slot)
      setting.diagnostics.error(
        placeOf(node!, name, "key"),
        "UNKNOWN_NAME",
        `no variable "${name}"${suggestion(
          name,
          variables.map((each) => each.name),
        )}`,
      );
    const rule =
      slot &&
      bindRule(source, placeOf(node!, name), { ...setting, whole: isWhole(slot.type) }, (value) =>
        assigned(value, slot.type.kind, slot.type.varies ? undefined : slot.type.scale, `"${name}"`),
      );
    return slot && rule ? [{ ...rule, slot }] : [];
  });
}

/** Whether a pair of rules says in so many words that a value is changed: rounded, cased, or tidied alike both ways. */
function asksForChange(read: Rule, write: Rule): boolean {
  const isShorthand = write.place.wording?.expression !== undefined;
  const isTidying = read.source === "value" || (read.source === write.source && read.expression.type.kind === "text");
  return isShorthand || isTidying || /\b(round|upper|lower|capitalize)\(/.test(`${read.source} ${write.source}`);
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

/** `later` are the fields after it in its group that its `read` can name. */
function bindField(field: Field, setting: RuleSetting, later: Field[] = []): void {
  const { spec, content, repeat } = field;
  const { visible } = setting;
  const fits: Fit = (value) => {
    if (!isScalar(content)) return value;
    const isNumber = "style" in content;
    const scale =
      isNumber && !content.varying && content.style.scale !== undefined ? Math.max(content.style.scale, 0) : undefined;
    return assigned(value, isNumber ? "number" : content.kind, scale, `"${field.name}"`);
  };
  const own = { ...setting, current: () => fieldValue([field], 0) };
  const changing = {
    ...setting,
    current: (): Expression => ({
      op: "current",
      field,
      operands: [],
      type: { ...typeOfField(field, 0), nullable: false, values: undefined },
    }),
  };

  // `client: { supply: client }` means the parameter or the variable: a field cannot come from itself.
  const declared = [...setting.format.parameters, ...setting.format.slots.filter(({ kind }) => kind === "variable")];
  const hiding = (name: string | undefined, hidden: (each: Field) => boolean): RuleSetting =>
    declared.some((each) => each.name === name)
      ? { ...setting, visible: visible.map((fields) => fields.filter((each) => !hidden(each))) }
      : setting;
  const others = { ...hiding(field.name, (each) => each === field), whole: holdsWholeNumbers(field) };

  if ("style" in content && content.varying) {
    const name = spec.scaleFrom!;
    const isName = [...declared, ...visible.flat()].some((each) => each.name === name);
    const naming = hiding(name, (each) => each.name === name);
    field.places = bindRule(isName ? quoteName(name) : name, spec.at("scaleFrom"), naming, (value) =>
      demandWhole(value, 0, "`scaleFrom`"),
    );
  }

  field.when = bindRule(spec.when, spec.at("when"), setting, CONDITION);
  field.value = bindRule(spec.value, spec.at("value"), others, fits);
  field.equals = bindRule(
    spec.equals,
    spec.at("equals"),
    { ...others, verified: true },
    (value) => (fieldValue([field], 0), fits(value)),
    true,
  );
  // Writing fills digits with zeros, so a count can stand for its text.
  const takesCounts = "form" in content && content.form === "digits";
  const supplies: Fit = (value) => fits(takesCounts && isWhole(value.type) ? asText(value) : value);
  field.supply = bindRule(spec.supply, spec.at("supply"), others, supplies, true);
  field.read = bindRule(spec.read, spec.at("read"), { ...changing, visible: [...visible, later] }, fits);
  field.write = bindRule(spec.write, spec.at("write"), changing, fits);
  field.zeroFill = bindRule(spec.zeroFill, spec.at("zeroFill"), setting, (value) =>
    demandWhole(value, 0, "`zeroFill`"),
  );
  field.assertions = [...bindAssertions(spec.node, own), ...reversalOf(field, setting, later)];
  field.set = bindAssignments(spec.set, own);
  if (spec.set && visible.length > 1)
    spec.refuse("set", "UNSUPPORTED", "inside a group, put `set` on the record and name the field there");
  if (spec.absent === "omit" && spec.when === undefined)
    spec.refuse("absent", "MISSING_KEY", "`absent` needs a `when`");
  if (spec.unwanted && spec.when === undefined) spec.refuse("unwanted", "MISSING_KEY", "`unwanted` needs a `when`");
  if (spec.node.severity !== undefined && (spec.equals ?? spec.check) === undefined) {
    const message = "`severity` has no effect without an `equals` or a `check`; an `assert` takes one of its own";
    setting.diagnostics.warning(spec.at("severity"), "CONFLICT", message);
  }

  if (repeat && isMapping(spec.repeat) && spec.repeat.count !== undefined) {
    repeat.count = bindRule(String(spec.repeat.count), placeOf(spec.repeat, "count"), setting, (value) =>
      demandWhole(value, 0, "a count"),
    );
    const source = repeat.count?.expression;
    const [counter] = source?.op === "field" && source.path.length === 1 ? source.path : [];
    if (
      counter &&
      visible.at(-1)!.includes(counter) &&
      counter.stored &&
      counter.spec.equals === undefined &&
      !field.wrap
    )
      counter.counts ??= field;
  }
  const children = childrenOf(field);
  // In XML a sign may follow its amount. A field without rules of its own can be read ahead of its turn.
  const isAtHand = ({ stored, spec: own }: Field): boolean =>
    setting.format.layout.kind === "xml" &&
    stored &&
    (own.when ?? own.read ?? own.scaleFrom ?? own.fields ?? own.repeat) === undefined;
  children.forEach((child, at) =>
    bindField(
      child,
      { ...setting, visible: [...visible, children.slice(0, at)] },
      children.slice(at + 1).filter(isAtHand),
    ),
  );
}

/** The fields of the current record that an expression names. */
export function fieldsUsed(expression: Expression | undefined): Field[] {
  return (expression ? allNodes(expression) : []).flatMap((node) => (node.op === "field" ? node.path.slice(0, 1) : []));
}

function bindRecord(record: RecordType, format: Format, diagnostics: Diagnostics): void {
  const { spec, fields } = record;
  const outside = { format, diagnostics, record, visible: [] };
  const setting = { ...outside, visible: [fields] };
  record.when = bindRule(spec.when, spec.at("when"), outside, CONDITION);
  if (fieldsUsed(record.when?.expression).length > 0)
    spec.refuse("when", "CONFLICT", "a record is known by its own fields through `identifies`");
  for (const field of fields) bindField(field, setting);
  record.keepIf = bindRule(spec.keepIf, spec.at("keepIf"), setting, CONDITION);
  record.assertions = bindAssertions(spec.node, setting);
  record.setBefore = bindAssignments(spec.setBefore, setting);
  record.set = bindAssignments(spec.set, setting);
  // Such an amount would take the places of the record before.
  fields.forEach((outer, at) => {
    const later = [...fields.slice(at).flatMap(({ set }) => set), ...record.set].map(({ slot }) => slot);
    for (const { places, spec } of allFields([outer])) {
      const stale = (places ? allNodes(places.expression) : []).find(
        (node) => node.op === "slot" && later.includes(node.slot),
      );
      if (stale?.op === "slot")
        spec.refuse(
          "scaleFrom",
          "CONFLICT",
          `set "${stale.slot.name}" before this field, or name the field that gives the places`,
        );
    }
  });
}

/** Whether a derived field rests on fields that the caller cannot give. */
function restsOnHidden(field: Field, seen: Field[] = []): boolean {
  const used = fieldsUsed(field.value?.expression).filter((other) => !seen.includes(other));
  return used.some((other) => (other.stored ? other.hidden : restsOnHidden(other, [...seen, field]) && other.hidden));
}

/** A `value` that the caller gives goes into hidden fields, and need not be what those give back. */
function reassemblyOf(field: Field, setting: RuleSetting): Assertion[] {
  const { spec, value, supply, assertions } = field;
  const sources = [...withSources(setting.format, [value!.expression])];
  const parts = sources.flatMap(fieldsUsed).filter(({ hidden }) => hidden);
  const splits = parts.flatMap((part) => part.supply ?? part.equals ?? []);
  const isChecked = assertions.some(({ expression }) => fieldsUsed(expression).some((used) => parts.includes(used)));
  const isSplit = splits.some(({ expression }) => fieldsUsed(expression).includes(field));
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

/** Gives every expression of a format its meaning. */
export function bindRules(format: Format, diagnostics: Diagnostics): void {
  const { spec, records } = format;
  addDeclarations(format, diagnostics);
  for (const record of records) bindRecord(record, format, diagnostics);
  // A figure that the file states as a whole number is listed as the file has it.
  const bare = (source: string | undefined): string | undefined => source?.replace(/\s/g, "");
  const stated = records.flatMap(({ fields }) =>
    fields.filter(holdsWholeNumbers).map((field) => bare(field.spec.equals)),
  );
  format.controlList = checkTable(spec.controlList, diagnostics).flatMap(([label, source]) => {
    const rule = bindRule(
      source,
      placeOf(spec.controlList!, label),
      { format, diagnostics, record: undefined, visible: [], whole: stated.includes(bare(source)) },
      (value) => value,
    );
    return rule ? [{ label, expression: rule.expression }] : [];
  });
  for (const field of records.flatMap(({ fields }) => fields))
    field.given = field.referenced && !field.hidden && (restsOnHidden(field) || Boolean(field.value && field.supply));
  for (const record of records)
    for (const field of record.fields.filter(({ given }) => given))
      field.assertions.push(...reassemblyOf(field, { format, diagnostics, record, visible: [record.fields] }));
}
