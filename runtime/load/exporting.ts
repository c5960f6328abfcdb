import { FlatFileError, type Site } from "../errors.js";
import { connect } from "./connect.js";
import type { Connection, Cursor } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import { queriedRecords, undecidedError } from "./export-query.js";
import { LoadError } from "./load-error.js";
import type { ExportOptions } from "./options.js";
import type { ExportRules, TableRow } from "./plan.js";
import { prepareTable } from "./schema.js";

/** The rows of one record type, each with those of its owners. Children come in the order of their owners. */
class RowStream {
  readonly rules: ExportRules;
  readonly children: RowStream[];
  private readonly cursor: Cursor | undefined;
  private readonly decode: (values: unknown[]) => TableRow[];
  private rows: TableRow[][];
  private at = 0;
  private hasEnded = false;

  constructor(rules: ExportRules, cursor: Cursor | undefined, children: RowStream[]) {
    let width = 0;
    const parts = (rules.select?.tables ?? []).map(({ table: { columns } }) => ({
      decode: rowDecoder(columns),
      from: (width += columns.length) - columns.length,
    }));
    this.rules = rules;
    this.cursor = cursor;
    this.children = children;
    this.decode = (values) => parts.map(({ decode, from }) => decode(values, from));
    this.rows = cursor ? [] : [[]];
  }

  /** The next row, if it belongs to this owner. */
  async peek(owner: TableRow | undefined): Promise<TableRow[] | undefined> {
    if (this.at === this.rows.length && !this.hasEnded) {
      this.rows = (await this.cursor?.read())?.map(this.decode) ?? [];
      this.hasEnded = this.rows.length === 0;
      this.at = 0;
    }
    const next = this.rows[this.at];
    return next && (!owner || this.rules.ownerColumns!.every((name) => next[1]![name] === owner[name]))
      ? next
      : undefined;
  }

  advance(): void {
    this.at++;
  }
}

function unconvertedNotice(field: string): string {
  return `"${field}" is exported as it is stored, after its \`load.value\`, and loading the file would apply that again; \`export\` undoes it, and \`export: value\` says that this is meant`;
}

async function openStreams(connection: Connection, all: readonly ExportRules[] = []): Promise<RowStream[]> {
  const streams: RowStream[] = [];
  for (const rules of all) {
    if (rules.lostIn !== undefined) {
      const problem = `the tables do not tell in which of the ${rules.lostIn} a ${rules.name} stands`;
      throw new LoadError("SCHEMA_MISMATCH", `${problem}; give it an \`owner\`, or export a query`);
    }
    if (rules.undecided !== undefined) throw undecidedError(rules);
    for (const column of rules.unexported ?? [])
      connection.notify(
        `the column "${column}" is not exported: the fields that it was computed from are not stored, and are written blank or as their defaults; \`export\` gives them`,
      );
    for (const field of rules.unconverted ?? []) connection.notify(unconvertedNotice(field));
    for (const { table } of rules.select?.tables ?? []) await prepareTable(connection, table, false);
    const cursor = rules.select && (await connection.cursor(rules.select[connection.dialect]));
    streams.push(new RowStream(rules, cursor, await openStreams(connection, rules.children)));
  }
  return streams;
}

async function lacksChild({ children }: RowStream, row: TableRow | undefined): Promise<boolean> {
  for (const child of children) if (child.rules.required && !(await child.peek(row))) return true;
  return false;
}

type Make = (rules: ExportRules, rows: readonly TableRow[]) => object | undefined;

/** Runs of streams whose rows are merged. Most have one. */
function sectionsOf(streams: RowStream[]): RowStream[][] {
  const sections: RowStream[][] = [];
  for (const stream of streams) {
    const { section } = stream.rules;
    if (section !== undefined && sections.at(-1)?.[0]!.rules.section === section) sections.at(-1)!.push(stream);
    else sections.push([stream]);
  }
  return sections;
}

function isEarlier([one]: TableRow[], [other]: TableRow[]): boolean {
  const by = (column: string): number => Number(one![column] ?? Infinity) - Number(other![column] ?? Infinity);
  return (by("flatwright_load") || by("flatwright_line")) < 0;
}

/** The next row of a section that belongs to an owner, and its stream. */
async function nextOf(section: RowStream[], owner: TableRow | undefined): Promise<[RowStream, TableRow[]] | undefined> {
  let next: [RowStream, TableRow[]] | undefined;
  for (const stream of section) {
    const rows = await stream.peek(owner);
    if (rows && (!next || isEarlier(rows, next[1]))) next = [stream, rows];
  }
  return next;
}

/** Without `make`, the rows are only passed over. */
async function* walk(
  streams: RowStream[],
  owner: TableRow | undefined,
  make: Make | undefined,
): AsyncGenerator<object> {
  for (const section of sectionsOf(streams)) {
    const isSingle = section.every(({ rules }) => rules.single);
    for (let next; (next = await nextOf(section, owner));) {
      const [stream, rows] = next;
      stream.advance();
      const isLeftOut = (isSingle && (await nextOf(section, owner))) || (await lacksChild(stream, rows[0]));
      const record = isLeftOut ? undefined : make?.(stream.rules, rows);
      if (record) yield record;
      if (stream.children.length > 0) yield* walk(stream.children, rows[0], record && make);
    }
  }
}

/**
 * Warns once for each column whose rows come to stand under another header than the one that they were loaded under.
 */
function checkingCopies(make: Make, connection: Connection): Make {
  const latest = new Map<string, Record<string, unknown>>();
  const warned = new Set<object>();
  return (rules, rows) => {
    const record = make(rules, rows);
    if (!record) return undefined;
    for (const copy of rules.copies ?? []) {
      const { column, type, field, fallback } = copy;
      const [stored, written] = [rows[0]![column], latest.get(type)?.[field] ?? fallback];
      if (stored === null || written === undefined || stored === written || warned.has(copy)) continue;
      warned.add(copy);
      connection.notify(
        `a ${rules.name} is exported under a ${type} with another "${field}" than its column "${column}" holds; a query can give each its own`,
      );
    }
    latest.set(rules.name, record as Record<string, unknown>);
    return record;
  };
}

/** Rows without an owner sort last, and so are left over. */
async function refuseOrphans(streams: RowStream[], site: Site): Promise<void> {
  for (const stream of streams) {
    const [own, owner] = stream.rules.select?.tables ?? [];
    if (await stream.peek(undefined))
      site.refuse({ code: "OWNER_MISSING", expected: `a stored ${owner?.name} for every row of "${own?.table.name}"` });
    await refuseOrphans(stream.children, site);
  }
}

/** The records of a file, from one moment of the database and in constant memory. */
export async function* exportedRecords(rules: readonly ExportRules[], options: ExportOptions): AsyncGenerator<object> {
  const place = { line: 1, column: 0, offset: 0, record: undefined };
  const site: Site = {
    refuse(problem) {
      throw new FlatFileError(place, problem, options.redact);
    },
  };
  const make: Make = (each, rows) => {
    const record = each.record(rows, site);
    if (record) place.line++;
    return record;
  };
  const connection = await connect(options, "read");
  try {
    if (options.query !== undefined) {
      const notify = (message: string): void => connection.notify(message);
      return yield* queriedRecords(await connection.cursor(options.query), rules, options.type, make, notify);
    }
    const streams = await openStreams(connection, rules);
    yield* walk(streams, undefined, checkingCopies(make, connection));
    await refuseOrphans(streams, site);
  } finally {
    await connection.close();
  }
}
