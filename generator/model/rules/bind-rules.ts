import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { asText } from "../../expression/calls.js";
import { checkExpression } from "../../expression/check.js";
import type { Names } from "../../expression/names.js";
import { calls, ExpressionFault, namesValue, parseExpression, quoteName } from "../../expression/syntax.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { assigned, demand, demandWhole } from "../../expression/typing.js";
import type { ValueType } from "../../expression/value-types.js";
import { suggestion } from "../../suggest.js";
import { allFields, childrenOf, type Field, isScalar } from "../field.js";
import type { Assertion, Assignment, Format, Group, RecordType, Rule } from "../format.js";
import { checkKeys, checkTable } from "../schema/checked.js";
import { ASSERTION_KEYS } from "../schema/field.js";
import { isMapping, mapping, placeOf, type SpecMapping } from "../spec-tree.js";
import { addDeclarations } from "./declarations.js";
import { fieldValue, type Setting, typeOfField } from "./field-names.js";
import { withMinorUnits } from "./minor-units.js";
import { namesIn } from "./names.js";
import { refuseEarlyPlaces } from "./total-scopes.js";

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
    const current = namesValue(syntax) ? setting.current?.() : undefined;
    const names = namesIn({ ...setting, place, current, waits, inTotal: false });
    const renamed = setting.rename?.(names) ?? names;
    const counted = withMinorUnits(syntax, setting.whole === true, setting.format, renamed, (message) =>
      setting.diagnostics.warning(place, "CONFLICT", message),
    );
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

/** In XML a sign may follow its amount. A field without rules of its own can be read ahead of its turn. */
export function fieldsAtHand(later: Field[], { layout }: Format): Field[] {
  return later.filter(
    ({ stored, spec }) =>
      layout.kind === "xml" &&
      stored &&
      (spec.when ?? spec.read ?? spec.scaleFrom ?? spec.fields ?? spec.repeat) === undefined,
  );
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
  field.assertions = bindAssertions(spec.node, own);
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
  children.forEach((child, at) =>
    bindField(
      child,
      { ...setting, visible: [...visible, children.slice(0, at)] },
      fieldsAtHand(children.slice(at + 1), setting.format),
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
  refuseEarlyPlaces(record);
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
  // Such a number is never written from anything, and gets its value from the fields under it.
  const isPart = ({ overlap, content, supply, equals, optional }: Field): boolean =>
    overlap !== undefined && "style" in content && !(supply ?? equals) && !optional;
  return used.some((other) =>
    other.stored ? other.hidden && !isPart(other) : restsOnHidden(other, [...seen, field]) && other.hidden,
  );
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
}
