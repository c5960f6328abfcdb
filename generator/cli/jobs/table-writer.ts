import type { LoadedFormat } from "../cache/cached-format.js";
import { ParquetSink, type SinkChoice } from "../parquet/sink.js";
import type { PartWriter } from "./part-writer.js";

/** Writes a range as a whole Parquet file for each table. */
export async function tableWriter(
  format: LoadedFormat,
  open: (table: string) => (bytes: Uint8Array) => void,
  choice: SinkChoice,
): Promise<PartWriter> {
  const sink = await ParquetSink.open(
    format,
    async (table) => {
      const write = open(table);
      return { write: async (bytes) => write(bytes) };
    },
    choice,
  );
  return {
    options: (given) => sink.options(given),
    add: () => sink.drain(),
    end: () => sink.end().then(() => sink.figures),
  };
}
