import type { Site } from "../errors.js";
import type { ExportRules, TableCell, TableRow } from "./plan.js";

// Keeps exported rows under the headers that they were loaded under, or says that they are not.

type Values = Record<string, unknown>;
type Copy = NonNullable<ExportRules["copies"]>[number];

/** `carried` has the cells that a query gives for the headers of the record's groups. */
export type Make = (rules: ExportRules, rows: readonly TableRow[], carried?: TableRow) => object | undefined;

function isSameValue({ select }: ExportRules, { column }: Copy, stored: TableCell, written: unknown): boolean {
  if (String(stored) === String(written)) return true;
  const { kind } = select!.tables[0]!.table.columns.find(({ name }) => name === column)!;
  // A default need not be spelled with all its places.
  const plain = (value: unknown): string => String(value).replace(/\.0*$|(\.\d*[1-9])0+$/, "$1");
  return kind === "decimal" && plain(stored) === plain(written);
}

/** Gives records what they carry for their headers, and warns of columns that another header has filled. */
export function underHeaders(make: Make, site: Site, notify: (message: string, header: string) => void): Make {
  const latest = new Map<string, Values>();
  const before = new Map<Copy, { header: unknown; stored: TableCell }>();
  return (rules, rows, given) => {
    const record = make(rules, rows) as Values | undefined;
    if (!record) return undefined;
    const { name, carried, copies = [] } = rules;
    const cells = carried && { ...given };
    if (cells) {
      // Where writing makes the header, a column that copied one of its fields gives that back.
      for (const copy of copies) {
        const stored = rows[0]![copy.column]!;
        if (copy.carried && stored !== null && !latest.has(copy.type)) cells[copy.field!] ??= stored;
      }
      if (Object.keys(cells).length > 0) {
        const row = Object.fromEntries(carried.columns.map((column) => [column.name, cells[column.name] ?? null]));
        const values = carried.values(row, site);
        for (const key of Object.keys(cells)) record[key] = values[key];
      }
    }
    for (const copy of copies) {
      const { column, type, field, fallback } = copy;
      const stored = rows[0]![column]!;
      if (stored === null) continue;
      const header = latest.get(type) ?? (cells && JSON.stringify(cells));
      const written =
        field === undefined
          ? undefined
          : ((copy.carried ? cells![field] : undefined) ?? latest.get(type)?.[field] ?? fallback);
      // A value that cannot be compared with the header must at least be the same in all rows under it.
      const last = before.get(copy);
      const differs =
        written === undefined
          ? last && last.header === header && last.stored !== stored
          : !isSameValue(rules, copy, stored, written);
      if (written === undefined) before.set(copy, { header, stored });
      if (differs)
        notify(
          `a ${name} is exported under a ${type} with another ${field === undefined ? "value" : `"${field}"`} than its column "${column}" holds; export the rows of each ${type} by a query of their own`,
          type,
        );
    }
    latest.set(name, record);
    return record;
  };
}

/** For a row that gives way to the next, where the file has room for one. Undefined if nothing is lost by that. */
export function supersededNotice(
  { name, fields = [] }: ExportRules,
  row: TableRow,
  next: TableRow,
): string | undefined {
  const [field] = fields.find(([, level, column]) => level === 0 && row[column] !== next[column]) ?? [];
  return (
    field &&
    `the file has room for one ${name}, and the last is exported for all rows; an earlier one has another "${field}"`
  );
}
