import type { Diagnostics } from "../../diagnostics.js";
import { columnOf, type Field } from "../field.js";
import type { Format, RecordType } from "../format.js";
import { positionsOf } from "../structure/scopes.js";

// Of the record types that a line could be, reading takes the first. So earlier ones can hide a type altogether.

/** The texts that identify a record type, by where they stand. */
function marksOf({ identifiers }: RecordType): Map<string, string[]> {
  const placeOf = ({ start, inner, extent }: Field): string =>
    JSON.stringify([columnOf(start), inner.column, extent.kind === "width" && extent.width]);
  return new Map(identifiers.map((field) => [placeOf(field), field.identifies!]));
}

/** Whether one type is tried before another wherever that can stand. */
function goesFirst(one: RecordType, other: RecordType, format: Format): boolean {
  const isBefore = (records: RecordType[]): boolean => records.slice(0, records.indexOf(other)).includes(one);
  return format.structure
    ? positionsOf(format, [other]).every(({ records }) => isBefore(records))
    : isBefore(format.records);
}

/** The types that between them take every line of a record type. */
function hidersOf(record: RecordType, format: Format): RecordType[] {
  const own = [...marksOf(record)];
  const rivals = format.records.filter(
    (other) =>
      !other.spec.writeOnly &&
      other.when?.source === record.when?.source &&
      other.identifiers.length === own.length &&
      goesFirst(other, record, format),
  );
  const [first, ...others] = own;
  const takers = (first?.[1] ?? []).map((text) =>
    rivals.find((rival) => {
      const marks = marksOf(rival);
      const has = ([place, texts]: [string, string[]]): boolean =>
        texts.every((each) => marks.get(place)?.includes(each));
      return has([first![0], [text]]) && others.every(has);
    }),
  );
  return takers.every((taker) => taker !== undefined) ? [...new Set(takers)] : [];
}

export function warnOfHiddenTypes(format: Format, diagnostics: Diagnostics): void {
  if (diagnostics.failed || format.layout.kind === "xml" || format.unreadable) return;
  for (const record of format.records.filter(({ spec }) => !spec.writeOnly)) {
    const hiders = hidersOf(record, format).map(({ name }) => `"${name}"`);
    if (hiders.length === 0) continue;
    const message = `"${record.name}" is never read, as its identifiers are also those of ${hiders.join(" and ")}; take them out there, or put it first`;
    diagnostics.warning(record.place, "CONFLICT", message);
  }
}
