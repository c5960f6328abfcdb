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
    sign: entry.sign ?? parent?.sign,
    synchronized: entry.synchronized ?? parent?.synchronized ?? false,
    redefined: undefined,
    offset: 0,
    size: 0,
  };
}

function checkItem(item: Item, { point }: Settings, report: Reporter): void {
  const { entry, usage, children, parent } = item;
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
  const isFloat = usage === "single" || usage === "double";
  if (!entry.picture && !isFloat)
    return report.error(entry.index, "MISSING_KEY", `${labelOf(item)} needs a PICTURE, or items under it`);
  if (entry.picture && isFloat) return refuse("is COMP-1 or COMP-2, which has no PICTURE");
  const picture = entry.picture && parsePicture(entry.picture.text, point);
  if (picture?.kind === "fault") return report.error(entry.picture!.index, picture.code, picture.message);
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
  if (area.some((other) => labelOf(other).toUpperCase() === name.toUpperCase())) item.redefined = area[0];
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
  for (const { entry } of records) {
    const [name] = entry.redefines?.names ?? [];
    const isEarlier = (other: Item): boolean =>
      other.entry.index < entry.index && labelOf(other).toUpperCase() === name?.toUpperCase();
    // The record that it redefines may be the copying program's own.
    if (name && records.length > 1 && entry !== records[0]!.entry && !records.some(isEarlier))
      report.error(entry.redefines!.index, "UNKNOWN_NAME", `no record ${name} before this one`);
  }
  for (const item of allItems(records)) checkItem(item, settings, report);
  return records;
}
