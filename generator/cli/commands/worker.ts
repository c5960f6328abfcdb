import { realpathSync } from "node:fs";
import { defineCommand } from "../command.js";
import { EXIT, usageError } from "../exit.js";
import { statOf } from "../files/input.js";
import { countFlag } from "../flags/shared-flags.js";

const LEASE_SECONDS = { usual: 30, most: 86_400 };

export const command = defineCommand({
  positionals: "",
  summary: "Do the jobs of parse --queue and validate --queue on this machine",
  examples: [["--queue redis://queue.internal --root /mnt/shared --jobs 8", "Eight ranges at a time, until Ctrl-C"]],
  options: (yargs) =>
    yargs.options({
      queue: { type: "string", requiresArg: true, demandOption: true, describe: "The redis:// URL of the queue" },
      root: { type: "string", requiresArg: true, describe: "Read and write only under this folder [the current one]" },
      jobs: countFlag("jobs", "Ranges to read at a time, on a thread each [1]"),
      lease: countFlag("lease", `Seconds of silence after which a job goes to another worker [${LEASE_SECONDS.usual}]`),
    }),
  async run({ queue: url, root = ".", jobs: threads = 1, lease = LEASE_SECONDS.usual }, session) {
    if (threads < 1) throw usageError("--jobs takes a whole number from 1 up");
    if (lease < 1 || lease > LEASE_SECONDS.most) throw usageError(`--lease takes 1 to ${LEASE_SECONDS.most} seconds`);
    if (!statOf(root).isDirectory()) throw usageError(`--root takes a folder, and ${root} is none`);
    const { serve } = await import("../queue/serving.js");
    await serve({ url, root: realpathSync.native(root), threads, leaseMs: 1000 * lease }, session);
    return EXIT.fine;
  },
});
