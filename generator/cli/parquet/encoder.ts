import type * as ParquetWasm from "parquet-wasm";
import { requirePeer } from "../optional-peer.js";

/** A column whose distinct values outgrow this goes on without a dictionary. A larger one is slow and saves little. */
const DICTIONARY_BYTES = 1 << 13;

export function requireEncoder(bases?: string[]): typeof ParquetWasm {
  return requirePeer("parquet-wasm", "Parquet needs an encoder; install it with: npm install parquet-wasm@0.8", bases);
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
