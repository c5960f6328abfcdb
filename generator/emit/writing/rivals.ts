import { all, any, data } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { BOOLEAN } from "../../code/types.js";
import { freeNames } from "../../code/walk.js";
import { areExclusive } from "../../expression/exclusion.js";
import { allNodes } from "../../expression/tree.js";
import { columnOf, type Field } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import { isReadable } from "../../model/rules/value-steps.js";
import type { Module } from "../module.js";
import { byPrecedence, keyOf } from "../reading/dispatch.js";
import { trailerAmong } from "../reading/trailers.js";
import type { Scope } from "../scope.js";
import { isDue } from "../state/conditions.js";
import { placesIn } from "../state/structure.js";
import { cellWriter } from "./cells.js";

// A rival is a type that reading tries before a record's own: by identifiers, then by conditions, then by place.

interface Rival {
  other: RecordType;
  /** Those of its identifiers that the record may lack. */
  open: Field[];
  /** The places after which it comes first, where nothing else decides. */
  places?: string[];
  /** Whether it gives way to the last record of a file. */
  sparesLast?: boolean;
}

type Key = ReturnType<typeof keyOf>;

/** What an identifier's columns may hold, in full. */
function spellingsOf(module: Module, field: Field): string[] {
  const { texts, width } = keyOf(module, field);
  if (field.content.kind !== "integer")
    return texts.map((text) => text + " ".repeat(Math.max(width - module.format.measure(text), 0)));
  return [...new Set(texts.flatMap((text) => [text.padStart(width, "0"), text.padStart(width), text.padEnd(width)]))];
}

/** Whether one record could have both identifiers. */
function agree(module: Module, one: Field, other: Field): boolean {
  const [mine, theirs] = [keyOf(module, one), keyOf(module, other)];
  if (mine.identity === theirs.identity) return mine.texts.some((text) => theirs.texts.includes(text));
  // Only in ASCII is each character sure to be one column.
  if (module.format.layout.kind !== "fixed" || /[^\0-\x7f]/.test([mine.texts, theirs.texts].join())) return true;
  const shift = mine.column - theirs.column;
  const fit = (own: string, text: string): boolean => [...own].every((each, at) => (text[at + shift] ?? each) === each);
  return spellingsOf(module, one).some((own) => spellingsOf(module, other).some((text) => fit(own, text)));
}

/** The first key that reading asks of one type and not of another. */
function firstApart(module: Module, one: RecordType, other: RecordType): Key | undefined {
  return one.identifiers
    .map((field) => keyOf(module, field))
    .filter(({ identity }) => other.identifiers.every((field) => keyOf(module, field).identity !== identity))
    .sort(byPrecedence)[0];
}

/** Of two keys at one column, reading asks first for the one that the spec has first. */
function isAskedFirst(module: Module, key: Key, other: Key): boolean {
  const identities = module.format.records.flatMap(({ identifiers }) =>
    identifiers.map((field) => keyOf(module, field).identity),
  );
  return (byPrecedence(key, other) || identities.indexOf(key.identity) - identities.indexOf(other.identity)) < 0;
}

/** Whether the `when` of a rival can hold where that of the record does, and writing can ask it. */
function mayBeDue({ format }: Module, record: RecordType, { when }: RecordType): boolean {
  if (!when) return true;
  // A supplied function is not called once more for a warning.
  if (!isReadable(format, when.expression) || allNodes(when.expression).some(({ op }) => op === "supplied"))
    return false;
  return !record.when || !areExclusive(record.when.expression, when.expression);
}

/** How a type with the same keys and the same condition wins. `alike` are all such types, in the spec's order. */
function byPlace({ format }: Module, record: RecordType, rival: Rival, alike: RecordType[]): Rival[] {
  if (!format.structure) return alike.indexOf(rival.other) < alike.indexOf(record) ? [rival] : [];
  const places: [always: string[], unlessLast: string[]] = [[], []];
  for (const [id, moves] of placesIn(format)) {
    const order = moves.flatMap(({ to }) => to?.records ?? []);
    const position = moves.find(({ to }) => to?.records.includes(record))?.to;
    if (!position || !order.slice(0, order.indexOf(record)).includes(rival.other)) continue;
    if (trailerAmong(format, moves, alike) !== record) places[0].push(id);
    else if (position.next.some(({ to }) => to)) places[1].push(id);
  }
  return places.flatMap((ids, at) => (ids.length > 0 ? { ...rival, places: ids, sparesLast: at === 1 } : []));
}

