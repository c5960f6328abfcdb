import { inspect, isDeepStrictEqual } from "node:util";
import type { Checkout } from "../checkout.js";
import type { Choices } from "../choices.js";
import { OPEN, type Subject } from "../subjects/subject.js";

/** What a law is tried on. */
export interface Trial {
  checkout: Checkout;
  subject: Subject;
  module;
  /** Whether compiling warned of something. */
  isWarned: boolean;
  /** Whether to try what release 0.1.0 lacks. */
  isNovel: boolean;
  choose: Choices;
  /** Counts what was really tried. */
  count(what: string, times?: number): void;
}

/** A law does not hold. The message says how, the same way for each instance; the evidence shows this one. */
export class Breach extends Error {
  readonly evidence: string;

  constructor(message: string, evidence: Record<string, unknown> = {}) {
    super(message);
    this.evidence = Object.entries(evidence)
      .map(([name, value]) => `${name}: ${shown(value)}`)
      .join("\n");
  }
}

function shown(value: unknown) {
  if (value instanceof Uint8Array) return JSON.stringify(Buffer.from(value).toString("latin1"));
  if (value instanceof Error) return `${value.code} ${value.message}`;
  return typeof value === "string" ? value : inspect(value, { depth: 9, breakLength: Infinity, compact: true });
}

/** Where `found` first differs from `expected`, if it does. */
export function difference(found, expected, path = ""): string | undefined {
  if (expected === OPEN || isDeepStrictEqual(found, expected)) return undefined;
  if (![found, expected].every((each) => each && typeof each === "object"))
    return `${path} is ${inspect(found, { breakLength: Infinity })}, not ${inspect(expected, { breakLength: Infinity })}`;
  for (const key of new Set([...Object.keys(expected), ...Object.keys(found)])) {
    const inner = difference(found[key], expected[key], `${path}/${key}`);
    if (inner) return inner;
  }
  return undefined;
}

function ours(error) {
  if (error?.name !== "FlatFileError") throw error;
  return error;
}

/** All that a module says of a file, reading on after faults. `events` has what became of each line. */
export function reading(module, file: Uint8Array, options = {}) {
  const told = { records: [], errors: [], warnings: [], events: [], controlList: undefined, isComplete: true };
  try {
    told.records = module.parse(file, {
      onRecord: (record, source) => told.events.push({ fate: "read", line: source.line, bytes: source.bytes() }),
      onSkip: (fate, source) => told.events.push({ fate, line: source.line, bytes: source.bytes() }),
      onError(error, bytes) {
        told.errors.push(error);
        if (bytes.length > 0) told.events.push({ fate: "rejected", line: error.line, bytes });
      },
      onWarning: (warning) => told.warnings.push(warning),
      onControlList: (list) => (told.controlList = list),
      ...options,
    });
  } catch (error) {
    told.errors.push(ours(error));
    told.isComplete = false;
  }
  return { ...told, fault: told.errors[0] ?? told.warnings[0] };
}

/** All that a module says when it writes. */
export function writing(serialize, given, options = {}) {
  const told = { file: undefined, error: undefined, warnings: [], controlList: undefined };
  try {
    const onControlList = (list) => (told.controlList = list);
    told.file = serialize(given, { onWarning: (warning) => told.warnings.push(warning), onControlList, ...options });
  } catch (error) {
    told.error = ours(error);
  }
  return { ...told, fault: told.error ?? told.warnings[0] };
}
