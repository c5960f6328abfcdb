import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { faultsOf, moduleOf, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";
import { bytesOf, utf16 } from "./outcomes.js";

const folder = mkdtempSync(join(tmpdir(), "flatwright-specs-"));
afterAll(() => rmSync(folder, { recursive: true }));

const SPECS = {
  yaml: "# Größe\nfields:\n  id:\n    type: integer\n    width: 3\n  name: { width: 2 }\n",
  json: '{\n  "description": "Größe",\n  "fields": { "id": { "type": "integer", "width": 3 }, "name": { "width": 2 } }\n}\n',
  cpy: "      * Größe\n       01 ROW.\n          05 ID PIC 999.\n          05 NAME PIC XX.\n",
  zid: "; Größe\nId:\tTYPE NUMBER.0 START 1 END 3\nName: type text start 4 end 5\n",
  cob: "      * Größe\n       01 row.\n          05 id pic 999.\n          05 name pic xx.\n",
};

describe.each(Object.entries(SPECS))("a spec in %s", (extension, text) => {
  test.each(
    Object.entries({
      "a mark": `\ufeff${text}`,
      CRLF: text.replaceAll("\n", "\r\n"),
      CR: text.replaceAll("\n", "\r"),
      tabs: text.replace(/^( {2})+(?![ *])/gm, (indent) => "\t".repeat(indent.length / 2)),
      "a final 0x1A": `${text}\x1a`,
      "windows-1252": bytesOf(text),
      "UTF-16LE": utf16(`\ufeff${text}`, "le"),
      "UTF-16BE without a mark": utf16(text, "be"),
    }),
  )("may be saved with %s", (how, saved) => {
    const path = join(folder, `saved.${extension}`);
    writeFileSync(path, saved);
    const { format, warnings } = checkSpec(path);
    const [{ fields, lines }] = format.records;
    expect(warnings.map(({ message }) => message)).toEqual(
      how === "windows-1252" ? [expect.stringContaining(how)] : [],
    );
    expect(fields.map(({ content }) => content.kind)).toEqual(["integer", "text"]);
    expect(lines[0].length).toBe(5);
  });
});

test.each([
  ["tabs and blanks", "fields:\n  a: text\n\tb: text\n"],
  ["no-break space", "name:\u00a0a\nfields: {}\n"],
])("a spec that %s break says so", (cause, text) => expect(faultsOf(text)).toEqual([expect.stringContaining(cause)]));

test.each(["dialect", "extends"])("a mapping in place of the text of `%s` is a fault of the spec", (key) => {
  expect(faultsOf(`${key}: {}\nfields: { a: { width: 1 } }`)).toContainEqual(expect.stringMatching(/^1:10 /));
});

const NAMES = ["class", "constructor", "__proto__", "toString", "2nd", "Größe", "a b", "row", "1"];
const HOSTILE = "*/ \" ' ` ${globalThis.injected = 1} \\ \u2028 </script> $& /*";

test.each([
  ["fixed", { layout: "fixed" }],
  ["delimited", { header: true }],
  ["tagged", { layout: "tagged" }],
])("any name is an own property, and text stays text: %s", async (_, format) => {
  const description = `${HOSTILE}\nglobalThis.injected = 1;\r// @ts-nocheck`;
  const fields = Object.fromEntries(NAMES.map((name) => [name, { width: 1, description, optional: true }]));
  const module = await moduleOf(
    JSON.stringify({ ...format, description, fields: { ...fields, mark: { constant: HOSTILE } } }),
  );
  const record = Object.fromEntries(NAMES.map((name) => [name, "x"]));
  const file = module.serialize([record, {}]);
  const [full, empty] = module.parse(file);
  expect(Object.entries(full).sort()).toEqual([...Object.entries(record), ["mark", HOSTILE]].sort());
  expect(NAMES.map((name) => empty[name])).toEqual(NAMES.map(() => null));
  expect(textOf(file)).toContain("${globalThis.injected = 1}");
  expect(globalThis.injected).toBeUndefined();
  expect(typeErrors({ "names.ts": module.source })).toEqual([]);
});

test.each(["../up", "a/b", "a\\b", "C:x", ".hidden", "a\nb"])("the name %j is no path", (name) => {
  expect(faultsOf(JSON.stringify({ name, fields: { a: { width: 1 } } }))).toEqual([
    expect.stringContaining("BAD_VALUE"),
  ]);
});

test("text that YAML would take for a tag is refused, not dropped", () => {
  expect(faultsOf("fields:\n  a:\n    width: 5\n    default: !NONE\n")).toEqual([
    expect.stringMatching(/^4:14 SPEC_SYNTAX .*quotes/),
  ]);
});

test("a tab that starts a line of inline data stays a tab", () => {
  const text = "delimiter: tab\nfields: { a: {}, b: {} }\ndata: |\n  x\ty\n  \tz\n";
  expect(checkSpec({ path: "tabs.yaml", text }).format.spec.data).toBe("x\ty\n\tz\n");
});

test("TRUE and NULL keep their spelling where they are text of the file", async () => {
  const { serialize } = await moduleOf(`
layout: delimited
fields:
  a: { type: boolean, yes: TRUE, no: [False], default: False }
  b: { constant: True }
  tag: { optional: True, nullIf: NULL }`);
  expect(textOf(serialize([{ a: true, tag: null }, { tag: "x" }]))).toBe("TRUE,True,NULL\nFalse,True,x\n");
});

test("a condition that is always true leaves no dead branch for the type checker to refuse", async () => {
  const module = await moduleOf(`
layout: delimited
fields:
  o: { optional: true }
  x: { optional: true, value: 'if(true, "a", right(o, 2)) + "b"' }
  y: { value: 'coalesce(if(false, "a", right(o, 2)), if(true, "c", null), if(true, null, "d"), "e")' }`);
  expect(module.parse('xyz\n""\n')).toEqual([
    { o: "xyz", x: "ab", y: "yz" },
    { o: null, x: "ab", y: "c" },
  ]);
  expect(typeErrors({ "module.ts": module.source })).toEqual([]);
});
