import type { Draft } from "../draft.js";
import { meritOfTypes } from "../record-types/in-columns.js";
import { columnContrast, joinedShape, shapeOfColumns } from "../record-types/shapes.js";
import type { Framed } from "./framing.js";
import { recordLength } from "./unbroken-records.js";

// Finds records that have no line ends and differ in length.

const LONGEST_END = 600;

/** Whether the text is whole records of a length, of which the first is like the next few and so no header. */
function startsEvenly(text: string, length: number): boolean {
  const [first, ...next] = [0, 1, 2, 3].map((at) => shapeOfColumns(text.slice(at * length, (at + 1) * length)));
  return text.length % length === 0 && columnContrast(first!, joinedShape(next), 0, length) < 2;
}

/** A header, details of one length and a trailer, if the text can be cut so that they start with codes. */
export function envelopedRecords(text: string): Framed | undefined {
  const length = recordLength(text, text.length, false)?.length ?? 0;
  if (length < 10 || startsEvenly(text, length)) return undefined;
  let best = { rows: [] as string[], merit: 2.5 };
  for (let header = 5; header <= LONGEST_END; header++) {
    // This header would hold the first detail too.
    if (header - length >= 5 && text[header - length] === text[header]) continue;
    let end = header;
    while (text[end] === text[header] && end + length < text.length) end += length;
    const codes = text[0]! + text[header]! + text[end]!;
    if (end - header < 3 * length || text.length - end > LONGEST_END || !/^[A-Z\d]{3}$/.test(codes)) continue;
    if (new Set(codes).size < 3) continue;
    const details = Array.from({ length: (end - header) / length }, (_, at) =>
      text.slice(header + at * length, header + (at + 1) * length),
    );
    const rows = [text.slice(0, header), ...details, text.slice(end)];
    const merit = meritOfTypes(rows, 1);
    if (merit > best.merit) best = { rows, merit };
  }
  const doubt = "there are no line ends, and the length of each record type is a guess";
  return best.rows.length > 0
    ? { rows: best.rows, settings: [{ key: "framing", value: "self-delimiting", doubt }] }
    : undefined;
}

/** Records without the digits before each that give its length. */
export interface Measured extends Framed {
  digits: number;
}

function cutByLengths(text: string, digits: number, add: number): string[] | undefined {
  const rows: string[] = [];
  for (let at = 0; at < text.length;) {
    const stated = text.slice(at, at + digits);
    const end = at + Number(stated) + add;
    if (!/^\d+$/.test(stated) || end <= at + digits || end > text.length) return undefined;
    rows.push(text.slice(at + digits, (at = end)));
  }
  return rows.length > 2 && rows.some(({ length }) => length !== rows[0]!.length) ? rows : undefined;
}

export function measuredRecords(text: string): Measured | undefined {
  for (const digits of [3, 4, 5, 6]) {
    for (const add of [0, digits]) {
      const rows = cutByLengths(text, digits, add);
      const value = { type: "length-field", field: "length", add: add || undefined };
      if (rows) return { rows, digits, settings: [{ key: "framing", value }] };
    }
  }
  return undefined;
}

/** The draft of such records, with the digits as the first field of each. */
export function withLengthField(draft: Draft, { digits }: Measured): Draft {
  const length = { name: "length", place: { start: 1, width: digits }, form: { type: "integer" }, examples: [] };
  const records = draft.records.map((record) => {
    const moved = record.fields.map((field) => {
      const start = Number(field.place.start) + digits;
      return { ...field, name: field.name.replace(/\d+$/, String(start)), place: { ...field.place, start } };
    });
    return { ...record, fields: [length, ...moved] };
  });
  return { ...draft, records };
}
