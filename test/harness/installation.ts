import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";

/** Builds the command line into a new folder, as a process from source takes several times as long to start. */
export function installation({ version = undefined as string | undefined, without = [] as string[] } = {}) {
  const root = mkdtempSync(join(tmpdir(), "flatwright-installed-"));
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(join(root, "package.json"), JSON.stringify({ ...manifest, version: version ?? manifest.version }));
  mkdirSync(join(root, "node_modules"));
  const packages = readdirSync("node_modules").filter((name) => !without.includes(name));
  for (const path of ["runtime", "specs", ...packages.map((name) => join("node_modules", name))])
    symlinkSync(resolve(path), join(root, path));
  const entryPoints = ["generator/**/*.ts", "runtime/**/*.ts"];
  buildSync({ entryPoints, outdir: join(root, "dist"), outbase: ".", format: "esm", target: "es2022" });

  return function start(words: string[], cwd: string, env = {}) {
    const main = join(root, "dist/generator/cli/main.js");
    const child = spawn(process.execPath, [main, ...words], { cwd, env: { ...process.env, NODE_PATH: "", ...env } });
    const started = {
      child,
      stdout: "",
      stderr: "",
      ended: new Promise<number | null>((done) => child.on("close", done)),
    };
    child.stdout.on("data", (chunk) => (started.stdout += chunk));
    child.stderr.on("data", (chunk) => (started.stderr += chunk));
    return started;
  };
}
