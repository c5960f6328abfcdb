import type { LoadedFormat } from "../cache/cached-format.js";
import { ParquetSink, type SinkChoice, type TableFile } from "../parquet/sink.js";
import type { PartWriter } from "./part-writer.js";

/** A thread reads one range at a time, so each can take over the memory of the one before. */
let latest: ParquetSink | undefined;

/** Writes a range as Parquet, to a file for each table. */
export async function tableWriter(
  format: LoadedFormat,
  open: (table: string) => TableFile,
  choice: SinkChoice,
): Promise<PartWriter> {
  const sink = (latest = await ParquetSink.open(format, open, { ...choice, after: latest }));
  return {
    options: (given) => sink.options(given),
    add: () => sink.drain(),
    end: () => sink.end().then(() => sink.figures),
  };
}
