import { createReadStream, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileError } from "../exit.js";
import { type PendingFile, pendingFile } from "./output.js";
import { markTemporary, removeTemporary } from "./temporary.js";

/** What is held in memory before a file takes over. */
const HELD_BYTES = 8 << 20;

interface Spool {
  /** Only its user can look into it. */
  folder: string;
  path: string;
  file: PendingFile;
}

async function openSpool(): Promise<Spool> {
  try {
    const folder = markTemporary(mkdtempSync(join(tmpdir(), "flatwright-")));
    const path = join(folder, "output");
    return { folder, path, file: await pendingFile(path) };
  } catch (error) {
    throw fileError(error, "write", tmpdir());
  }
}

/** Hands out the first chunk only once the last has been made, so that a fault leaves no output at all. */
export async function* spooled(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const held: Uint8Array[] = [];
  let size = 0;
  let spool: Spool | undefined;
  try {
    for await (const chunk of chunks) {
      if ((size += chunk.length) <= HELD_BYTES) held.push(chunk);
      else await (spool ??= await openSpool()).file.write(chunk);
    }
    await spool?.file.commit();
    yield* held;
    if (spool) yield* createReadStream(spool.path);
  } finally {
    await spool?.file.discard();
    if (spool) removeTemporary(spool.folder);
  }
}
