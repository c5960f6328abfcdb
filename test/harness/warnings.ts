import { checkSpec } from "../../generator/check-spec.js";
import type { FlatFileError } from "../../runtime/index.js";

/** The warnings of a call that reads or writes with the options that it is handed. */
export function warningsOf(call: (options: { onWarning(warning: FlatFileError): void }) => unknown) {
  const warnings: FlatFileError[] = [];
  call({ onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

/** The messages of the warnings that compiling a spec gives. The extension of `path` chooses the front end. */
export function specWarningsOf(text: string, path = "sample.yaml") {
  return checkSpec({ path, text }).warnings.map(({ message }) => message);
}
