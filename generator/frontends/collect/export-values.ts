import { literalPattern } from "../../../runtime/literal-pattern.js";
import { quoteText } from "../../expression/syntax.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { isNumeric, typeOf } from "../shorthands/field-types.js";
import { isDelimited, placesOf, type Setting } from "./cells.js";
import { isCode } from "./codes.js";
import { constantOf, type Entry, expressionOf, needsParser, testOf } from "./entries.js";
import type { Note } from "./notes.js";

// What `export` puts into the entries of an import map, so that loading its file stores the same again.

const SHAPES: Record<string, string> = {
  integer: "-?\\d+",
  decimal: "-?\\d+(?:\\.\\d+)?",
  boolean: "true|false",
  date: "\\d{4}-\\d\\d-\\d\\d",
  time: "\\d\\d:\\d\\d:\\d\\d",
  datetime: "\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d",
};

const CASES: Record<string, string> = { upper: "\\P{Ll}", lower: "\\P{Lu}" };

function extracted(text: string, pattern: string): string {
  return `extract(${text}, ${quoteText(pattern)})`;
}

/** Text of the shape of a cell's type as a value of that type. */
function converted(text: string, cell: SpecMapping, { format }: Setting): string {
  const type = typeOf(cell);
  const part = (at: number, seconds: number): string => `number(substring(${text}, ${at}, 2)) * ${seconds}`;
  const moment = (day: string, at: number): string =>
    `addSeconds(datetime(${day}), ${part(at, 3600)} + ${part(at + 3, 60)} + ${part(at + 6, 1)})`;
  const day = `date(left(${text}, 10), "YYYY-MM-DD")`;
  if (isNumeric(cell)) return `number(${text}, ${placesOf(cell, format)})`;
  if (type === "boolean") return `if(${text} != null, ${text} == "true")`;
  if (type === "time") return `time(${moment("date(2000, 1, 1)", 1)})`;
  return type === "date" ? day : type === "datetime" ? moment(day, 12) : text;
}

function mayBeBlank({ cell, keys, comparison }: Entry): boolean {
  if (!keys.failCancelsFieldOnly && (keys.mustBeFilled || (comparison && !keys.blankPermitted))) return false;
  return typeOf(cell) === "text" ? !cell.required : Boolean(cell.optional);
}

/** The texts that an entry can hold unchanged, as a pattern. */
function shapeOf({ cell, keys }: Entry, { format }: Setting): string {
  const shape = SHAPES[typeOf(cell)];
  if (shape) return shape;
  const character = CASES[String(cell.case)] ?? "[^]";
  if (isDelimited(format)) return `${character}+`;
  const width = Number(cell.width) || Number(cell.end) - Number(cell.start) + 1;
  // Reading takes the padding off.
  return `${character}${width && !keys.scanFor ? `{1,${width}}` : "+"}(?<! )`;
}

/** What an entry has added to the stored text, as a pattern. `group` opens the part that is its data. */
function partOf(entry: Entry, isFirst: boolean, group: string, setting: Setting): string {
  const { filledBy, isPrefixed, keys, separator = "" } = entry;
  // What a field code has added cannot be told from the data, so it stays with that.
  const literal = (key: "fillValue" | "defaultValue"): string =>
    isCode(keys[key]!) ? "" : literalPattern(constantOf(entry, key, {}, setting));
  const before = isFirst || separator === "" ? "" : `(?:^|(?!^)${literalPattern(separator)})`;
  if (filledBy) return keys.failCancelsFieldOnly || isCode(keys[filledBy]!) ? "" : before + literal(filledBy);
  const data = `${group}${shapeOf(entry, setting)})`;
  const optional = mayBeBlank(entry) ? "?" : "";
  return isPrefixed ? `${before}${literal("defaultValue")}${data}${optional}` : `(?:${before}${data})${optional}`;
}

/** The data of the entry that starts a field: all of the text, less a default that was put before it. */
function withoutPrefix(entry: Entry, text: string, setting: Setting): string {
  if (!entry.isPrefixed || needsParser(entry, setting)) return text;
  const given = expressionOf(entry, "defaultValue", {}, setting);
  const prefix = isCode(entry.keys.defaultValue!) ? `text(${given})` : given;
  return `if(startsWith(${text}, ${prefix}), substring(${text}, length(${prefix}) + 1), ${text})`;
}

