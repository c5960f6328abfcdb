import { describe, expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { hex, moduleOf, refusal, textOf } from "../harness/modules.js";
import { bytesOf, faultOf, read, recordsOf } from "./outcomes.js";

const AMOUNT = "amount: { type: decimal, scale: 2, width: 4 }";

test.each([
  ["fixed", `fields: { name: { width: 4 }, ${AMOUNT}, note: { width: 2 } }`, ""],
  ["with a tail", `tail: ignore\nfields: { name: { width: 4 }, ${AMOUNT}, note: { width: 2 } }`, "xyz"],
  [
    "of varying length",
    `fields: { name: { width: 4 }, ${AMOUNT}, note: { width: 2 }, more: { tag: /, width: 1, optional: true } }`,
    "",
  ],
])("a long line that looks like UTF-8 is refused: %s", async (_, spec, tail) => {
  const module = await moduleOf(`encoding: latin1\n${spec}`);
  expect(faultOf(module, `Zoë 0125  ${tail}\n`).code).toBe("ENCODING");
  expect(recordsOf(module, bytesOf(`Zoë 0125   ${tail}\n`))).toMatchObject([{ name: "Zoë", amount: "1.25" }]);
});

describe("an ignored tail", () => {
  test.each([
    [`fields: { ${AMOUNT} }`, "01257"],
    ["delimiter: ','\nfields: { amount: decimal }", "12,50"],
  ])("is never offered by a hint", async (spec, line) => {
    expect(faultOf(await moduleOf(spec), line)).toMatchObject({
      code: "RECORD_TOO_LONG",
      hint: expect.not.stringContaining("tail"),
    });
  });

  test("never takes the end of a floating number", async () => {
    const module = await moduleOf(`tail: ignore
fields:
  amount: { type: decimal, scale: 2, point: ",", match: '\\d+,?\\d*' }
  mark: { match: "[CD]", optional: true }`);
    expect(faultOf(module, "100.75").code).toBe("INVALID_NUMBER");
    expect(recordsOf(module, "100,75 EUR\n3,C4").map(({ amount }) => amount)).toEqual(["100.75", "3.00"]);
  });

  test("after a number of fixed width is refused if it is places, and warned of if it is digits", async () => {
    const module = await moduleOf(`tail: ignore\nfields: { ${AMOUNT} }`);
    expect(faultOf(module, "0100.75").code).toBe("INVALID_NUMBER");
    expect(read(module, "01007").warnings).toMatchObject([{ code: "SKIPPED_TEXT" }]);
    expect(read(module, "0100 7\n0100X").warnings).toEqual([]);
  });

  test.each(["delimiter: ','", "header: true"])("under %s is warned of where a comma splits a number", async (keys) => {
    const module = await moduleOf(`${keys}\ntail: ignore\nfields: { amount: { type: decimal, scale: 2 } }`);
    const top = keys.startsWith("header") ? "amount\n" : "";
    expect(read(module, `${top}1,234.50\n`).warnings).toMatchObject([{ code: "SKIPPED_TEXT" }]);
    expect(read(module, `${top}1.50,234\n2,x\n`).warnings).toEqual([]);
  });
});

test("strict reading holds a filler to its pad", async () => {
  const module = await moduleOf('fields: { z: { type: filler, width: 2, pad: "0" }, n: { type: integer, width: 1 } }');
  expect(recordsOf(module, "X95\n")).toEqual([{ n: 5 }]);
  expect(recordsOf(module, "005\n", { strict: true })).toEqual([{ n: 5 }]);
  expect(faultOf(module, "X95\n", { strict: true })).toMatchObject({ code: "IRREGULAR", field: "z" });
});

test.each(["{ min: 2, max: 4 }", "{ min: 2 }"])("repeat: %s demands two cells and no more", async (repeat) => {
  const module = await moduleOf(`delimiter: "*"\nfields: { id: text, a: { repeat: ${repeat} } }`);
  expect(recordsOf(module, "X*1*2")).toEqual([{ id: "X", a: ["1", "2"] }]);
  expect(faultOf(module, "X*1").code).toBe("RECORD_TOO_SHORT");
});

test.each([
  ["framing: rdw", "width: 2", hex("00070000 33 4142"), hex("00090000 32 4142 2020")],
  ["framing: lines", "until: ;", "3AB;", "2AB;;"],
  ["delimiter: ','", "optional: true", "3,AB", "2,AB,"],
])("a count that promises more than the record has is warned of: %s", async (keys, extent, short, whole) => {
  const module = await moduleOf(
    `${keys}\nfields: { n: { type: integer, width: 1 }, t: { ${extent}, repeat: { count: n } } }`,
  );
  expect(read(module, short).warnings).toMatchObject([{ code: "REPEAT_COUNT", hint: "the record ends after 1" }]);
  expect(read(module, whole)).toMatchObject({ warnings: [], errors: [] });
});

test.each(["error", "skip"])(
  "a known record whose condition is false is refused under unknownRecords: %s",
  async (choice) => {
    const module = await moduleOf(`unknownRecords: ${choice}
records:
  head: { fields: { id: { identifies: H }, kind: { width: 1 } } }
  extra: { when: head.kind == "A", fields: { id: { identifies: X } } }`);
    expect(recordsOf(module, "HA\nX\n")).toHaveLength(2);
    expect(faultOf(module, "HB\nX\n")).toMatchObject({
      code: "RULE_FAILED",
      expected: 'extra only when head.kind == "A"',
    });
  },
);

test("lengths in characters hold for numbers and dates, both ways", async () => {
  const module = await moduleOf(`delimiter: ";"
fields:
  n: { type: decimal, scale: 1, lengthUnit: characters, minLength: 4, maxLength: 5 }
  day: { type: date, format: D.M.YYYY, minLength: 9 }`);
  const good = { n: "-12.5", day: "2026-03-14" };
  expect(module.parse("-12.5;14.3.2026")).toEqual([good]);
  expect(textOf(module.serialize([good]))).toBe("-12.5;14.3.2026\n");
  for (const line of ["1.5;14.3.2026", "-123.5;14.3.2026", "12.5;4.3.2026"])
    expect(faultOf(module, line).code).toBe("INVALID_LENGTH");
  for (const change of [{ n: "1.5" }, { n: "-123.5" }, { day: "2026-03-04" }])
    expect(refusal(() => module.serialize([{ ...good, ...change }])).code).toBe("INVALID_LENGTH");
});

test("a cell that is too long to be written back is warned of", async () => {
  const module = await moduleOf("delimiter: ','\nfields: { a: { width: 3 } }");
  expect(read(module, "abcd")).toMatchObject({ records: [{ a: "abcd" }], warnings: [{ code: "INVALID_LENGTH" }] });
  expect(read(module, "abc  ").warnings).toEqual([]);
  const list = await moduleOf("delimiter: ','\nfields: { a: { width: 3, separator: / } }");
  expect(read(list, "a/b/c").warnings).toMatchObject([{ code: "INVALID_LENGTH" }]);
});

test("--plain-csv prints text without an apostrophe", async () => {
  const { run } = workspace({ "a.yaml": "fields: { a: { width: 3 }, b: { width: 2 } }" });
  expect((await run("parse a.yaml --to csv --plain-csv", "+44'-\n")).stdout).toBe("a,b\n+44,'-\n");
  expect((await run("parse a.yaml --plain-csv", "")).code).toBe(2);
});
