import { expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { refusal, textOf } from "../harness/modules.js";
import { specWarningsOf } from "../harness/warnings.js";

test.each([
  ["type: integer, width: 2, overflow: low-digits", "sum(item.a)", 1234, "34", "034"],
  ["width: 3, truncate: true", "sum(length(item.a))", "ab cde", "ab ", "002"],
  ["width: 3, optional: true", "count(item where item.a == null)", "  ", "   ", "001"],
  ["width: 3, default: x", "count(item where item.a == 'x')", "", "   ", "001"],
  ["width: 3", "sum(length(item.a))", "ßa", "ssa", "003"],
  ["width: 1, repeat: { max: 3 }", "count(item.a)", ["a", ""], "a  ", "001"],
  ["type: date, format: YYMM, truncate: true", "sum(day(item.a))", "2026-03-17", "2603", "001"],
  ["type: integer, width: 2, write: 'round(value / 10, 0)', read: value * 10", "sum(item.a)", 123, "12", "120"],
  ["type: integer, width: 2, write: abs(value)", "sum(item.a)", -12, "12", "012"],
])("a rule that holds both ways sees { %s } as it is read back", async (keys, total, a, text, stated) => {
  const { parse, serialize } = await checkedModule(`
transliterations: { ß: ss }
records:
  item: { fields: { code: { identifies: D }, a: { ${keys} } } }
  end: { fields: { code: { identifies: T }, total: { type: integer, width: 3, equals: "${total}" } } }
structure: [item+, end]`);
  const file = `D${text}\nT${stated}\n`;
  expect(textOf(serialize([{ $type: "item", a }]))).toBe(file);
  expect(parse(file)).toHaveLength(2);
});

test("a rule that only writing runs sees the whole value", async () => {
  const { serialize } = await checkedModule(`
fields:
  short: { width: 2, truncate: true }
  supplied: { width: 4, supply: short }
  same: { width: 4, equals: short }`);
  expect(textOf(serialize([{ short: "abcd" }]))).toBe("ababcdab  \n");
});

test("a rule that needs a dropped sign is written, not verified, and warned of", async () => {
  const spec = `
fields:
  amount: { type: integer, width: 2, dropSign: true, assert: value != 0 }
  mark: { width: 1, equals: 'amount < 0 ? "D" : "C"' }`;
  const { parse, serialize } = await checkedModule(spec);
  expect(textOf(serialize([{ amount: -30 }]))).toBe("30D\n");
  expect(parse("30D\n")).toEqual([{ amount: 30, mark: "D" }]);
  const codes = [];
  expect(textOf(serialize(parse("30D\n"), { onWarning: ({ code }) => codes.push(code) }))).toBe("30D\n");
  expect(codes).toEqual(["CONTROL_MISMATCH"]);
  expect(refusal(() => parse("00C\n")).code).toBe("RULE_FAILED");
  expect(specWarningsOf(spec)).toEqual([expect.stringContaining('the sign of "amount"')]);
});

test("given() sees a text before its case is changed, here and in a later record", async () => {
  const spec = `
records:
  head: { fields: { code: { identifies: H }, mode: { width: 5, case: upper }, a: { width: 1, equals: 'given(mode) == "Check" ? "1" : "2"' } } }
  end: { fields: { code: { identifies: T }, mode: { width: 5, supply: given(head.mode) } } }
structure: [head, end]`;
  const { parse, serialize } = await checkedModule(spec);
  expect(textOf(serialize([{ $type: "head", mode: "Check" }]))).toBe("HCHECK1\nTCheck\n");
  expect(parse("HCHECK1\nTCheck\n")).toHaveLength(2);
  expect(specWarningsOf(spec)).toEqual([expect.stringContaining('"mode" as it was given')]);
});

test("a field can be left out by its own given value", async () => {
  const { parse, serialize } = await checkedModule(`
fields: { a: { type: integer, width: 2, when: given(a) > 0, unwanted: drop }, b: { constant: Z } }`);
  expect(textOf(serialize([{ a: 5 }, { a: -5 }]))).toBe("05Z\n  Z\n");
  expect(parse("05Z\n  Z\n").map(({ a }) => a)).toEqual([5, null]);
});

test("a field whose presence reading cannot tell is refused, not guessed", async () => {
  const spec = `
delimiter: ";"
fields:
  n: { type: integer, dropSign: true }
  why: { when: n < 0, absent: omit, unwanted: drop }
  note: { optional: true }`;
  const { parse, serialize } = await checkedModule(spec);
  expect(
    textOf(
      serialize([
        { n: -1, why: "a" },
        { n: 1, why: "b", note: "c" },
      ]),
    ),
  ).toBe("1;a;\n1;c\n");
  expect(refusal(() => parse("1;a\n")).field).toBe("why");
  expect(specWarningsOf(spec)).toEqual([expect.stringContaining("cannot be read")]);
});

test("what only a writer is given is null in the control list of a file that was read", async () => {
  const { parse, serialize } = await checkedModule(`
controlList: { fees: sum(record.fee) }
fields: { a: { width: 1 }, fee: { type: integer, inFile: false } }`);
  const lists = [];
  parse(serialize([{ a: "x", fee: 3 }], { onControlList: (list) => lists.push(list) }), {
    onControlList: (list) => lists.push(list),
  });
  expect(lists).toEqual([{ fees: "3" }, { fees: null }]);
});

test("text that a substitution would read back as other text is warned of", async () => {
  const { parse, serialize } = await checkedModule('substitutions: { ø: "@", Ø: "@" }\nfields: { a: { width: 3 } }');
  const found = [];
  const file = serialize([{ a: "køb" }, { a: "KØB" }, { a: "a@b" }], {
    onWarning: (warning) => found.push(warning.found),
  });
  expect([textOf(file), found, parse(file)[0].a]).toEqual(["k@b\nK@B\na@b\n", ["a@b"], "køb"]);
});

test("arithmetic in one direction only is warned of", () => {
  expect(specWarningsOf("fields: { a: { type: integer, width: 3, read: value * 10 } }")).toEqual([
    expect.stringContaining("`write` can undo"),
  ]);
});
