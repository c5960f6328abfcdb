import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { format } from "prettier";
import { describe, expect, test, vi } from "vitest";
import { workspace } from "../harness/cli.js";

const spec = (width = 1, more = "") =>
  `${more}\nfields: { id: { type: integer, width: ${width} }, code: { width: 2 } }\n`;

test("--check fails until the modules are as the specs say, and changes nothing", async () => {
  const work = workspace({ "a.yaml": spec() });
  expect(await work.run("codegen a.yaml --out gen --check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("missing"),
  });
  expect(work.list()).toEqual(["a.yaml"]);
  expect(await work.run("codegen a.yaml --out gen")).toMatchObject({ code: 0, stderr: "wrote gen/a.ts\n" });
  work.write("gen/a.ts", work.read("gen/a.ts").replaceAll("\n", "\r\n"));
  expect((await work.run("codegen a.yaml --out gen --check")).code).toBe(0);
  const { mtimeMs } = statSync(work.path("gen/a.ts"));
  await work.run("codegen a.yaml --out gen");
  expect(statSync(work.path("gen/a.ts")).mtimeMs).toBe(mtimeMs);
  work.write("a.yaml", spec(2));
  const { code, stderr } = await work.run("codegen a.yaml --out gen --check");
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^gen\/a.ts: error STALE: it is out of date/)]);
});

test.each([{}, { printWidth: 40, semi: false, singleQuote: true, useTabs: true, trailingComma: "none" }])(
  "--check passes after a project's own prettier with %j, and still sees a changed sign",
  async (settings) => {
    const work = workspace({ "a.yaml": "fields: { id: { type: integer, width: 2, values: [1,2,3,4,5,6,7,8,9,20] } }" });
    await work.run("codegen a.yaml --out gen");
    const formatted = await format(work.read("gen/a.ts"), { parser: "typescript", ...settings });
    expect(formatted).not.toBe(work.read("gen/a.ts"));
    work.write("gen/a.ts", formatted);
    expect((await work.run("codegen a.yaml --out gen --check")).code).toBe(0);
    work.write("gen/a.ts", formatted.replace("at + 2", "at - 2"));
    expect((await work.run("codegen a.yaml --out gen --check")).code).toBe(1);
  },
);

test("a file of the user's is never replaced or removed", async () => {
  const work = workspace({ "a.yaml": spec(), "b.yaml": spec(), "gen/b.ts": "mine", "gen/index.ts": "mine too" });
  const { code, stderr } = await work.run("codegen a.yaml b.yaml --out gen");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^gen\/b.ts: error NOT_GENERATED/)]);
  expect(work.list("gen")).toEqual(["b.ts", "index.ts"]);
  await work.run("codegen a.yaml --out gen");
  expect([work.read("gen/b.ts"), work.read("gen/index.ts")]).toEqual(["mine", "mine too"]);
});

test("the module of another run stays for as long as its spec does", async () => {
  const work = workspace({ "one/a.yaml": spec(), "two/b.yaml": spec() });
  await work.run("codegen two/b.yaml --out gen");
  await work.run("codegen one/a.yaml --out gen");
  expect(work.list("gen")).toEqual(["a.ts", "b.ts"]);
  rmSync(work.path("two/b.yaml"));
  work.write("one/a.yaml", spec(1, "name: renamed"));
  const { stderr } = await work.run("codegen one/a.yaml --out gen --check");
  expect(stderr.match(/^\S+(?=: error STALE: no spec)/gm)).toEqual(["gen/a.ts", "gen/b.ts"]);
  await work.run("codegen one --out gen");
  expect(work.list("gen")).toEqual(["renamed.ts"]);
});

