import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { buildSync } from "esbuild";
import { expect } from "vitest";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";
import { typeErrors } from "./type-check.js";

/** Type-checks a TypeScript program in a folder against this checkout, runs it, and returns what it prints. */
export function runApp(folder: string, name: string) {
  const sources = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
  expect(
    typeErrors(Object.fromEntries(sources.map((file) => [file, readFileSync(join(folder, file), "utf8")]))),
  ).toEqual([]);
  const outfile = join(folder, dirname(name), "app.bundle.mjs");
  const alias = {
    "flatwright/formats": join(PACKAGE_ROOT, "generated"),
    "flatwright/runtime": join(PACKAGE_ROOT, "runtime"),
    "flatwright/runtime/load": join(PACKAGE_ROOT, "runtime/load.ts"),
  };
  buildSync({
    entryPoints: [join(folder, name)],
    outfile,
    alias,
    nodePaths: [join(PACKAGE_ROOT, "node_modules")],
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["better-sqlite3", "pg"],
  });
  return execFileSync(process.execPath, [relative(folder, outfile)], { cwd: folder, encoding: "utf8" });
}
