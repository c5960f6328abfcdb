import type { RecordSource } from "../../../runtime/index.js";
import type { TableShape } from "../../model/columns/tables.js";
import type { LoadedFormat } from "../cache/cached-format.js";
import type { AnyRecord, ParseOptions } from "../cache/generated-module.js";
import { type Figures, Totals } from "../reports/totals.js";
import { arrowStream, schemaMessage } from "./arrow-stream.js";
import { encode, requireEncoder } from "./encoder.js";
import { Table, type Whereabouts } from "./table.js";

/** What a table gathers before it is encoded as a row group. */
const ROW_GROUP_BYTES = 1 << 23;

export interface SinkChoice {
  /** Opens no file for a table without rows. */
  skipEmpty?: boolean | undefined;
  /** Gives each row the name of its input file. */
  namesFiles?: boolean | undefined;
  /** Keeps `figures`. */
  totals?: boolean | undefined;
  /** A sink that is done with. If it was of the same kind, its tables are filled again, and need not grow anew. */
  after?: ParquetSink | undefined;
}

/** Takes the rows of one table, as small Parquet files. */
export interface TableFile {
  append(part: Uint8Array): Promise<void> | void;
  end(): Promise<void> | void;
}

type OpenFile = (table: string) => Promise<TableFile> | TableFile;

interface Output {
  table: Table;
  schema: Uint8Array;
  file?: TableFile;
}

/** Writes what the column build of a module reads, as a Parquet file for each record type. */
export class ParquetSink {
  private readonly library = requireEncoder();
  private readonly format: LoadedFormat;
  private readonly openFile: OpenFile;
  private readonly namesFiles: boolean;
  private readonly whereabouts: Whereabouts;
  private readonly outputs: Output[];
  private readonly totals: Totals | undefined;

  private constructor(format: LoadedFormat, openFile: OpenFile, { after, ...choice }: SinkChoice) {
    this.format = format;
    this.openFile = openFile;
    this.totals = choice.totals ? new Totals(format.outline) : undefined;
    this.namesFiles = choice.namesFiles === true;
    if (after?.format.module === format.module && after.namesFiles === this.namesFiles) {
      this.whereabouts = after.whereabouts;
      this.outputs = after.outputs.map(({ table, schema }) => ({ table, schema }));
      for (const { table } of this.outputs) table.rows = 0;
      return;
    }
    this.whereabouts = { file: "", groups: [] };
    const shapes = (format.module as unknown as { tableShapes(): TableShape[] }).tableShapes();
    this.outputs = shapes.map((shape) => {
      const table = new Table(shape, this.whereabouts, this.namesFiles);
      return { table, schema: schemaMessage(table.allColumns.map(({ shape }) => shape)) };
    });
  }

  /** `format` was loaded with the option `columns`. The files that `openFile` gives are the caller's to close. */
  static async open(format: LoadedFormat, openFile: OpenFile, choice: SinkChoice = {}): Promise<ParquetSink> {
    const sink = new ParquetSink(format, openFile, choice);
    if (!choice.skipEmpty) for (const output of sink.outputs) await sink.encode(output);
    return sink;
  }

  /** The options with which to read one file, or one range of it. */
  options(given: ParseOptions): ParseOptions {
    const { name = "", folders = [] } = given.context ?? {};
    Object.assign(this.whereabouts, { file: Buffer.from([...folders, name].join("/")).toString(), groups: [] });
    const tables = this.outputs.map(({ table }) => table);
    const onRecord = (record: AnyRecord, source: RecordSource): void => {
      tables[record as unknown as number]!.accept(source);
      given.onRecord?.(record, source);
    };
    return { ...given, onRecord, tables } as ParseOptions;
  }

  private async fileOf(output: Output): Promise<TableFile> {
    return (output.file ??= await this.openFile(output.table.name));
  }

  private async encode(output: Output): Promise<void> {
    const { table, schema } = output;
    const { rows, name } = table;
    const { totals } = this;
    const file = await this.fileOf(output);
    if (totals) {
      const { typed, name: format } = this.format.outline;
      totals.merge({ counts: { [typed ? name : format]: rows }, totals: {} });
      const take = (field: string, amount: string): void =>
        totals.merge({ counts: {}, totals: { [typed ? `${name}.${field}` : field]: amount } });
      for (const column of table.columns) column.sum?.(rows, take);
    }
    const arrays = table.allColumns.flatMap((column) => column.arrays(rows));
    table.rows = 0;
    await file.append(encode(this.library, arrowStream(schema, rows, arrays)));
  }

  /** Encodes the tables that have grown large. Awaiting it after each batch keeps memory flat. */
  async drain(): Promise<void> {
    for (const output of this.outputs)
      if (output.table.rows > 0 && output.table.size >= ROW_GROUP_BYTES) await this.encode(output);
  }

  /** Adds the rows of a file that another sink of this format wrote, after those so far. `figures` leaves them out. */
  async append(table: string, part: Uint8Array): Promise<void> {
    const output = this.outputs.find((each) => each.table.name === table)!;
    if (output.table.rows > 0) await this.encode(output);
    await (await this.fileOf(output)).append(part);
  }

  /** Completes the files. */
  async end(): Promise<void> {
    for (const output of this.outputs) {
      if (output.table.rows > 0) await this.encode(output);
      await output.file?.end();
    }
  }

  /** The counts and totals of the rows, after `end`, if they were asked for. */
  get figures(): Figures {
    return this.totals?.figures ?? { counts: {}, totals: {} };
  }
}
