import type { FlatFileError, Medium, ReadOptions } from "../../../runtime/index.js";
import { namedEncoding } from "../flags/named-encoding.js";
import type { AnyRecord } from "../cache/generated-module.js";
import { inputPlaceOf } from "./input-place.js";
import type { Fault } from "../reports/report.js";

/** How the JSON or CSV that is to be written is read. */
export type InputOptions = ReadOptions<AnyRecord> & { medium: Medium };

/** With no name, the encoding is found as it is for a spec that names none. */
export async function inputMedium(name: string | undefined): Promise<Medium> {
  const encoding = await namedEncoding("from-encoding", name);
  return { widthUnit: "units", ...(encoding && { encoding }) };
}

/** A fault of reading the input has its place. One of writing has only the record, which knows where it came from. */
export function faultOfInput(error: FlatFileError): Fault {
  const { code, line, column, detail, lineText } = error;
  return column > 0
    ? { code, line, column, lineText, detail: detail.replace("`encoding`", "--from-encoding") }
    : { code, detail, ...inputPlaceOf(error.input) };
}