function findRivals(module: Module, record: RecordType): Rival[] {
  const { layout, records } = module.format;
  // XML knows a record by its element, and a tagged layout has one type.
  if (record.spec.writeOnly || (layout.kind !== "fixed" && layout.kind !== "delimited")) return [];
  const possible = records.filter(
    (other) =>
      other === record ||
      (!other.spec.writeOnly &&
        record.identifiers.every((one) => other.identifiers.every((field) => agree(module, one, field)))),
  );
  const peers = possible.filter((other) => !firstApart(module, record, other) && !firstApart(module, other, record));
  const conditions = [...new Set(peers.flatMap(({ when }) => when?.source ?? [])), undefined];
  const turnOf = ({ when }: RecordType): number => conditions.indexOf(when?.source);
  const isSure = ({ identity, texts }: Key): boolean =>
    record.identifiers
      .map((field) => keyOf(module, field))
      .some((own) => own.identity === identity && own.texts.every((text) => texts.includes(text)));
  return possible.flatMap((other): Rival[] => {
    if (other === record) return [];
    const rival = { other, open: other.identifiers.filter((field) => !isSure(keyOf(module, field))) };
    const [mine, theirs] = [firstApart(module, record, other), firstApart(module, other, record)];
    if (peers.includes(other) && turnOf(other) === turnOf(record))
      return byPlace(
        module,
        record,
        rival,
        peers.filter((each) => turnOf(each) === turnOf(record)),
      );
    const isFirst = theirs ? !mine || isAskedFirst(module, theirs, mine) : !mine && turnOf(other) < turnOf(record);
    return isFirst && mayBeDue(module, record, other) ? [rival] : [];
  });
}

function rivalsOf(module: Module, record: RecordType): Rival[] {
  return module.once(record, "rivals", () => findRivals(module, record));
}

/** Whether the text of a record decides which type it is read back as. */
export function mayBeMistaken(module: Module, record: RecordType): boolean {
  return rivalsOf(module, record).some(({ open }) => open.length > 0);
}

function isSpelled(module: Module, field: Field): Code {
  const { layout, framing } = module.format;
  const { column, texts } = keyOf(module, field);
  if (layout.kind === "delimited") {
    const cell = field.composite
      ? js`${cellWriter(module)}.writtenComponent(out, ${column}, ${field.inner.column ?? columnOf(field.start)!})`
      : js`writtenCell(out, ${column}, ${layout.quote + (layout.textQuote ?? "")})`;
    return any(texts.map((text) => js`${cell} === ${text}`));
  }
  const [at, spellings] = [column + framing.skipBefore, spellingsOf(module, field)];
  return spellings.length > 2
    ? js`anyWrittenAt(out, ${at}, ${data(spellings)})`
    : any(spellings.map((text) => js`writtenAt(out, ${at}, ${text})`));
}

/** The `when` of a rival, unless that is the record's own. */
function conditionOf(record: RecordType, { other: { when } }: Rival): string | undefined {
  return when?.source === record.when?.source ? undefined : when?.source;
}

function warning(record: RecordType, rival: Rival): Code {
  const { other, open, places, sparesLast } = rival;
  if (places) return js`warnOfPlace(out, ${other.name}, ${sparesLast || undefined})`;
  return js`warnOfRival(out, ${other.name}, ${open.length > 0 ? undefined : conditionOf(record, rival)})`;
}

/** For each rival, the tests that were made before the record changed the state. */
function earlierTests(scope: Scope): Map<Rival, Code> {
  return scope.module.once(scope, "rivals due", () => new Map());
}

/** Asks what reading asks of the state before a record, and warns at once of rivals for which that is enough. */
export function askRivals(scope: Scope, record: RecordType): void {
  const { module } = scope;
  for (const rival of rivalsOf(module, record)) {
    const tests = rival.places ? [any(rival.places.map((id) => js`state.after === ${id}`))] : [];
    if (conditionOf(record, rival) !== undefined) {
      const due = isDue(module, rival.other, "write");
      tests.push(freeNames([due]).has("out") ? js`holdsOrFails(() => ${due})` : due);
    }
    if (rival.open.length === 0) scope.emit(block`if (${all(tests)}) ${warning(record, rival)};`);
    else if (tests.length > 0)
      earlierTests(scope).set(rival, scope.bind(`may be ${rival.other.name}`, all(tests), BOOLEAN));
  }
}

/** Statements that warn if the text of the record just written would make it one of another type. */
export function rivalChecks(scope: Scope, record: RecordType): Statement[] {
  return rivalsOf(scope.module, record).flatMap((rival) => {
    const spelled = rival.open.map((field) => isSpelled(scope.module, field));
    const tests = [earlierTests(scope).get(rival) ?? [], spelled].flat();
    return spelled.length > 0 ? block`if (${all(tests)}) ${warning(record, rival)};` : [];
  });
}
