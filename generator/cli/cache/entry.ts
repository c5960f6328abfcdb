import { createHash } from "node:crypto";
import type { Diagnostic } from "../../diagnostics.js";
import type { FormatOutline } from "./format-outline.js";

/** What the cache knows of one spec under one set of options. It is a JSON file beside the folder of the modules. */
export interface CacheEntry {
  /** Every file that the spec is made of. */
  sources: { path: string; hash: string }[];
  /** Named by the hash of its contents, so it never changes once it is there. */
  folder: string;
  /** The format's module first. */
  files: string[];
  outline: FormatOutline;
  warnings: Diagnostic[];
}

export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 40);
}
