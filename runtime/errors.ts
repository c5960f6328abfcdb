/** Stable codes of everything that can be wrong with data, read or written. */
export type ErrorCode =
  | "AMBIGUOUS_KEY"
  | "AMBIGUOUS_NUMBER"
  | "ARITHMETIC"
  | "CHECK_DIGIT"
  | "COLUMN_DUPLICATE"
  | "COLUMN_MISSING"
  | "CONTROL_MISMATCH"
  | "ENCODING"
  | "FRAMING"
  | "FUNCTION_FAILED"
  | "INVALID_BOOLEAN"
  | "INVALID_DATE"
  | "INVALID_LENGTH"
  | "INVALID_NUMBER"
  | "INVALID_TEXT"
  | "INVALID_VALUE"
  | "INVALID_XML"
  | "IRREGULAR"
  | "LIMIT_EXCEEDED"
  | "MISSING_RECORD"
  | "MISSING_VALUE"
  | "OVERFLOW"
  | "OVERLAP_CONFLICT"
  | "OWNER_MISSING"
  | "PARAMETER"
  | "PRECISION_LOSS"
  | "QUOTE"
  | "RECORD_ORDER"
  | "RECORD_TOO_LONG"
  | "RECORD_TOO_SHORT"
  | "REPEAT_COUNT"
  | "ROW_FOUND"
  | "ROW_MISSING"
  | "ROW_REFUSED"
  | "RULE_FAILED"
  | "SKIPPED_TEXT"
  | "STORED_VALUE"
  | "UNKNOWN_FIELD"
  | "UNKNOWN_RECORD"
  | "UNSPLITTABLE"
  | "WRONG_FILE_TYPE"
  | "WRONG_TYPE";

/** Where a fault lies. On writing, `line` counts the caller's records, and `column` and `offset` are 0. */
export interface Place {
  /** From 1. In a file without lines, the number of the record. */
  line: number;
  /** From 1. */
  column: number;
  /** Bytes from the start of the file. */
  offset: number;
  /** The record type, once it is known. */
  record: string | undefined;
  /** In a document that is being written: the way to the fault, such as `batches[1].entries[3].amount`. */
  path?: string | undefined;
}

/** What is wrong. Only `found` and `computed` may hold contents of the file, so that `redact` can leave them out. */
export interface Problem {
  code: ErrorCode;
  expected: string;
  field?: string | undefined;
  found?: string | undefined;
  /** The value that a rule of the spec gives. */
  computed?: string | undefined;
  /** The cause, or the option that settles it. */
  hint?: string | undefined;
}

/** A fault in the data, or a warning about something that was tolerated. */
export class FlatFileError extends Error implements Place, Problem {
  override readonly name = "FlatFileError";
  declare readonly code: ErrorCode;
  declare readonly line: number;
  declare readonly column: number;
  declare readonly offset: number;
  declare readonly record: string | undefined;
  declare readonly path?: string | undefined;
  declare readonly field: string | undefined;
  declare readonly found: string | undefined;
  declare readonly expected: string;
  declare readonly computed: string | undefined;
  declare readonly hint: string | undefined;
  /** The message without its position. */
  readonly detail: string;
  /** The line that `column` points into, where there is one. */
  lineText: string | undefined;
  /** On writing: the caller's record. It is not enumerable, so that logging the error does not print it. */
  declare readonly input: unknown;

  constructor(place: Place, problem: Problem, redact = false) {
    const shown = redact ? { ...problem, found: undefined, computed: undefined } : problem;
    const detail = describe(place, shown);
    const { line, column, path } = place;
    super((column ? `line ${line}, column ${column}: ` : line && !path ? `record ${line}: ` : "") + detail);
    Object.assign(this, place, shown);
    this.detail = detail;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, this === FlatFileError && "FlatFileError");
  }
}

/**
 * `instanceof` for a class of errors, which also takes any error with `name`. An app may hold several copies of the
 * class: in ES modules, in CommonJS, and beside each folder of standalone modules.
 */
export function isInstance(value: unknown, { prototype }: { prototype: Error }, name: string | false): boolean {
  if (Object.prototype.isPrototypeOf.call(prototype, value as object)) return true;
  return Object.prototype.toString.call(value) === "[object Error]" && (value as Error).name === name;
}

function describe({ record, path }: Place, { field, expected, computed, found, hint }: Problem): string {
  const subject = path ?? [record, field].filter((name) => name).join(".");
  const quoted = (text: string): string => `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
  return printable(
    (subject && `${subject}: `) +
      `expected ${expected}` +
      (computed === undefined ? "" : ` (${quoted(computed)})`) +
      (found === undefined ? "" : `, found ${quoted(found)}`) +
      (hint === undefined ? "" : `; ${hint}`),
  );
}

/** Escapes the characters that could drive a terminal or reorder its text. */
export function printable(text: string): string {
  return text.replace(
    /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The record being read or written, for code that serves both directions. */
export interface Site {
  refuse(problem: Problem): never;
}

/** A refusal returns only to `checkRecord`, which goes on with an empty text. This is for where that would not do. */
export function orStandIn<Value>(_refusal: never, standIn: Value): Value {
  return standIn;
}
