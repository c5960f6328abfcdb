import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { launchChromium } from "../harness/chromium.js";
import { install, INSTALL_MS, packed, run } from "../harness/package.js";
import { postgresAt } from "../load/databases.js";

// Generated modules in the kinds of project that people have. Each is a folder below one install of the packed package.

const TOOLS = ["jest@30", "ts-jest@29", "vite@8", "node@24", "deno@2", "@biomejs/biome@2", "typescript@6.0", "pg@8"];

const root = mkdtempSync(join(tmpdir(), "flatwright-apps-"));
const bin = (name: string) => join(root, "node_modules/.bin", name);
let tarball: string;

beforeAll(() => {
  writeFileSync(join(root, "package.json"), '{ "private": true }');
  install(root, (tarball = packed()), ...TOOLS, "@types/node@20");
}, INSTALL_MS);

const SPEC = `
encoding: shift_jis
records:
  payment:
    load: { table: payments }
    fields:
      code: { identifies: P }
      name: { width: 2, key: true }
      amount: { type: decimal, width: 5, scale: 2, sign: trailing-overpunch, round: half-up }
  trailer:
    fields:
      code: { identifies: T }
      total: { type: decimal, width: 18, scale: 2, equals: sum(payment.amount) }
structure: [payment+, trailer]
`;

/** Writes a file, streams it back, and meets a wrong total. */
const usage = (extension: string, runtime: string) => `
import { FlatFileError } from "${runtime}";
import { parse, parseStream, serialize } from "./generated/pay${extension}";

export const file = serialize([
  { $type: "payment", name: "日本", amount: "12.305" },
  { $type: "payment", name: "Ko", amount: "-0.50" },
]);

export async function report(): Promise<string> {
  const told: string[] = [];
  for await (const record of parseStream([file])) told.push(record.$type === "payment" ? record.name : record.total);
  try {
    // @ts-expect-error The field is misspelt.
    parse("PKo0005{\\nT000000000000000051\\n")[0]?.$tipe;
  } catch (error) {
    if (error instanceof FlatFileError) told.push(error.code);
  }
  return told.join(" ");
}
`;

const main = (extension: string) => `
import { load } from "./generated/pay.load${extension}";
import { file, report } from "./usage${extension}";

export async function main(db: string): Promise<string> {
  return \`\${await report()} \${(await load(file, { db })).created}\`;
}
`;

const REPORT = "日本 Ko 11.81 CONTROL_MISMATCH";

/** A project with its modules generated. `extension` is how its own files import each other. */
function project(files: Record<string, string | object>, extension: string, isStandalone: boolean) {
  const folder = mkdtempSync(join(root, "app-"));
  const runtime = isStandalone ? `./generated/flatwright-runtime/index${extension}` : "flatwright/runtime";
  const all = { "pay.yaml": SPEC, "src/usage.ts": usage(extension, runtime), "src/main.ts": main(extension), ...files };
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  const codegen = ["codegen", "pay.yaml", "--out", "src/generated", ...(isStandalone ? ["--standalone"] : [])];
  run(folder, bin("flatwright"), ...codegen);
  return { folder, check: () => run(folder, bin("flatwright"), ...codegen, "--check") };
}

const freshDatabase = async () => (await postgresAt(process.env.FLATWRIGHT_TEST_POSTGRES).fresh()).db;

const STRICT = { strict: true, types: ["node"], skipLibCheck: true };

