import { FlatFileError } from "./errors.js";
import type { Parser } from "./reader.js";

type Chunk = Uint8Array | string;

interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A Node stream, a web stream, or any iterable of chunks. */
export type Source = AsyncIterable<Chunk> | Iterable<Chunk> | WebStream | Uint8Array;

export function readAll<Value>(parser: Parser<Value>, input: Chunk): Value[] {
  const records = parser.push(input).concat(parser.end());
  if (parser.waiting) {
    throw new FlatFileError(
      { line: records.length + 1, column: 0, offset: 0, record: undefined },
      { code: "FUNCTION_FAILED", expected: "a value, not a promise", hint: "only the streaming functions can wait" },
    );
  }
  return records;
}

/** Not every browser can iterate over its streams. */
async function* webChunks(stream: WebStream): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value!;
  } finally {
    await reader.cancel().finally(() => reader.releaseLock());
  }
}

export async function* readBatches<Value>(parser: Parser<Value>, source: Source): AsyncGenerator<Value[], void> {
  const whole = typeof source === "string" || ArrayBuffer.isView(source);
  const chunks = whole ? [source] : "getReader" in source ? webChunks(source) : source;
  async function* settle(first: Value[], again: () => Value[]): AsyncGenerator<Value[], void> {
    for (let batch = first; ; batch = again()) {
      if (batch.length > 0) yield batch;
      if (!parser.waiting) return;
      await parser.waiting;
    }
  }
  for await (const chunk of chunks) {
    const batch = parser.push(chunk);
    if (parser.waiting) yield* settle(batch, () => parser.push(""));
    else if (batch.length > 0) yield batch;
  }
  yield* settle(parser.end(), () => parser.end());
}

/** Hands out the records of batches one by one. An async generator would take three promises for each. */
export function eachRecord<Value>(batches: AsyncGenerator<Value[], void>): AsyncIterableIterator<Value> {
  let batch: Value[] = [];
  let index = 0;
  let refill: Promise<boolean | undefined> | undefined;
  const done: IteratorResult<Value> = { done: true, value: undefined };
  const next = (): Promise<IteratorResult<Value>> => {
    if (index < batch.length) return Promise.resolve({ done: false, value: batch[index++]! });
    refill ??= batches.next().then(
      (result) => {
        refill = undefined;
        batch = result.value ?? [];
        index = 0;
        return result.done;
      },
      (error: unknown) => {
        refill = undefined;
        throw error;
      },
    );
    return refill.then((ended) => (ended ? done : next()));
  };
  return {
    next,
    async return() {
      // A read that is under way ends first, and its batch must go too.
      await batches.return();
      batch = [];
      return done;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
