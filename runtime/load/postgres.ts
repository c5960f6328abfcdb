import { type Access, type Connection, CURSOR_ROWS, RowRefusal } from "./connection.js";
import { requireDriver } from "./driver.js";
import { LoadError } from "./load-error.js";
import type { LoadTable, TableCell } from "./plan.js";
import { PostgresStore } from "./postgres-store.js";

// The part of pg that is used. Its own types are not named, as a project may have only the other driver.
interface Query {
  text: string;
  values?: readonly unknown[];
  name?: string;
  queryMode?: "extended";
}

interface Result {
  rows: unknown[][];
  fields: { name: string }[];
}

interface Client {
  connect(): Promise<unknown>;
  query(query: Query & { rowMode: "array" }): Promise<Result>;
  on(event: "error", listener: () => void): void;
  end(): Promise<void>;
}

/** The advisory lock that every load holds until it ends: "flatwrgt" in ASCII. Later releases must keep it. */
const LOCK = "7380381042201487220";

const CONNECT_MS = 30_000;

/** A domain rounds as the type under it does. */
const COLUMN_TYPES = `
  WITH RECURSIVE typed (name, type, modifier) AS (
    SELECT attname, atttypid, atttypmod FROM pg_attribute
    WHERE attrelid = to_regclass(quote_ident($1)) AND attnum > 0 AND NOT attisdropped
    UNION ALL SELECT name, typbasetype, typtypmod FROM typed JOIN pg_type ON oid = type AND typtype = 'd')
  SELECT name, format_type(type, modifier) FROM typed JOIN pg_type ON oid = type AND typtype <> 'd'`;

/** Whether a table has checks, triggers or narrow columns, which must see every version of a row. */
const IS_STRICT = `
  SELECT relhastriggers OR relchecks > 0 OR EXISTS (
    SELECT FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
    WHERE attrelid = pg_class.oid AND attnum > 0 AND (atttypmod >= 0 OR typtype <> 'b' OR typname IN ('int2', 'int4')))
  FROM pg_class WHERE oid = to_regclass(quote_ident($1))`;

/** Every value comes as text: the driver would turn dates into local moments. */
const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** Without escapes, JSON's array is PostgreSQL's in other brackets, and is made far quicker than the driver's. */
function arrayOf(cells: readonly TableCell[]): string | readonly TableCell[] {
  const json = JSON.stringify(cells);
  return json.includes("\\") ? cells : `{${json.slice(1, -1)}}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Takes a URL's password out of a message. The driver's error is not kept as a cause, since it may hold the URL. */
function failureAt(url: string): (error: unknown) => LoadError {
  const written = [/^[^/]*\/\/[^:/]*:([^]*)@/.exec(url)?.[1], /[?&]password=([^&]*)/.exec(url)?.[1]];
  const secrets = written.flatMap((secret) => (secret ? [secret, decoded(secret)] : []));
  return (error) => {
    const { message, code } = error as { message?: string; code?: string };
    const said = secrets.reduce((text, secret) => text.replaceAll(secret, "***"), message || String(code));
    const isUnset = said.endsWith("client password must be a string");
    const problem = isUnset ? "the server wants a password; put it in PGPASSWORD or in the URL" : said;
    return new LoadError("DATABASE", `PostgreSQL: ${problem}`);
  };
}

async function connectedClient(url: string, failure: (error: unknown) => LoadError): Promise<Client> {
  const driver = requireDriver<{ Client: new (settings: object) => Client }>("pg");
  // Such a character ends the password early, and a part of it would then be taken for the host or the database.
  if (/^[^/]*\/\/[^:/@]*:[^@]*[/?#][^@=]*@/.test(url))
    throw new LoadError("DATABASE", "in a URL's password, write / as %2F, ? as %3F and # as %23");
  try {
    const client = new driver.Client({ connectionString: url, types: AS_TEXT, connectionTimeoutMillis: CONNECT_MS });
    // A connection that breaks while idle fails the next query. Without a listener, it would end the process.
    client.on("error", () => undefined);
    await client.connect();
    return client;
  } catch (error) {
    throw failure(error);
  }
}

export async function openPostgres(url: string, access: Access, onWait: (() => void) | undefined): Promise<Connection> {
  const failure = failureAt(url);
  const client = await connectedClient(url, failure);
  const send = (query: Query, aboutRows = false): Promise<Result> =>
    client.query({ ...query, rowMode: "array" }).catch((error: Error & { code?: string }) => {
      // Bad data, a constraint, an index entry that is too long, or an exception that a trigger raised.
      const isRow = aboutRows && /^(22...|23...|54000|P0001)$/.test(error.code ?? "");
      throw isRow ? new RowRefusal(error.message) : failure(error);
    });
  const query: Connection["query"] = async (text, values = []) => (await send({ text, values })).rows;
  const names = new Map<string, string>();
  let cursors = 0;
  const connection: Connection = {
    dialect: "postgres",
    query,
    async cursor(sql) {
      const name = `flatwright_${cursors++}`;
      // The extended protocol takes one statement only, so a caller's query cannot end the read-only transaction.
      await send({ text: `DECLARE ${name} NO SCROLL CURSOR FOR ${sql}`, queryMode: "extended" });
      const { fields } = await send({ text: `FETCH 0 FROM ${name}` });
      return { names: fields.map((field) => field.name), read: () => query(`FETCH ${CURSOR_ROWS} FROM ${name}`) };
    },
    async typesOf(table) {
      const columns = await query(COLUMN_TYPES, [table]);
      const types = new Map(columns as [string, string][]);
      return columns.length > 0 ? (column) => types.get(column) : undefined;
    },
    async store(tables) {
      const strict = new Set<LoadTable>();
      for (const table of tables) if ((await query(IS_STRICT, [table.name]))[0]![0] === "t") strict.add(table);
      return new PostgresStore(tables, strict, query, async (text, columns) => {
        if (!names.has(text)) names.set(text, `flatwright_${names.size}`);
        return (await send({ text, name: names.get(text)!, values: columns.map(arrayOf) }, true)).rows;
      });
    },
    commit: async () => void (await query("COMMIT")),
    close: () => client.end(),
  };
  try {
    // A load must see what the one before it committed while it waited, whatever the server's default isolation.
    await query(`BEGIN ISOLATION LEVEL ${access === "read" ? "REPEATABLE READ READ ONLY" : "READ COMMITTED"}`);
    await query("SET LOCAL DateStyle = ISO");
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
