import { columnOf, type Field } from "../model/field.js";
import { lookAlike } from "../model/fit.js";
import type { RecordType } from "../model/format.js";
import { data, guarded, quote } from "./code.js";
import { emitCondition } from "./expressions.js";
import type { Scope } from "./scope.js";
import { placesIn } from "./structure.js";
import { conversionOf } from "./types/index.js";

// Tells record types apart: by their identifiers, then by their conditions, then by their place in the structure.

interface Key {
  column: number;
  width: number;
  /** Code that gives the text there. */
  code: string;
  texts: string[];
  trimsNuls?: boolean;
}

function keyOf({ format, module }: Scope, field: Field): Key {
  const { extent, align, pad, content } = field;
  const column = field.inner.column ?? columnOf(field.start)!;
  if (format.layout.kind !== "fixed")
    return {
      column,
      width: 1,
      code: `cells.identifier(row, ${column})`,
      texts: field.identifies!.map((text) => text.trim()),
    };
  const at = column + format.framing.skipBefore;
  const width = extent.kind === "width" ? extent.width : Math.max(...field.identifies!.map(format.measure));
  if (content.kind === "integer") {
    const { read } = conversionOf(module, { ...field, path: "", content: { ...content, values: undefined } });
    const code = `numberAt(row, ${at}, ${width}, (from, to) => ${read({ row: "row", from: "from", to: "to" })})`;
    return { column, width, code, texts: field.identifies! };
  }
  const fill = (text: string): string => pad.repeat(Math.max(width - format.measure(text), 0));
  const texts = field.identifies!.map((text) =>
    (align === "left" ? text + fill(text) : fill(text) + text).replace(/ +$/, ""),
  );
  const code = `identifierAt(row, ${at}, ${width})`;
  const endsInNuls =
    content.kind === "text" && content.trimChars.includes("\0") && !texts.some((text) => text.endsWith("\0"));
  return { column, width, code: endsInNuls ? `${code}.replace(/[ \\0]+$/, "")` : code, texts, trimsNuls: endsInNuls };
}

/** The column after the last that identifies any record. */
export function identifiersEnd(scope: Scope): number {
  const keys = scope.format.records.flatMap(({ identifiers }) => identifiers.map((field) => keyOf(scope, field)));
  return Math.max(0, ...keys.map(({ column, width }) => column + width + scope.format.framing.skipBefore));
}

/** Statements that end in a `return` where a type is found, and whether one always is. */
type Choice = [statements: string[], isComplete: boolean];

function byPlace(scope: Scope, [usual, ...others]: RecordType[], action: (record: RecordType) => string): string[] {
  const places = placesIn(scope.format).map(([id, moves]) => {
    const records = moves.flatMap(({ to }) => to?.records ?? []);
    return { id, record: records.find((record) => record === usual || others.includes(record)) };
  });
  const exceptions = others.flatMap((other) => {
    const tests = places.filter(({ record }) => record === other).map(({ id }) => `state.after === ${quote(id)}`);
    return tests.length > 0 ? guarded([tests.join(" || ")], [`return ${action(other)};`]) : [];
  });
  return [...exceptions, `return ${action(usual!)};`];
}

function byCondition(scope: Scope, records: RecordType[], action: (record: RecordType) => string): Choice {
  const sources = [...new Set(records.flatMap(({ when }) => when?.source ?? []))];
  const conditional = sources.flatMap((source) => {
    const alike = records.filter(({ when }) => when?.source === source);
    return guarded([emitCondition(scope, alike[0]!.when!.expression)], byPlace(scope, alike, action));
  });
  const others = records.filter(({ when }) => !when);
  return [[...conditional, ...(others.length > 0 ? byPlace(scope, others, action) : [])], others.length > 0];
}

function byIdentifier(
  scope: Scope,
  records: RecordType[],
  decided: string[],
  choose: (records: RecordType[]) => Choice,
): Choice {
  const open = (record: RecordType): Key[] =>
    record.identifiers.map((field) => keyOf(scope, field)).filter(({ code }) => !decided.includes(code));
  // The longer of two identifiers that start alike says more, and one with NULs more than one that trims them.
  const [key] = records
    .flatMap(open)
    .sort(
      (a, b) => a.column - b.column || b.width - a.width || Number(a.trimsNuls ?? false) - Number(b.trimsNuls ?? false),
    );
  if (!key) return choose(records);

  const textsOf = (record: RecordType): string[] | undefined =>
    open(record).find(({ code }) => code === key.code)?.texts;
  const cases = new Map<string, { texts: string[]; candidates: RecordType[] }>();
  for (const text of new Set(records.flatMap((record) => textsOf(record) ?? []))) {
    const candidates = records.filter((record) => textsOf(record)?.includes(text));
    const identity = JSON.stringify(candidates.map(({ name }) => name));
    cases.set(identity, { texts: [...(cases.get(identity)?.texts ?? []), text], candidates });
  }
  const arms = [...cases.values()].flatMap(({ texts, candidates }) => {
    const [statements, isComplete] = byIdentifier(scope, candidates, [...decided, key.code], choose);
    return [...texts.map((text) => `case ${quote(text)}:`), ...statements, ...(isComplete ? [] : ["break;"])];
  });
  const [rest, isComplete] = byIdentifier(
    scope,
    records.filter((record) => !textsOf(record)),
    decided,
    choose,
  );
  return [[`switch (${key.code}) {`, ...arms, "}", ...rest], isComplete];
}

/** Refuses a record that is known by its identifier, and whose condition is false. */
function byFalseCondition(records: RecordType[]): Choice {
  if (records.length === 0) return [[], false];
  const cases = records.map(({ name, when }) => `${name} only when ${when!.source}`);
  return [[`return row.refuse(${data({ code: "RULE_FAILED", expected: cases.join(", and ") })});`], true];
}

/** Statements that return `action` of the row's record type, or `unknown`. */
export function dispatch(scope: Scope, action: (record: RecordType) => string, unknown: string): string[] {
  const records = scope.format.records.filter(({ spec }) => !spec.writeOnly);
  const [statements, isComplete] = byIdentifier(scope, records, [], (alike) => byCondition(scope, alike, action));
  if (isComplete) return statements;
  const isSure = (record: RecordType): boolean =>
    records.some((other) => !other.when && lookAlike({ ...record, when: undefined }, other));
  const conditional = records.filter((record) => record.when && record.identifiers.length > 0 && !isSure(record));
  return [...statements, ...byIdentifier(scope, conditional, [], byFalseCondition)[0], `return ${unknown};`];
}

/** What an unknown record is refused with. */
export function unknownRefusal({ format }: Scope): string {
  const marks = [...new Set(format.records.flatMap(({ identifiers }) => identifiers[0]?.identifies ?? []))];
  const known = `a known record type${marks.length > 0 ? ` (${marks.slice(0, 20).join(", ")}${marks.length > 20 ? ", …" : ""})` : ""}`;
  return `refuseUnknown(row, ${format.structure ? `"a known record: " + expectedAfter(state.after)` : quote(known)})`;
}
