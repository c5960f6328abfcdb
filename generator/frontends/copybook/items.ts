import type { DiagnosticCode } from "../../diagnostics.js";
import { parsePicture, type Picture } from "../../model/types/pictures.js";
import type { Entry, Usage } from "./entries.js";
import type { Settings } from "./settings.js";

/** An entry in its hierarchy, with what it inherits. */
export interface Item {
  entry: Entry;
  parent: Item | undefined;
  children: Item[];
  /** Its level 88 entries. */
  conditions: Entry[];
  /** The level 66 items of a record. */
  aliases: Item[];
  picture: Picture | undefined;
  usage: Usage;
  /** The clause that gives the usage: its own, or a group's. */
  usageClause: Entry["usage"];
  sign: Entry["sign"];
  synchronized: boolean;
  /** The first of the items that share its bytes. */
  redefined: Item | undefined;
  /** From the start of the record, with every table at its longest. Of a table, the first element. */
  offset: number;
  /** Of one element, with the slack at its end. */
  size: number;
}

/** Reports at an index into the copybook. */
export interface Reporter {
  error(index: number, code: DiagnosticCode, message: string): undefined;
  warning(index: number, code: DiagnosticCode, message: string): void;
}

export function labelOf({ entry }: Item): string {
  return entry.name ?? "FILLER";
}

/** Items with all those inside them, each before its children. */
export function allItems(items: readonly Item[]): Item[] {
  return items.flatMap((item) => [item, ...allItems(item.children)]);
}

/** An item with the groups around it, innermost first. */
export function lineageOf(item: Item): Item[] {
  return item.parent ? [item, ...lineageOf(item.parent)] : [item];
}

/** Items in runs that share their bytes. */
export function areasOf(items: readonly Item[]): Item[][] {
  const areas: Item[][] = [];
  for (const item of items) {
    if (item.redefined) areas.at(-1)!.push(item);
    else areas.push([item]);
  }
  return areas;
}

function itemOf(entry: Entry, parent: Item | undefined): Item {
  return {
    entry,
    parent,
    children: [],
    conditions: [],
    aliases: [],
    picture: undefined,
    usage: entry.usage?.kind ?? parent?.usage ?? "display",
    usageClause: entry.usage ?? parent?.usageClause,
    sign: entry.sign ?? parent?.sign,
    synchronized: entry.synchronized ?? parent?.synchronized ?? false,
    redefined: undefined,
    offset: 0,
    size: 0,
  };
}

/** The pictures that usages such as BINARY-LONG stand for. */
const WHOLE_PICTURES: Record<string, string> = {
  "BINARY-CHAR": "X",
  "BINARY-SHORT": "XX",
  "BINARY-LONG": "X(4)",
  "BINARY-DOUBLE": "X(8)",
};

/** Text of two bytes a character, whose picture has N or G. Its width is in bytes. */
function checkWideText(item: Item, text: string, { keys, doubleBytes }: Settings, report: Reporter): void {
  const { entry, usage } = item;
  const { index } = entry.picture!;
  const picture = /^([NGB0/](\(\d+\))?)+$/.test(text) ? parsePicture(text.replace(/[NG]/g, "X")) : undefined;
  if (!picture)
    return report.error(
      index,
      "UNSUPPORTED",
      `${labelOf(item)} is national or double-byte, which is supported only for text with N or G`,
    );
  if (picture.kind === "fault") return report.error(index, picture.code, picture.message);
  if (
    !/^(display|national|dbcs)$/.test(usage) ||
    (usage === "national" && text.includes("G")) ||
    (entry.sign ?? entry.blankWhenZero)
  )
    return report.error(entry.index, "CONFLICT", `${labelOf(item)} has a clause that does not go with its picture`);
  if (usage === "display") {
    item.usage = text.includes("G") || keys.national === "dbcs" ? "dbcs" : "national";
    if (item.usage === "national" && !keys.national && doubleBytes)
      report.warning(
        index,
        "MISSING_KEY",
        `${labelOf(item)} is taken to be UTF-16; a spec's \`copybook.national\` settles it`,
      );
  }
  item.picture = { kind: "text", width: 2 * picture.width };
  item.sign = undefined;
}

/** The number that fills so many bytes, for a binary item whose picture counts those. */
function numberOfBytes(width: number, signed: boolean): Picture {
  const digits = Math.floor(8 * width * Math.log10(2));
  return { kind: "number", symbols: "X".repeat(width), width, digits, scale: 0, signed };
}

