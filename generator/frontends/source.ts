import { closeSync, openSync, readSync } from "node:fs";
import type { Diagnostics, SourceFile, SourcePlace } from "../diagnostics.js";
import { SPEC_LIMITS } from "../limits.js";
import type { SpecMapping } from "../model/spec-tree.js";
import type { SpecOverrides } from "./overrides.js";
import { type DecodedSource, decodeSource } from "./source-text.js";

/** What a front end may ask of the compiler. */
export interface FrontEndContext {
  diagnostics: Diagnostics;
  /** These are applied after the front end, whose defaults may depend on them. */
  overrides: SpecOverrides;
  /** Reads a file that a spec names, relative to that spec. Reports and returns undefined if it cannot. */
  read(path: string, from: SourcePlace): SourceFile | undefined;
}

/** Lowers a source to the tree of a YAML spec. Undefined, after a diagnostic, if too little could be understood. */
export type FrontEnd = (source: SourceFile, context: FrontEndContext) => SpecMapping | undefined;

/** Translates what a spec spells as another product does. It runs after `extends` and field sets. */
export type Dialect = (spec: SpecMapping, diagnostics: Diagnostics) => SpecMapping;

/** Reads in pieces, since a pipe or a device does not tell its size. Throws a `RangeError` past `mostBytes`. */
export function readSource(path: string, mostBytes = SPEC_LIMITS.specBytes): SourceFile & DecodedSource {
  const file = openSync(path, "r");
  const pieces: Uint8Array[] = [];
  try {
    for (let total = 0; total <= mostBytes; total += pieces.at(-1)!.length) {
      const piece = new Uint8Array(1 << 16);
      const size = readSync(file, piece);
      if (size === 0) return { path, ...decodeSource(Buffer.concat(pieces)) };
      pieces.push(piece.subarray(0, size));
    }
  } finally {
    closeSync(file);
  }
  throw new RangeError(`it is larger than ${mostBytes} bytes`);
}
