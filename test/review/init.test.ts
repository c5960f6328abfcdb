import { describe, expect, it } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";

describe("init", () => {
  it("sets up an empty folder so that codegen and parse work", async () => {
    const app = workspace();
    expect((await app.run("init")).stdout).toContain("install flatwright here");
    expect(JSON.parse(app.read("package.json"))).toEqual({
      private: true,
      type: "module",
      scripts: { codegen: "flatwright codegen" },
    });
    expect(app.read("specs/accounts.yaml")).toMatch(
      /^# yaml-language-server: \$schema=\.\.\/node_modules\/flatwright\/dist\/schema\.json\n/,
    );
    expect((await app.run("codegen")).code).toBe(0);
    expect(app.list("src/generated")).toEqual(["accounts.ts"]);
    const { stdout } = await app.run("parse specs/accounts.yaml specs/accounts.txt");
    expect(recordsOf(stdout).map(({ balance }) => balance)).toEqual(["1250.50", "-517.32"]);
  });

  it("keeps what an app has, and changes nothing the second time", async () => {
    const app = workspace({
      "package.json": '{\r\n\t"name": "shop",\r\n\t"scripts": {\r\n\t\t"codegen": "other"\r\n\t}\r\n}\r\n',
      "specs/accounts.yaml": "mine",
    });
    const manifest =
      '{\r\n\t"name": "shop",\r\n\t"scripts": {\r\n\t\t"codegen": "other",\r\n\t\t"codegen:flatwright": "flatwright codegen"\r\n\t}\r\n}\r\n';
    await app.run("init");
    const config = app.read("flatwright.config.json");
    expect((await app.run("init --out elsewhere")).stdout).toContain("Kept flatwright.config.json");
    expect([app.read("package.json"), app.read("specs/accounts.yaml"), app.read("flatwright.config.json")]).toEqual([
      manifest,
      "mine",
      config,
    ]);
  });

  it("lists the specs that it is given, in place of a new one", async () => {
    const app = workspace({ "mine.yaml": "fields: { a: { width: 1 } }" });
    await app.run("init nacha mine.yaml --out lib --standalone");
    expect(JSON.parse(app.read("flatwright.config.json"))).toEqual({
      out: "lib",
      standalone: true,
      specs: ["nacha", "mine.yaml"],
    });
    expect(app.list()).toEqual(["flatwright.config.json", "mine.yaml", "package.json"]);
  });

  it("has the script keep the layout tables with --docs", async () => {
    const app = workspace();
    await app.run("init --docs");
    await app.run("codegen");
    expect(app.list("src/generated")).toEqual(["accounts.md", "accounts.ts"]);
  });

  it.each([
    ["commonjs", true],
    ["module", false],
  ])("leaves the type %s, and says if another is needed", async (type, isAdvised) => {
    const app = workspace({ "package.json": JSON.stringify({ type }) });
    expect((await app.run("init")).stdout.includes("npm pkg set type=module")).toBe(isAdvised);
    expect(JSON.parse(app.read("package.json")).type).toBe(type);
  });

  it.each([
    ["package.json is broken", "init", "{ broken"],
    ["a spec is not there", "init missing.yaml", "{}"],
  ])("writes nothing if %s", async (_, call, manifest) => {
    const app = workspace({ "package.json": manifest });
    expect((await app.run(call)).code).toBe(2);
    expect([app.list(), app.read("package.json")]).toEqual([["package.json"], manifest]);
  });
});
