import { amended } from "./amended.js";
import type { ReadOptions } from "./options.js";
import { type ByteRange, type RangeEnd, RangeFramer, RangeRefusal, type RangeRules } from "./range-framing.js";
import { type Parser, Reader } from "./reader.js";
import { readBatches, type Source } from "./streams.js";
import { consoleWarnings } from "./warnings.js";

export type { ByteRange, RangeEnd, RangeRules };

/** Gives the bytes of a file from an offset to its end. It is closed as soon as enough has been read. */
export type OpenAt = (offset: number) => Source | Promise<Source>;

/** What is pushed at a time, so that little is pushed after the range has ended. */
const PIECE_BYTES = 1 << 16;

async function* piecesOf(source: Source): AsyncGenerator<Uint8Array, void> {
  for await (const [chunk] of readBatches({ push: (chunk) => [chunk], end: () => [] }, source)) {
    if (!ArrayBuffer.isView(chunk)) throw new TypeError("expected bytes, not text, to read a range from");
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield chunk.subarray(at, at + PIECE_BYTES);
  }
}

/** A reader that gives the caller nothing from outside the range. */
function confined<Value>(
  { reading }: Reader<Value>,
  range: RangeFramer,
  { onWarning = consoleWarnings(), onSkip, onError, ...options }: ReadOptions<Value>,
): Reader<Value> {
  const isInside = (): boolean => range.phase === "inside";
  return new Reader<Value>(
    amended<ReadOptions<Value>>(options, {
      onWarning: (warning) => isInside() && onWarning(warning),
      onSkip: (reason, source, record) => isInside() && onSkip?.(reason, source, record),
      onError(error, raw) {
        if (isInside() && !onError) throw error;
        if (isInside()) onError?.(error, raw);
      },
    }),
    amended(reading, {
      framer: (input) => range.frame(input),
      read(row) {
        const record = reading.read(row);
        if (record !== undefined || row.skipped === "filtered") range.passHeader();
        return isInside() ? record : undefined;
      },
      finish(row) {
        if (range.phase !== "ended") reading.finish?.(row);
        range.finish(row.input);
      },
    }),
  );
}

/** Reads the records that start in a range of bytes. `parser` is new, and was made with `options`. */
export async function* readRange<Value>(
  parser: Parser<Value>,
  rules: RangeRules,
  open: OpenAt,
  bytes: ByteRange,
  options: ReadOptions<Value>,
): AsyncGenerator<Value[], RangeEnd> {
  const { start, end = Infinity } = bytes;
  if (!Number.isSafeInteger(start) || start < 0 || !(Number.isSafeInteger(end) || end === Infinity) || end < start)
    throw new RangeError(`expected a range of whole bytes with 0 <= start <= end, not ${start} to ${end}`);
  const whole = parser as Reader<Value>;
  const range = new RangeFramer(whole.reading.framer, rules, bytes);
  const reader = confined(whole, range, options);
  const isInterrupted = (): boolean => range.phase === "jump" || range.phase === "ended";
  try {
    for (let offset = 0; ; offset = range.target) {
      for await (const piece of piecesOf(await open(offset))) {
        const batch = reader.push(piece);
        if (batch.length > 0) yield batch;
        if (isInterrupted()) break;
      }
      if (range.phase !== "jump") break;
      range.jump();
    }
    const last = isInterrupted() ? [] : reader.end();
    if (last.length > 0) yield last;
    return range.result;
  } catch (error) {
    throw error instanceof RangeRefusal ? error.error : error;
  }
}
