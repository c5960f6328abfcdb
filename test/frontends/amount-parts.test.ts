import { expect, test } from "vitest";
import { refusal } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

const { compiled, typeChecks } = specsAfter("");
const MACONOMY = 'dialect: maconomy\nfieldDelimiter: ";"\n';

test.each(['align: left, pad: "0"', 'pad: "9"', 'pad: "-"'])("whole units cannot have %s", async (fill) => {
  const spec = `fields: { w: { wholeOf: amount, width: 5, ${fill} }, c: { centsOf: amount, width: 2 } }`;
  await expect(compiled(spec)).rejects.toThrow("that fill would change the number");
});

test("a part with `hidden: false` is in the record, and keeps its heading", async () => {
  const { parse, write } = await compiled(
    "header: true\nfields: { units: { wholeOf: amount, hidden: false }, cents: { centsOf: amount, hidden: false } }",
  );
  expect(write({ amount: "-3.05" })).toBe("units,cents\n-3,05\n");
  expect(parse("cents,units\n05,-3\n")).toEqual([{ units: -3, amount: "-3.05", cents: 5 }]);
});

test.each([
  [4, "12.3400", "34"],
  [4, "-12.0500", "05"],
  [1, "12.5", "50"],
])("the cents of an alternative with %i places, %s, are %s", async (scale, rate, cents) => {
  const { write } = await compiled(`${MACONOMY}fields:
  rate: { contents: "#P.RATE", contentsType: Decimal Field, scale: ${scale}, inFile: false }
  c: { alternatives: [{ contents: "#P.RATE", contentsType: Decimal Field, format: "#CENTAMOUNT" }] }`);
  expect(write({ rate })).toBe(`${cents}\n`);
});

test("every pair of one amount has its sign, and must agree with the first", async () => {
  const pair = (n) => `
  w${n}: { contents: "#P.AMOUNT", format: "#DOLLARAMOUNT" }
  c${n}: { contents: "#P.AMOUNT", format: "#CENTAMOUNT" }`;
  const { parse, write } = await compiled(`${MACONOMY}fields:${[1, 2, 3].map(pair).join("")}`);
  const records = parse("-0;50;-0;50;-0;50\n7;05;7;05;7;05\n");
  expect(records).toMatchObject([
    { w2: 0, c2: 50 },
    { w3: 7, c3: 5 },
  ]);
  expect(write(...records)).toBe("-0;50;-0;50;-0;50\n7;05;7;05;7;05\n");
  expect(refusal(() => parse("-0;50;0;50;-0;50\n")).field).toBe("w2");
});

const popup = (values) => `${MACONOMY}yes: Ja
no: Nej
popupFields: { Mode: { ${values.map((value, at) => `m${at}: { Boolean1: ${value} }`).join(", ")} } }
fields:
  mode: { contents: "#P.MODE", inFile: false }
  b: { contents: "#P.MODE", contentsType: Boolean Field, codeType: "Mode.#Boolean1" }`;

test("a pop-up's boolean is in the format's words or the usual ones", async () => {
  const values = ["Yes", "No", "ja", "Nej", "1", "0", "TRUE", '""'];
  const { write } = await compiled(popup(values));
  expect(write(...values.map((_, at) => ({ mode: `m${at}` })))).toBe("Ja\nNej\n".repeat(4));
  await expect(compiled(popup(["Oui"]))).rejects.toThrow("neither yes nor no");
});

test("text that YAML would respell is printed as the spec has it", async () => {
  const { write } = await compiled(
    `${MACONOMY}fields: { a: { contents: "NULL" }, b: { contents: NULL }, c: { contents: TRUE } }`,
  );
  expect(write({})).toBe("NULL;NULL;TRUE\n");
});

typeChecks();
