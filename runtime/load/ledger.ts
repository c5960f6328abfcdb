import type { Connection } from "./connection.js";
import { LoadError } from "./load-error.js";
import type { LoadCounts } from "./options.js";
import type { LoadPlan, LoadTable } from "./plan.js";

/**
 * The layout of the tables here. A release that changes it raises the number, and converts the tables that it finds.
 */
const VERSION = 1;

const TABLES = [
  "CREATE TABLE flatwright_schema (version integer NOT NULL)",
  `INSERT INTO flatwright_schema VALUES (${VERSION})`,
  "CREATE TABLE flatwright_loads (id bigint PRIMARY KEY, format text NOT NULL, file text, sha256 text NOT NULL, " +
    "loaded_at text NOT NULL, created bigint, updated bigint, unchanged bigint, skipped bigint, rejected bigint)",
  "CREATE INDEX flatwright_loads_by_hash ON flatwright_loads (sha256)",
  "CREATE TABLE flatwright_deliveries (format text NOT NULL, delivery text NOT NULL, load_id bigint NOT NULL, " +
    "PRIMARY KEY (format, delivery, load_id))",
];

/** A file without records, or one of which none got in for faults, may come again. */
const COUNTS = "(created + updated + unchanged > 0 OR (skipped > 0 AND rejected = 0))";

const CHANGE_TEXTS = ["table_name", "row_key", "column_name", "old_value", "new_value"];
const CHANGE_COLUMNS = `load_id, line, ${CHANGE_TEXTS.join(", ")}`;
const CREATE_CHANGES = `CREATE TABLE flatwright_changes (load_id bigint NOT NULL, line bigint NOT NULL, ${CHANGE_TEXTS.join(" text, ")} text)`;

export const CHANGES: LoadTable = {
  name: "flatwright_changes",
  columns: [
    { name: "load_id", kind: "integer" },
    { name: "line", kind: "integer" },
    ...CHANGE_TEXTS.map((name) => ({ name, kind: "text" as const })),
  ],
  key: [],
  sqlite: {
    create: [CREATE_CHANGES],
    insert: `INSERT INTO flatwright_changes (${CHANGE_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)`,
  },
  postgres: {
    create: [CREATE_CHANGES],
    insert: `INSERT INTO flatwright_changes (${CHANGE_COLUMNS}) SELECT * FROM unnest($1::bigint[], $2::bigint[], ${CHANGE_TEXTS.map((_, at) => `$${at + 3}::text[]`).join(", ")})`,
  },
};

function refuseEarlier(what: string, earlier: string | undefined): void {
  if (earlier) throw new LoadError("ALREADY_LOADED", `${what} was already loaded ${earlier}; --force loads it again`);
}

/** What the database remembers of its loads. Only a load that holds the database may open it. */
export class Ledger {
  /** The number of the file that is being loaded. */
  loadId: number;
  private readonly connection: Connection;
  private readonly format: string;
  private readonly force: boolean;
  /** Files from this number on do not count as loaded before. */
  private readonly exemptFrom: number;
  private lastDelivery: string | undefined;

  private constructor(connection: Connection, { format, tellsFilesApart }: LoadPlan, force: boolean, loadId: number) {
    this.connection = connection;
    this.format = format;
    this.force = force;
    this.loadId = loadId;
    this.exemptFrom = tellsFilesApart ? loadId : Number.MAX_SAFE_INTEGER;
  }

  static async open(connection: Connection, plan: LoadPlan, force: boolean): Promise<Ledger> {
    if (!(await connection.typesOf({ name: "flatwright_schema" })))
      for (const sql of TABLES) await connection.query(sql);
    const version = Number((await connection.query("SELECT max(version) FROM flatwright_schema"))[0]![0]);
    if (version !== VERSION) {
      const problem = `flatwright's tables in this database have version ${version}, and this release knows ${VERSION}`;
      throw new LoadError("SCHEMA_VERSION", `${problem}; upgrade flatwright`);
    }
    const last = Number((await connection.query("SELECT max(id) FROM flatwright_loads"))[0]![0]);
    return new Ledger(connection, plan, force, last + 1);
  }

  /** Passes over numbers that stored rows have taken. */
  numberAfter(last: number): void {
    this.loadId = Math.max(this.loadId, last + 1);
  }

  /** When and from where the last such file was loaded. */
  private async earlierLoad(condition: string, value: string): Promise<string | undefined> {
    if (this.force) return undefined;
    const sql = `SELECT loaded_at, file FROM flatwright_loads WHERE format = $1 AND ${condition} AND ${COUNTS} ORDER BY id DESC LIMIT 1`;
    const [earlier] = await this.connection.query(sql, [this.format, value]);
    return earlier && `at ${earlier[0]}${earlier[1] === null ? "" : ` from ${earlier[1]}`}`;
  }

  earlierLoadOf(sha256: string): Promise<string | undefined> {
    return this.earlierLoad(`sha256 = $2 AND id < ${this.exemptFrom}`, sha256);
  }

  async refuseLoadedFile(sha256: string): Promise<void> {
    refuseEarlier("this file", await this.earlierLoadOf(sha256));
  }

  /** A rejects file is the rest of a delivery, which is known unless the record with its number was rejected too. */
  async noteDelivery(delivery: string, isRest: boolean): Promise<void> {
    if (delivery === this.lastDelivery) return;
    this.lastDelivery = delivery;
    const earlier = await this.earlierLoad(
      "id IN (SELECT load_id FROM flatwright_deliveries d WHERE d.format = flatwright_loads.format AND delivery = $2)",
      delivery,
    );
    if (isRest && earlier !== undefined) return;
    refuseEarlier("a file with this delivery number", earlier);
    const sql = "INSERT INTO flatwright_deliveries VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";
    await this.connection.query(sql, [this.format, delivery, this.loadId]);
  }

  /** Ends a file. */
  async noteLoad(file: string | undefined, sha256: string, at: Date, counts: LoadCounts): Promise<void> {
    const { created, updated, unchanged, skipped, rejected } = counts;
    await this.refuseLoadedFile(sha256);
    await this.connection.query("INSERT INTO flatwright_loads VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)", [
      ...[this.loadId, this.format, file ?? null, sha256, at.toISOString().replace(/\.\d+/, "")],
      ...[created, updated, unchanged, skipped, rejected],
    ]);
    this.loadId++;
    this.lastDelivery = undefined;
  }
}
