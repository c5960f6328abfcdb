import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { compile } from "../../generator/index.js";

export const scratch = mkdtempSync(join(tmpdir(), "flatwright-load-"));

/** The text of every module generated so far, under a name of its own. */
export const generated: Record<string, string> = {};

const loaders = new Map();

async function importLoader(spec) {
  const { files } = await compile(spec.includes("\n") ? { path: "item.yaml", text: spec } : spec);
  const folder = mkdtempSync(join(scratch, "module-"));
  for (const { name, text } of files) {
    writeFileSync(join(folder, name), text);
    const prefix = basename(folder);
    generated[prefix + name] = text.replace('from "./', `from "./${prefix}`);
  }
  return import(/* @vite-ignore */ join(folder, files[1].name));
}

export function lines(...all: string[]) {
  return all.map((line) => `${line}\n`).join("");
}

/** A spec's loader on an empty database. `spec` is its text, or a ready format. */
export async function loaderOn(backend, spec: string) {
  if (!loaders.has(spec)) loaders.set(spec, importLoader(spec));
  const loader = await loaders.get(spec);
  const database = await backend.fresh();
  const folder = mkdtempSync(join(scratch, "rejects-"));
  const { db } = database;
  const load = (file, options = {}) =>
    loader.load(typeof file === "string" ? Buffer.from(file) : file, { db, ...options });
  return {
    ...database,
    folder,
    load,
    /** Loads with bad records set aside, and adds what the two files hold. */
    async loadSettingAside(file, options = {}) {
      const result = await load(file, { rejects: folder, ...options });
      const read = (path) => (path ? readFileSync(path, "latin1") : "");
      return { ...result, aside: read(result.rejectsFile), reasons: read(result.reasonsFile) };
    },
    async exported(options = {}) {
      const chunks = [];
      for await (const chunk of loader.exportFile({ db, ...options })) chunks.push(chunk);
      return Buffer.concat(chunks).toString();
    },
  };
}
