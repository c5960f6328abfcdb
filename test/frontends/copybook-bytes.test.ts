import { expect, test } from "vitest";
import { copybookModule, diagnosticsOf, hexOf, moduleBeside, specBeside } from "../harness/copybooks.js";
import { hex } from "../harness/modules.js";

const cards = (...lines) => lines.map((line) => `       ${line}\n`).join("");

const FILLED = cards("01 R.", "05 A PIC X.", "05 FILLER PIC X(2).", "05 G.", "10 PIC X(2) VALUE 'Z'.", "05 B PIC X.");

test.each([
  ["bytes", { a: "A", filler: "A700", g: { filler: "A8A9" }, b: "C" }],
  ["text", { a: "A", filler: "x\0", g: { filler: "yz" }, b: "C" }],
])("fillers that are kept as %s go back as they were", async (type, record) => {
  const { parse, serialize } = await moduleBeside(FILLED, `copybook: sample.cpy\nfields: { FILLER: ${type} }`);
  expect(parse(hex("C1 A700 A8A9 C3"))).toEqual([record]);
  expect(hexOf(serialize([record, { a: "B", b: "D" }]))).toBe("C1A700A8A9C3" + "C24040E940C4");
});

test("the fillers of one group can be kept", async () => {
  const { parse } = await moduleBeside(FILLED, "copybook: sample.cpy\nfields: { G.FILLER: bytes }");
  expect(parse(hex("C1 A700 A8A9 C3"))).toEqual([{ a: "A", g: { filler: "A8A9" }, b: "C" }]);
});

test("any item can be bytes, and a number digits", async () => {
  const copybook = cards("01 R.", "05 K PIC X(2).", "05 N PIC 9(4) COMP.", "05 P PIC 9(4) COMP-3.", "05 D PIC 9(3).");
  const spec = "copybook: sample.cpy\nfields: { K: bytes, N: bytes, P: digits, D: digits }";
  const { parse, serialize } = await moduleBeside(copybook, spec);
  const file = hex("C100 0040 00012F F0F0F7");
  expect(parse(file)).toEqual([{ k: "C100", n: "0040", p: "0012", d: "007" }]);
  expect(serialize(parse(file))).toEqual(file);
});

const KEYED = cards(
  "01 R.",
  "05 K PIC X(2).",
  "05 D PIC X(2).",
  "05 H REDEFINES D PIC 99.",
  "05 T REDEFINES D PIC 99.",
);
const selecting = (cases) => `copybook: { file: sample.cpy, select: { field: K, cases: { ${cases} } } }`;

test.each(['"\\0\\0": H, "\\x9f\\x9f": T, "": D', "SPACES: D, LOW-VALUES: H, HIGH-VALUES: T"])(
  "the cases %s tell low values, high values and blanks apart",
  async (cases) => {
    const { parse, serialize } = await moduleBeside(KEYED, selecting(cases));
    const file = hex("0000F0F9 4040A7A8 FFFFF0F1");
    expect(parse(file)).toMatchObject([{ $type: "h", h: 9 }, { $type: "d" }, { $type: "t", t: 1 }]);
    expect(serialize(parse(file))).toEqual(file);
  },
);

test("a case that its item cannot hold is refused", () => {
  expect(diagnosticsOf(specBeside(KEYED, selecting("ABC: H")))).toEqual([
    expect.stringMatching(/error BAD_VALUE K has 2/),
  ]);
});

test.each([
  ["alone", "       01 R.\n           05 A PIC X.\n*CR12      05 B PIC X.\n           05 C PIC X.\n"],
  ["among numbers", "000100 01 R.\n000200     05 A PIC X.\n*          05 B PIC X.\n000400     05 C PIC X.\n"],
  [
    "on two lines",
    "000100 01 R.\n000200 05 A PIC X.\n*CR12  05 B\n*CR12     PIC X.\n*NOTE  was longer\n000400 05 C PIC X.\n",
  ],
])("a star in the sequence area, %s, hides no entry", async (_, copybook) => {
  expect((await copybookModule(copybook)).parse(hex("C1C2C3"))).toEqual([{ a: "A", b: "B", c: "C" }]);
});

test("a VALUE stays when its item becomes digits or text", async () => {
  const items = ["A PIC 9(3) VALUE 42", "B PIC XX VALUE '07'", "C PIC 99 VALUE 5", "P PIC 999 COMP-3 VALUE 12"];
  const copybook = cards("01 R.", ...items.map((item) => `05 ${item}.`));
  const spec = "copybook: sample.cpy\nfields: { A: digits, B: digits, C: text, P: digits }";
  expect((await moduleBeside(copybook, spec)).serialize([{}])).toEqual(hex("F0F4F2 F0F7 F0F5 012F"));
});
