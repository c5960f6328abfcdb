import { latin1 } from "./encodings/encoding.js";
import { FlatFileError } from "./errors.js";
import type { ReadOptions } from "./options.js";
import type { RangeEnd } from "./range-framing.js";
import { type Parser, Reader } from "./reader.js";
import { readBatches, type Source } from "./streams.js";

/**
 * Frames a file without reading its records, and yields the start of the first record at least `step` bytes after the
 * last cut. It reports no fault and ends where the lengths cannot be followed: the range with that place reports it.
 */
export async function* followLengths<Value>(
  parser: Parser<Value>,
  framing: "described" | "measured",
  source: Source,
  step: number,
  { limits, strict }: ReadOptions<Value>,
): AsyncGenerator<RangeEnd, void> {
  if (!Number.isSafeInteger(step) || step < 1) throw new RangeError(`expected a step of 1 byte or more, not ${step}`);
  const { reading } = parser as Reader<Value>;
  const cuts: RangeEnd[] = [];
  let last = { offset: 0, line: 1 };
  const reader = new Reader<never>(
    { limits, strict, onError: () => undefined, onWarning: () => undefined },
    {
      ...reading,
      // Descriptors are not text, and translating EBCDIC would take most of the time.
      ...(framing === "described" && { encoding: latin1 }),
      framer(input) {
        const offset = input.offsetOf(input.at);
        if (offset - last.offset >= step) {
          const { line, blockLeft } = input;
          const lines = line - last.line;
          cuts.push({ offset, line, lines, encoding: "unknown", warned: [], ...(blockLeft > 0 && { blockLeft }) });
          last = { offset, line };
        }
        const frame = reading.framer(input);
        return frame === "more" ? frame : "empty";
      },
      read: () => undefined,
      finish: () => undefined,
    },
  );
  const taking = (): RangeEnd[] => cuts.splice(0);
  const cutter: Parser<RangeEnd> = {
    push: (chunk) => (reader.push(chunk), taking()),
    end: () => (reader.end(), taking()),
  };
  try {
    for await (const batch of readBatches(cutter, source)) for (const cut of batch) yield cut;
  } catch (error) {
    if (!(error instanceof FlatFileError)) throw error;
    for (const cut of taking()) yield cut;
  }
}
