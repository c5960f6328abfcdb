import { picked, pickOf, summed } from "../../expression/calls.js";
import { checkExpression } from "../../expression/check.js";
import type { Names } from "../../expression/names.js";
import { type Call, ExpressionFault, type Syntax } from "../../expression/syntax.js";
import { allNodes, type Expression, literal } from "../../expression/tree.js";
import { demand, mismatch, unify } from "../../expression/typing.js";
import { COUNT, type ValueType, valueType } from "../../expression/value-types.js";
import { allFields, childrenOf, isArray } from "../field.js";
import type { Format, Group, RecordType, Slot } from "../format.js";
import { recordsNamed } from "../structure/build-structure.js";
import {
  groupReachingBack,
  groupsForgetting,
  groupsHolding,
  isFollowed,
  positionsOf,
  type Reach,
  rootOf,
} from "../structure/scopes.js";
import { byPlace, reachesOf } from "./total-scopes.js";
import { namesWithin, typeTotalled } from "./total-subjects.js";
import { dropsSign, withoutDroppedSigns } from "./dropped-signs.js";
import { fieldOf, type Setting } from "./field-names.js";

// Totals, counts and fields of earlier records. Each becomes a slot that records feed as they go by.

const COUNTS = ["count", "lines", "index"];
/** These go up to the current record, and so belong to a group that can hold several. */
const RUNNING = ["index", "running", "previous", "unique"];
const LOOKING_BACK = ["previous", "unique"];

/** Slots by what they hold, so that a total which several rules name is kept once. */
const SLOTS = new WeakMap<Format, Map<string, Slot>>();

function slotFor(format: Format, identity: unknown[], make: () => Slot): Expression & { op: "slot" } {
  const key = JSON.stringify(identity, (name, value: unknown) => (name === "at" ? undefined : value));
  const slots = SLOTS.get(format) ?? new Map<string, Slot>();
  SLOTS.set(format, slots);
  let slot = slots.get(key);
  if (!slot) {
    slots.set(key, (slot = make()));
    format.slots.push(slot);
  }
  return { op: "slot", slot, operands: [], type: slot.type };
}

/** A field of the latest record of a type or kind within its group; null before there is one. */
export function latest(
  head: string,
  records: RecordType[],
  path: string[],
  at: number,
  { format, record: asking, diagnostics, place }: Setting,
  asGiven = false,
): Expression {
  const [scope] = groupsHolding(format, records);
  // An account without batches must not take the last batch of the account before it.
  const forgetting = asking ? groupsForgetting(format, records, asking) : [];
  const doubtful = asking && groupReachingBack(format, records, asking);
  if (doubtful) {
    const message = `where one of the ${doubtful.key} has no "${head}", this takes that of an earlier one; give the "${head}" outside them a record type of its own`;
    diagnostics.warning(place, "CONFLICT", message);
  }
  const otherScopes = forgetting.filter((group) => group.parent && group !== scope);
  return slotFor(format, ["last", head, path, otherScopes.map(({ key }) => key), asGiven], () => {
    const having = records.filter((record) => record.fields.some(({ name }) => name === path[0]));
    const { type, operands } = unify(
      (having.length > 0 ? having : records).map((record) => fieldOf(record, path, at, asGiven)),
      at,
    );
    const feeds = records.map((record) => ({
      record,
      value: operands[having.indexOf(record)] ?? literal("null", "null"),
      filter: undefined,
    }));
    return {
      kind: "last",
      name: [head, ...path].join(" "),
      type: { ...type, nullable: true },
      scope: scope?.parent && scope,
      otherScopes,
      feeds,
    };
  });
}

/** `dropped(debtor)`: whether `keepIf` passed over the latest record of a type. */
function dropped({ operands: [subject, surplus], at }: Call, { format }: Setting): Expression {
  const record = format.records.find(({ name }) => subject?.kind === "name" && subject.path.join(".") === name);
  if (record?.spec.keepIf === undefined || surplus) mismatch(at, "dropped takes a record type that has a `keepIf`");
  return slotFor(format, ["dropped", record.name], () => {
    const initial = literal("boolean", "false");
    const name = `${record.name} dropped`;
    return (record.dropped = { kind: "dropped", name, type: initial.type, scope: undefined, feeds: [], initial });
  });
}

