import { closeSync, openSync, readSync } from "node:fs";
import type { ByteRange, RangeEnd } from "../../../runtime/index.js";
import type { GeneratedModule, ParseOptions } from "../cache/generated-module.js";
import { fileError } from "../exit.js";

/** The bytes of a file from an offset on. Each chunk is valid until the next. */
export function* chunksFrom(path: string, offset: number): Generator<Uint8Array, void> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const chunk = Buffer.allocUnsafe(1 << 16);
    for (let at = offset, size; (size = readSync(descriptor, chunk, 0, chunk.length, at)) > 0; at += size)
      yield chunk.subarray(0, size);
  } catch (error) {
    throw fileError(error, "read", path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Cuts a file into ranges of about `step` bytes. Lengths are followed only as far as ranges are asked for. */
export async function* rangesOf(
  { findCuts }: GeneratedModule,
  { path, size }: { path: string; size: number },
  step: number,
  options: ParseOptions,
): AsyncGenerator<ByteRange, void> {
  let start = 0;
  let after: RangeEnd | undefined;
  if (!findCuts) for (; start + step < size; start += step) yield { start, end: start + step };
  for await (const cut of findCuts?.(chunksFrom(path, 0), step, options) ?? []) {
    yield { start, end: cut.offset, after };
    [start, after] = [cut.offset, cut];
  }
  yield { start, after };
}
