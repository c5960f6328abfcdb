import { expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { linesOf, moduleOf } from "../harness/modules.js";
import { specWarningsOf } from "../harness/warnings.js";

test("a length field is found by its path before its name", async () => {
  const { parse } = await moduleOf(`
framing: { type: length-field, field: len }
fields:
  g: { fields: { len: { type: integer, width: 1 } } }
  len: { type: integer, width: 1 }
  text: { width: rest }`);
  expect(parse("94ab73c").map(({ text }) => text)).toEqual(["ab", "c"]);
});

test.each([
  [['["1", "2"]', '"2"'], "", 1],
  [['"1"', '"2"', '["1", "2"]'], "", 1],
  [['["1", "2"]', '"2"'], "structure: [all+: r0 | r1]", 1],
  [['"2"', '["1", "2"]'], "", 0],
  [['["1", "2"]', '"2"'], "structure: [r0, r1+]", 0],
])("a type that earlier ones hide is warned of: %j %s", (marks, structure, count) => {
  const records = marks.map((mark, at) => `  r${at}: { fields: { code: { identifies: ${mark} } } }`);
  const warnings = specWarningsOf(`records:\n${records.join("\n")}\n${structure}`);
  expect(warnings.filter((message) => message.includes("is never read"))).toHaveLength(count);
});

test("an integer parameter keeps every digit of a long default", async () => {
  const { serialize } = await checkedModule(`
delimiter: ";"
parameters:
  safe: { type: integer, default: "1234567890123456" }
  long: { type: integer, default: "12345678901234567891" }
fields: { a: { supply: text(safe) }, b: { supply: text(long + 1) } }`);
  expect(linesOf(serialize([{}]))).toBe("1234567890123456;12345678901234567892");
});
