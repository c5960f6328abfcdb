import { describe, expect, test } from "vitest";
import { guessDate } from "../../generator/review/infer/values/dates.js";
import { workspace } from "../harness/cli.js";
import { faultsOf, moduleOf, refusal, textOf } from "../harness/modules.js";
import { specWarningsOf } from "../harness/warnings.js";

const SPEC = `
records:
  item:
    fields:
      code: { identifies: I }
      n: { type: integer, width: 4 }
      name: { width: 3, align: right }
      zeros: { type: filler, width: 3, pad: "0" }
  end: { fields: { code: { identifies: E } } }
structure: [item+, end]`;

const compiled = moduleOf(SPEC);

async function messagesOf(text, options = {}) {
  const said = [];
  const note = ({ code, line, column }) => said.push(`${line}:${column} ${code}`);
  (await compiled).parse(text, { onError: note, onWarning: note, ...options });
  return said;
}

describe("a filler of zeros", () => {
  test("shows that a line has lost a character", async () => {
    // 1234 without its 2 reads as 134, and the name as "0".
    expect(await messagesOf("I134   000\nE\n")).toEqual(["1:11 RECORD_TOO_SHORT"]);
  });

  test.each(["I1234abc000", "I1234abc", "I1234abc ", "I1234"])("is whole or left off in %j", async (line) => {
    expect(await messagesOf(`${line}\nE\n`)).toEqual([]);
  });
});

describe("strict reading", () => {
  test("does not report a trailer as missing that only lacks its line end", async () => {
    expect(await messagesOf("I1234abc000\nE", { strict: true })).toEqual(["2:1 IRREGULAR"]);
    const { parse } = await compiled;
    expect(() => parse("I1234abc000\nE", { strict: true })).toThrow("lastLineEnd: false");
  });

  test("reports a trailer that is not there", async () => {
    expect(await messagesOf("I1234abc000\n\n", { strict: true })).toEqual(["2:1 IRREGULAR", "3:1 MISSING_RECORD"]);
  });
});

test.each([
  ["", "write debit.amount"],
  ["credit: { kind: item, fields: { code: { identifies: C }, amount: integer } }", "give debit, credit a second kind"],
])("a total over a kind says how to leave out a type without the field (%#)", (further, remedy) => {
  const faults = faultsOf(`
delimiter: ","
records:
  debit: { kind: item, fields: { code: { identifies: D }, amount: integer } }
  ${further}
  mandate: { kind: item, fields: { code: { identifies: M } } }
  end: { fields: { code: { identifies: E }, total: { type: integer, equals: sum(item.amount) } } }`);
  expect(faults).toEqual([expect.stringContaining(`"mandate" has no field "amount", and is of the kind "item"`)]);
  expect(faults[0]).toContain(remedy);
});

test("a file too many is answered with what the command takes", async () => {
  const { stderr } = await workspace().run("infer one.txt two.txt");
  expect(stderr).toContain("unknown argument: two.txt; infer takes only [file]");
});

test("infer does not take the zeros after a date for part of its year", () => {
  expect(guessDate(["23/05/0700", "14/08/0700"])).toBeUndefined();
  expect(guessDate(["23/05/2007", "01/01/0001"]).form.format).toBe("DD/MM/YYYY");
});

describe("a limit on text that is not in the file", () => {
  const specOf = (limit) => `
fields:
  given: { inFile: false, optional: true, ${limit} }
  name: { width: 5, supply: given }`;

  test("is warned of, and the assert that is offered holds", async () => {
    const [warning] = specWarningsOf(specOf("maxLength: 3"));
    const remedy = /say `(.*)`/.exec(warning)[1];
    expect(specWarningsOf(specOf(remedy))).toEqual([]);
    const { checkRecord } = await moduleOf(specOf(remedy));
    expect(checkRecord({ given: "abc" })).toEqual([]);
    expect(checkRecord({ given: "abcd" })).toMatchObject([{ code: "RULE_FAILED", field: "given" }]);
  });

  test("is not warned of if all text has it", () => {
    expect(specWarningsOf(`defaults: { text: { maxLength: 5 } }${specOf("case: upper")}`)).toEqual([]);
  });
});

test("an unknown record is told at the column of the identifiers", async () => {
  const { parse } = await moduleOf(`records:
  a: { fields: { n: { width: 3 }, code: { identifies: A } } }
  b: { fields: { n: { width: 3 }, code: { identifies: B } } }`);
  expect(refusal(() => parse("001A\n002X\n"))).toMatchObject({
    code: "UNKNOWN_RECORD",
    line: 2,
    column: 4,
    found: "X",
  });
  expect(refusal(() => parse("001A\n00\n"))).toMatchObject({ line: 2, column: 1, found: "00" });
});

test("digits can be supplied by a count", async () => {
  const { serialize } = await moduleOf(
    "fields: { n: { type: digits, width: 3, supply: index(sample) }, a: { width: 1 } }",
  );
  expect(textOf(serialize([{ a: "x" }, { a: "y" }]))).toBe("001x\n002y\n");
});

test("an empty text for an amount or a date says how to give no value", async () => {
  const { checkRecord } = await moduleOf("fields: { a: { type: decimal, width: 3, scale: 1 }, d: { type: date } }");
  expect(checkRecord({ a: "", d: "" }).map(({ hint }) => hint)).toEqual(Array(2).fill(expect.stringContaining("null")));
});

test("a function over records that lacks its argument says what it takes", () => {
  expect(faultsOf("fields: { n: { type: integer, width: 3, supply: index() } }").join()).toContain("takes one record");
});

test("a group with the name of its record leaves the record's other fields in reach", async () => {
  const { serialize } = await moduleOf(`delimiter: ","
records:
  item: { fields: { code: { identifies: I }, amount: integer, item: { fields: { size: integer } } } }
  end: { fields: { code: { identifies: E }, amounts: { type: integer, equals: sum(item.amount) } } }
structure: [item+, end]`);
  const items = [5, 7].map((amount) => ({ $type: "item", amount, item: { size: 1 } }));
  expect(textOf(serialize(items))).toBe("I,5,1\nI,7,1\nE,12\n");
});