/** The first entry takes as much as it can hold, and those that append take what it must leave to them. */
function joinedParts(entries: readonly Entry[], text: string, setting: Setting): Map<Entry, string> {
  const data = entries.filter(({ filledBy }) => !filledBy);
  if (entries.length === 1 && data[0] && typeOf(data[0].cell) === "text")
    return new Map([[data[0], withoutPrefix(data[0], text, setting)]]);
  const taker = data.find(({ cell }) => typeOf(cell) === "text");
  const pieces = data.map((own): [Entry, string] => {
    const parts = entries.map((entry, at) => partOf(entry, at === 0, entry === own ? "(" : "(?:", setting));
    const pattern = `^${parts.join("")}$`;
    const piece = extracted(text, pattern);
    if (own !== taker) return [own, converted(piece, own.cell, setting)];
    // What cannot be taken apart goes to one entry as it is, which refuses it if it does not fit.
    return [own, `if(matches(${text}, ${quoteText(pattern)}), ${piece}, ${withoutPrefix(own, text, setting)})`];
  });
  return new Map(pieces);
}

function noteParts({ date, time }: Note, entries: Entry[], text: string, setting: Setting): Map<Entry, string> {
  const stamps = [date, time].flatMap((entry) => (entry && !entry.filledBy ? [entry] : []));
  const pattern = (own?: Entry): string =>
    [date, time]
      .map((entry) => (entry ? `(?:(${entry === own ? "" : "?:"}${SHAPES[typeOf(entry.cell)]}) )?` : ""))
      .join("");
  const others = entries.filter((entry) => entry !== date && entry !== time);
  return new Map([
    ...stamps.map((own): [Entry, string] => [own, converted(extracted(text, `^${pattern(own)}`), own.cell, setting)]),
    ...joinedParts(others, extracted(text, `^${pattern()}([^]*)$`), setting),
  ]);
}

/** The data that an entry's tests demand, where they leave no choice. */
export function demandedData(entry: Entry, setting: Setting): string | undefined {
  const isKnown = /^==?$/.test(entry.comparison ?? "") && !isCode(entry.keys.defaultValue ?? "");
  return isKnown ? expressionOf(entry, "defaultValue", entry.cell, setting) : undefined;
}

/** For the entries that load one field, an expression over `stored`, which names its column. */
export function restored(
  entries: Entry[],
  stored: string,
  type: SpecMapping,
  note: Note | undefined,
  setting: Setting,
): Map<Entry, string> {
  const text = `text(${stored})`;
  if (note) return noteParts(note, entries, text, setting);
  const starts = entries.filter((entry, at) => at === 0 || entry.replaces);
  const head = starts.findLast(({ keys }) => !keys.failCancelsFieldOnly) ?? starts.find(({ filledBy }) => !filledBy);
  const appending = entries.filter((entry, at) => !starts.includes(entry) && at > entries.indexOf(head ?? entry));
  const parts =
    head && appending.length > 0 ? joinedParts([head, ...appending], text, setting) : new Map<Entry, string>();
  const hasData = entries.some(({ filledBy }) => !filledBy);

  for (const entry of entries.filter((each) => !parts.has(each))) {
    const { cell, keys, filledBy, comparison } = entry;
    const demanded = demandedData(entry, setting);
    const shape = SHAPES[typeOf(cell)];
    const all = shape
      ? converted(extracted(text, `^(?:${shape})$`), cell, setting)
      : withoutPrefix(entry, text, setting);
    if (!filledBy) {
      if (entry === head || !mayBeBlank(entry)) parts.set(entry, all);
      else if (comparison && head?.keys.failCancelsFieldOnly && !isCode(keys.defaultValue ?? ""))
        parts.set(entry, `if(${testOf(entry, `(${all})`, setting)}, ${all})`);
    } else if (!comparison && !keys.mustBeFilled) {
      if (entry === head && appending.length === 0 && !entry.twin) parts.set(entry, all);
    } else if (demanded && !entry.twin) {
      if (!keys.failCancelsFieldOnly) parts.set(entry, demanded);
      else if (!hasData && !isCode(keys[filledBy]!))
        parts.set(entry, `if(${text} == text(${expressionOf(entry, filledBy, type, setting)}), ${demanded})`);
    }
  }
  return parts;
}