/** A repeated field gives a total the sum of its elements, and `min` the least of them. */
function reduced(value: Expression, { name, at }: Call): Expression {
  const which = pickOf(name);
  if (!value.type.list) return value;
  return which ? picked(which, value, name, at) : value.type.kind === "number" ? summed(value) : value;
}

/** Whether an operand is an amount that its expression passes on, and not a condition, a divisor or a test for null. */
function passesOn(value: Expression, at: number): boolean {
  if (value.op === "operator") return /^(\*|negate)$/.test(value.operator) || (value.operator === "%" && at === 0);
  if (value.op === "least" || value.op === "greatest") return true;
  return value.op === "if" ? at > 0 : at === 0 && ["round", "absolute", "units"].includes(value.op);
}

/** A null counts as zero in each term of a sum, so that a missing fee does not take its amount with it. */
function byTerms(value: Expression, refuse: (term: Expression) => void): Expression {
  if (value.op !== "operator" || !["+", "-"].includes(value.operator)) {
    const operands = value.operands.map((operand, at) => (passesOn(value, at) ? byTerms(operand, () => {}) : operand));
    return { ...value, operands };
  }
  if (value.operands.some(({ type }) => type.kind !== "number")) return value;
  const operands = value.operands.map((operand): Expression => {
    refuse(operand);
    const term = byTerms(operand, refuse);
    const type = { ...term.type, nullable: false, values: undefined };
    return term.type.nullable ? { op: "coalesce", operands: [term, literal("number", "0")], type } : term;
  });
  return { ...value, operands, type: { ...value.type, nullable: false } };
}

/** Words that tell a total with a condition from others: the text that it looks for, or the field that it tests. */
function wordsFor(where: Syntax): string {
  const sought = where.kind === "operator" && where.operator === "==" ? where.operands[1] : undefined;
  return sought?.kind === "string" && /^[a-z]{2,20}$/i.test(sought.text)
    ? `of ${sought.text}`
    : `by ${namesWithin(where)[0]?.at(-1) ?? "condition"}`;
}

const BY_KEY = "for a total of each value, put the records in a group with `groupBy`";

/** A total is added up as its records go by, so it cannot depend on the record that states it afterwards. */
function refuseOwnFields(parts: Syntax[], record: RecordType, feeders: RecordType[]): void {
  for (const part of parts) {
    const [head = "", field] = part.kind === "name" ? part.path : [];
    if (field !== undefined && recordsNamed(head, [record]).length > 0 && recordsNamed(head, feeders).length === 0)
      throw new ExpressionFault(part.at, "CONFLICT", `a total cannot depend on this "${record.name}"; ${BY_KEY}`);
    if ("operands" in part) refuseOwnFields(part.operands, record, feeders);
  }
}

function comparesWithItself(node: Expression): boolean {
  const [left, right] = node.operands;
  const isComparison = node.op === "operator" && node.type.kind === "boolean" && !/and|or/.test(node.operator);
  return isComparison && left?.op === "field" && right?.op === "field" && left.path.at(-1) === right.path.at(-1);
}

function kindOf({ name, operands }: Call): Slot["kind"] | undefined {
  if (name === "sum" || name === "running") return "sum";
  if (COUNTS.includes(name)) return name === "lines" ? name : "count";
  if (name === "previous") return "last";
  return name === "unique" ? name : operands.length === 1 ? pickOf(name) : undefined;
}

function typeOf(kind: Slot["kind"], values: Expression[], { name, at }: Call): ValueType {
  if (values.length === 0) return COUNT;
  const { type } = unify(values, at);
  if (kind === "unique") return valueType("boolean");
  if (kind === "sum") return valueType("number", { scale: type.scale, varies: type.varies && "freely" });
  const isOrdered = kind === "least" || kind === "greatest";
  if (type.kind === "null" || (isOrdered && type.kind === "boolean"))
    mismatch(at, `${name} cannot order booleans or null`);
  return { ...type, nullable: true };
}

