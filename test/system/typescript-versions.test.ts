import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { compile } from "../../generator/compile.js";
import { PACKAGE_ROOT, readyFormatNames } from "../../generator/ready-formats.js";

const folder = mkdtempSync(join(tmpdir(), "flatwright-typescript-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** What the ready formats do not have. */
const SPECS = {
  "table.yaml":
    "header: true\nfields: { __proto__: text, id: integer, tags: { separator: '|' }, on: { type: date, optional: true } }",
  "binary.yaml": `encoding: cp037
framing: self-delimiting
fields:
  count: { type: integer, storage: binary, width: 2 }
  sums: { type: decimal, storage: packed, width: 9, scale: 2, as: units, repeat: { count: count, max: 4 } }`,
  "tagged.yaml":
    "layout: tagged\nparameters: { fee: integer }\nfields: { paid: boolean, sum: { type: integer, assert: value > fee } }",
};

/** Each of its last two lines is wrong, so a compiler that reports nothing else has checked the types. */
const APP = `import { parseStream, serialize } from "./table.js";
for await (const { id } of parseStream(new File([], "a").stream())) console.log(id.toFixed());
for await (const { on } of parseStream(new File([], "a").stream())) console.log(on.length);
serialize([{ id: "1" }]);
`;

const COMPILER_OPTIONS = {
  target: "ES2022",
  lib: ["ES2023", "DOM", "DOM.Iterable"],
  module: "NodeNext",
  types: [],
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  noEmit: true,
  paths: {
    "flatwright/runtime": [join(PACKAGE_ROOT, "runtime/index.ts")],
    "flatwright/runtime/*": [join(PACKAGE_ROOT, "runtime/*.ts")],
  },
};

beforeAll(async () => {
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  const names = ["app.ts"];
  write("app.ts", APP);
  for (const spec of [...readyFormatNames(), ...Object.entries(SPECS).map(([path, text]) => ({ path, text }))]) {
    const [{ name, text }] = (await compile(spec)).files;
    write(name, text);
    names.push(name);
  }
  write("tsconfig.json", JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files: names }));
  write("package.json", '{ "private": true, "type": "module" }');
  const packages = ["typescript-5@npm:typescript@5", "typescript-7@npm:typescript@7"];
  execFileSync("npm", ["install", "--no-audit", "--no-fund", "--no-bin-links", ...packages], { cwd: folder });
});

describe("generated modules and their runtime, without Node's types", () => {
  it.each([
    [5, join(folder, "node_modules/typescript-5")],
    [6, join(PACKAGE_ROOT, "node_modules/typescript")],
    [7, join(folder, "node_modules/typescript-7")],
  ])("compile under TypeScript %i", (major, home) => {
    const { version, bin } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
    expect(parseInt(version)).toBe(major);
    const { stdout, stderr } = spawnSync(process.execPath, [join(home, bin.tsc), "--pretty", "false"], {
      cwd: folder,
      encoding: "utf8",
    });
    const errors = (stdout + stderr).split("\n").filter((line) => /^\S/.test(line));
    expect(errors).toEqual([
      expect.stringMatching(/^app\.ts\(3,.*possibly 'null'/),
      expect.stringMatching(/^app\.ts\(4,/),
    ]);
  });
});