describe.each([
  ["a module", false],
  ["a standalone module", true],
])("%s", (_, isStandalone) => {
  it.each([
    ["no tsconfig", {}],
    [
      "a tsconfig for CommonJS",
      { "tsconfig.json": { compilerOptions: { ...STRICT, module: "commonjs", target: "es2022" } } },
    ],
  ])("runs under Jest with ts-jest and %s", async (_, files) => {
    const spec = `/// <reference types="node" />
      import { writeFileSync } from "node:fs";
      import { main } from "./main";
      declare function test(name: string, body: () => Promise<void>): void;
      test("runs", async () => writeFileSync("said", await main(${JSON.stringify(await freshDatabase())})));`;
    const manifest = { jest: { preset: "ts-jest" } };
    const { folder } = project({ ...files, "package.json": manifest, "src/main.test.ts": spec }, "", isStandalone);
    run(folder, bin("jest"), "--no-cache", "--no-watchman");
    expect(readFileSync(join(folder, "said"), "utf8")).toBe(`${REPORT} 2`);
  });

  it("compiles and runs in a CommonJS app", async () => {
    const compilerOptions = { ...STRICT, module: "node16", target: "es2022", rootDir: "src", outDir: "lib" };
    const { folder } = project({ "package.json": {}, "tsconfig.json": { compilerOptions } }, "", isStandalone);
    run(folder, bin("tsc"));
    const start = 'require("./lib/main").main(process.argv[1]).then(console.log)';
    const said = run(folder, process.execPath, "--no-experimental-require-module", "-e", start, await freshDatabase());
    expect(said).toBe(`${REPORT} 2\n`);
  });

  it("runs under Node 24's type stripping", async () => {
    const stripped = { allowImportingTsExtensions: true, erasableSyntaxOnly: true, verbatimModuleSyntax: true };
    const compilerOptions = { ...STRICT, ...stripped, module: "nodenext", target: "esnext", noEmit: true };
    const start = 'import { main } from "./main.ts";\nconsole.log(process.version, await main(process.argv[2]));';
    const files = { "package.json": { type: "module" }, "tsconfig.json": { compilerOptions }, "src/start.ts": start };
    const { folder } = project(files, ".ts", isStandalone);
    run(folder, bin("tsc"));
    const said = run(folder, bin("node"), "src/start.ts", await freshDatabase());
    expect(said.replace(/\.\d+\.\d+/, "")).toBe(`v24 ${REPORT} 2\n`);
  });

  it("runs under Deno", async () => {
    const start = 'import { main } from "./main.ts";\nconsole.log(await main(Deno.args[0]));';
    const files = { "package.json": { type: "module" }, "deno.json": {}, "src/start.ts": start };
    const { folder } = project(files, ".ts", isStandalone);
    const said = run(folder, bin("deno"), "run", "-A", "--cached-only", "src/start.ts", await freshDatabase());
    expect(said).toBe(`${REPORT} 2\n`);
  });

  it("is built by Vite, and runs in a browser", async () => {
    const compilerOptions = {
      strict: true,
      types: [],
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
    };
    const files = {
      "package.json": { type: "module" },
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": {
        compilerOptions: { ...compilerOptions, noEmit: true, allowImportingTsExtensions: true, skipLibCheck: true },
        include: ["src"],
      },
      "src/page.ts": 'import { report } from "./usage.ts";\ndocument.title = await report();',
      "index.html": '<!doctype html><meta charset="utf-8"><script type="module" src="/src/page.ts"></script>',
    };
    const { folder } = project(files, ".ts", isStandalone);
    run(folder, bin("vite"), "build");
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const crash = new Promise((_, reject) => page.on("pageerror", reject));
      // Module scripts do not load from a file's URL.
      await page.route("**", (route) =>
        route.fulfill({ path: join(folder, "dist", new URL(route.request().url()).pathname) }),
      );
      await Promise.race([
        crash,
        page.goto("http://localhost/index.html").then(() => page.waitForFunction("document.title")),
      ]);
      expect(await page.title()).toBe(REPORT);
    } finally {
      await browser.close();
    }
  });
});

it("gives a project's linters nothing to say, and stays up to date under its prettier", () => {
  const typescript = pathToFileURL(resolve("node_modules/typescript-eslint/dist/index.js"));
  const config = (rules: string) => `import typescript from "${typescript}";
    export default [...typescript.configs.${rules}, { languageOptions: { parserOptions: { projectService: true } } }];`;
  const files = {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...STRICT, module: "nodenext", target: "es2022" } },
    "biome.json": {},
    ".prettierrc": { semi: false, singleQuote: true, useTabs: true, printWidth: 70, trailingComma: "none" },
    "all.config.js": config("all"),
    // Under no rule at all, a directive that turns rules off would be reported as unused.
    "none.config.js": config("recommended.slice(0, 2)"),
  };
  const { folder, check } = project(files, ".js", true);
  const lint = () => {
    for (const config of ["all.config.js", "none.config.js"])
      expect(run(folder, resolve("node_modules/.bin/eslint"), "--config", config, "src/generated")).toBe("");
    run(folder, bin("biome"), "lint", "--error-on-warnings", "src/generated");
  };
  run(folder, bin("prettier"), "--write", "src/generated");
  expect(readFileSync(join(folder, "src/generated/pay.ts"), "utf8")).toContain("$type: 'payment'\n");
  lint();
  check();
});

it("has errors that both builds recognise", () => {
  const script = `import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    const builds = [(name) => import(name), require];
    for (const load of builds) {
      const { parse } = await load("flatwright/formats/aba");
      const { compile } = await load("flatwright");
      const errors = [new Error(), await (async () => parse("x"))().catch((e) => e), await compile("none").catch((e) => e)];
      for (const other of builds) {
        const classes = [(await other("flatwright/runtime")).FlatFileError, (await other("flatwright")).SpecError];
        console.log(errors.map((error) => classes.findIndex((each) => error instanceof each)).join());
      }
      console.log((await compile("debtors")).files[0].name);
    }`;
  writeFileSync(join(root, "both.mjs"), script);
  const said = run(root, process.execPath, "--no-experimental-require-module", "both.mjs");
  expect(said).toBe("-1,0,1\n-1,0,1\ndebtors.ts\n".repeat(2));
});

it("is a package in which publint and attw find no fault", () => {
  const formats = readdirSync("generated").map((name) => `formats/${name.replace(/\.ts$/, "")}`);
  const entries = [...formats, ...["load", "xml", "iconv", "code-pages/cp930"].map((name) => `runtime/${name}`)];
  expect(run(".", "npx", "publint", "run", tarball, "--strict")).toContain("All good");
  expect(run(".", "npx", "attw", tarball, "--include-entrypoints", ...entries)).toContain("No problems found");
});
