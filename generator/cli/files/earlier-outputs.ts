import { closeSync, openSync, readSync } from "node:fs";
import { extname } from "node:path";
import { fileError, usageError } from "../exit.js";

/** A file that a command replaces. */
export interface Replaced {
  flag: string;
  path: string | undefined;
  /** What it gets, if that looks like any data file. */
  holds?: "csv" | "records" | undefined;
}

/** How JSON, Parquet and the report of `validate` begin. */
const PRINTED = /^(\[\s*)?\{\s*["}]|^\[\s*\]|^PAR1|^.*: (valid|\d+ errors?)\b.*; \d+ records? read/;

function startOf(path: string): string {
  try {
    const [descriptor, bytes] = [openSync(path, "r"), Buffer.alloc(4096)];
    try {
      return bytes.toString("latin1", 0, readSync(descriptor, bytes));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/**
 * For an output that is one of a folder's files: refuses it if no earlier run can have left it there, and gives a note
 * if that cannot be told.
 */
export function doubtReplacing({ flag, holds }: Replaced, path: string, others: readonly string[]): string | undefined {
  const start = startOf(path);
  if (start === "" || (holds === undefined && PRINTED.test(start))) return undefined;
  const [own, ...theirs] = [path, ...others].map((each) => extname(each).toLowerCase());
  const standsOut = new Set(theirs).size === 1 && own !== theirs[0];
  if (standsOut && (holds === "records" || (holds === "csv" && own === ".csv"))) return undefined;
  if (holds) return `${path} is not read: it is taken for the --${flag} of an earlier run, and is replaced.`;
  throw usageError(
    `--${flag} cannot be ${path}, which may be an input; name a file outside the folder, or leave it out with --match`,
  );
}
