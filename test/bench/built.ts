import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "../../generator/index.js";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";
import { transpile } from "../../generator/transpile.js";

// Benchmarks run what users run: the package as it is built, and modules that link to it.

export const DIST = join(PACKAGE_ROOT, "dist");

export const folder = mkdtempSync(join(tmpdir(), "flatwright-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

let count = 0;

/** Writes the module of a spec's text, or of a ready format, and returns its path. */
export async function builtPath(spec: string, options = {}) {
  const runtime = pathToFileURL(join(DIST, "runtime/index.js")).href;
  const { files } = await compile(spec.includes(":") ? { path: "accounts.yaml", text: spec } : spec, {
    runtime,
    ...options,
  });
  const path = join(folder, `module-${count++}.mjs`);
  writeFileSync(path, transpile(files[0].text));
  return path;
}

export async function built(spec: string, options = {}) {
  return import(pathToFileURL(await builtPath(spec, options)).href);
}
