import { chmodSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";

const base = (width: number) => `fields: { a: { width: ${width} }, b: { width: rest } }`;
afterEach(() => vi.unstubAllEnvs());

function cachedWorkspace() {
  const work = workspace({ "a.yaml": "extends: base.yaml", "base.yaml": base(1), "a.txt": "xyz\n" });
  vi.stubEnv("FLATWRIGHT_CACHE", work.path("cache"));
  const first = async () => recordsOf((await work.run("parse a.yaml a.txt")).stdout)[0]?.a;
  return { work, first, folder: () => join(work.path("cache"), work.list("cache")[0]!) };
}

test("a change in any file of the spec is seen, and a damaged cache is made anew", async () => {
  const { work, first, folder } = cachedWorkspace();
  expect(await first()).toBe("x");
  work.write("base.yaml", base(2));
  expect(await first()).toBe("xy");
  for (const name of readdirSync(folder()).filter((name) => name.endsWith(".json")))
    writeFileSync(join(folder(), name), "{");
  expect(await first()).toBe("xy");
  rmSync(work.path("base.yaml"));
  expect((await work.run("parse a.yaml a.txt")).code).toBe(2);
});

test("the cache is private, and is not used once others can write there", async () => {
  const { work, first, folder } = cachedWorkspace();
  await first();
  expect(statSync(folder()).mode & 0o777).toBe(0o700);
  const before = readdirSync(folder());
  chmodSync(folder(), 0o777);
  work.write("base.yaml", base(2));
  vi.stubEnv("TMPDIR", work.folder);
  expect([await first(), readdirSync(folder())]).toEqual(["xy", before]);
});

test("old entries go when a new one comes", async () => {
  const { work, first, folder } = cachedWorkspace();
  await first();
  for (const name of readdirSync(folder())) utimesSync(join(folder(), name), 0, 0);
  work.write("base.yaml", base(2));
  await first();
  expect(readdirSync(folder())).toHaveLength(2);
});

test("runs at the same time share one entry, and a hit loads no part of the compiler", async () => {
  const { work, folder } = cachedWorkspace();
  const parse = (out: string, env = process.env) => work.start(`parse a.yaml a.txt --out ${out}`, { env }).ended;
  expect(await Promise.all([parse("1"), parse("2")])).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect([work.read("1"), work.read("2")]).toEqual(Array(2).fill('{"a":"x","b":"yz"}\n'));
  expect(readdirSync(folder())).toHaveLength(2);

  work.write(
    "hook.mjs",
    `export function resolve(specifier, context, next) {
      if (/^(ts-morph|prettier|zod|yaml)\\b/.test(specifier)) throw new Error("loaded " + specifier);
      return next(specifier, context);
    }`,
  );
  work.write("register.mjs", 'import { register } from "node:module"; register("./hook.mjs", import.meta.url);');
  const guarded = { ...process.env, NODE_OPTIONS: "--import ./register.mjs" };
  expect(await parse("3", guarded)).toMatchObject({ code: 0, stderr: "" });
  work.write("base.yaml", base(2));
  expect((await parse("4", guarded)).stderr).toContain("loaded ");
});

test("a cached module imports the runtime's files, and not its index", async () => {
  const direct = workspace({ "direct.yaml": "fields: { n: { type: integer, width: 2 } }" });
  vi.stubEnv("FLATWRIGHT_CACHE", direct.path("cache"));
  await direct.run("parse direct.yaml", "01\n");
  const names = readdirSync(direct.path("cache"), { recursive: true, encoding: "utf8" });
  const code = direct.read(join("cache", ...names.filter((name) => name.endsWith("direct.js"))));
  expect(code).toContain("runtime/reader.");
  expect(code).not.toContain("runtime/index.");
});
