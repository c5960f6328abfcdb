import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkSpec } from "../../generator/check-spec.js";
import { compile, type CompileOptions, SpecError } from "../../generator/index.js";
import { FlatFileError } from "../../runtime/index.js";

const folder = mkdtempSync(join(tmpdir(), "flatwright-test-"));
let count = 0;

/** Compiles a spec, given by its path or a ready format's name, and imports its module. `source` is its text. */
export async function moduleAt(spec, options: CompileOptions = {}) {
  // Laying the code out changes nothing in it, and takes longer than all else.
  const { files } = await compile(spec, { unformatted: true, ...options });
  const path = join(folder, `module-${count++}.ts`);
  writeFileSync(path, files[0].text);
  return { ...(await import(/* @vite-ignore */ path)), source: files[0].text };
}

/** As `moduleAt`, for the text of a spec. The extension of `path` chooses the front end. */
export function moduleOf(text: string, options: CompileOptions = {}, path = "sample.yaml") {
  return moduleAt({ path, text }, options);
}

/** The faults of a spec, as `line:column CODE message`. */
export function faultsOf(text: string, path = "sample.yaml") {
  try {
    checkSpec({ path, text });
    return [];
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    return error.diagnostics.map(({ line, column, code, message }) => `${line}:${column} ${code} ${message}`);
  }
}

/** The error of ours that a call throws. */
export function refusal(call: () => unknown) {
  try {
    call();
  } catch (error) {
    if (error instanceof FlatFileError) return error;
    throw error;
  }
  throw new Error("nothing was refused");
}

export function textOf(bytes: Uint8Array) {
  return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
}

/** The lines of a file side by side, with a blank between them. */
export function linesOf(bytes: Uint8Array) {
  return textOf(bytes).trimEnd().replaceAll("\n", " ");
}

/** Bytes from hexadecimal, with or without blanks. */
export function hex(digits: string) {
  return new Uint8Array(Buffer.from(digits.replaceAll(" ", ""), "hex"));
}
