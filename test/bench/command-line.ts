import { spawn, type StdioOptions } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { accounts, FIXED_SPEC, fixedFile } from "./accounts.js";
import { DIST, folder } from "./built.js";

// For benchmarks that run the built command line as a process, in a folder that has `accounts.yaml`.

export const MAIN = join(DIST, "generator/cli/main.js");
writeFileSync(join(folder, "accounts.yaml"), FIXED_SPEC);

// On Linux, `maxRSS` starts at the size of the parent, which would hide the child's own.
export const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`import { readFileSync, writeSync } from "node:fs";
  process.on("exit", () => {
    const usage = process.resourceUsage();
    if (process.platform === "linux") usage.maxRSS = parseInt(readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1]);
    writeSync(3, JSON.stringify(usage));
  });`)}`;

/** Starts Node. `ended` rejects unless it exits with 0. */
export function node(words: string[], stdio: StdioOptions = ["ignore", "ignore", "inherit"]) {
  // Settings such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the ratios.
  const env = { FLATWRIGHT_CACHE: join(folder, "cache") };
  const child = spawn(process.execPath, words, { cwd: folder, env, stdio });
  const ended = once(child, "close").then(([code]) => {
    if (code !== 0) throw new Error(`node ${words.join(" ")} exited with ${code}`);
  });
  return { child, ended };
}

/** Makes a file of accounts, and returns its path. */
export function largeFile(megabytes: number) {
  const path = join(folder, `accounts-${megabytes}.txt`);
  const piece = fixedFile(accounts(100_000));
  for (let size = 0; size < megabytes * 1e6; size += piece.length) appendFileSync(path, piece);
  return path;
}

export async function digestOf(chunks: AsyncIterable<Uint8Array>) {
  const hash = createHash("sha1");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}
