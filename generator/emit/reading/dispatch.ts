import { any, arm, guarded, named, switchOn } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Case, Code, Statement } from "../../code/tree.js";
import { identityOf } from "../../code/walk.js";
import { columnOf, type Field } from "../../model/field.js";
import { lookAlike } from "../../model/file/record-lengths.js";
import type { RecordType } from "../../model/format.js";
import { OWN_SPAN } from "../conversions/conversion.js";
import { conversionOf } from "../conversions/index.js";
import { isListed, listedValues } from "../conversions/value-lists.js";
import type { Module } from "../module.js";
import { isDue } from "../state/conditions.js";
import { placesIn } from "../state/structure.js";
import { carriedTypeChecks } from "./carried-values.js";
import { isLastCode, trailerAmong } from "./trailers.js";

// Tells record types apart: by their identifiers, then by their conditions, then by their place in the structure.

interface Key {
  column: number;
  width: number;
  /** Code that gives the text there. */
  code: Code;
  texts: string[];
  trimsNuls?: boolean;
}

const MOST_IN_LINE = 2;
const MOST_SPELLED_OUT = 3;
const LEAST_CHAINED = 6;

type Action = (record: RecordType) => Code;

function findKey(module: Module, field: Field): Key {
  const { format } = module;
  const { extent, align, pad, content } = field;
  const column = field.inner.column ?? columnOf(field.start)!;
  if (field.composite) {
    const cell = columnOf(field.composite.start)!;
    const code = js`componentsOf(row, cells, ${cell}).identifier(row, ${column})`;
    return { column: cell, width: 1, code, texts: field.identifies!.map((text) => text.trim()) };
  }
  if (format.layout.kind !== "fixed")
    return {
      column,
      width: 1,
      code: js`cells.identifier(row, ${column})`,
      texts: field.identifies!.map((text) => text.trim()),
    };
  const at = column + format.framing.skipBefore;
  const width = extent.kind === "width" ? extent.width : Math.max(...field.identifies!.map(format.measure));
  if (content.kind === "integer") {
    const { read } = conversionOf(module, { ...field, path: "", content: { ...content, values: undefined } });
    return {
      column,
      width,
      code: js`numberAt(row, ${at}, ${width}, (from, to) => ${read(OWN_SPAN)})`,
      texts: field.identifies!,
    };
  }
  const fill = (text: string): string => pad.repeat(Math.max(width - format.measure(text), 0));
  const texts = field.identifies!.map((text) =>
    (align === "left" ? text + fill(text) : fill(text) + text).replace(/ +$/, ""),
  );
  const code = js`identifierAt(row, ${at}, ${width})`;
  const trimsNuls =
    content.kind === "text" && content.trimChars.includes("\0") && !texts.some((text) => text.endsWith("\0"));
  return { column, width, code: trimsNuls ? js`${code}.replace(/[ \0]+$/, "")` : code, texts, trimsNuls };
}

/** How to read an identifying field. Fields that are read by the same code have the same `identity`. */
export function keyOf(module: Module, field: Field): Key & { identity: string; name: string } {
  return module.once(field, "key", () => {
    const key = findKey(module, field);
    return { ...key, identity: identityOf(key.code), name: `${field.name} mark` };
  });
}

/** The longer of two identifiers that start alike says more, and one with NULs more than one that trims them. */
export function byPrecedence(a: Key, b: Key): number {
  return a.column - b.column || b.width - a.width || Number(a.trimsNuls ?? false) - Number(b.trimsNuls ?? false);
}

/** The column after the last that identifies any record. */
export function identifiersEnd(module: Module): number {
  const { records, framing } = module.format;
  const keys = records.flatMap(({ identifiers }) => identifiers.map((field) => keyOf(module, field)));
  return Math.max(0, ...keys.map(({ column, width }) => column + width + framing.skipBefore));
}

/** Statements that end in a `return` where a type is found, and whether one always is. */
type Choice = [statements: Statement[], isComplete: boolean];

function byPlace({ format }: Module, [usual, ...others]: RecordType[], action: Action): Statement[] {
  const places = placesIn(format).map(([id, moves]) => {
    const records = moves.flatMap(({ to }) => to?.records ?? []);
    return { id, record: records.find((record) => record === usual || others.includes(record)) };
  });
  const exceptions = others.flatMap((other) => {
    const tests = places.filter(({ record }) => record === other).map(({ id }) => js`state.after === ${id}`);
    return tests.length > 0 ? block`if (${any(tests)}) return ${action(other)};` : [];
  });
  const alike = [usual!, ...others];
  const trailers = alike.flatMap((record) => {
    const before = placesIn(format).filter(([, moves]) => trailerAmong(format, moves, alike) === record);
    const tests = before.map(([id]) => js`state.after === ${id}`);
    return tests.length > 0 ? guarded([any(tests), isLastCode(format)], block`return ${action(record)};`) : [];
  });
  return block`${trailers}; ${exceptions}; return ${action(usual!)};`;
}

function byCondition(module: Module, records: RecordType[], action: Action): Choice {
  const sources = [...new Set(records.flatMap(({ when }) => when?.source ?? []))];
  const conditional = sources.flatMap((source) => {
    const alike = records.filter(({ when }) => when?.source === source);
    return guarded([isDue(module, alike[0]!, "read")], byPlace(module, alike, action));
  });
  const others = records.filter(({ when }) => !when);
  const rest = others.length > 0 ? byPlace(module, others, action) : [];
  return [[...carriedTypeChecks(module, records), ...conditional, ...rest], others.length > 0];
}