function checkItem(item: Item, settings: Settings, report: Reporter): void {
  const { entry, usage, usageClause, children, parent } = item;
  const refuse = (message: string): undefined => report.error(entry.index, "CONFLICT", `${labelOf(item)} ${message}`);
  const { occurs } = entry;
  if (occurs && (occurs.max < 1 || occurs.min > occurs.max))
    report.error(occurs.index, "BAD_VALUE", "OCCURS needs a most that is above 0 and not below the least");
  if (entry.renames) refuse("has RENAMES, which needs level 66");
  if (entry.usage && parent && parent.usage !== "display" && parent.usage !== usage)
    refuse("has another USAGE than its group");
  if (children.length > 0) {
    if (entry.picture ?? entry.justified ?? entry.blankWhenZero)
      refuse("has items under it, so it cannot have PICTURE, JUSTIFIED or BLANK WHEN ZERO");
    return;
  }
  const implied = WHOLE_PICTURES[usageClause?.word ?? ""];
  const isBare = usage === "single" || usage === "double" || usage === "address" || implied !== undefined;
  if (!entry.picture && !isBare)
    return report.error(entry.index, "MISSING_KEY", `${labelOf(item)} needs a PICTURE, or items under it`);
  if (entry.picture && isBare) return refuse(`is ${usageClause!.word}, which has no PICTURE`);
  const text = entry.picture?.text ?? implied;
  const symbols = text?.toUpperCase().replace(/\(.*?\)/g, "") ?? "";
  if (/[NG]/.test(symbols) || usage === "national" || usage === "dbcs") {
    if (/[NG]/.test(symbols)) return checkWideText(item, text!.toUpperCase(), settings, report);
    return report.error(
      entry.picture!.index,
      "UNSUPPORTED",
      `USAGE ${usageClause!.word} is supported only for text with N or G`,
    );
  }
  const parsed = text === undefined ? undefined : parsePicture(text, settings.point);
  if (parsed?.kind === "fault") return report.error(entry.picture!.index, parsed.code, parsed.message);
  const countsBytes = parsed && /^X+$/.test(symbols) && (usage === "compact" || usage === "native");
  if (countsBytes && parsed.width > 8) return refuse("is binary, so it has at most 8 bytes");
  const picture = countsBytes ? numberOfBytes(parsed.width, implied !== undefined && !usageClause!.unsigned) : parsed;
  // With a sign, compilers store COMP-6 as COMP-3.
  if (usage === "bcd" && picture?.kind === "number" && picture.signed) item.usage = "packed";
  item.picture = picture;
  const isZoned = usage === "display" && picture?.kind === "number";
  if (usage !== "display" && picture && (picture.kind !== "number" || picture.symbols.includes(".")))
    refuse("is packed or binary, so its picture holds only S, 9, V and P");
  if (entry.sign && !(isZoned && (picture.signed || entry.sign.separate)))
    refuse("has a SIGN clause, which needs a DISPLAY number with S");
  if (!isZoned || !(picture.signed || entry.sign)) item.sign = undefined;
  if (entry.justified && picture?.kind !== "text") refuse("is JUSTIFIED, which needs text");
  if (entry.blankWhenZero && (usage !== "display" || picture?.kind === "text"))
    refuse("has BLANK WHEN ZERO, which needs a DISPLAY number");
}

function joinArea(item: Item, siblings: readonly Item[], report: Reporter): void {
  const { redefines } = item.entry;
  if (!redefines) return;
  const area = areasOf(siblings).at(-1) ?? [];
  const [name = ""] = redefines.names;
  // Entries without a 01 level may start with a view of an item of the program that copies them.
  const isOutside = (other: Item): boolean => other.entry.redefines?.names[0]?.toUpperCase() === name.toUpperCase();
  const isTop = item.parent?.entry.index === (siblings[0] ?? item).entry.index;
  if (isTop && (siblings.length === 0 || (area[0] === siblings[0] && isOutside(area[0]!)))) item.redefined = area[0];
  else if (area.some((other) => labelOf(other).toUpperCase() === name.toUpperCase())) item.redefined = area[0];
  else report.error(redefines.index, "UNKNOWN_NAME", `${name} is not the item just before this one at its level`);
}

/** The records of a copybook: its levels 01 and 77, or one without a name around entries that have neither. */
export function recordsOf(entries: readonly Entry[], settings: Settings, report: Reporter): Item[] {
  const records: Item[] = [];
  let last: Item | undefined;
  for (const entry of entries) {
    const { level, index } = entry;
    if (level === 66 || level === 88) {
      const clause = level === 66 ? "renames" : "values";
      const others = Object.keys(entry).filter((key) => !["level", "name", "index", clause].includes(key));
      if (!entry[clause] || !entry.name || others.length > 0)
        report.error(index, "SPEC_SYNTAX", `level ${level} takes a name and ${level === 66 ? "RENAMES" : "VALUE"}`);
      else if (!last) report.error(index, "SPEC_SYNTAX", `level ${level} follows the item that it belongs to`);
      else if (level === 88) last.conditions.push(entry);
      else records.at(-1)!.aliases.push((last = itemOf(entry, undefined)));
    } else if (level === 1 || level === 77) {
      last = itemOf(entry, undefined);
      records.push(last);
    } else {
      if (records.length === 0) records.push((last = itemOf({ level: 1, name: undefined, index }, undefined)));
      const parent = last && lineageOf(last).find((item) => item.entry.level < level);
      if (!parent) {
        report.error(index, "SPEC_SYNTAX", `level ${level} cannot follow level 66 or 77`);
        continue;
      }
      last = itemOf(entry, parent);
      joinArea(last, parent.children, report);
      parent.children.push(last);
    }
  }
  for (const item of allItems(records)) checkItem(item, settings, report);
  return records;
}