test("two specs with one name, and the faults of all specs, are refused before anything is written", async () => {
  const work = workspace({ "a.yaml": spec(), "b.yaml": spec(1, "name: A"), "c.yaml": "feilds: {}", "d.yaml": spec(0) });
  const twice = await work.run("codegen a.yaml b.yaml --out gen");
  expect([twice.code, twice.stderr]).toEqual([2, expect.stringMatching(/^b.yaml: error DUPLICATE_NAME: .*a.yaml/)]);
  const wrong = await work.run("codegen a.yaml c.yaml d.yaml --out gen");
  expect([wrong.code, wrong.stderr]).toEqual([2, expect.stringMatching(/^c.yaml:1:1: error[^]*^d.yaml:2:/m)]);
  expect(existsSync(work.path("gen"))).toBe(false);
});

test("--standalone writes only the runtime that is needed, and takes it away again", async () => {
  const work = workspace({ "a.yaml": spec(), "b.yaml": spec(1, "encoding: shift_jis") });
  const runtime = () => readdirSync(work.path("gen/flatwright-runtime"), { recursive: true });
  await work.run("codegen a.yaml --out gen --standalone");
  expect(runtime()).toContain("reader.ts");
  expect(runtime().filter((file) => /iconv|xml|packed|iban/.test(String(file)))).toEqual([]);
  expect(work.read("gen/a.ts")).not.toContain('"flatwright/');
  const { parse } = await import(/* @vite-ignore */ work.path("gen/a.ts"));
  expect(parse("7ab\n")).toEqual([{ id: 7, code: "ab" }]);

  expect((await work.run("codegen b.yaml --out gen --standalone")).stderr).toContain("imports iconv-lite");
  expect((await work.run("codegen a.yaml --out gen --standalone --check")).code).toBe(0);
  await work.run("codegen a.yaml b.yaml --out gen");
  expect(work.list("gen")).toEqual(["a.ts", "b.ts"]);
});

describe("the config file", () => {
  const config = (value: object) => JSON.stringify(value, null, 2);

  test("lists specs with their settings, relative to itself", async () => {
    const specs = ["specs/*.yaml", { spec: "specs/b.yaml", select: ["id"], docs: false }];
    const work = workspace({
      "app/flatwright.config.json": config({ out: "gen", docs: true, specs }),
      "app/specs/a.yaml": spec(),
      "app/specs/b.yaml": spec(),
    });
    const call = "codegen --config app/flatwright.config.json";
    await work.run(call);
    expect(work.list("app/gen")).toEqual(["a.md", "a.ts", "b.ts"]);
    expect(work.read("app/gen/a.md")).toMatch(/^<!-- Generated by flatwright .* -->\n\n# a\n/);
    expect(work.read("app/gen/b.ts")).not.toContain("function serialize");

    work.write("app/flatwright.config.json", config({ out: "gen", specs: ["specs/a.yaml"] }));
    await work.run(call);
    expect(work.list("app/gen")).toEqual(["a.ts"]);
  });

  test("has its faults reported at their place", async () => {
    const work = workspace({ "flatwright.config.json": config({ specs: [{ spce: "a.yaml" }], out: "gen" }) });
    const { code, stderr } = await work.run("codegen");
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('config.json:4:7: error UNKNOWN_KEY: unknown key "spce"'),
    ]);
  });

  test("is asked for when there are no specs", async () => {
    const { code, stderr } = await workspace().run("codegen");
    expect([code, stderr]).toEqual([2, expect.stringContaining("flatwright.config.json")]);
  });
});

test("--watch follows the files that a spec is made of, and outlives a fault", async () => {
  const work = workspace({ "a.yaml": "extends: base/base.yaml", "base/base.yaml": spec(1, "description: First.") });
  const { child, ended } = work.start("codegen a.yaml --out gen --watch");
  let said = "";
  child.stderr!.on("data", (chunk) => (said += chunk));
  const until = (check: () => void) => vi.waitFor(check, { timeout: 100_000, interval: 100 });
  try {
    await until(() => expect(work.read("gen/a.ts")).toContain("First."));
    work.write("base/base.yaml", spec(0));
    await until(() => expect(said).toContain("BAD_VALUE"));
    work.write("base/base.yaml", spec(1, "description: Second."));
    await until(() => expect(work.read("gen/a.ts")).toContain("Second."));
  } finally {
    child.kill("SIGINT");
  }
  expect((await ended).signal).toBe("SIGINT");
});
