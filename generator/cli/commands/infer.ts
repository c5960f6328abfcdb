import { existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join, parse } from "node:path";
import { FlatFileError } from "../../../runtime/errors.js";
import { joinBytes } from "../../../runtime/writer.js";
import { SpecError } from "../../diagnostics.js";
import type { Reading, Trials } from "../../review/infer/trial.js";
import type { GeneratedModule } from "../cache/generated-module.js";
import { loadFormat } from "../cache/module-cache.js";
import { defineCommand, type Session } from "../command.js";
import { CommandError, EXIT, usageError } from "../exit.js";
import { type Input, openInput, readWhole, statOf } from "../files/input.js";
import { writeOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import { markTemporary, removeTemporary } from "../files/temporary.js";
import { namedEncoding } from "../flags/named-encoding.js";
import { OUT_FLAG, SPEC_FLAGS } from "../flags/shared-flags.js";

/** Enough to show what is wrong with a draft. */
const MOST_FAULTS = 200;

type Chunks = () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The start of an input, and a way to read all of it again. What can be read only once is kept in memory. */
async function sampleOf(input: Input, most: number): Promise<{ bytes: Uint8Array; size: number; again: Chunks }> {
  const size = input.file?.size ?? 0;
  if (size <= most) {
    const whole = await readWhole(input);
    return { bytes: whole.subarray(0, most), size: whole.length, again: () => [whole] };
  }
  const chunks: Uint8Array[] = [];
  let taken = 0;
  for await (const chunk of input.chunks()) {
    chunks.push(chunk);
    if ((taken += chunk.length) >= most) break;
  }
  return { bytes: joinBytes(chunks).subarray(0, most), size, again: () => input.chunks() };
}

async function readingBy(module: GeneratedModule, chunks: Chunks): Promise<Reading> {
  const reading: Reading = { records: 0, faults: [], warning: undefined };
  const { faults } = reading;
  try {
    const parser = module.createParser({
      onError: (fault) => faults.length < MOST_FAULTS && faults.push(fault),
      onWarning: (warning) => (reading.warning ??= warning),
    });
    for await (const chunk of chunks()) if (faults.length < MOST_FAULTS) reading.records += parser.push(chunk).length;
    reading.records += parser.end().length;
  } catch (error) {
    if (!(error instanceof FlatFileError)) throw error;
    faults.push(error);
  }
  return reading;
}

/** Reads the file as `parse` would. A draft is saved at `path` for that. */
function trialsOf(path: string, chunks: Chunks, session: Session): Trials {
  const ofSpec: Trials["ofSpec"] = async (spec) => {
    writeFileSync(path, spec);
    try {
      return await readingBy((await loadFormat(path, {}, session)).module, chunks);
    } catch (error) {
      if (error instanceof SpecError) return undefined;
      throw error;
    }
  };
  return {
    ofSpec,
    async ofReadyFormat(name, encoding) {
      // The package has the module already, and compiling a large format takes seconds.
      const shipped = new URL(`../../../generated/${name}${extname(import.meta.url)}`, import.meta.url);
      if (encoding === undefined && existsSync(shipped))
        return readingBy(await import(/* @vite-ignore */ shipped.href), chunks);
      return ofSpec(JSON.stringify({ extends: name, encoding }));
    },
  };
}

/** A draft is saved to be edited, so a file of its name may hold an hour of someone's work. */
function refuseReplacing(path: string | undefined): void {
  const old = path !== undefined && path !== "-" && existsSync(path) ? statOf(path) : undefined;
  if (old?.isFile() && old.size > 0) throw usageError(`${path} exists; name another file, or replace it with --force`);
}

export const command = defineCommand({
  positionals: "[file]",
  summary: "Print a draft spec that reads a file, with its doubts in comments",
  examples: [["accounts.txt --out accounts.yaml", "A first spec, to be checked with inspect"]],
  options: (yargs) =>
    yargs.positional("file", { type: "string", describe: "The file to study; standard input if left out" }).options({
      ...OUT_FLAG,
      force: { type: "boolean", describe: "Let --out replace a file" },
      encoding: { ...SPEC_FLAGS.encoding, describe: "The file's encoding, if you know it" },
    }),
  async run(given, session) {
    const { inferSpec, SAMPLE_BYTES, UninferableError } = await import("../../review/infer/infer.js");
    const encoding = await namedEncoding("encoding", given.encoding);
    refuseClashes({ out: given.out }, [given.file]);
    if (!given.force) refuseReplacing(given.out);
    const input = openInput(given.file, session);
    const { bytes, size, again } = await sampleOf(input, SAMPLE_BYTES);
    const stem = parse((given.out === "-" ? undefined : given.out) ?? input.file?.path ?? "").name;
    const formatName = stem.replace(/[^A-Za-z\d_]+/g, "-").replace(/^[^A-Za-z]+|-$/g, "") || "draft";
    const sample = { bytes, size, formatName, fileName: basename(input.name), encoding };
    const folder = markTemporary(mkdtempSync(join(tmpdir(), "flatwright-infer-")));
    try {
      const { spec, fault } = await inferSpec(sample, trialsOf(join(folder, "draft.yaml"), again, session));
      await writeOutput(given.out, session, spec);
      return fault ? session.report.failure(fault, input.name) : EXIT.fine;
    } catch (error) {
      if (!(error instanceof UninferableError)) throw error;
      throw new CommandError("NOT_INFERRED", error.message, { file: input.name, exit: EXIT.faults });
    } finally {
      removeTemporary(folder);
    }
  },
});
