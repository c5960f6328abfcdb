import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";

/** Bytes from text whose characters are the bytes. */
export function bytesOf(text: string) {
  return new Uint8Array(Buffer.from(text, "latin1"));
}

export function utf16(text: string, order: "le" | "be") {
  const bytes = Buffer.from(text, "utf16le");
  return new Uint8Array(order === "le" ? bytes : bytes.swap16());
}

/** All that reading reports, with `onError` set, when a file comes in chunks that end at `cuts`. */
export function outcomeOf(module, bytes: Uint8Array, options = {}, cuts: number[] = []) {
  const outcome = { records: [], errors: [], warnings: [], skipped: [], accounted: [], fatal: undefined };
  const parser = module.createParser({
    ...options,
    onRecord: (record, source) => (outcome.records.push(record), outcome.accounted.push(source.bytes())),
    onSkip: (reason, source) => (outcome.skipped.push(reason), outcome.accounted.push(source.bytes())),
    onError: (error, raw) => (outcome.errors.push({ ...error }), outcome.accounted.push(raw)),
    onWarning: (warning) => outcome.warnings.push({ ...warning }),
  });
  try {
    [0, ...cuts].forEach((from, at) => parser.push(bytes.subarray(from, cuts[at])));
    parser.end();
  } catch (error) {
    if (error?.name !== "FlatFileError") throw error;
    outcome.fatal = { ...error };
  }
  return outcome;
}

/** The outcome of a file, which must be the same when it comes byte by byte, and cut in two at any place. */
export function read(module, file: string | Uint8Array, options = {}) {
  const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
  const whole = outcomeOf(module, bytes, options);
  const everywhere = [...bytes.keys()];
  for (const cuts of [everywhere, ...everywhere.map((at) => [at])]) {
    const cut = outcomeOf(module, bytes, options, cuts);
    if (!isDeepStrictEqual(cut, whole)) expect(cut, `cut at ${cuts}`).toEqual(whole);
  }
  return whole;
}

/** The records of a file that has no fault. */
export function recordsOf(module, file: string | Uint8Array, options = {}) {
  const { records, errors, fatal } = read(module, file, options);
  expect(fatal ?? errors[0]).toBeUndefined();
  return records;
}

/** The only fault of a file. */
export function faultOf(module, file: string | Uint8Array, options = {}) {
  const { errors, fatal } = read(module, file, options);
  const faults = fatal ? [...errors, fatal] : errors;
  expect(faults).toHaveLength(1);
  return faults[0];
}
