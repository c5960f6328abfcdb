import { describe, expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { copybookModule, diagnosticsOf, hexOf, moduleBeside } from "../harness/copybooks.js";
import { hex, moduleOf, refusal } from "../harness/modules.js";
import { faultOf, read, recordsOf } from "./outcomes.js";

const cards = (...lines) => lines.map((line) => `       ${line}.\n`).join("");

describe("an area", async () => {
  const copybook = cards(
    "01 R",
    "05 PAY",
    "10 AMT PIC S9(3) COMP-3",
    "10 NM PIC X(2)",
    "05 ALT REDEFINES PAY",
    "10 N PIC 9(4)",
  );
  const module = await copybookModule(copybook);
  const [GOOD, BAD] = ["125C C1C2", "4040 C3C4"];

  test("in which no view decodes is warned of, and refused by strict reading", () => {
    const { warnings } = read(module, hex(GOOD + BAD + "F1F2F3F4"));
    expect(warnings).toMatchObject([{ line: 2, field: "pay", hint: expect.stringContaining("pay.amt") }]);
    expect(faultOf(module, hex(GOOD + BAD), { strict: true }).line).toBe(2);
  });

  test("shows each of its fields once in inspect", async () => {
    const { stdout } = await workspace({ "a.cpy": copybook }).run("inspect a.cpy", hex(BAD));
    expect(stdout.match(/^.{0,12}alt\.n /gm)).toHaveLength(1);
  });

  test("then keeps the rest of a view whose field says invalid: warn", async () => {
    const lax = await moduleBeside(copybook, "copybook: sample.cpy\nfields: { AMT: { invalid: warn } }");
    expect(read(lax, hex(GOOD + BAD + "F1F2F3F4"))).toMatchObject({
      records: [{ pay: { amt: 125 } }, { pay: { amt: null, nm: "CD" }, alt: null }, { pay: null, alt: { n: 1234 } }],
      warnings: [{ line: 2, field: "pay.amt" }],
    });
  });

  test("is warned of if its data lies past the views that decode", async () => {
    const levels = await copybookModule(cards("01 A", "05 K PIC X", "01 B", "05 N PIC 9(3)"));
    expect(read(levels, hex("C14040 F1F2F3 C1C2C3")).warnings).toMatchObject([
      { line: 3, column: 2, code: "SKIPPED_TEXT" },
    ]);
  });

  test("within a view is warned of only if no other view is sound", async () => {
    const nested = await copybookModule(
      cards(
        "01 A",
        "05 K PIC X",
        "05 D PIC 99",
        "05 P REDEFINES D PIC 999 COMP-3",
        "01 B",
        "05 K PIC 9",
        "05 T PIC XX",
      ),
    );
    expect(read(nested, hex("F1C1C2 C1C1C2")).warnings).toMatchObject([{ line: 2, field: "a.d" }]);
  });
});

test.each([
  ["a packed view of text", ["05 T PIC XX", "05 N REDEFINES T PIC S9(3) COMP-3"], "123F"],
  ["a text view of a packed number", ["05 N PIC S9(3) COMP-3", "05 T REDEFINES N PIC XX"], "123F"],
  ["a number with blanks", ["05 T PIC X(3)", "05 G REDEFINES T", "10 N PIC 9(3)"], "40F1F2"],
  ["two numbers and text", ["05 N PIC S99", "05 M REDEFINES N PIC S9V9", "05 T REDEFINES N PIC XX"], "F1F2"],
])("%s goes back as it was read, without a warning", async (_, items, file) => {
  const module = await copybookModule(cards("01 R", ...items));
  const [record] = recordsOf(module, hex(file));
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  expect([hexOf(module.serialize([record, record], { onWarning })), warnings]).toEqual([file + file, []]);
  module.serialize([{ ...record, t: "99" + (file.length > 4 ? "9" : "") }], { onWarning });
  expect(warnings).toEqual(["OVERLAP_CONFLICT"]);
});

describe("nullFill", () => {
  const binary = (fill) =>
    `encoding: cp037\nfields: { n: { type: integer, width: 2, storage: binary, nullFill: "${fill}" } }`;

  test("takes no value of a binary number for null but its blanks", async () => {
    const module = await moduleOf(binary(" \\0"));
    expect(recordsOf(module, hex("0040 4000 0000 4040")).map(({ n }) => n)).toEqual([64, 16384, 0, null]);
    expect(refusal(() => module.serialize([{ n: 0x4040 }])).code).toBe("INVALID_VALUE");
    expect(diagnosticsOf({ path: "a.yaml", text: binary(" \\0") })).toEqual([
      expect.stringMatching(/warning .* read as zero/),
    ]);
  });

  test("gives up zero where null is written as NULs", async () => {
    const module = await moduleOf(binary("\\0 "));
    expect(recordsOf(module, hex("0040 0000")).map(({ n }) => n)).toEqual([64, null]);
    expect(refusal(() => module.serialize([{ n: 0 }])).code).toBe("INVALID_VALUE");
  });

  test("of digits is one digit throughout, and no value may be written as it", async () => {
    const module = await moduleOf('fields: { n: { type: integer, width: 3, nullFill: "90" } }');
    expect(recordsOf(module, "999\n090\n").map(({ n }) => n)).toEqual([null, 90]);
    expect(refusal(() => module.serialize([{ n: 999 }])).code).toBe("INVALID_VALUE");
  });
});

test("text whose blanks another field fills is warned of", async () => {
  const { parse, serialize } = await moduleOf(
    "fields: { a: { width: 3, trim: both }, first: { startAt: a, width: 1 } }",
  );
  const warnings = [];
  serialize(parse("05 \n 05\n"), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([{ line: 2, code: "OVERLAP_CONFLICT", field: "first" }]);
});
