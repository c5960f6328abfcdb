import { readFileSync, statSync } from "node:fs";
import { utf8, windows1252 } from "../../runtime/encodings/encoding.js";
import { sniff } from "../../runtime/encodings/sniff.js";
import type { Diagnostics, SourceFile, SourcePlace } from "../diagnostics.js";
import type { SpecMapping } from "../model/spec-tree.js";

const SPEC_BYTES = 8 << 20;

/** What a front end may ask of the compiler. */
export interface FrontEndContext {
  diagnostics: Diagnostics;
  /** Reads a file that a spec names, relative to that spec. Reports and returns undefined if it cannot. */
  read(path: string, from: SourcePlace): SourceFile | undefined;
}

/** Lowers a source to the tree of a YAML spec. Undefined, after a diagnostic, if too little could be understood. */
export type FrontEnd = (source: SourceFile, context: FrontEndContext) => SpecMapping | undefined;

/** Translates what a spec spells as another product does. It runs after `extends` and field sets. */
export type Dialect = (spec: SpecMapping, diagnostics: Diagnostics) => SpecMapping;

/** The text of a spec as an editor may have saved it: UTF-8 or UTF-16, with or without a mark, or windows-1252. */
export function decodeSource(bytes: Uint8Array): string {
  const { encoding = utf8, mark = 0 } = sniff(bytes, true, undefined, false) ?? {};
  const body = bytes.subarray(mark);
  const codes = encoding.transcoder?.start()(body, true) ?? body;
  const text = utf8.decode(codes) ?? windows1252.decode(codes);
  if (text === undefined) throw new Error("it is not text");
  return text;
}

export function readSource(path: string): SourceFile {
  if (statSync(path).size > SPEC_BYTES) throw new Error(`it is larger than ${SPEC_BYTES} bytes`);
  return { path, text: decodeSource(readFileSync(path)) };
}
