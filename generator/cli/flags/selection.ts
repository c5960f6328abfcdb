import { suggestion } from "../../suggest.js";
import { usageError } from "../exit.js";
import type { FormatOutline, RecordOutline } from "../cache/format-outline.js";

export const SELECT_FLAG = {
  select: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: "Read only these fields, as field or record.field, with commas between",
    coerce: (lists: string[]): string[] => lists.flatMap((list) => list.split(",").map((name) => name.trim())),
  },
} as const;

/** The fields of each record type that reading gives, in the order of `select` if there is one. */
export function selectedRecords({ name: format, records }: FormatOutline, select?: readonly string[]): RecordOutline[] {
  const read = records.map((record) => ({ ...record, fields: record.fields.filter(({ isRead }) => isRead) }));
  if (!select) return read;
  const known = read.flatMap((record) => record.fields.flatMap(({ name }) => [name, `${record.name}.${name}`]));
  const unknown = select.find((name) => name !== "$type" && !known.includes(name));
  if (unknown !== undefined)
    throw usageError(`${format} has no field "${unknown}" to select${suggestion(unknown, known)}`);
  return read.map((record) => {
    const fields = select.flatMap((wanted) =>
      record.fields.filter(({ name }) => wanted === name || wanted === `${record.name}.${name}`),
    );
    return { ...record, fields: [...new Set(fields)] };
  });
}
