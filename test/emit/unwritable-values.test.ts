import { describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { hex, moduleOf, refusal } from "../harness/modules.js";

function read(module, input) {
  const warnings = [];
  const [record] = module.parse(input, { onWarning: ({ code }) => warnings.push(code) });
  return [record.a, ...warnings];
}

describe("a value that is read and could not be written back is warned of", () => {
  test.each([
    ["string", "-30942.00", "-309.42", "99999.00"],
    ["number", -30942, -309.42, 99999],
    ["units", -3094200n, -30942n, 9999900n],
  ])("a number whose point is lost, as %s", async (as, tooLarge, usual, largest) => {
    const module = await checkedModule(`fields: { a: { type: decimal, scale: 2, width: 8, point: ",", as: ${as} } }`);
    expect(read(module, "-0030942\n")).toEqual([tooLarge, "IRREGULAR"]);
    expect(refusal(() => module.serialize([{ a: tooLarge }])).code).toBe("OVERFLOW");
    expect(read(module, "-0309,42\n")).toEqual([usual]);
    expect(read(module, "00099999\n")).toEqual([largest]);
  });

  test("text that trimming moves under other text", async () => {
    const module = await checkedModule("fields: { a: { width: 4, trim: both }, first: { startAt: a, width: 1 } }");
    expect(read(module, " Oak\n")).toEqual(["Oak", "IRREGULAR"]);
    expect(read(module, "Oak \n")).toEqual(["Oak"]);
  });

  test("text that is a null marker once its blanks are out", async () => {
    const module = await checkedModule('fields: { a: { width: 4, nullIf: "0-0", removeBlanks: true } }');
    expect(read(module, "0- 0\n")).toEqual(["0-0", "IRREGULAR"]);
    expect(read(module, "0-0 \n")).toEqual([null]);
  });

  test("a binary number with more digits than its picture", async () => {
    const module = await checkedModule("fields: { a: { type: integer, storage: binary, digits: 4 } }");
    expect(read(module, hex("2710"))).toEqual([10000, "IRREGULAR"]);
    expect(read(module, hex("270f"))).toEqual([9999]);
  });

  test("a user-defined character of Shift JIS", async () => {
    const module = await checkedModule("encoding: shift_jis\nfields: { a: { width: 1 } }");
    expect(read(module, hex("f1b10a"))).toEqual([expect.stringMatching(/^[\ue000-\uf8ff]$/), "ENCODING"]);
    expect(read(module, hex("82a00a"))).toEqual(["あ"]);
  });
});

test("a list that white space makes longer than its width is warned of", async () => {
  const { parse } = await moduleOf('delimiter: ","\nfields: { tags: { separator: /, width: 4 }, id: integer }');
  const warnings = [];
  const records = parse('"a/b \t",1\n', { onWarning: ({ code }) => warnings.push(code) });
  expect([records, warnings]).toEqual([[{ tags: ["a", "b \t"], id: 1 }], ["INVALID_LENGTH"]]);
});
