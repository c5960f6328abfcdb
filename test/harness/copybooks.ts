import { checkSpec } from "../../generator/check-spec.js";
import { SpecError } from "../../generator/index.js";
import { workspace } from "./cli.js";
import { moduleAt, moduleOf } from "./modules.js";

export const LATIN = { encoding: "latin1" };

export const latin = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));

export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex").toUpperCase();

export function copybookModule(copybook: string, options = {}) {
  return moduleOf(copybook, options, "sample.cpy");
}

/** The path of a spec that lies beside a copybook named sample.cpy. */
export function specBeside(copybook: string, spec: string) {
  return workspace({ "sample.cpy": copybook, "sample.yaml": spec }).path("sample.yaml");
}

export function moduleBeside(copybook: string, spec: string, options = {}) {
  return moduleAt(specBeside(copybook, spec), options);
}

/** Errors, or else warnings, as `line:column severity CODE message`. */
export function diagnosticsOf(spec, overrides = {}) {
  let found;
  try {
    found = checkSpec(spec, overrides).warnings;
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    found = error.diagnostics;
  }
  return found.map(({ line, column, severity, code, message }) => `${line}:${column} ${severity} ${code} ${message}`);
}
