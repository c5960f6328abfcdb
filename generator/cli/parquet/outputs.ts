import { existsSync, rmdirSync } from "node:fs";
import type { LoadedFormat } from "../cache/cached-format.js";
import type { Session } from "../command.js";
import { makeFolder, type Sink, withOutputs } from "../files/output.js";
import { JoinedFile } from "./joined-file.js";
import { tablePath } from "./paths.js";
import { ParquetSink } from "./sink.js";

/** As `withOutputs`, with a format's tables besides: the file `out`, or a folder of that name with a file for each. */
export async function withTables(
  format: LoadedFormat,
  { out, namesFiles }: { out: string; namesFiles: boolean },
  session: Session,
  produce: (openOutput: (path: string | undefined) => Promise<Sink>, tables: ParquetSink) => Promise<void>,
): Promise<void> {
  const { outline } = format;
  const makesFolder = outline.records.length > 1 && !existsSync(out);
  if (makesFolder) makeFolder(out);
  try {
    await withOutputs(session, async (openOutput) => {
      const open = async (table: string): Promise<JoinedFile> =>
        new JoinedFile(await openOutput(tablePath(outline, table, out)));
      const tables = await ParquetSink.open(format, open, { namesFiles });
      await produce(openOutput, tables);
      await tables.end();
    });
  } catch (error) {
    try {
      if (makesFolder) rmdirSync(out);
    } catch {
      // Something else has been put there meanwhile, and stays.
    }
    throw error;
  }
}
