import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { copyOfCheckout, install, INSTALL_MS, packed, run } from "../harness/package.js";

const root = mkdtempSync(join(tmpdir(), "flatwright-package-"));

const SPEC = `
encoding: shift_jis
fields:
  id: { type: integer, width: 3 }
  balance: { type: decimal, width: 5, scale: 2, sign: trailing-overpunch }
`;

const APP = `
import { parse, serialize } from "./generated/accounts.js";

const [account] = parse("0070123J\\n");
const balance: string | undefined = account?.balance;
// @ts-expect-error The field is misspelt.
void account?.balanse;
console.log(balance, new TextDecoder().decode(serialize([{ id: 8, balance: "0.50" }])).trim());
`;

const LIBRARY_APP = `
import { compile } from "flatwright";
import { parse } from "flatwright/formats/ghcn-daily";
import { FlatFileError } from "flatwright/runtime";

const { files } = await compile("nacha");
try {
  parse("too short\\n");
} catch (error) {
  console.log(files[0]?.name, error instanceof FlatFileError);
}
`;

/** Type-checks one file of an app with the libraries' own types, and runs it. */
function buildAndRun(app: string, file: string, text: string) {
  writeFileSync(join(app, `${file}.ts`), text);
  const strict = {
    strict: true,
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    noUnusedLocals: true,
  };
  const types = { typeRoots: [resolve("node_modules/@types")], types: ["node"] };
  const compilerOptions = { ...strict, ...types, target: "ES2022", module: "NodeNext", rootDir: ".", outDir: "built" };
  writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files: [`${file}.ts`] }));
  run(app, process.execPath, resolve("node_modules/typescript/bin/tsc"));
  return run(app, process.execPath, `built/${file}.js`);
}

function gitUrl() {
  const repository = copyOfCheckout();
  run(repository, "git", "init");
  run(repository, "git", "add", "--all");
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  run(repository, "git", ...identity, "commit", "--message", "Copy");
  return `git+${pathToFileURL(repository).href}`;
}

describe("the lock file", () => {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const having = (key: string) => Object.keys(packages).filter((name) => key in packages[name]);

  test("holds no download addresses", () => {
    expect(Object.keys(packages).length).toBeGreaterThan(10);
    expect(having("resolved")).toEqual([]);
  });

  // These come built, and their scripts only look for the binary.
  test("holds nothing that an install would compile", () => {
    expect(
      having("hasInstallScript").filter((name) => !/^$|\/(esbuild|fsevents|msgpackr-extract)$/.test(name)),
    ).toEqual([]);
  });
});

describe.each([
  ["npm pack", packed],
  ["a git URL", gitUrl],
])("installed from %s", (name, source) => {
  const app = join(root, name);
  const flatwright = (...words: string[]) => run(app, join(app, "node_modules/.bin/flatwright"), ...words);

  beforeAll(() => {
    mkdirSync(app);
    writeFileSync(join(app, "package.json"), '{ "type": "module", "private": true }');
    writeFileSync(join(app, "accounts.yaml"), SPEC);
    writeFileSync(join(app, "accounts.txt"), "0070123J\n");
    install(app, source());
  }, INSTALL_MS);

  test("the command line runs, without the optional peers", () => {
    expect(existsSync(join(app, "node_modules/better-sqlite3"))).toBe(false);
    expect(flatwright("--help")).toContain("flatwright codegen");
    expect(flatwright("parse", "accounts.yaml", "accounts.txt")).toBe('{"id":7,"balance":"-12.31"}\n');
  });

  test("an app type-checks against a generated module, and runs", () => {
    flatwright("codegen", "accounts.yaml", "--out", "generated");
    expect(buildAndRun(app, "app", APP)).toBe("-12.31 0080005{\n");
  });

  test("the compiler, the ready formats and the schema can be imported", () => {
    expect(buildAndRun(app, "library", LIBRARY_APP)).toBe("nacha.ts true\n");
    const title = run(app, process.execPath, "--print", 'require("flatwright/schema.json").title');
    expect(title).toBe("flatwright spec\n");
  });

  test("a standalone module needs flatwright no more", () => {
    flatwright("codegen", "accounts.yaml", "--out", "generated", "--standalone");
    rmSync(join(app, "node_modules/flatwright"), { recursive: true });
    expect(buildAndRun(app, "app", APP)).toBe("-12.31 0080005{\n");
  });
});
