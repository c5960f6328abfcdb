import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { suggestion } from "../../suggest.js";
import { CommandError, usageError } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";
import type { AnyRecord, SerializeOptions } from "../cache/generated-module.js";
import { statOf } from "../files/input.js";
import type { RunFlags } from "./shared-flags.js";

/** A time without a zone is the local one, which is what `today()` and `now()` give. */
function clockAt(text: string): () => Date {
  const [, day, time] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?))?$/.exec(text) ?? [];
  const moment = new Date(`${day}T${time ?? "00:00"}`);
  // `Date` takes 30 February for a day in March.
  if (Number.isNaN(moment.getTime()) || !new Date(day!).toISOString().startsWith(day!))
    throw usageError(`--now takes a date such as 2026-03-31 or 2026-03-31T09:30:00, not "${text}"`);
  return () => moment;
}

function parametersOf(pairs: readonly string[], { name: format, parameters }: FormatOutline): AnyRecord {
  const names = parameters.map(({ name }) => name);
  const entries = pairs.map((pair): [string, unknown] => {
    const [, name, text] = /^([^=]+)=([^]*)$/.exec(pair) ?? [];
    if (name === undefined || text === undefined) throw usageError(`--param takes name=value, not "${pair}"`);
    const declared = parameters.find((parameter) => parameter.name === name);
    if (!declared) {
      const help = suggestion(name, names) || (names.length > 0 ? `; it has ${names.join(", ")}` : "");
      throw usageError(`${format} has no parameter "${name}"${help}`);
    }
    // Text that is not of the parameter's type is left for the module to refuse.
    if (declared.kind === "boolean" && /^(true|false)$/.test(text)) return [name, text === "true"];
    return [name, declared.small && /^-?\d{1,15}$/.test(text) ? Number(text) : text];
  });
  const twice = entries.find(([name], index) => entries.findIndex(([other]) => other === name) < index);
  if (twice) throw usageError(`--param ${twice[0]} is given twice`);
  return Object.fromEntries(entries);
}

async function functionsOf(path: string, { functions }: FormatOutline): Promise<AnyRecord> {
  statOf(path);
  const refuse = (message: string): never => {
    throw new CommandError("FUNCTIONS_MODULE", message, { file: path });
  };
  const exported: AnyRecord = await import(/* @vite-ignore */ pathToFileURL(resolve(path)).href).catch(
    (error: unknown) => refuse(`cannot import it: ${error instanceof Error ? error.message : String(error)}`),
  );
  const found = { ...(exported.default as AnyRecord | undefined), ...exported };
  const missing = functions.filter((name) => !Object.hasOwn(found, name) || typeof found[name] !== "function");
  return missing.length > 0 ? refuse(`it exports no function named ${missing.join(" or ")}`) : found;
}

/** The options of a generated module, for reading or writing, from `RUN_FLAGS` or `READ_FLAGS`. */
export async function moduleOptions(
  flags: RunFlags,
  outline: FormatOutline,
): Promise<SerializeOptions & { strict: boolean | undefined }> {
  return {
    strict: flags.strict,
    tolerate: flags.tolerate,
    redact: flags.redact,
    limits: { recordBytes: flags["max-record-bytes"], repeats: flags["max-repeats"], depth: flags["max-depth"] },
    clock: flags.now === undefined ? undefined : clockAt(flags.now),
    parameters: parametersOf(flags.param ?? [], outline),
    functions: flags.functions === undefined ? undefined : await functionsOf(flags.functions, outline),
  };
}
