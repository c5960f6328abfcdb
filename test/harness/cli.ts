import { spawn, type SpawnOptions } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import { run } from "../../generator/cli/run.js";

const root = realpathSync(mkdtempSync(join(tmpdir(), "flatwright-cli-")));
process.env.FLATWRIGHT_CACHE = join(root, "cache");

/** What `node` needs to run the command line from its source. */
export const NODE_ARGUMENTS = [
  "--import",
  pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href,
  fileURLToPath(new URL("../../generator/cli/main.ts", import.meta.url)),
];

type Content = string | Uint8Array;

function collector(isTTY = false) {
  const chunks: Buffer[] = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(Buffer.from(chunk));
      done();
    },
  });
  return { stream: Object.assign(stream, { isTTY }), bytes: () => Buffer.concat(chunks) };
}

function wordsOf(call: string | string[]) {
  return typeof call === "string" ? call.split(" ").filter(Boolean) : call;
}

/** A new folder with some files, to run commands in. It is removed after the run. */
export function workspace(files: Record<string, Content> = {}) {
  const folder = mkdtempSync(join(root, "work-"));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: Content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    path,
    write,
    read: (name: string) => readFileSync(path(name), "utf8"),
    bytes: (name: string) => readFileSync(path(name)),
    list: (name = ".") => readdirSync(path(name)).sort(),

    /** Runs a command inside this process, which is quick. A string is split at blanks. One call at a time. */
    async run(call: string | string[], input: Content | AsyncIterable<Uint8Array> = "", { terminal = false } = {}) {
      const [stdout, stderr] = [collector(), collector(terminal)];
      const isWhole = typeof input === "string" || input instanceof Uint8Array;
      const stdin = Readable.from(isWhole ? [Buffer.from(input)] : input);
      const before = process.cwd();
      process.chdir(folder);
      try {
        const code = await run(wordsOf(call), { stdin, stdout: stdout.stream, stderr: stderr.stream });
        return { code, stdout: stdout.bytes().toString(), bytes: stdout.bytes(), stderr: stderr.bytes().toString() };
      } finally {
        process.chdir(before);
      }
    },

    /** Starts a command as a process of its own, for tests of signals and pipes. */
    start(call: string | string[], options: SpawnOptions = {}) {
      const child = spawn(process.execPath, [...NODE_ARGUMENTS, ...wordsOf(call)], { cwd: folder, ...options });
      let stderr = "";
      child.stderr?.on("data", (chunk) => (stderr += chunk));
      const ended = new Promise<{ code: number | null; signal: string | null; stderr: string }>((resolve) =>
        child.on("close", (code, signal) => resolve({ code, signal, stderr })),
      );
      return { child, ended };
    },
  };
}

/** The records of JSON Lines. */
export function recordsOf(text: string) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
