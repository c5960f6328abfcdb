import {
  existsSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { access, constants, type FileHandle, open, rename } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { printable } from "../../../runtime/errors.js";
import type { Session } from "../command.js";
import { fileError, usageError } from "../exit.js";
import { markTemporary, removeTemporary } from "./temporary.js";

export type Chunk = Uint8Array | string;

/** Where data goes. Each write is awaited, which is what keeps memory flat before a slow reader. */
export interface Sink {
  readonly isTerminal?: boolean | undefined;
  write(chunk: Chunk): Promise<void>;
}

/** A file that takes its name only on `commit`. */
export interface PendingFile extends Sink {
  /** Has the disk take everything, so that what can fail has failed before any file is replaced. */
  flush(): Promise<void>;
  commit(): Promise<void>;
  /** Harmless after `commit`. */
  discard(): Promise<void>;
}

/** The file that a path leads to, so that a link is written through and not replaced. */
function targetOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(dirname(path), readlinkSync(path))) : path;
}

async function openBeside(path: string): Promise<{ handle: FileHandle; move?: { from: string; to: string } }> {
  if (path === "") throw usageError("the name of an output file is empty");
  const old = statSync(path, { throwIfNoEntry: false });
  // A device, a named pipe or a stream that the shell has opened cannot be replaced.
  if (old && (!old.isFile() || /^\/dev\/(std(out|err)|fd\/\d+)$/.test(path))) return { handle: await open(path, "a") };
  if (old) await access(path, constants.W_OK);
  const to = targetOf(path);
  const from = markTemporary(join(dirname(to), `.flatwright-${process.pid}-${Math.random().toString(36).slice(2)}`));
  try {
    const handle = await open(from, "wx", old?.mode);
    // Some file systems have no owners or modes, and only root may give a file away.
    if (old) await handle.chown(old.uid, old.gid).catch(() => undefined);
    if (old) await handle.chmod(old.mode).catch(() => undefined);
    return { handle, move: { from, to } };
  } catch (error) {
    removeTemporary(from);
    throw error;
  }
}

export async function pendingFile(path: string): Promise<PendingFile> {
  const refuse = (error: unknown): never => {
    throw fileError(error, "write", path);
  };
  const { handle, move } = await openBeside(path).catch(refuse);
  let flushed: Promise<void> | undefined;
  const flush = (): Promise<void> =>
    (flushed ??= (move ? handle.sync() : Promise.resolve()).then(() => handle.close()).catch(refuse));
  return {
    write: (chunk) => handle.writeFile(chunk).catch(refuse),
    flush,
    async commit() {
      await flush();
      if (move) await rename(move.from, move.to).catch(refuse);
    },
    async discard() {
      await handle.close().catch(() => undefined);
      if (move) removeTemporary(move.from);
    },
  };
}

export function standardOutput({ terminal: { stdout }, report }: Session): Sink {
  const { fd } = stdout;
  // Node's stream for a file does not notice when a disk takes only a part of a chunk.
  const isFile = fd !== undefined && fstatSync(fd).isFile();
  return {
    isTerminal: stdout.isTTY,
    write: (chunk) =>
      new Promise<void>((resolve, reject) => {
        if (stdout.isTTY) report.status("");
        if (isFile) resolve(writeFileSync(fd, typeof chunk === "string" ? Buffer.from(chunk) : chunk));
        else stdout.write(chunk, (error) => (error ? reject(error) : resolve()));
      }).catch((error: unknown) => {
        throw fileError(error, "write", "<stdout>");
      }),
  };
}

/** On a terminal, spells out the control characters of data. JSON stays JSON by that. */
export function forData(sink: Sink): Sink {
  if (!sink.isTerminal) return sink;
  const decoder = new TextDecoder();
  const text = (chunk: Chunk): string => (typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true }));
  return {
    write: (chunk) =>
      sink.write(
        text(chunk)
          .replaceAll("\r\n", "\n")
          .replace(/[^\n\t]+/g, printable),
      ),
  };
}

/**
 * Runs `produce` with a way to open outputs; no path, or `-`, is standard output. The files are put in place together
 * once it has returned. If it throws, the old ones are untouched and no new one is left.
 */
export async function withOutputs<Result>(
  session: Session,
  produce: (openOutput: (path: string | undefined) => Promise<Sink>) => Promise<Result>,
): Promise<Result> {
  const files: PendingFile[] = [];
  try {
    const result = await produce(async (path) => {
      if (path === undefined || path === "-") return standardOutput(session);
      const file = await pendingFile(path);
      files.push(file);
      return file;
    });
    for (const file of files) await file.flush();
    for (const file of files) await file.commit();
    return result;
  } finally {
    for (const file of files) await file.discard();
  }
}

/** As `withOutputs`, for one. */
export function withOutput<Result>(
  path: string | undefined,
  session: Session,
  produce: (sink: Sink) => Promise<Result>,
): Promise<Result> {
  return withOutputs(session, async (openOutput) => produce(await openOutput(path)));
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** Writes many files, with one open at a time. None is replaced before all are on the disk. */
export async function writeFiles(contents: Iterable<readonly [path: string, content: Chunk]>): Promise<void> {
  const files: PendingFile[] = [];
  try {
    for (const [path, content] of contents) {
      const file = await pendingFile(path);
      files.push(file);
      await file.write(content);
      await file.flush();
    }
    for (const file of files) await file.commit();
  } finally {
    for (const file of files) await file.discard();
  }
}

/** Replaces a file atomically, or prints to standard output. */
export function writeOutput(path: string | undefined, session: Session, content: Chunk): Promise<void> {
  return withOutput(path, session, (sink) => sink.write(content));
}
