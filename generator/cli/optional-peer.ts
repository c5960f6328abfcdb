import { createRequire } from "node:module";
import { join } from "node:path";
import { CommandError } from "./exit.js";

/**
 * Loads a package that users install only if they need it, from beside flatwright or else from the project in which
 * the command runs. `advice` is the message for when neither has it.
 */
export function requirePeer<Peer>(
  name: string,
  advice: string,
  bases = [import.meta.url, join(process.cwd(), "package.json")],
): Peer {
  for (const base of bases) {
    const require = createRequire(base);
    try {
      require.resolve(name);
    } catch {
      continue;
    }
    return require(name) as Peer;
  }
  throw new CommandError("DRIVER_MISSING", advice);
}
