import { closeSync, openSync, readSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { CommandError, EXIT } from "../exit.js";

/** What gzip data starts with. No flat file is mistaken for it, as every parser refuses one that starts so. */
const MARK = [0x1f, 0x8b, 0x08];

const fitsMark = (head: Uint8Array): boolean => head.subarray(0, MARK.length).every((byte, at) => byte === MARK[at]);

/** Takes a regular file. False if it cannot be read, which is reported when its data is asked for. */
export function isGzipFile(path: string): boolean {
  let file: number | undefined;
  try {
    const head = new Uint8Array(MARK.length);
    return readSync((file = openSync(path, "r")), head) === MARK.length && fitsMark(head);
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

async function* inflated(packed: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array, void> {
  const damaged = (reason: string): CommandError =>
    new CommandError("FILE_UNREADABLE", `its gzip data is damaged: ${reason}`, { file: name, exit: EXIT.faults });
  const gunzip = (await import("node:zlib")).createGunzip({ chunkSize: 1 << 16 });
  // zlib takes a NUL after the end for padding and stops in silence. `dataEnd` shows whether data lay beyond it.
  let [size, dataEnd] = [0, 0];
  const feeding = pipeline(async function* () {
    for await (const chunk of packed) {
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) dataEnd = size + last + 1;
      size += chunk.length;
      yield chunk;
    }
  }, gunzip);
  // Its fault comes out of `gunzip` too.
  feeding.catch(() => undefined);
  try {
    yield* gunzip.iterator({ destroyOnReturn: false });
    await feeding;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_") ? damaged(message) : error;
  } finally {
    gunzip.destroy();
  }
  if (dataEnd > gunzip.bytesWritten) throw damaged("other data follows its end");
}

/** The bytes of an input, unpacked if they are gzip. Their start tells, whatever the file is called. */
export async function* unpacked(
  source: AsyncGenerator<Uint8Array, void>,
  name: string,
): AsyncGenerator<Uint8Array, void> {
  try {
    let head: Uint8Array = new Uint8Array(0);
    while (head.length < MARK.length && fitsMark(head)) {
      const { done, value } = await source.next();
      if (done) break;
      head = head.length > 0 ? Buffer.concat([head, value]) : value;
    }
    const all = (async function* () {
      if (head.length > 0) yield head;
      yield* source;
    })();
    yield* head.length >= MARK.length && fitsMark(head) ? inflated(all, name) : all;
  } finally {
    // Not awaited: a pipe that is being read may never answer.
    source.return().catch(() => undefined);
  }
}