/** Spells out the names that mean a field of the group in which a rule stands, as a total knows only whole records. */
function fromRecord(syntax: Syntax, setting: Setting, name: string): Syntax {
  if ("operands" in syntax)
    return { ...syntax, operands: syntax.operands.map((operand) => fromRecord(operand, setting, name)) };
  if (syntax.kind !== "name") return syntax;
  const [head, ...rest] = syntax.path;
  const { format, record, visible } = setting;
  const field = visible.flat().findLast((each) => each.name === head);
  if (!field || (rest.length > 0 && childrenOf(field).length === 0 && recordsNamed(head!, format.records).length > 0))
    return syntax;
  const groups = allFields(record!.fields).filter((outer) => allFields(childrenOf(outer)).includes(field));
  const repeat = groups.find(isArray);
  if (repeat) mismatch(syntax.at, `${name} goes over records, and "${head}" is of one element of "${repeat.path}"`);
  return { ...syntax, path: [...groups.map((group) => group.name), ...syntax.path] };
}

/** A value over records. Those of `RUNNING` go up to the current record; the others cover the whole of their group. */
export function total(call: Call, setting: Setting, namesIn: (inner: Setting) => Names): Expression | undefined {
  const { format, record, visible } = setting;
  const { name, at, where } = call;
  const [subject, surplus] = call.operands;
  const kind = kindOf(call);
  // A spec's own function hides one of these of the same name, unless that is a sum or a count.
  const isDeclared = kind !== "sum" && !COUNTS.includes(name) && format.functions.some((each) => each.name === name);
  if (name === "dropped" && !isDeclared) return dropped(call, setting);
  if (!kind || !subject || isDeclared) return undefined;
  const adds = !COUNTS.includes(name);
  const recordsOf = (head: string): RecordType[] =>
    head === "record" ? format.records : recordsNamed(head, format.records);
  const paths = namesWithin(subject).filter((path) =>
    adds ? path.length > 1 : path.length === 1 && subject.kind === "name",
  );
  const isOwn = (head: string): boolean =>
    visible.flat().some((field) => field.name === head && (field.repeat ?? field.separators) !== undefined);
  if (name === "count" && subject.kind === "name" && subject.path.length > 1 && !setting.inTotal) {
    // The elements of a repeat in all records of another type.
    const owners = visible.flat().some((field) => field.name === subject.path[0]) ? [] : recordsOf(subject.path[0]!);
    const each: Call = { ...call, where: undefined, per: undefined };
    if (owners.length > 0 && !(record && owners.includes(record)))
      return total({ ...call, name: "sum", operands: [each] }, setting, namesIn);
  }
  const named =
    paths.map(([first = ""]) => first).find((first) => !isOwn(first) && recordsOf(first).length > 0) ??
    paths[0]?.[0] ??
    "";
  const head = isOwn(named) || setting.inTotal ? named : typeTotalled(named, call, RUNNING.includes(name), setting);
  const others = isOwn(head) ? [] : recordsOf(head);
  const looksBack = LOOKING_BACK.includes(name);
  const feeders = others.length === 0 && (looksBack || name === "running") && record ? [record] : others;
  const counted =
    feeders.length > 0 || adds ? undefined : format.structure?.groups.find(({ key, parent }) => key === head && parent);
  if (feeders.length === 0 && !counted) {
    return name === "sum" || name === "count" || pickOf(name)
      ? undefined
      : mismatch(at, `${name} needs ${adds ? "a field of a record type" : "a record type or a group"}`);
  }
  if (surplus) mismatch(surplus.at, `${name} takes one argument; add \`where condition\` or \`per group\` after it`);
  // Inside a total, `max(item.parts)` is that of the one record's repeat.
  if (setting.inTotal && pickOf(name) && !where && feeders.includes(record!)) return undefined;
  if (setting.inTotal)
    mismatch(at, "a total cannot stand inside another; give it a field with `value`, and total that");
  if (name === "unique" && !(record && feeders.includes(record) && visible.length > 0))
    mismatch(at, "unique stands in a rule of the record whose value it tests");
  if (counted && (where || name === "lines"))
    mismatch(at, "groups can only be counted; count their headers to use a condition");

  const spansFiles = call.per === "run" && !format.structure?.groups.some(({ key }) => key === "run");
  if (spansFiles && name !== "unique") mismatch(at, "only unique can cover the files of a run");
  const own = (syntax: Syntax): Syntax =>
    record && feeders.includes(record) ? fromRecord(syntax, setting, name) : syntax;
  const whole = { ...call, operands: [adds ? own(subject) : subject], where: where && own(where) };
  const over = {
    kind,
    feeders,
    counted,
    spansFiles,
    words: adds
      ? (paths.find(([first]) => head !== named && first === head) ?? paths[0] ?? namesWithin(subject)[0] ?? [])
      : [head],
  };
  if (spansFiles) return totalIn({ scope: rootOf(format), places: [] }, whole, over, setting, namesIn);
  const reaches = reachesOf(call, counted ? [counted] : positionsOf(format, feeders), RUNNING.includes(name), setting);
  return byPlace(reaches, (reach) => totalIn(reach, whole, over, setting, namesIn), call);
}

