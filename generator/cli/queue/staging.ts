import { randomUUID } from "node:crypto";
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { jsonText } from "../json/output.js";
import type { Receipt, StagedFile } from "./job.js";

export const RECEIPT = "receipt";

export interface DraftFile extends StagedFile {
  write(bytes: Uint8Array): void;
}

/**
 * The folder of one attempt at a job. It takes the job's name by one rename when all in it is on the disk, so of any
 * number of attempts, killed or not, exactly one counts.
 */
export class Draft {
  private readonly target: string;
  private readonly folder: string;
  private readonly descriptors: number[] = [];

  constructor(staging: string, name: string) {
    this.target = join(staging, name);
    this.folder = `${this.target}.${randomUUID()}.draft`;
    mkdirSync(this.folder);
  }

  /** The name has no extension, so that no search for finished parts finds it. */
  open(name = String(this.descriptors.length)): DraftFile {
    const descriptor = openSync(join(this.folder, name), "wx");
    this.descriptors.push(descriptor);
    const file: DraftFile = {
      name,
      bytes: 0,
      write(bytes) {
        writeFileSync(descriptor, bytes);
        file.bytes += bytes.length;
      },
    };
    return file;
  }

  commit(receipt: Receipt): void {
    this.open(RECEIPT).write(Buffer.from(jsonText(receipt)));
    for (const descriptor of this.descriptors) fsyncSync(descriptor);
    this.close();
    try {
      renameSync(this.folder, this.target);
    } catch (error) {
      // An earlier attempt got there, with the same bytes.
      if (!["ENOTEMPTY", "EEXIST"].includes((error as NodeJS.ErrnoException).code!)) throw error;
    }
  }

  /** Harmless after `commit`. */
  discard(): void {
    this.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private close(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}
