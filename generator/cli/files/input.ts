import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { joinBytes } from "../../../runtime/writer.js";
import type { Session } from "../command.js";
import { CommandError, fileError } from "../exit.js";
import { Progress } from "../reports/progress.js";
import { isGzipFile, unpacked } from "./gzip.js";

/** A file or standard input. */
export interface Input {
  /** What messages call it. */
  name: string;
  /** Undefined unless it is a file. Only a regular file that is not gzip has a `size`. */
  file: { path: string; modified: Date; size: number | undefined } | undefined;
  /** Its bytes, unpacked, as they are taken, with progress on a terminal. Only a file with a `size` takes an offset. */
  chunks(offset?: number): AsyncGenerator<Uint8Array, void>;
}

export function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

async function* withProgress(
  source: AsyncIterable<Uint8Array>,
  name: string,
  size: number | undefined,
  { report }: Session,
): AsyncGenerator<Uint8Array, void> {
  const progress = new Progress(report, name, size);
  try {
    for await (const chunk of source) {
      progress.advance(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw fileError(error, "read", name);
  } finally {
    progress.end();
  }
}

/** No path, or `-`, is standard input. A file that is not there is refused at once, before any output is begun. */
export function openInput(path: string | undefined, session: Session): Input {
  if (path === undefined || path === "-") {
    const name = "<stdin>";
    const { fd } = session.terminal.stdin;
    // Node gives an empty stream for a folder, which would pass for a valid file.
    if (fd !== undefined && fstatSync(fd).isDirectory())
      throw new CommandError("FILE_UNREADABLE", "cannot read it: it is a folder", { file: name });
    const chunks = (): AsyncGenerator<Uint8Array, void> => {
      if (session.terminal.stdin.isTTY) session.report.note("Reading standard input; Ctrl-D ends it.");
      return unpacked(withProgress(session.terminal.stdin, name, undefined, session), name);
    };
    return { name, file: undefined, chunks };
  }
  const stats = statOf(path);
  const size = stats.isFile() ? stats.size : undefined;
  return {
    name: path,
    file: { path, modified: stats.mtime, size: size && isGzipFile(path) ? undefined : size },
    chunks(start = 0) {
      const chunks = withProgress(
        createReadStream(path, start > 0 ? { start } : {}),
        path,
        size && size - start,
        session,
      );
      return start > 0 ? chunks : unpacked(chunks, path);
    },
  };
}

export async function readWhole(input: Input): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of input.chunks()) chunks.push(chunk);
  return joinBytes(chunks);
}
