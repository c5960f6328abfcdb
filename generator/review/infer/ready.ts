import { latin1Text } from "../../../runtime/encodings/latin1.js";
import type { FlatFileError } from "../../../runtime/errors.js";
import { checkSpec } from "../../check-spec.js";
import { commonLength } from "../../model/file/record-lengths.js";
import type { Format } from "../../model/format.js";
import { readyFormatNames } from "../../ready-formats.js";
import { shareOf } from "./tallies.js";

/** Spares compiling a format that cannot be the file's. */
function resembles(format: Format, lines: readonly string[]): boolean {
  const marks = format.records.flatMap(({ identifiers }) => identifiers[0]?.identifies ?? []);
  const length = commonLength(format);
  if (length !== undefined) return shareOf(lines, (line) => line.length === length) > 0.3;
  return shareOf(lines, (line) => marks.some((mark) => line.startsWith(mark))) > 0.3;
}

/** The ready formats that read the file without a fault. */
export async function readyFormatsFor(bytes: Uint8Array, trial: Trial): Promise<string[]> {
  const lines = latin1Text(bytes.subarray(0, 4096)).split(/[\r\n]+/);
  const names: string[] = [];
  for (const name of readyFormatNames().filter((each) => resembles(checkSpec(each).format, lines))) {
    const result = await trial(`extends: ${name}\n`);
    if (result && result.records > 0 && result.faults.length === 0) names.push(name);
  }
  return names;
}

/** What came of reading the whole file with a spec. Undefined if the spec does not compile. */
export type Trial = (spec: string) => Promise<{ records: number; faults: readonly FlatFileError[] } | undefined>;