/** What a total goes over. `words` name its subject. */
interface Over {
  kind: Slot["kind"];
  feeders: RecordType[];
  counted: Group | undefined;
  spansFiles: boolean;
  words: string[];
}

function totalIn(
  { scope, places }: Reach,
  call: Call,
  over: Over,
  setting: Setting,
  namesIn: (inner: Setting) => Names,
): Expression {
  const { format, record, visible } = setting;
  const { kind, feeders, counted, spansFiles } = over;
  const { name, where } = call;
  const subject = call.operands[0]!;
  const isAhead = record !== undefined && isFollowed(format, record, scope, feeders, counted, places);
  const awaited = isAhead && !RUNNING.includes(name);
  if (awaited) setting.waits.add(scope);
  if (record && !feeders.includes(record) && (!isAhead || positionsOf(format, [record]).some(({ repeats }) => repeats)))
    refuseOwnFields([subject, ...(where ? [where] : [])], record, feeders);
  // In `sum(credit.amount - debit.amount)` the second term would be the latest debit, once for each credit.
  const refuseOtherRecords = (term: Expression): void => {
    const others = term.op === "slot" && term.slot.kind === "last" ? term.slot.feeds.map((feed) => feed.record) : [];
    if (positionsOf(format, others).some(({ repeats }) => repeats))
      mismatch(subject.at, `${name} goes over one type or kind of record; total "${others[0]!.name}" by itself`);
  };
  const named = [subject, ...(where ? [where] : [])].flatMap(namesWithin).flat();
  const isAsFiled =
    setting.verified === true &&
    !LOOKING_BACK.includes(name) &&
    feeders.some(({ fields }) =>
      allFields(fields).some(
        (field) => (dropsSign(field) || field.spec.write !== undefined) && named.includes(field.name),
      ),
    );
  const identity = [kind, subject, where, spansFiles || scope.key, isAsFiled, feeders.map((each) => each.name)];
  const node = slotFor(format, identity, () => {
    const feeds = feeders.map((feeder) => {
      const names = namesIn({
        ...setting,
        record: feeder,
        visible: [feeder.fields],
        current: undefined,
        inTotal: true,
      });
      const check = (syntax: Syntax): Expression => {
        const checked = reduced(checkExpression(syntax, names), call);
        return isAsFiled ? withoutDroppedSigns(checked, syntax.at) : checked;
      };
      const term = COUNTS.includes(name) ? undefined : check(subject);
      const value =
        term && kind === "sum" ? byTerms(demand(term, "number", subject.at, name), refuseOtherRecords) : term;
      const filter = where && demand(check(where), "boolean", where.at, "`where`");
      if (filter && allNodes(filter).some(comparesWithItself))
        throw new ExpressionFault(
          where.at,
          "CONFLICT",
          `this compares a field of "${feeder.name}" with itself; ${BY_KEY}`,
        );
      return { record: feeder, value, filter };
    });
    const type = typeOf(
      kind,
      feeds.flatMap(({ value }) => value ?? []),
      call,
    );
    const condition = where ? [wordsFor(where)] : [];
    const words = [spansFiles ? "run" : scope.key, ...over.words, kind, ...condition];
    return {
      kind,
      name: words.join(" "),
      type,
      scope: scope.parent && scope,
      feeds,
      ...(spansFiles && { spansFiles }),
      ...(counted && { counts: counted }),
    };
  });
  const { slot } = node;
  // The record's own `when` is asked before it begins, so the latest value is still the previous one.
  if (name !== "previous" || !record || !feeders.includes(record) || visible.length === 0) return { ...node, awaited };
  return slotFor(format, ["previous", format.slots.indexOf(slot)], () => ({
    ...slot,
    kind: "previous",
    name: `${slot.name} but one`,
    feeds: [],
    follows: slot,
  }));
}
