import { expect, test } from "vitest";
import { needsOfProject } from "../../generator/cli/codegen/project.js";
import { workspace } from "../harness/cli.js";

const ESM = { "package.json": { type: "module" } };
const COMMONJS = { "package.json": {} };
const options = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });
const typescript = (version) => ({ "node_modules/typescript/package.json": { version } });

function projectOf(...parts) {
  const files = Object.entries(Object.assign({}, ...parts));
  return workspace(Object.fromEntries(files.map(([name, value]) => [name, JSON.stringify(value)])));
}

const needs = (...parts) => needsOfProject(projectOf(...parts).path("src/generated"));

test.each([
  ["js", {}, {}],
  ["js", ESM, {}],
  ["js", ESM, options({ module: "nodenext", noEmit: true })],
  ["js", ESM, options({ module: "esnext", moduleResolution: "bundler" })],
  ["none", ESM, options({ module: "esnext", moduleResolution: "bundler", noEmit: true })],
  ["none", ESM, options({ module: "CommonJS" })],
  ["none", COMMONJS, {}],
  ["none", COMMONJS, options({ module: "node16" })],
  ["ts", COMMONJS, options({ module: "nodenext", rewriteRelativeImportExtensions: true })],
  ["ts", ESM, { "deno.jsonc": {} }],
  [
    "ts",
    ESM,
    { "tsconfig.json": { extends: "./base" }, "base.json": { compilerOptions: { allowImportingTsExtensions: true } } },
  ],
  [
    "ts",
    ESM,
    {
      "tsconfig.json": { files: [], references: [{ path: "./tools.json" }, { path: "./app.json" }] },
      "tools.json": { compilerOptions: { module: "commonjs" }, include: ["tools"] },
      "app.json": { compilerOptions: { allowImportingTsExtensions: true }, include: ["src"] },
    },
  ],
])("imports end in %s under %j and %j", (extension, ...parts) => {
  expect(needs(...parts).importExtension).toBe(extension);
});

test.each([
  [false, {}, {}],
  [false, ESM, options({ target: "es2022" })],
  [true, ESM, options({ target: "es2016" })],
  [true, COMMONJS, {}],
  [true, { ...COMMONJS, ...typescript("6.0.3") }, options({ strict: true })],
  [false, { ...COMMONJS, ...typescript("5.9.3") }, options({ strict: true })],
  [false, COMMONJS, options({ target: "es5" })],
  [true, COMMONJS, options({ target: "es5", noEmit: true })],
])("turning the type checker off is %s under %j and %j", (unchecked, ...parts) => {
  expect(needs(...parts).unchecked).toBe(unchecked);
});

test("a tsconfig that is broken is left for TypeScript to report", () => {
  const work = workspace({
    "tsconfig.json": '{ "extends": "./none", "compilerOptions": { "module": 7 ',
    "package.json": "{",
  });
  expect(needsOfProject(work.path("gen")).importExtension).toBe("none");
});

test("the setting wins over the project, for loaders and for the runtime's own files", async () => {
  const config = { out: "gen", standalone: true, importExtension: "ts", specs: ["a.json"] };
  const spec = { load: { table: "a" }, fields: { id: { width: 2, key: true } } };
  const work = projectOf(COMMONJS, { "flatwright.config.json": config, "a.json": spec });
  const endings = () => {
    const texts = ["a.ts", "a.load.ts", "flatwright-runtime/index.ts", "flatwright-runtime/load/sqlite.ts"];
    const paths = texts.flatMap((name) => work.read(`gen/${name}`).match(/(?<=from "\.+\/)[^"]+/g));
    return [...new Set(paths.map((path) => path.split(".")[1]))];
  };
  expect((await work.run("codegen")).code).toBe(0);
  expect(endings()).toEqual(["ts"]);
  await work.run("codegen --import-extension none");
  expect(endings()).toEqual([undefined]);
});
