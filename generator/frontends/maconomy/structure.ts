import type { SourcePlace } from "../../diagnostics.js";
import { isMapping, placeOf, sequence } from "../../model/spec-tree.js";
import { edited, made, mapValues } from "../rewriting.js";
import { RECORD_TYPES } from "./keys.js";
import type { Entry } from "./references.js";
import type { Setting } from "./setting.js";

/** The name under which payments carry a reference that divides them into sectors. */
function groupKey(given: string, place: SourcePlace, { references }: Setting): string {
  if (!given.startsWith("#")) return given;
  const reference = given.toUpperCase();
  const { entries } = references;
  const holder =
    entries.find(({ type, holders }) => type === "sector start" && holders.has(reference)) ??
    entries.find(({ holders }) => holders.has(reference));
  const payment = entries.find(({ type }) => type === "payment") ?? entries[0]!;
  if (holder?.type === "sector end") return references.carry(reference, payment, holder);
  if (holder) return holder.holders.get(reference)!;
  const name = references.resolve(reference, payment, false);
  return name !== undefined && payment.fields.has(name)
    ? name
    : references.declare(reference, payment, made({ inFile: false, description: reference }, place));
}

/** A structure of our own, with names in place of the references under `groupBy`. */
function withGroupKeys(node: unknown, setting: Setting): unknown {
  if (Array.isArray(node))
    return sequence(
      node.map((item: unknown, at) => [withGroupKeys(item, setting), placeOf(node, at)]),
      placeOf(node),
    );
  if (!isMapping(node)) return node;
  return mapValues(node, (value, key) =>
    key === "groupBy"
      ? [value].flat().map((each) => groupKey(String(each), placeOf(node, key), setting))
      : withGroupKeys(value, setting),
  );
}

/** Records of one type in their order. Those of a form, which follow each other, are there together or not at all. */
function sequenceOf(entries: Entry[]): unknown[] {
  const runs: Entry[][] = [];
  for (const entry of entries) {
    if (entry.form !== undefined && runs.at(-1)?.[0]!.form === entry.form) runs.at(-1)!.push(entry);
    else runs.push([entry]);
  }
  const item = ({ name, record }: Entry): string => (record.when === undefined ? name : `${name}?`);
  return runs.map(([first, ...others]) => {
    if (first!.form === undefined) return item(first!);
    return others.length === 0 ? `${first!.name}?` : { [`${first!.name} form?`]: [first!, ...others].map(item) };
  });
}

function sectorStarts({ references }: Setting): Entry[] {
  return references.entries.filter(({ type, form }) => type === "sector start" && form === undefined);
}

/** The fields of a Sector Start that would be filled from a payment's field of the same name but another reference. */
function namesakesIn(start: Entry, { references }: Setting): [name: string, reference: string, other: string][] {
  const payments = references.entries.filter(({ type }) => type === "payment");
  return [...start.holders].flatMap(([reference, name]): [string, string, string][] => {
    const other = payments.map(({ fields }) => fields.get(name)?.reference).find((each) => each && each !== reference);
    return other && !start.supplies.has(name) ? [[name, reference, other]] : [];
  });
}

/** Without grouping there is one sector. It gets a key that never changes, for its header to be made from a payment. */
function oneSector(setting: Setting): string[] | undefined {
  const starts = sectorStarts(setting);
  const [first] = starts;
  const isTaken = setting.references.entries.some(({ fields, inputs }) => fields.has("sector") || inputs.has("sector"));
  if (!first || first.record.when !== undefined || isTaken || starts.every(({ holders }) => holders.size === 0))
    return undefined;
  if (starts.some((start) => namesakesIn(start, setting).length > 0)) return undefined;
  const description = "Any text; the file has one sector unless it changes";
  first.inputs.set("sector", made({ inFile: false, default: "", description }, placeOf(first.record)));
  return ["sector"];
}

/** Has every Sector Start written from the first payment of its sector. */
function makeSectorStarts(groupBy: string[], setting: Setting): void {
  for (const [index, start] of sectorStarts(setting).entries()) {
    if (index > 0 && start.record.when === undefined) start.record = edited(start.record, { automatic: true });
    for (const [name, reference, other] of namesakesIn(start, setting)) {
      const { field } = start.fields.get(name) ?? { field: start.inputs.get(name)! };
      const message = `"${name}" is ${reference} here and ${other} in a payment, which has one value for both; rename one`;
      const isSpare = groupBy.includes(name) || (field.default ?? field.optional ?? field.supply) !== undefined;
      setting.diagnostics[isSpare ? "warning" : "error"](placeOf(field), "CONFLICT", message);
    }
  }
}

/** FileStart, (SectorStart, Payment+, SectorEnd)+, FileEnd, without the parts that the format lacks. */
export function structureOf(setting: Setting): unknown {
  const { format, options, references, diagnostics } = setting;
  const { entries } = references;
  const { grouping, gather } = options;
  if (format.structure !== undefined) {
    if (grouping) options.refuse("grouping", "CONFLICT", "with a `structure`, give its group `groupBy`");
    return withGroupKeys(format.structure, setting);
  }
  if (entries.every(({ type }) => !type))
    return grouping && options.refuse("grouping", "MISSING_KEY", "`grouping` needs records with a `recordType`");
  for (const { record } of entries.filter(({ type }) => !type))
    diagnostics.error(placeOf(record), "MISSING_KEY", "the record needs a `recordType`, as the others have one");

  const ofType = RECORD_TYPES.map((each) => entries.filter(({ type = "payment" }) => type === each));
  const [fileStart = [], sectorStart = [], payment = [], sectorEnd = [], fileEnd = []] = ofType.map(sequenceOf);
  const [first, second] = ofType[2]!;
  const payments = second ? [{ "payments+": payment }] : first ? [`${first.name}+`] : [];
  const sector = [...sectorStart, ...payments, ...sectorEnd];
  const groupBy =
    grouping?.map((reference) => groupKey(reference, options.at("grouping"), setting)) ?? oneSector(setting);
  if (groupBy) makeSectorStarts(groupBy, setting);
  const hasSectors = groupBy !== undefined || sector.length > payments.length;
  return [...fileStart, ...(hasSectors ? [{ "sectors+": { records: sector, groupBy, gather } }] : sector), ...fileEnd];
}
