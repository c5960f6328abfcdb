import { type Connection, type DeferredCheck, RowRefusal } from "./connection.js";
import { sqlName } from "./sql-names.js";

// SQLite tests deferred foreign keys only by committing, or by reading whole tables. So temporary triggers note the
// values that a load leaves without their parent, and only those are tested.

interface ForeignKey {
  child: string;
  parent: string;
  from: string[];
  to: string[];
}

type Query = Connection["query"];

async function deferredKeys(query: Query): Promise<ForeignKey[]> {
  const keys = new Map<string, ForeignKey>();
  const parts = await query(`
    SELECT m.name, f.id, f."table", f."from",
      coalesce(f."to", (SELECT name FROM pragma_table_info(f."table") WHERE pk = f.seq + 1))
    FROM sqlite_master m, pragma_foreign_key_list(m.name) f
    WHERE m.type = 'table' AND m.sql LIKE '%initially%deferred%' AND EXISTS (SELECT 1 FROM pragma_table_info(f."table"))
    ORDER BY m.name, f.id, f.seq`);
  for (const [child, id, parent, from, to] of parts as [string, bigint, string, string, string | null][]) {
    if (to === null) continue;
    const name = `${id} ${child}`;
    const key = keys.get(name) ?? keys.set(name, { child, parent, from: [], to: [] }).get(name)!;
    key.from.push(from);
    key.to.push(to);
  }
  return [...keys.values()];
}

/** Sets the triggers up, and gives the statement that finds a noted value which is still without its parent. */
async function watch(query: Query, { child, parent, from, to }: ForeignKey, notes: string): Promise<string> {
  const parts = from.map((_, at) => `part${at}`);
  const of = (row: string, columns: string[]): string[] => columns.map((name) => `${row}.${sqlName(name)}`);
  const exists = (table: string, columns: string[], values: string[]): string => {
    // With the plus, a value takes the affinity of the column, as it does for a foreign key.
    const tests = of("flatwright_row", columns).map((column, at) => `${column} = +${values[at]}`);
    return `EXISTS (SELECT 1 FROM main.${sqlName(table)} flatwright_row WHERE ${tests.join(" AND ")})`;
  };
  const events: [event: string, table: string, values: string[]][] = [
    ["INSERT", child, of("NEW", from)],
    [`UPDATE OF ${from.map(sqlName).join(", ")}`, child, of("NEW", from)],
    [`UPDATE OF ${to.map(sqlName).join(", ")}`, parent, of("OLD", to)],
    ["DELETE", parent, of("OLD", to)],
  ];
  await query(`CREATE TEMP TABLE ${notes} (${parts.join(", ")})`);
  for (const [at, [event, table, values]] of events.entries())
    await query(
      `CREATE TEMP TRIGGER ${notes}_${at} AFTER ${event} ON main.${sqlName(table)} ` +
        `WHEN ${values.map((value) => `${value} IS NOT NULL`).join(" AND ")} AND NOT ${exists(parent, to, values)} ` +
        `BEGIN INSERT INTO ${notes} VALUES (${values.join(", ")}); END`,
    );
  const noted = of(notes, parts);
  return `SELECT * FROM ${notes} WHERE NOT ${exists(parent, to, noted)} AND ${exists(child, from, noted)} LIMIT 1`;
}

/** Undefined if no foreign key that these tables can break is deferred. */
export async function sqliteDeferredCheck(query: Query, tables: string[]): Promise<DeferredCheck | undefined> {
  const hasTriggers = (await query("SELECT 1 FROM sqlite_master WHERE type = 'trigger' LIMIT 1")).length > 0;
  const isLoaded = (name: string): boolean => tables.some((table) => table.toLowerCase() === name.toLowerCase());
  const watched: (ForeignKey & { notes: string; broken: string })[] = [];
  for (const key of await deferredKeys(query)) {
    if (!hasTriggers && !isLoaded(key.child) && !isLoaded(key.parent)) continue;
    const notes = `flatwright_orphans_${watched.length}`;
    watched.push({ ...key, notes, broken: await watch(query, key, notes) });
  }
  if (watched.length === 0) return undefined;
  return async () => {
    for (const { child, parent, from, notes, broken } of watched) {
      const [values] = await query(broken);
      const problem = `FOREIGN KEY constraint failed: ${from.join(", ")} of "${child}" finds no row of "${parent}"`;
      if (values) return new RowRefusal(problem, values.join("\0"));
      await query(`DELETE FROM ${notes}`);
    }
    return undefined;
  };
}
