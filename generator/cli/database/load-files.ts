import { createHash } from "node:crypto";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { reasonsPathOf } from "../../../runtime/load/mending.js";
import type { LoadFile } from "../../../runtime/load.js";
import type { Session } from "../command.js";
import type { DataFile } from "../files/data-files.js";
import { fileError } from "../exit.js";
import { statOf } from "../files/input.js";

// The files of `load`, as a loader takes them.

/** Undefined for what cannot be read twice. The loader then recognises the file when it has come to its end. */
async function sha256Of(path: string | undefined): Promise<string | undefined> {
  if (path === undefined || path === "-" || !statOf(path).isFile()) return undefined;
  const hash = createHash("sha256");
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  } catch (error) {
    throw fileError(error, "read", path);
  }
  return hash.digest("hex");
}

function reasonsBeside(path: string | undefined): string | undefined {
  return path !== undefined && existsSync(reasonsPathOf(path)) ? reasonsPathOf(path) : undefined;
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** A database and the files that SQLite keeps beside it, which loading a folder must pass over. */
export function databaseFiles(db: string): string[] {
  return ["", "-journal", "-wal", "-shm"].map((ending) => db + ending);
}

/** The reasons file of a rejects file goes with that, and is not loaded itself. */
export function withoutReasons(files: readonly DataFile[]): DataFile[] {
  const reasons = new Set(files.map(({ name }) => reasonsPathOf(name)));
  return files.filter(({ name }) => !reasons.has(name));
}

/** `path` is undefined for standard input. */
export async function openForLoad(
  file: DataFile,
  path: string | undefined,
  given: { force: boolean | undefined; reasons: string | undefined },
  { report }: Session,
): Promise<LoadFile> {
  const { name } = file;
  const reasonsPath = given.reasons ?? reasonsBeside(path);
  const reasons = reasonsPath === undefined ? undefined : textOf(reasonsPath);
  if (reasonsPath !== undefined)
    report.note(`${name} is loaded as the rejects file of ${reasonsPath}: order and totals are not verified.`);
  const { chunks, context } = await file.open();
  const sha256 = given.force ? undefined : await sha256Of(path);
  // A file that is passed over is never opened.
  const source = (async function* () {
    yield* chunks();
  })();
  // The loader numbers the file, since only it knows the numbers that are taken.
  return { name, source, context: { ...context, id: undefined }, reasons, sha256 };
}
