import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";

export const THIS_CHECKOUT = resolve(dirname(fileURLToPath(import.meta.url)), "../..");

const RUNTIME_PATHS = { "": "index", "/iconv": "iconv", "/load": "load", "/xml": "xml" };

/** The compiler, runtime and command line of a copy of flatwright, which need not be this one. */
export async function checkoutAt(root: string) {
  const source = (path: string) => import(/* @vite-ignore */ join(resolve(root), `${path}.ts`));
  const { compile } = await source("generator/index");
  const runtime = {};
  for (const [subpath, file] of Object.entries(RUNTIME_PATHS))
    if (existsSync(join(resolve(root), `runtime/${file}.ts`)))
      runtime[`flatwright/runtime${subpath}`] = await source(`runtime/${file}`);
  const pages = join(resolve(root), "runtime/code-pages");
  for (const page of existsSync(pages) ? readdirSync(pages).map((name) => basename(name, ".ts")) : [])
    runtime[`flatwright/runtime/code-pages/${page}`] = await source(`runtime/code-pages/${page}`);
  return {
    root: resolve(root),
    source,
    runtime,
    compile,

    /** The exports of each generated file on this runtime. Unlike imports, thousands of these can be collected. */
    link(files: { name: string; text: string }[]) {
      const known = { ...runtime };
      return files.map(({ name, text }) => {
        const module = { exports: {} };
        const { code } = transformSync(text, { loader: "ts", format: "cjs" });
        new Function("module", "require", `"use strict";${code}`)(module, (specifier) => known[specifier]);
        return (known[`./${name.replace(/ts$/, "js")}`] = module.exports);
      });
    },

    /** Runs a command inside this process. */
    async run(words: string[], input: Uint8Array = new Uint8Array()) {
      const chunks = { stdout: [], stderr: [] };
      const sink = (name) =>
        new Writable({ write: (chunk, _, done) => (chunks[name].push(Buffer.from(chunk)), done()) });
      const terminal = { stdin: Readable.from([Buffer.from(input)]), stdout: sink("stdout"), stderr: sink("stderr") };
      const code = await (await source("generator/cli/run")).run(words, terminal);
      return { code, stdout: Buffer.concat(chunks.stdout).toString(), stderr: Buffer.concat(chunks.stderr).toString() };
    },
  };
}

export type Checkout = Awaited<ReturnType<typeof checkoutAt>>;
