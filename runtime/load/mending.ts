import { createHash } from "node:crypto";
import { join, parse } from "node:path";
import { latin1Text } from "../encodings/latin1.js";
import type { ReadOptions } from "../options.js";
import { type Parser, Reader } from "../reader.js";
import type { LoadPlan } from "./plan.js";

// What it takes to load a rejects file again. It is an excerpt, and repeats owners that have been loaded.

const LOADED_OWNER = /^line \d+: loaded: it only places the records below it \[([\da-f]+)\]\r?$/gm;

const SKIPPED = /^line \d+: skipped: .* \[([\da-f]{16})\]\r?$/gm;

/** The same for a record whose line end or last blanks an editor has changed. */
function fingerprint(raw: Uint8Array): string {
  return createHash("sha256").update(latin1Text(raw).trimEnd()).digest("hex").slice(0, 16);
}

/** It keeps the extension, so that `day.txt` is not taken for the rejects file `day.bad`. */
export function reasonsPathOf(rejectsPath: string): string {
  const { dir, name, ext } = parse(rejectsPath);
  return join(dir, `${name}.reasons${ext}`);
}

export function loadedOwnerReason(raw: Uint8Array): string {
  return markedReason("loaded: it only places the records below it", raw);
}

/** Whether the parser may have skipped a line for the sake of other records, which a rejects file lacks. */
export function maySkipByOthers({ dependents }: LoadPlan, type: string | undefined): boolean {
  return dependents !== undefined && (type === undefined || dependents.includes(type));
}

/** The reason of such a line tells it from a mended one. */
export function markedReason(reason: string, raw: Uint8Array): string {
  return `${reason} [${fingerprint(raw)}]`;
}

/**
 * The records that a reasons file lists as loaded or as skipped. Applying an owner again would add its amounts twice.
 */
export class ListedRecords {
  private readonly left = new Map<string, number>();

  constructor(reasons: string, as: "loaded" | "skipped") {
    for (const [, print] of reasons.matchAll(as === "loaded" ? LOADED_OWNER : SKIPPED))
      this.left.set(print!, (this.left.get(print!) ?? 0) + 1);
  }

  /** Whether a record is one of them. Each is told once. */
  take(raw: Uint8Array): boolean {
    const print = fingerprint(raw);
    const count = this.left.get(print) ?? 0;
    if (count > 0) this.left.set(print, count - 1);
    return count > 0;
  }
}

/** Reads as if records had been lost before each one, so that any may come and no total is verified. */
export function excerptParser(whole: Parser<object>, options: ReadOptions<object>): Parser<object> {
  const { reading } = whole as Reader<object>;
  return new Reader(options, {
    ...reading,
    read(row) {
      row.input.damage++;
      row.input.untold = true;
      return reading.read(row);
    },
    finish: () => undefined,
  });
}
