import { createRequire } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";

const EXTENSION = extname(import.meta.url);

/** Run from source, a thread does not inherit the loader of TypeScript. */
function sourceLoader(): string[] {
  const api = new URL("index.mjs", pathToFileURL(createRequire(import.meta.url).resolve("tsx/esm/api")));
  const code = `import { register } from ${JSON.stringify(api)}; register();`;
  return ["--import", `data:text/javascript,${encodeURIComponent(code)}`];
}

/** Threads start as tasks come, and stay until the pool is destroyed. `script` is a file's URL without extension. */
export function startPool<Task, Result>(script: URL, threads: number, setup?: unknown): Piscina<Task, Result> {
  return new Piscina({
    filename: script.href + EXTENSION,
    workerData: setup,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: Infinity,
    recordTiming: false,
    ...(EXTENSION === ".ts" && { execArgv: sourceLoader() }),
  });
}