function byIdentifier(
  module: Module,
  records: RecordType[],
  decided: string[],
  choose: (records: RecordType[]) => Choice,
): Choice {
  const open = (record: RecordType): ReturnType<typeof keyOf>[] =>
    record.identifiers.map((field) => keyOf(module, field)).filter(({ identity }) => !decided.includes(identity));
  const [key] = records.flatMap(open).sort(byPrecedence);
  if (!key) return choose(records);

  const textsOf = (record: RecordType): string[] | undefined =>
    open(record).find(({ identity }) => identity === key.identity)?.texts;
  const cases = new Map<string, { texts: string[]; candidates: RecordType[] }>();
  for (const text of new Set(records.flatMap((record) => textsOf(record) ?? []))) {
    const candidates = records.filter((record) => textsOf(record)?.includes(text));
    const identity = JSON.stringify(candidates.map(({ name }) => name));
    cases.set(identity, { texts: [...(cases.get(identity)?.texts ?? []), text], candidates });
  }
  const arms = [...cases.values()].map(({ texts, candidates }) => {
    const [statements, isComplete] = byIdentifier(module, candidates, [...decided, key.identity], choose);
    return arm(texts, isComplete ? statements : block`${statements}; break;`);
  });
  const [rest, isComplete] = byIdentifier(
    module,
    records.filter((record) => !textsOf(record)),
    decided,
    choose,
  );
  const isShort = ({ tests, body }: Case): boolean =>
    tests.length <= MOST_IN_LINE && body.length === 1 && body[0]!.kind === "return";
  if (arms.length === 1 && arms[0]!.tests.length === 1 && isShort(arms[0]!))
    return [block`if (${key.code} === ${arms[0]!.tests[0]}) ${arms[0]!.body}; ${rest};`, isComplete];
  // A field that lists its values has a function that tells them.
  const listed = [...cases.values()].map(({ texts, candidates }, at) => {
    const field = candidates[0]!.identifiers.find((each) => keyOf(module, each).identity === key.identity)!;
    const { body } = arms[at]!;
    const isOwnList = texts.length > MOST_SPELLED_OUT && identityOf(listedValues(field)) === identityOf(texts);
    return isOwnList && body.length === 1 && body[0]!.kind === "return" ? { field, texts, body } : undefined;
  });
  if (arms.length <= MOST_IN_LINE && listed.every((each) => each !== undefined))
    return [
      block`${listed.map(({ field, texts, body }) => guarded([isListed(module, field, texts, key.code)], body))}; ${rest};`,
      isComplete,
    ];
  // Text is compared case by case in a `switch` too, so a chain of `if` costs nothing, and has half the lines.
  if (arms.filter(isShort).length < LEAST_CHAINED) return [[switchOn(key.code, arms), ...rest], isComplete];
  const text = named(module.names.fresh([key.name, `${key.name} text`, `${key.name} of ${records[0]!.name}`]));
  const chain = arms.map(({ tests, body }) =>
    guarded(
      [any(tests.map((test) => js`${text} === ${test}`))],
      body.at(-1)!.kind === "break" ? body.slice(0, -1) : body,
    ),
  );
  return [block`const ${text} = ${key.code}; ${chain}; ${rest};`, isComplete];
}

/** Refuses a record that is known by its identifier, and whose condition is false. */
function byFalseCondition(records: RecordType[]): Choice {
  if (records.length === 0) return [[], false];
  const cases = records.map(({ name, when }) => `${name} only when ${when!.source}`);
  return [block`return refuseByRule(row, ${cases.join(", and ")});`, true];
}

/** Statements that return `action` of the row's record type, or `unknown`. */
export function dispatch(module: Module, action: Action, unknown: Code): Statement[] {
  const records = module.format.records.filter(({ spec }) => !spec.writeOnly);
  const [statements, isComplete] = byIdentifier(module, records, [], (alike) => byCondition(module, alike, action));
  if (isComplete) return statements;
  const isSure = (record: RecordType): boolean =>
    records.some((other) => !other.when && lookAlike({ ...record, when: undefined }, other));
  const conditional = records.filter((record) => record.when && record.identifiers.length > 0 && !isSure(record));
  return block`${statements}; ${byIdentifier(module, conditional, [], byFalseCondition)[0]}; return ${unknown};`;
}

/** What an unknown record is refused with. */
export function unknownRefusal({ format }: Module): Code {
  const marks = [...new Set(format.records.flatMap(({ identifiers }) => identifiers[0]?.identifies ?? []))];
  const shown = `${marks.slice(0, 20).join(", ")}${marks.length > 20 ? ", …" : ""}`;
  const known = `a known record type${marks.length > 0 ? ` (${shown})` : ""}`;
  const expected = format.structure ? js`"a known record: " + expectedAfter(state.after)` : known;
  const columns = format.records.flatMap(({ identifiers }) => identifiers.map((field) => columnOf(field.start) ?? 0));
  const first = format.layout.kind === "fixed" && columns.length > 0 ? Math.min(...columns) : 0;
  return js`refuseUnknown(row, ${[expected, first > 0 ? first + format.framing.skipBefore : undefined]})`;
}
