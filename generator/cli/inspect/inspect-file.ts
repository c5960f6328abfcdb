import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { FlatFileError } from "../../../runtime/errors.js";
import { checkSpec } from "../../check-spec.js";
import type { SpecOverrides } from "../../frontends/overrides.js";
import { type Choice, Collector } from "../../review/inspect/collector.js";
import type { Inspection } from "../../review/inspect/inspection.js";
import { terminalView } from "../../review/inspect/terminal.js";
import type { GeneratedModule, ParseOptions } from "../cache/generated-module.js";
import { loadFormat } from "../cache/module-cache.js";
import type { Session } from "../command.js";
import { usageError } from "../exit.js";
import { type DataFile, dataFiles } from "../files/data-files.js";
import { writeOutput } from "../files/output.js";
import { moduleOptions } from "../flags/module-options.js";
import type { RunFlags } from "../flags/shared-flags.js";
import { refuseUnreadable } from "../flags/unsupported.js";
import { refuseWrongCall } from "../reports/fault-log.js";

export interface InspectCall extends SpecOverrides, RunFlags {
  spec: string;
  file?: string | undefined;
  html?: string | undefined;
  choice: Choice;
}

/** Reads as far as the collector needs. False if a fault ends the reading. */
async function read(
  file: DataFile,
  module: GeneratedModule,
  options: ParseOptions,
  collector: Collector,
): Promise<boolean> {
  // The records at the start are kept. V8 would conclude that all are long-lived, and take three times as long.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const { chunks, context } = await file.open();
  const batches = module.parseBatches(chunks(), { ...options, context });
  try {
    while (!collector.isDone && !(await batches.next()).done);
    return true;
  } catch (error) {
    if (!(error instanceof FlatFileError) || error.code === "PARAMETER") throw error;
    collector.addFault("error", error);
    return false;
  } finally {
    await batches.return();
  }
}

/** Reads the file through the spec. `onSource` gets each file of the spec. */
export async function inspectFile(
  call: InspectCall,
  session: Session,
  onSource?: (path: string) => void,
): Promise<Inspection> {
  const { spec, html, choice } = call;
  const { format, sources } = checkSpec(spec, call);
  for (const { path } of sources) onSource?.(path);
  const { module, outline } = await loadFormat(spec, { ...call, trace: true }, session);
  refuseUnreadable(outline);
  const [file] = dataFiles(call.file === undefined ? [] : [call.file], call, outline, session) as [DataFile];
  const collector = new Collector(format, html === undefined ? file.name : basename(file.name), choice);
  const options = { ...(await moduleOptions(call, outline)), ...collector.options };
  const inspection = collector.finish(await read(file, module, options, collector));
  for (const { error } of inspection.faults) refuseWrongCall(error, call);
  if ("limit" in choice || !inspection.isComplete || inspection.records.length > 0) return inspection;
  throw usageError(
    "record" in choice
      ? `there is no record ${choice.record}: the last of ${file.name} is ${inspection.counts.records}`
      : `there is no record at line ${choice.line}`,
  );
}

export function printInspection(inspection: Inspection, choice: Choice, session: Session): Promise<void> {
  const { isTTY, columns } = session.terminal.stdout as { isTTY?: boolean; columns?: number };
  const hasColour = isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const view = terminalView(inspection, "limit" in choice, { columns: columns || 122, hasColour });
  return writeOutput(undefined, session, view);
}
