import { type Access, type Connection, CURSOR_ROWS, type Listeners, renamedIn, RowRefusal } from "./connection.js";
import type { TableCell } from "./plan.js";
import type { PostgresTable } from "./postgres-batch.js";
import { COLUMN_TYPES, describeTable } from "./postgres-catalogue.js";
import { connectedClient, failureAt, type Query, type Result, type ServerError } from "./postgres-client.js";
import { PostgresStore } from "./postgres-store.js";
import { type TableName, tableName } from "./sql-names.js";

/** The advisory lock that every load holds until it ends: "flatwrgt" in ASCII. Later releases must keep it. */
const LOCK = "7380381042201487220";

/** Without escapes, JSON's array is PostgreSQL's in other brackets, and is made far quicker than the driver's. */
function arrayOf(cells: readonly TableCell[]): string | readonly TableCell[] {
  const json = JSON.stringify(cells);
  return json.includes("\\") ? cells : `{${json.slice(1, -1)}}`;
}

/** Bad data, a constraint, an index entry that is too long, a trigger's exception, or a view's or a policy's check. */
function isAboutRow({ code = "", routine }: ServerError): boolean {
  return /^(22...|23...|54000|P0...|44000)$/.test(code) || routine === "ExecWithCheckOptions";
}

export async function openPostgres(url: string, access: Access, { onWait, notify }: Listeners): Promise<Connection> {
  const failure = failureAt(url);
  const client = await connectedClient(url);
  // A server that ends an idle connection says why at once. The next query learns only that it is gone.
  let lost: ServerError | undefined;
  client.on("error", (error) => (lost ??= error));
  const renamed = new Map<string, string>();
  const send = (query: Query, aboutRows = false): Promise<Result> =>
    client.query({ ...query, text: renamedIn(renamed, query.text), rowMode: "array" }).catch((error: ServerError) => {
      if (aboutRows && isAboutRow(error)) throw new RowRefusal(error.message, error.detail);
      throw failure(error.severity ? error : (lost ?? error));
    });
  const query: Connection["query"] = async (text, values = []) => (await send({ text, values })).rows;
  const nameOf = (table: TableName): string => renamedIn(renamed, tableName("postgres", table));
  const names = new Map<string, string>();
  let cursors = 0;
  const connection: Connection = {
    dialect: "postgres",
    renamed,
    notify,
    query,
    async cursor(sql) {
      const name = `flatwright_${cursors++}`;
      // The extended protocol takes one statement only, so a caller's query cannot end the read-only transaction.
      await send({ text: `DECLARE ${name} NO SCROLL CURSOR FOR ${sql}`, queryMode: "extended" });
      const { fields } = await send({ text: `FETCH 0 FROM ${name}` });
      return { names: fields.map((field) => field.name), read: () => query(`FETCH ${CURSOR_ROWS} FROM ${name}`) };
    },
    async typesOf(table) {
      const columns = await query(COLUMN_TYPES, [nameOf(table)]);
      const types = new Map(columns as [string, string][]);
      return columns.length > 0 ? (column) => types.get(column) : undefined;
    },
    async store(tables) {
      const known: PostgresTable[] = [];
      for (const [table, fitted] of tables) known.push(await describeTable(query, nameOf(table), table, fitted));
      return new PostgresStore(known, query, {
        notify,
        send(text, columns, isPrepared) {
          if (isPrepared && !names.has(text)) names.set(text, `flatwright_${names.size}`);
          return send({ text, name: names.get(text), values: columns.map(arrayOf) }, true);
        },
      });
    },
    async deferredCheck() {
      if ((await query("SELECT 1 FROM pg_constraint WHERE condeferred LIMIT 1")).length === 0) return undefined;
      // After a check only ALL can defer them again, so that is how they stand from the start.
      await query("SET CONSTRAINTS ALL DEFERRED");
      return async () => {
        try {
          const text = "SAVEPOINT due; SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED; RELEASE due";
          await send({ text }, true);
          return undefined;
        } catch (error) {
          if (!(error instanceof RowRefusal)) throw error;
          await query("ROLLBACK TO due; RELEASE due");
          return error;
        }
      };
    },
    commit: async () => void (await query("COMMIT")),
    close: () => client.end(),
  };
  try {
    // A load must see what the one before it committed while it waited, whatever the server's default isolation.
    await query(`BEGIN ISOLATION LEVEL ${access === "read" ? "REPEATABLE READ READ ONLY" : "READ COMMITTED"}`);
    // The server may be set to print floats with fewer digits than they have.
    await query("SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 1; SET LOCAL bytea_output = hex");
    if (access !== "read" && (await query(`SELECT pg_try_advisory_xact_lock(${LOCK})`))[0]![0] !== "t") {
      onWait?.();
      await query(`SELECT pg_advisory_xact_lock(${LOCK})`);
    }
    // A table that grows within the transaction has no statistics, and a plan made while it was small would scan it.
    if (access !== "read") await query("SET LOCAL plan_cache_mode = force_custom_plan; SET LOCAL jit = off");
  } catch (error) {
    await client.end();
    throw error;
  }
  return connection;
}
