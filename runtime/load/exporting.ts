import { FlatFileError, type Site } from "../errors.js";
import { connect } from "./connect.js";
import type { Connection } from "./connection.js";
import { type Make, supersededNotice, underHeaders } from "./export-headers.js";
import { queriedRecords, undecidedError } from "./export-query.js";
import { sectionsOf } from "./export-section.js";
import { LoadError } from "./load-error.js";
import type { ExportOptions } from "./options.js";
import type { ExportRules, TableRow } from "./plan.js";
import { RowStream } from "./row-stream.js";
import { prepareTable } from "./schema.js";

function unconvertedNotice(field: string): string {
  return `"${field}" is exported as it is stored, after its \`load.value\`, and loading the file would apply that again; \`export\` undoes it, and \`export: value\` says that this is meant`;
}

function childlessNotice(type: string): string {
  return `a stored "${type}" is not exported, as the structure demands records under it and it has none; a later record with the same key may have moved them`;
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
    streams.push(new RowStream(rules, cursor, await openStreams(connection, rules.children), connection.dialect));
  }
  return streams;
}

async function lacksChild({ children }: RowStream, row: TableRow | undefined): Promise<boolean> {
  for (const child of children) if (child.rules.required && !(await child.peek(row))) return true;
  return false;
}

/** What holds for the whole of an export. */
interface Walk {
  site: Site;
  notify: (message: string) => void;
  /** What is to be said at the end of each type of which some rows were left out. */
  superseded: Map<string, string>;
}

/** Without `make`, the rows are only passed over. */
async function* walk(
  streams: RowStream[],
  owner: TableRow | undefined,
  make: Make | undefined,
  setting: Walk,
): AsyncGenerator<object> {
  const { site, notify, superseded } = setting;
  for (const section of sectionsOf(streams, notify)) {
    const isSingle = section.streams.every(({ rules }) => rules.single);
    for (let next; (next = await section.next(owner));) {
      const [stream, rows] = next;
      const { rules } = stream;
      stream.advance();
      const above = section.ownerOf(next);
      if (above === "elsewhere") refuseOrphan(rules, site, ", before it by load and line");
      const later = isSingle ? await section.next(owner) : undefined;
      const notice = make && later?.[0] === stream && supersededNotice(rules, rows[0]!, later[1][0]!);
      if (notice) superseded.set(rules.name, notice);
      const isUnwanted = later !== undefined || above === "left out";
      const isChildless = !isUnwanted && (await lacksChild(stream, rows[0]));
      if (make && isChildless) superseded.set(`childless ${rules.name}`, childlessNotice(rules.name));
      const isLeftOut = isUnwanted || isChildless;
      const record = isLeftOut ? undefined : make?.(rules, rows);
      section.note(next, record !== undefined);
      if (record) yield record;
      if (stream.children.length > 0) yield* walk(stream.children, rows[0], record && make, setting);
    }
  }
}

function refuseOrphan({ select }: ExportRules, site: Site, where = ""): never {
  const [own, owner] = select?.tables ?? [];
  const expected = `a stored ${owner?.name} for every row of "${own?.table.name}"${where}`;
  return site.refuse({ code: "OWNER_MISSING", expected });
}

/** Rows without an owner sort last, and so are left over. */
async function refuseOrphans(streams: RowStream[], site: Site): Promise<void> {
  for (const stream of streams) {
    if (await stream.peek(undefined)) refuseOrphan(stream.rules, site);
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
  const notify = (message: string): void => connection.notify(message);
  const superseded = new Map<string, string>();
  const placed = underHeaders(make, site, (message, header) => {
    // This one says more.
    superseded.delete(header);
    notify(message);
  });
  try {
    if (options.query !== undefined) {
      const cursor = await connection.cursor(options.query);
      return yield* queriedRecords(cursor, rules, options.type, placed, { dialect: connection.dialect, notify });
    }
    const streams = await openStreams(connection, rules);
    yield* walk(streams, undefined, placed, { site, notify, superseded });
    for (const notice of superseded.values()) notify(notice);
    await refuseOrphans(streams, site);
  } finally {
    await connection.close();
  }
}
