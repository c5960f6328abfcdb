import { createRequire } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { Piscina } from "piscina";
import type { Handback, Outcome, Setup, Task } from "./messages.js";

const EXTENSION = extname(import.meta.url);

export type Pool = Piscina<Task, Outcome | Handback>;

/** Run from source, a thread does not inherit the loader of TypeScript. */
function sourceLoader(): string[] {
  const api = new URL("index.mjs", pathToFileURL(createRequire(import.meta.url).resolve("tsx/esm/api")));
  const code = `import { register } from ${JSON.stringify(api)}; register();`;
  return ["--import", `data:text/javascript,${encodeURIComponent(code)}`];
}

/** Threads start as tasks come, and stay until the pool is destroyed. */
export function startPool(threads: number, setup: Setup): Pool {
  return new Piscina({
    filename: new URL(`worker${EXTENSION}`, import.meta.url).href,
    workerData: setup,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: Infinity,
    recordTiming: false,
    ...(EXTENSION === ".ts" && { execArgv: sourceLoader() }),
  });
}
