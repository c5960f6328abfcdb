import { amended } from "./amended.js";
import { FlatFileError, type Problem } from "./errors.js";
import { type Options, type Tolerable, TOLERABLE } from "./options.js";

export function isTolerated({ tolerate }: Options, { code }: Pick<Problem, "code">): boolean {
  return tolerate?.includes(code as Tolerable) === true;
}

/** Stands in for `onWarning` during one file. Logs are read by many, so the contents of fields stay out. */
export function consoleWarnings(): (warning: FlatFileError) => void {
  const seen = new Set<string>();
  return ({ code, line, column, offset, record, path, field, expected, hint }) => {
    const kind = JSON.stringify([code, record, field, expected.replace(/\d+/g, "")]);
    if (seen.has(kind)) return;
    seen.add(kind);
    const { message } = new FlatFileError({ line, column, offset, record, path }, { code, field, expected, hint });
    console.warn(`flatwright: warning ${code}: ${message}`);
  };
}

/** A caller's options, checked, and with somewhere for warnings to go. */
export function withWarnings<Given extends Options>(options: Given): Given {
  const unknown = options.tolerate?.find((code) => !TOLERABLE.includes(code));
  if (unknown !== undefined) throw new TypeError(`tolerate takes ${TOLERABLE.join(", ")}, not ${unknown}`);
  return options.onWarning ? options : (amended<Options>(options, { onWarning: consoleWarnings() }) as Given);
}
