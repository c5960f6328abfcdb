import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SPEC_LIMITS } from "../../generator/index.js";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";

const textOf = (path: string) => readFileSync(join(PACKAGE_ROOT, path), "utf8");
const codesIn = (text: string) => [...text.matchAll(/"([A-Z][A-Z_]{3,})"/g)].map(([, code]) => code);
const page = textOf("docs/errors.md");

test("the page has a cause and a remedy for each code, and no other code", () => {
  const commands = readdirSync(join(PACKAGE_ROOT, "generator/cli"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .flatMap(
      (path) => textOf(join("generator/cli", path)).match(/new CommandError\([^,]+|"(STALE|INVALID_JSON)"/g) ?? [],
    );
  const declared = [
    /type ErrorCode =[^;]+/.exec(textOf("runtime/errors.ts"))[0],
    /type DiagnosticCode =[^;]+/.exec(textOf("generator/diagnostics.ts"))[0],
    /type LoadErrorCode =[^;]+/.exec(textOf("runtime/load/load-error.ts"))[0],
    ...commands,
    '"INTERNAL"',
  ].flatMap(codesIn);
  const listed = [...page.matchAll(/^\| `([A-Z_]+)` +\| \S[^|]+\| \S[^|]+\|$/gm)].map(([, code]) => code);
  expect(listed.sort()).toEqual([...new Set(declared)].sort());
});

test.each(Object.entries(SPEC_LIMITS))("the page states the limit %s", (name, most) => {
  expect(page).toMatch(new RegExp(`\\| \`${name}\` +\\| ${most.toLocaleString("en")} `));
});
