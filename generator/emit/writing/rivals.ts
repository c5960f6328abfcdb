import { all, any, data } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { allNodes } from "../../expression/tree.js";
import type { Field } from "../../model/field.js";
import { lookAlike } from "../../model/file/record-lengths.js";
import type { RecordType } from "../../model/format.js";
import { isReadable, standsAlone } from "../../model/rules/value-steps.js";
import type { Module } from "../module.js";
import { byPrecedence, keyOf } from "../reading/dispatch.js";
import { isDue } from "../state/conditions.js";

// A rival is a type whose identifier reading looks for first, in a place where this record has data.

type Key = ReturnType<typeof keyOf>;

/** What an identifier's columns may hold, in full. */
function spellingsOf(module: Module, field: Field): string[] {
  const { texts, width } = keyOf(module, field);
  if (field.content.kind !== "integer") return texts.map((text) => text.padEnd(width));
  return [...new Set(texts.flatMap((text) => [text.padStart(width, "0"), text.padStart(width), text.padEnd(width)]))];
}

/** Whether one record could have both identifiers. */
function agree(module: Module, one: Field, other: Field): boolean {
  const [mine, theirs] = [keyOf(module, one), keyOf(module, other)];
  if (mine.identity === theirs.identity) return mine.texts.some((text) => theirs.texts.includes(text));
  if (module.format.layout.kind !== "fixed") return true;
  const shift = mine.column - theirs.column;
  const fit = (own: string, text: string): boolean => [...own].every((each, at) => (text[at + shift] ?? each) === each);
  return spellingsOf(module, one).some((own) => spellingsOf(module, other).some((text) => fit(own, text)));
}

/** Whether a type has no `when`, or one that gives the same wherever it is asked. */
function isSteady({ format }: Module, { when }: RecordType): boolean {
  return !when || (isReadable(format, when.expression) && standsAlone(when));
}

export function rivalsOf(module: Module, record: RecordType): RecordType[] {
  const { layout, records } = module.format;
  if (record.spec.writeOnly || (layout.kind !== "fixed" && layout.kind !== "delimited")) return [];
  const firstApart = (one: RecordType, other: RecordType): Key | undefined =>
    one.identifiers
      .map((field) => keyOf(module, field))
      .filter(({ identity }) => other.identifiers.every((field) => keyOf(module, field).identity !== identity))
      .sort(byPrecedence)[0];
  return records.filter((other) => {
    const [mine, theirs] = [firstApart(record, other), firstApart(other, record)];
    if (!isSteady(module, other) || other.spec.writeOnly || !theirs || (mine && byPrecedence(mine, theirs) <= 0))
      return false;
    return record.identifiers.every((one) => other.identifiers.every((field) => agree(module, one, field)));
  });
}

function isSpelled(module: Module, field: Field): Code {
  const { layout, framing } = module.format;
  const { column, texts } = keyOf(module, field);
  if (layout.kind === "delimited") {
    const cell = js`writtenCell(out, ${column}, ${layout.quote + (layout.textQuote ?? "")})`;
    return any(texts.map((text) => js`${cell} === ${text}`));
  }
  const [at, spellings] = [column + framing.skipBefore, spellingsOf(module, field)];
  return spellings.length > 2
    ? js`anyWrittenAt(out, ${at}, ${data(spellings)})`
    : any(spellings.map((text) => js`writtenAt(out, ${at}, ${text})`));
}

/** Statements that warn if the record just written would be read as another type. */
export function rivalChecks(module: Module, record: RecordType): Statement[] {
  return rivalsOf(module, record).flatMap((rival) => {
    const tests = rival.identifiers.map((field) => isSpelled(module, field));
    if (rival.when) tests.push(isDue(module, rival, "write"));
    return block`if (${all(tests)}) warnOfRival(out, ${rival.name});`;
  });
}

/** Statements that warn if a type with the same identifiers is due here, as reading asks for its `when` first. */
export function dueRivalChecks(module: Module, record: RecordType): Statement[] {
  const { format } = module;
  return (record.when || record.spec.writeOnly ? [] : format.records).flatMap((other) => {
    const { when, spec, name } = other;
    if (!when || spec.writeOnly || !lookAlike({ ...other, when: undefined }, record)) return [];
    // A supplied function is not called once more for a warning.
    if (!isReadable(format, when.expression) || allNodes(when.expression).some(({ op }) => op === "supplied"))
      return [];
    return block`if (${isDue(module, other, "write")}) warnOfRival(out, ${name}, ${when.source});`;
  });
}
