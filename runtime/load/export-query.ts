import { isBlankCell } from "./cells.js";
import type { Cursor } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import type { Make } from "./export-headers.js";
import { LoadError } from "./load-error.js";
import type { Dialect, ExportRules, TableRow } from "./plan.js";

interface Source {
  dialect: Dialect;
  notify: (message: string) => void;
}

/** PostgreSQL folds a name that is not quoted to lower case. */
function indexIn(names: readonly string[], wanted: string): number {
  return names.includes(wanted)
    ? names.indexOf(wanted)
    : names.findIndex((each) => each.toLowerCase() === wanted.toLowerCase());
}

function flattened(rules: readonly ExportRules[] = []): ExportRules[] {
  return rules.flatMap((each) => [each, ...flattened(each.children)]);
}

export function undecidedError({ name, undecided }: ExportRules): LoadError {
  const problem = `the rule that keeps a ${name} decides by "${undecided}", which no column gives, so rows would be dropped`;
  return new LoadError("SCHEMA_MISMATCH", `${problem}; load the field, or give it an \`export\``);
}

/** Makes the rows that a record type's own statement would give out of a query's, by the names of its columns. */
function rowsReader(
  { name, select, fields = [] }: ExportRules,
  names: readonly string[],
  strays: readonly string[],
  { dialect, notify }: Source,
): (values: unknown[]) => TableRow[] {
  const lacking: string[] = [];
  const parts = (select?.tables ?? []).map(({ name: owner, table: { columns } }, level) => {
    const places = columns.map((column) => {
      const uses = fields.filter((use) => use[1] === level && use[2] === column.name);
      const aliases = [...uses.map(([field]) => field), level === 0 ? column.name : `${owner}.${column.name}`];
      const at = aliases.map((alias) => indexIn(names, alias)).find((index) => index >= 0);
      if (at === undefined && uses.some(([, , , required]) => required))
        throw new LoadError("SCHEMA_MISMATCH", `the query has no column "${aliases[0]}", which ${name} needs`);
      if (at === undefined && uses.length > 0) lacking.push(aliases[0]!);
      if (at !== undefined && names.lastIndexOf(names[at]!) > at)
        notify(`the query has the column "${names[at]}" twice, and the first is exported`);
      return at;
    });
    return { places, decode: rowDecoder(columns, dialect) };
  });
  if (lacking.length > 0 && strays.length > 0)
    notify(`the query's column "${strays[0]}" is not exported, and it has none for "${lacking[0]}" of ${name}`);
  return (values) =>
    parts.map(({ places, decode }) => decode(places.map((at) => (at === undefined ? null : values[at]))));
}

/** Takes the cells for a record's headers out of a query's row. Among rows of several types, a blank gives none. */
function carriedReader(
  { carried }: ExportRules,
  names: readonly string[],
  dialect: Dialect,
): (values: unknown[]) => TableRow {
  const columns = carried?.columns.filter(({ name }) => indexIn(names, name) >= 0) ?? [];
  const places = columns.map(({ name }) => indexIn(names, name));
  const decode = rowDecoder(columns, dialect);
  const isMixed = names.includes("$type");
  return (values) => {
    const row = decode(places.map((at) => values[at]));
    return isMixed ? Object.fromEntries(Object.entries(row).filter(([, cell]) => !isBlankCell(cell))) : row;
  };
}

/** The columns of a query that none of these record types takes. */
function straysIn(names: readonly string[], all: readonly ExportRules[]): string[] {
  const known = all.flatMap(({ select, fields = [], carried }) => [
    ...(carried?.columns ?? []).map(({ name }) => name),
    ...fields.map(([field]) => field),
    ...(select?.tables ?? []).flatMap(({ name: owner, table }, level) =>
      table.columns.map(({ name }) => (level === 0 ? name : `${owner}.${name}`)),
    ),
  ]);
  const folded = new Set(["$type", ...known].map((name) => name.toLowerCase()));
  return names.filter((name) => !folded.has(name.toLowerCase()));
}

/** The records that a query gives. Without `$type`, records that the spec computes stand around them. */
export async function* queriedRecords(
  cursor: Cursor,
  roots: readonly ExportRules[],
  record: string | undefined,
  make: Make,
  source: Source,
): AsyncGenerator<object> {
  const all = flattened(roots);
  const stored = all.filter(({ select }) => select);
  const named = (type: unknown): ExportRules => {
    const rules = type === undefined && stored.length === 1 ? stored[0] : all.find(({ name }) => name === type);
    if (rules) return rules;
    const types = all.map(({ name }) => name).join(", ");
    throw new LoadError("SCHEMA_MISMATCH", `a column "$type" of the query, or --type, must name one of ${types}`);
  };
  const typeAt = cursor.names.indexOf("$type");
  const order = typeAt < 0 ? all.filter((rules) => !rules.select || rules === named(record)) : [undefined];
  const { names } = cursor;
  const strays = straysIn(names, all);
  if (typeAt < 0) {
    const rules = named(record);
    const foreign = straysIn(names, [rules]).find(
      (name) => !strays.includes(name) && all.some(({ fields }) => fields?.some(([field]) => field === name)),
    );
    if (foreign !== undefined)
      source.notify(
        `the query's column "${foreign}" is not exported: it names a field of another record than ${rules.name}`,
      );
  }
  const readers = new Map<ExportRules, [ReturnType<typeof rowsReader>, ReturnType<typeof carriedReader>]>();
  for (const part of order) {
    if (part && !part.select) {
      yield make(part, [])!;
      continue;
    }
    for (let rows; (rows = await cursor.read()).length > 0;) {
      for (const values of rows) {
        const rules = part ?? named(values[typeAt] ?? record);
        if (rules.undecided !== undefined) throw undecidedError(rules);
        if (!readers.has(rules))
          readers.set(rules, [rowsReader(rules, names, strays, source), carriedReader(rules, names, source.dialect)]);
        const [rowsOf, carriedOf] = readers.get(rules)!;
        const made = make(rules, rowsOf(values), rules.carried && carriedOf(values));
        if (made) yield made;
      }
    }
  }
}
