import type { Readable, Writable } from "node:stream";

/** The standard streams. Commands reach them through this and never through `process`, so tests can stand in. */
export interface Terminal {
  readonly stdin: Readable & { isTTY?: boolean; fd?: number };
  readonly stdout: Writable & { isTTY?: boolean; fd?: number };
  readonly stderr: Writable & { isTTY?: boolean; columns?: number };
}
