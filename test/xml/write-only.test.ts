import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { workspace } from "../harness/cli.js";
import { moduleOf, textOf } from "../harness/modules.js";

const XML = "layout: xml\nxml: { root: R, declaration: false, indent: 0 }\n";
const row = (fields: string) => `records: { row: { element: Row, fields: { ${fields} } } }`;

test.each([
  ["fields: { a: text, b: text }", 'where one "sample" ends'],
  [row("a: { element: X }, b: { element: X }"), 'X could be "a" or "b"'],
  [row("a: { element: X }, b: { element: X/Y }"), "also holds other elements"],
  [row('a: { element: "" }, b: text'), "also holds other elements"],
  [row("a: { element: X }, b: { element: X/Y/@z }"), "also holds other elements"],
  [row('a: { element: "@x", required: true }, b: { element: "@x" }'), '@x could be "a" or "b"'],
  [
    "records: { a: { writeOnly: true, fields: { m: text } }, b: { fields: { n: integer } } }\nstructure: [a, b]",
    'passes over "a"',
  ],
  [row("a: { repeat: 3 }"), "the others would move"],
  [row("a: { identifies: [A, B] }, b: text"), "an identifier is not written"],
  [row("a: { element: X, repeat: rest, fields: { c: text } }, b: { element: X/Y }"), "shares its element"],
  ["records: { a: { element: X, fields: { n: text } }, b: { element: X, fields: { n: text } } }", 'element of "a" too'],
  ["records: { a: { fields: { n: integer } }, b: { fields: { n: integer } } }", '"n" belongs to "a"'],
])("compiling says why %s is only written", (keys, reason) => {
  const { warnings, format } = checkSpec({ path: "sample.yaml", text: XML + keys });
  expect(warnings.map(({ message }) => message)).toEqual([`this XML can only be written: ${format.unreadable}`]);
  expect(format.unreadable).toContain(reason);
});

test("a spec that is only written has no parser and loads no tokenizer", async () => {
  const text = `${XML}fields: { a: text, b: text }`;
  const { serialize, parse, source } = await moduleOf(text);
  expect(textOf(serialize([{ a: "1", b: "" }]))).toBe("<R>\n<a>1</a>\n</R>\n");
  expect([parse, source.includes("runtime/xml")]).toEqual([undefined, false]);
  const folder = workspace();
  folder.write("two.yaml", text);
  expect(await folder.run("parse two.yaml", "<R/>")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("two is only written, as nothing shows"),
  });
});
