import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { hashOf } from "../cache/entry.js";
import { CommandError, fileError, usageError } from "../exit.js";
import { makeFolder, writeFiles } from "../files/output.js";
import { jsonText } from "../json/output.js";
import type { Receipt, StagedFile } from "./job.js";
import { type Ledger, newRun, type Plan, type Run } from "./ledger.js";
import { RECEIPT } from "./staging.js";
import { isSameInput } from "./stamps.js";

// Spark, DuckDB and Arrow pass over names that start with a dot or an underscore.
const STAGING = ".flatwright";
const MANIFEST = "_manifest.json";
const RUN = "run.json";

/** The spec and the flags are there as hashes, since they may hold what readers of the folder should not see. */
interface StoredRun extends Run, Pick<Plan, "version" | "inputs"> {
  spec: string;
  options: string;
}

/** Where in the folder a part belongs. `job` is the name of the job that made it. */
export type PartPlace = (job: string, table: string | undefined) => string;

function refuseAnotherRun(out: string, earlier: StoredRun, now: StoredRun): void {
  const refuse = (code: string, why: string): never => {
    throw new CommandError(code, `cannot resume: ${why}; remove the folder, or name another`, { file: out });
  };
  if (earlier.version !== now.version)
    refuse("VERSION_MISMATCH", `it was begun by flatwright ${earlier.version}, and this is ${now.version}`);
  if (hashOf(earlier.inputs.map(({ path }) => path)) !== hashOf(now.inputs.map(({ path }) => path)))
    refuse("INPUT_CHANGED", "it was begun with other input files");
  const changed = now.inputs.find((input, at) => !isSameInput(input, earlier.inputs[at]!));
  if (changed) refuse("INPUT_CHANGED", `${changed.path} has changed since it was begun`);
  if (earlier.spec !== now.spec) refuse("OTHER_RUN", "it was begun with another spec");
  if (earlier.options !== now.options) refuse("OTHER_RUN", "it was begun with other flags");
}

function jsonIn<Value>(path: string): Value | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8")) as Value;
  } catch (error) {
    if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, "read", path);
  }
}

function hasFile(path: string, { bytes }: StagedFile): boolean {
  return statSync(path, { throwIfNoEntry: false })?.size === bytes;
}

/** The folder that `parse --queue` fills. Workers write only in its hidden folder, from which parts move in order. */
export class OutputFolder implements Ledger {
  readonly run: Run;
  readonly staging: string;
  private readonly path: string;
  private readonly placeOf: PartPlace;
  /** Listed once: NFS remembers for a while that a name was not there, so no job is looked for before it is done. */
  private readonly earlier: Set<string>;
  private readonly used = new Set([RUN]);

  private constructor(path: string, run: Run, placeOf: PartPlace) {
    this.path = path;
    this.staging = resolve(path, STAGING);
    this.run = run;
    this.placeOf = placeOf;
    this.earlier = new Set(readdirSync(this.staging));
  }

  /** Begins a run in a folder that is new or empty, or takes up the same run again. */
  static async open(out: string, plan: Plan, placeOf: PartPlace): Promise<OutputFolder> {
    if (existsSync(out) && !statSync(out).isDirectory())
      throw usageError(`with --queue, --out is a folder, not ${out}`);
    const { version, inputs, spec, ...options } = plan;
    const fresh: StoredRun = { ...newRun(), version, inputs, spec: hashOf(spec), options: hashOf(options) };
    const path = join(out, STAGING, RUN);
    const earlier = jsonIn<StoredRun>(path);
    if (earlier) refuseAnotherRun(out, earlier, fresh);
    else {
      if (existsSync(out) && readdirSync(out).some((name) => !name.startsWith(".")))
        throw new CommandError("OTHER_RUN", "the folder is not empty, and holds no run to resume", { file: out });
      rmSync(dirname(path), { recursive: true, force: true });
      makeFolder(dirname(path));
      await writeFiles([[path, jsonText(fresh, 2)]]);
    }
    return new OutputFolder(out, earlier ?? fresh, placeOf);
  }

  /** A job counts as done only while all its files are there, and a manifest only while all jobs are done. */
  find(job: string): Receipt | undefined {
    if (this.earlier.has(job)) {
      const receipt = jsonIn<Receipt>(join(this.staging, job, RECEIPT));
      if (receipt && this.isWhole(job, receipt)) {
        this.note(job);
        return receipt;
      }
      rmSync(join(this.staging, job), { recursive: true, force: true });
    }
    rmSync(join(this.path, MANIFEST), { force: true });
    return undefined;
  }

  /** The worker has written the receipt. */
  note(job: string): void {
    this.used.add(job);
  }

  stagedPath(job: string, { name }: StagedFile): string {
    return join(this.staging, job, name);
  }

  /** Gives a part its lasting name, and returns that. */
  publish(job: string, part: StagedFile & { table: string | undefined }): string {
    const place = this.placeOf(job, part.table);
    const path = join(this.path, place);
    try {
      mkdirSync(dirname(path), { recursive: true });
      renameSync(this.stagedPath(job, part), path);
    } catch (error) {
      // An earlier run has moved it.
      if (!hasFile(path, part)) throw fileError(error, "write", path);
    }
    return place;
  }

  /** Removes what killed workers and withdrawn jobs have left. One that is still writing removes its own. */
  finish(): void {
    for (const name of readdirSync(this.staging).filter((name) => !this.used.has(name))) {
      try {
        rmSync(join(this.staging, name), { recursive: true, force: true });
      } catch {
        continue;
      }
    }
  }

  writeManifest(manifest: object): Promise<void> {
    return writeFiles([[join(this.path, MANIFEST), `${jsonText(manifest, 2)}\n`]]);
  }

  private isWhole(job: string, receipt: Receipt): boolean {
    if (!("tally" in receipt)) return true;
    const isStaged = (file: StagedFile): boolean => hasFile(this.stagedPath(job, file), file);
    return (
      (!receipt.rejects || isStaged(receipt.rejects)) &&
      receipt.parts.every((part) => isStaged(part) || hasFile(join(this.path, this.placeOf(job, part.table)), part))
    );
  }
}
