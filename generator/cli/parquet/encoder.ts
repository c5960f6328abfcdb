import { createRequire } from "node:module";
import { join } from "node:path";
import type * as ParquetWasm from "parquet-wasm";
import { CommandError } from "../exit.js";

/** A column whose distinct values outgrow this goes on without a dictionary. A larger one costs more time than it saves room. */
const DICTIONARY_BYTES = 1 << 13;

/** The optional peer, from beside this file or else from the project in which the command runs. */
export function requireEncoder(bases = [import.meta.url, join(process.cwd(), "package.json")]): typeof ParquetWasm {
  for (const base of bases) {
    const require = createRequire(base);
    try {
      require.resolve("parquet-wasm");
    } catch {
      continue;
    }
    return require("parquet-wasm") as typeof ParquetWasm;
  }
  throw new CommandError("DRIVER_MISSING", "Parquet needs an encoder; install it with: npm install parquet-wasm@0.8");
}

/** An Arrow stream as a Parquet file. */
export function encode(library: typeof ParquetWasm, stream: Uint8Array): Uint8Array {
  const { WriterPropertiesBuilder, Compression, EnabledStatistics, Table, writeParquet } = library;
  // Each call takes over the memory of what it is given, so nothing is left to free.
  const properties = new WriterPropertiesBuilder()
    .setCompression(Compression.SNAPPY)
    .setStatisticsEnabled(EnabledStatistics.Chunk)
    .setDictionaryPageSizeLimit(DICTIONARY_BYTES)
    .build();
  return writeParquet(Table.fromIPCStream(stream), properties);
}
