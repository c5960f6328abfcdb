import type { SourcePlace } from "../../diagnostics.js";
import { quoteText } from "../../expression/syntax.js";
import { isMapping, mapping, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import { extended } from "../extend.js";
import { changed, type Changes, SOURCES } from "./changes.js";
import { elementaryKeys } from "./elementary.js";
import { allItems, areasOf, type Item, labelOf, lineageOf, type Reporter } from "./items.js";
import type { Library } from "./library.js";
import { bytesFor, isOpaque, textFor, valueFor } from "./literals.js";
import { camelCase, claim, itemsNamed, missOf } from "./naming.js";
import type { Variant } from "./selection.js";
import type { Settings } from "./settings.js";
import { alignmentOf, extentOf } from "./storage.js";
import { countOf, isCounter, type Paths } from "./occurs-counters.js";

export const TRIMMED = " \0";

export interface Lowering {
  library: Library;
  settings: Settings;
  report: Reporter;
  changes: Changes;
  variant: Variant | undefined;
}

/** The fields of one object, as they are gathered. */
interface Holder {
  entries: SpecEntry[];
  taken: Set<string>;
  path: string[];
}

/** What the items around one mean for it. */
interface Situation {
  /** Whether its bytes may be another view's. */
  isShared: boolean;
  /** Whether it must take the same room in every record. */
  isRigid: boolean;
  /** Whether nothing follows it in its record. */
  isLast: boolean;
}

/** Where a view lies: in the named field, at this many bytes from its start. */
interface ViewPlace {
  of: string | undefined;
  from: number;
}

const SEVERAL_LENGTHS = ["rdw", "bdw", "length-field", "self-delimiting"];

function descriptionOf({ entry }: Item): string | undefined {
  const { name, picture, usage } = entry;
  return (
    (picture ?? usage) &&
    name &&
    [name, picture && `PIC ${picture.text.toUpperCase()}`, usage?.word].filter(Boolean).join(" ")
  );
}

/** Lowers the items of one record type to its `fields`. */
export class RecordLowering {
  /** Whether its records may end before the longest of their views does. */
  endsEarly = false;
  /** Whether a table makes its length vary. */
  varies = false;
  readonly paths: Paths = new Map();
  /** The offset from which places depend on the data. */
  private variesFrom = Infinity;
  private readonly lowering: Lowering;
  private readonly records: readonly Item[];

  constructor(records: readonly Item[], lowering: Lowering) {
    this.records = records;
    this.lowering = lowering;
  }

  fields(): SpecMapping {
    const { records } = this;
    const first = records[0]!;
    const holder: Holder = { entries: [], taken: new Set(), path: [] };
    const situation = { isShared: false, isRigid: false, isLast: true };
    if (records.length > 1) this.addArea(records, holder, situation);
    else if (first.children.length === 0 || first.entry.occurs) this.addItem(first, holder, situation);
    else this.addChildren(first, holder, situation);
    for (const record of records) for (const alias of record.aliases) this.addAlias(alias, record, holder);
    return this.close(holder, undefined, first);
  }

  private at({ entry }: Item): SourcePlace {
    return this.lowering.library.placeOf(entry.index);
  }

  private close({ entries }: Holder, group: Item | undefined, item: Item): SpecMapping {
    return mapping([...entries, ...(this.lowering.changes.added.get(group) ?? [])], this.at(item));
  }

  private node(keys: SpecMapping, item: Item): SpecMapping {
    const entries = Object.entries(keys).filter(([, value]) => value !== undefined);
    return mapping(entries, this.at(item));
  }

  private push(holder: Holder, name: string, field: SpecMapping, item: Item): void {
    holder.entries.push([name, field, { key: this.at(item), value: this.at(item) }]);
  }

  private nameIn(holder: Holder, item: Item): string {
    const wanted = camelCase(labelOf(item));
    const name = claim(wanted, holder.taken);
    if (name !== wanted && item.entry.name)
      this.lowering.report.warning(item.entry.index, "CONFLICT", `${wanted} is taken, so this item is named ${name}`);
    return name;
  }

  private addGap(holder: Holder, name: string, width: number, near: Item): void {
    if (width > 0) this.push(holder, claim(name, holder.taken), this.node({ type: "filler", width }, near), near);
  }

  private addChildren(group: Item, holder: Holder, situation: Situation): void {
    const areas = areasOf(group.children);
    let end = group.offset;
    for (const area of areas) {
      const first = area[0]!;
      this.addGap(holder, "slack", first.offset - end, first);
      this.addArea(area, holder, { ...situation, isLast: situation.isLast && area === areas.at(-1) });
      end = first.offset + Math.max(...area.map(extentOf));
    }
    const slack = group.offset + group.size - end;
    // GnuCOBOL puts these bytes before the element's last item, or nowhere, depending on how that is nested.
    if (slack > 0 && this.lowering.settings.keys.compiler === "gnucobol") {
      const message = "with gnucobol, SYNC is not supported in a table whose elements need slack at their end";
      this.lowering.report.error(group.entry.index, "UNSUPPORTED", message);
    }
    this.addGap(holder, "slack", slack, group);
  }

  /** Items that share their bytes: the chosen one, or else each as a view. */
  private addArea(area: readonly Item[], holder: Holder, situation: Situation): void {
    const { variant, settings } = this.lowering;
    const first = area[0]!;
    const chosen = area.length === 1 ? first : area.find((item) => variant?.chosen.has(item));
    if (chosen) {
      const unused = Math.max(...area.map(extentOf)) - extentOf(chosen);
      const mayEnd = situation.isLast && !situation.isRigid && SEVERAL_LENGTHS.includes(settings.framing);
      const isRigid = situation.isRigid || (area.length > 1 && !situation.isLast);
      if (this.isTransparent(chosen)) this.addChildren(chosen, holder, { ...situation, isRigid });
      else this.addItem(chosen, holder, { ...situation, isRigid });
      if (mayEnd) this.endsEarly ||= unused > 0;
      else this.addGap(holder, "unused", unused, chosen);
      return;
    }
    const shared = { ...situation, isShared: true, isRigid: true };
    const of = this.addItem(first, holder, shared, { of: undefined, from: 0 });
    for (const view of area.slice(1)) this.addView(view, holder, shared, of, first.offset);
  }

  /** A group without a name has no object of its own: COBOL too names its items as those of the group around it. */
  private isTransparent({ entry, children }: Item): boolean {
    return entry.name === undefined && children.length > 0 && !entry.occurs;
  }

  private addView(view: Item, holder: Holder, situation: Situation, of: string, start: number): void {
    if (!this.isTransparent(view)) return void this.addItem(view, holder, situation, { of, from: view.offset - start });
    for (const child of view.children)
      this.addView(
        child,
        holder,
        { ...situation, isLast: situation.isLast && child === view.children.at(-1) },
        of,
        start,
      );
  }

  private addItem(item: Item, holder: Holder, situation: Situation, view?: ViewPlace): string {
    const { changes, variant, settings, report } = this.lowering;
    if (item.offset >= this.variesFrom && alignmentOf(item, settings) > 1)
      report.error(item.entry.index, "UNSUPPORTED", "SYNC is not supported where a table makes the place vary");
    const name = this.nameIn(holder, item);
    const path = [...holder.path, name];
    const repeat = this.repeatOf(item, path, situation);
    const selector = variant?.selector?.item === item ? variant.selector : undefined;
    const content = selector ? this.selectorKeys(item, selector.values) : this.contentOf(item, path, situation);
    const { fields, ...own } = content;
    const isValue = content.type !== "filler" && !content.hidden;
    const keys = {
      ...own,
      redefines: view?.of,
      redefinesAt: view?.from ? view.from + 1 : undefined,
      invalid: (view && isValue && !selector) || (content.hidden && content.type) ? "null" : undefined,
      repeat,
      named: this.namedValues(item),
      description: descriptionOf(item),
      fields,
    };
    const field = changed(this.node(keys, item), changes.keys.get(item), item.size);
    this.push(holder, name, this.isKept(item) ? this.keptFiller(item, field, situation) : field, item);
    this.paths.set(item, path);
    return name;
  }

  /** Whether the spec makes a field of an item without a name. */
  private isKept(item: Item): boolean {
    const change = this.lowering.changes.keys.get(item);
    return item.entry.name === undefined && change !== undefined && change.type !== "filler";
  }

  /** A filler that is kept goes back as it was read. One that the caller leaves out is written as any other filler. */
  private keptFiller(item: Item, field: SpecMapping, { isShared }: Situation): SpecMapping {
    const { type = "text" } = field;
    if (type !== "text" && type !== "bytes") return field;
    const { size, entry, picture } = item;
    const initial = picture?.kind === "text" || !entry.values ? (this.initialOf(item) ?? "") : undefined;
    const { settings } = this.lowering;
    const bytes = initial === undefined ? undefined : settings.encode(initial.padEnd(size));
    const stated = entry.values && bytesFor(entry.values[0]!.from, item, settings);
    const value =
      type === "text" ? initial : (stated ?? (bytes && Buffer.from(bytes.subarray(0, size)).toString("hex")));
    const isOpen = !isShared && !entry.occurs && !SOURCES.some((key) => field[key] !== undefined);
    const supply = isOpen && value !== undefined ? quoteText(value) : undefined;
    return extended(this.node({ trimChars: type === "text" ? " " : undefined, supply }, item), field);
  }

  private selectorKeys(item: Item, values: string[]): SpecMapping {
    const { settings, report } = this.lowering;
    const identifies = values.length === 1 ? values[0] : values;
    const trimChars = values.some((value) => value.endsWith("\0")) ? " " : TRIMMED;
    if (item.children.length === 0 && /^(national|dbcs|address)$/.test(item.usage))
      report.error(item.entry.index, "UNSUPPORTED", "a selector cannot be national, double-byte or an address");
    if (item.children.length > 0 || item.picture?.kind === "text")
      return { identifies, width: item.size, align: item.entry.justified && "right", trimChars };
    return { identifies, ...elementaryKeys(item, false, settings, report) };
  }

  private contentOf(item: Item, path: string[], situation: Situation): SpecMapping {
    const { settings, report, variant } = this.lowering;
    const { entry, children } = item;
    const matters = (each: Item): boolean =>
      each === variant?.selector?.item ||
      each.entry.occurs?.dependingOn !== undefined ||
      this.isKept(each) ||
      (each.children.length === 0 && (each.entry.name ?? each.entry.values) !== undefined);
    if (children.length > 0 && allItems(children).some(matters)) {
      const holder: Holder = { entries: [], taken: new Set(), path };
      const isRigid = situation.isRigid || (entry.occurs?.dependingOn !== undefined && settings.padded);
      this.addChildren(item, holder, { ...situation, isRigid, isLast: situation.isLast && !entry.occurs });
      return { fields: this.close(holder, item, item) };
    }
    const initial = situation.isShared || entry.occurs ? undefined : this.initialOf(item);
    if (this.isKept(item)) return elementaryKeys(item, situation.isShared, settings, report);
    const isPlain = children.length === 0 && !situation.isShared && !entry.occurs;
    // A filler's VALUE may be bytes that the encoding has no text for.
    const bytes = isPlain && initial === undefined && entry.values && bytesFor(entry.values[0]!.from, item, settings);
    if (!entry.name && bytes && item.picture?.kind === "text")
      return { type: "bytes", width: item.size, hidden: true, default: bytes };
    if (children.length > 0 || (!entry.name && !initial)) return { type: "filler", width: item.size };
    const keys = elementaryKeys(item, situation.isShared, settings, report);
    const isText = item.picture?.kind === "text";
    if (!entry.name) return { ...keys, hidden: true, default: initial };
    // An address means nothing to another program, so a writer need not make one up.
    const address = item.usage === "address" && isPlain ? "00".repeat(item.size) : undefined;
    if (keys.type === "bytes") return { ...keys, supply: (initial ?? address) && quoteText((initial ?? address)!) };
    const supplies = initial !== undefined && item.picture && !isCounter(item);
    return { ...keys, supply: supplies ? (isText ? quoteText(initial) : initial) : undefined };
  }

  /** What VALUE gives an item. */
  private initialOf(item: Item): string | undefined {
    const literal = item.entry.values?.[0]?.from;
    if (!literal) return undefined;
    const { settings } = this.lowering;
    // NULs at the end of a text are not read, but an item that starts with them is to be written with them.
    return (item.picture?.kind === "text" && !isOpaque(item, settings) ? textFor : valueFor)(literal, item, settings);
  }

  private namedValues(item: Item): SpecMapping | undefined {
    const { settings, report } = this.lowering;
    const taken = new Set<string>();
    const named = item.conditions.flatMap(({ name, values }): SpecEntry[] => {
      const all = values!.flatMap(({ from, to }): unknown[] => {
        const [least, most] = [from, to ?? from].map((literal) => valueFor(literal, item, settings));
        if (least !== undefined && most !== undefined) return [to ? { from: least, to: most } : least];
        report.warning(from.index, "BAD_VALUE", `${labelOf(item)} is never read with this value, so ${name} lacks it`);
        return [];
      });
      return all.length > 0 ? [[claim(camelCase(name!), taken), all.length === 1 ? all[0] : all]] : [];
    });
    return named.length > 0 ? mapping(named, this.at(item)) : undefined;
  }

  private repeatOf(item: Item, path: string[], { isRigid, isLast }: Situation): unknown {
    const { settings, report, changes } = this.lowering;
    const { occurs } = item.entry;
    if (!occurs?.dependingOn) return occurs?.max;
    const padded = settings.padded || isRigid;
    if (!isLast && padded && !settings.padded) {
      const message = "items follow this table inside a REDEFINES; that needs `copybook.select` or `occurs: padded`";
      report.error(occurs.index, "UNSUPPORTED", message);
    } else if (!isLast && !settings.keys.occurs && !SEVERAL_LENGTHS.includes(settings.framing)) {
      const where = padded ? `room for all ${occurs.max} elements` : "its last element";
      const message = `what follows ${labelOf(item)} is taken to start after ${where}; a spec's \`copybook.occurs\` settles it`;
      report.warning(occurs.index, "MISSING_KEY", message);
    }
    this.varies ||= !padded;
    if (!padded) this.variesFrom = Math.min(this.variesFrom, item.offset + extentOf(item));
    const given = changes.keys.get(item)?.repeat;
    const isGiven = given !== undefined && (!isMapping(given) || given.count !== undefined);
    const count = isGiven ? undefined : countOf(item, path, this.paths, report);
    return this.node({ count, min: occurs.min || undefined, max: occurs.max, padded: padded || undefined }, item);
  }

  /** A level 66 item, as a field that overlaps those that it renames. */
  private addAlias(alias: Item, record: Item, holder: Holder): void {
    const { report, settings, changes } = this.lowering;
    const { from, to = from } = alias.entry.renames!;
    const items = allItems([record]);
    const [first, last] = [from, to].map(({ names, index }) => {
      const found = itemsNamed(names, items);
      if (found.length !== 1) return report.error(index, "UNKNOWN_NAME", missOf(names, found, items));
      const inTable = lineageOf(found[0]!).some(({ entry }) => entry.occurs);
      return inTable ? report.error(index, "CONFLICT", "RENAMES cannot name a table or a part of one") : found[0];
    });
    if (!first || !last || !allItems([first]).some((item) => this.paths.has(item))) return;
    const end = last.offset + last.size;
    if (last.offset < first.offset || end < first.offset + first.size)
      return report.error(to.index, "CONFLICT", `${labelOf(last)} must end after ${labelOf(first)}`);
    if (end >= this.variesFrom)
      return report.error(to.index, "UNSUPPORTED", "RENAMES is not supported where a table makes the place vary");
    const size = end - first.offset;
    const isSame = first === last && first.children.length === 0;
    const item: Item = isSame
      ? { ...first, conditions: alias.conditions }
      : { ...alias, size, picture: { kind: "text", width: size } };
    const keys = {
      ...elementaryKeys(item, true, settings, report),
      start: first.offset + 1,
      invalid: "null",
      named: this.namedValues(item),
      description: `${labelOf(alias)} RENAMES ${labelOf(first)}${first === last ? "" : ` THRU ${labelOf(last)}`}`,
    };
    const field = changed(this.node(keys, alias), changes.keys.get(alias), size);
    this.push(holder, this.nameIn(holder, alias), field, alias);
  }
}
