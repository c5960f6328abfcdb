import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { FlatFileError } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import type { LoadedFormat } from "../cache/cached-format.js";
import type { FormatOutline } from "../cache/format-outline.js";
import type { ParseOptions } from "../cache/generated-module.js";
import type { Session } from "../command.js";
import { EXIT, type ExitCode, fileError, usageError } from "../exit.js";
import { type DataFile, isFolder } from "../files/data-files.js";
import { forData, withOutputs } from "../files/output.js";
import { noteMissingHeader, Rejects } from "../files/rejects.js";
import { moduleOptions } from "../flags/module-options.js";
import { partPath } from "../parquet/paths.js";
import { FaultLog, refuseWrongCall } from "../reports/fault-log.js";
import { addTally, describeTally, type RecordTally } from "../reports/tally.js";
import { Totals } from "../reports/totals.js";
import { placeOfJob } from "./job.js";
import type { Plan } from "./ledger.js";
import { OutputFolder, type PartPlace } from "./output-folder.js";
import { type QueueCall, QueuedReading } from "./queued-reading.js";
import { liesIn } from "./root.js";

type ParseCall = QueueCall & { file?: string | undefined; out?: string | undefined; rejects?: string | undefined };

interface ListedPart {
  path: string;
  table: string | undefined;
  rows: number;
  bytes: number;
}

/** A part is named by its first byte, counted through all inputs, so that sorted names are the order of one pass. */
function partPlaces(outline: FormatOutline, { inputs, flags: { to = "jsonl" } }: Plan): PartPlace {
  let before = 0;
  const bases = inputs.map(({ size }) => (before += size || 1) - (size || 1));
  return (job, table) => {
    const { input, start } = placeOfJob(job);
    const first = bases[input - 1]! + start;
    return table === undefined ? `part-${String(first).padStart(16, "0")}.${to}` : partPath(outline, table, first);
  };
}

async function copyRejects(path: string, rejects: Rejects): Promise<void> {
  try {
    for await (const chunk of createReadStream(path)) {
      rejects.add(chunk as Uint8Array);
      await rejects.flush();
    }
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** `parse --queue`: workers write the parts, and this command puts them in place and sums them up. */
export async function parseOnQueue(
  url: string,
  given: ParseCall,
  format: LoadedFormat,
  files: readonly DataFile[],
  session: Session,
): Promise<ExitCode> {
  const { report } = session;
  const { outline } = format;
  const { out, file } = given;
  if (!out || out === "-") throw usageError("--queue needs --out, a folder that the workers share");
  if (isFolder(file) && liesIn(resolve(file), resolve(out))) throw usageError(`--out cannot be in the input, ${file}`);
  const faults = given.rejects === undefined ? "stop" : "keep";
  const request = { url, given, format, files, faults, namesFiles: isFolder(file) } as const;
  const log = new FaultLog(given.maxFaults);
  const tally: RecordTally = { read: 0, skipped: 0, rejected: 0 };
  const totals = new Totals(outline);
  const parts: ListedPart[] = [];
  let current = files[0]!.name;
  const options: ParseOptions = {
    ...(await moduleOptions(given, outline)),
    onWarning: (warning) => log.admit("warning") && report.fault(current, warning, "warning"),
    onError(error) {
      refuseWrongCall(error, given);
      if (log.admit("error")) report.fault(current, error);
    },
  };

  const reading = await QueuedReading.start(request, session, (plan) =>
    OutputFolder.open(out, plan, partPlaces(outline, plan)),
  );
  const { ledger: folder, plan } = reading;
  try {
    await withOutputs(session, async (openOutput) => {
      const rejects =
        given.rejects === undefined ? undefined : new Rejects(forData(await openOutput(given.rejects)), outline);
      for (const each of files) {
        current = each.name;
        await rejects?.nextFile();
        await reading.read(each.name, await each.open(), {
          options,
          async range({ job, ...delivery }) {
            if (delivery.fatal) return;
            addTally(tally, delivery.tally);
            log.addUnlisted(delivery.unlisted);
            totals.merge(delivery.figures);
            if (rejects && delivery.rejects) await copyRejects(folder.stagedPath(job, delivery.rejects), rejects);
            for (const part of delivery.parts)
              parts.push({ path: folder.publish(job, part), table: part.table, rows: part.rows, bytes: part.bytes });
          },
        });
      }
    });
    await reading.finish();
    await folder.writeManifest({
      version: plan.version,
      format: outline.name,
      inputs: plan.inputs.map(({ path, size, modified }) => ({ path, bytes: size, modified: new Date(modified) })),
      errorCount: log.counts.error,
      warningCount: log.counts.warning,
      records: tally,
      ...totals.figures,
      parts,
    });
  } catch (error) {
    if (error instanceof FlatFileError) refuseWrongCall(error, given);
    return report.failure(error, current);
  } finally {
    await reading.close();
  }
  for (const line of log.omissions) report.note(line);
  if (tally.rejected > 0) noteMissingHeader(outline, report);
  report.note(`${describeTally(tally)}; ${counted(parts.length, "part")} in ${out}`);
  return log.counts.error > 0 ? EXIT.faults : EXIT.fine;
}
