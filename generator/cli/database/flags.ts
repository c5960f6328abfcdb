import type { Arguments, Argv } from "yargs";
import { LoadError } from "../../../runtime/load/load-error.js";
import type { ExportOptions, LoadOptions, LoadResult, LoadSource } from "../../../runtime/load.js";
import type { Session } from "../command.js";
import { CommandError, EXIT, usageError } from "../exit.js";
import type { ParseOptions, SerializeOptions } from "../cache/generated-module.js";
import type { LoadedFormat } from "../cache/cached-format.js";

// What `load` and `export` share.

/** Any other complaint about a URL in the wrong place would quote it, with its password. */
function refuseStrayUrl({ _: words, spec, file }: Arguments): void {
  if ([...words, spec, file].some((word) => /^postgres(ql)?:\/|:\/\/[^/]*:.*@/i.test(String(word))))
    throw usageError("the URL of a database goes after --db");
}

export function withDatabase<Given>(yargs: Argv<Given>): Argv<Given & { db: string | undefined }> {
  const describe = "A SQLite file or a postgres:// URL [<name>.sqlite]";
  return yargs.middleware(refuseStrayUrl, true).option("db", { type: "string", requiresArg: true, describe });
}

/** The exports of any generated loader. That of XML that is only written has no `load`. */
export interface GeneratedLoader {
  load(source: LoadSource, options: LoadOptions & ParseOptions): Promise<LoadResult>;
  exportFile(options: ExportOptions & SerializeOptions): AsyncGenerator<Uint8Array, void>;
}

export async function loaderOf(format: LoadedFormat): Promise<GeneratedLoader> {
  const loader = await format.part<GeneratedLoader>("load");
  if (loader) return loader;
  const remedy = "put `key: true` on a field, or `load: true` at the top of a spec that has or extends it";
  throw usageError(`${format.outline.name} says nothing about loading; ${remedy}`);
}

export function databaseOptions(
  db: string | undefined,
  { outline }: LoadedFormat,
  { report }: Session,
): Pick<LoadOptions, "db" | "onWait" | "onNotice"> {
  return {
    db: db ?? `${outline.name}.sqlite`,
    onWait: () => report.note("Waiting for another writer to finish."),
    onNotice: (message) => report.note(`flatwright: warning DATABASE: ${message}`),
  };
}

/** A loader's error as one of the command. Any other comes back as it is. */
export function databaseError(error: unknown, file?: string): unknown {
  // The cached module may have imported another copy of the class.
  if (!(error instanceof Error) || error.name !== LoadError.name) return error;
  const { code, message } = error as LoadError;
  return new CommandError(code, message, code === "ALREADY_LOADED" ? { file, exit: EXIT.faults } : {});
}
