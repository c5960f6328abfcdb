import { afterEach, describe, expect, test, vi } from "vitest";
import { workspace } from "../harness/cli.js";
import { checkedModule } from "../harness/fields.js";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { specWarningsOf } from "../harness/warnings.js";

const SPEC = `
records:
  item:
    fields:
      code: { identifies: D }
      account: { width: 3, check: { rule: luhn, write: verify } }
      n: { type: integer, width: 2, assert: value < 50 }
  end:
    fields:
      code: { identifies: T }
      total: { type: integer, width: 3, equals: sum(item.n) }
structure: [item+, end]
`;
// 125 passes the Luhn check.
const FAULTY = "D12510\nD12410\nD12560\nT081\n";
const ALL = ["CHECK_DIGIT", "RULE_FAILED", "CONTROL_MISMATCH"];

function outcomeOf(run) {
  const codes = [];
  const result = run({ onWarning: ({ code }) => codes.push(code) });
  return { codes, result };
}

afterEach(() => vi.restoreAllMocks());

describe("tolerate", () => {
  test("turns the named faults into warnings, and keeps their records", async () => {
    const { parse } = await checkedModule(SPEC);
    const { codes, result } = outcomeOf((options) => parse(FAULTY, { ...options, tolerate: ALL, strict: true }));
    expect(codes).toEqual(ALL);
    expect(result.map(({ account, n, total }) => total ?? `${account} ${n}`)).toEqual([
      "125 10",
      "124 10",
      "125 60",
      81,
    ]);
    for (const code of ALL) {
      const tolerate = ALL.filter((other) => other !== code);
      expect(refusal(() => parse(FAULTY, { tolerate, onWarning() {} })).code).toBe(code);
    }
    expect(() => parse(FAULTY, { tolerate: ["INVALID_NUMBER"] })).toThrow(/tolerate takes/);
  });

  test("lets what it read be written again, with true totals", async () => {
    const { parse, serialize } = await moduleOf(SPEC);
    const records = parse(FAULTY, { tolerate: ALL, onWarning() {} });
    const { codes, result } = outcomeOf((options) => serialize(records, { ...options, tolerate: ALL }));
    expect([codes, textOf(result)]).toEqual([["CHECK_DIGIT", "RULE_FAILED"], FAULTY.replace("T081", "T080")]);
  });

  test("is a flag of the command line too", async () => {
    const folder = workspace();
    folder.write("a.yaml", SPEC);
    folder.write("a.txt", FAULTY);
    const read = await folder.run(["parse", "a.yaml", "a.txt", "--tolerate", ALL.join(",")]);
    expect([read.code, read.stdout.trim().split("\n").length, read.stderr.match(/warning \w+/g).length]).toEqual([
      0, 4, 3,
    ]);
    expect((await folder.run(["validate", "a.yaml", "a.txt", "--tolerate", ALL.join(",")])).code).toBe(0);
    expect((await folder.run(["parse", "a.yaml", "a.txt", "--tolerate", "QUOTE"])).code).toBe(2);
  });
});

test("without onWarning, each kind of warning is logged once, without the contents of fields", async () => {
  const { parse } = await moduleOf(SPEC);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  parse("D12410\nD98610\nT777\n", { tolerate: ALL });
  expect(warn.mock.calls).toEqual([
    ["flatwright: warning CHECK_DIGIT: line 1, column 2: item.account: expected a number that passes the luhn check"],
    ["flatwright: warning CONTROL_MISMATCH: line 3, column 2: end.total: expected sum(item.n)"],
  ]);
  parse(FAULTY, { tolerate: ALL, onWarning() {} });
  expect(warn).toHaveBeenCalledTimes(2);
});

describe("a check", () => {
  const fieldWith = (keys) => `fields:\n  a: { ${keys} }`;
  const warnings = (keys) => specWarningsOf(fieldWith(keys));

  test.each([
    ["check: { rule: luhn, write: verify, severity: warning }", true],
    ["check: { rule: luhn, write: verify }, severity: warning", true],
    ["check: { rule: luhn, write: verify, severity: quirk }", false],
  ])("takes a severity: %s", async (keys, isWritten) => {
    const { parse, serialize } = await checkedModule(fieldWith(`width: 3, ${keys}`));
    expect(outcomeOf((options) => parse("124\n", options))).toEqual({
      codes: ["CHECK_DIGIT"],
      result: [{ a: "124" }],
    });
    expect(refusal(() => parse("124\n", { strict: true })).code).toBe("CHECK_DIGIT");
    const write = (options) => textOf(serialize([{ a: "124" }], options));
    if (isWritten) expect(outcomeOf(write)).toEqual({ codes: ["CHECK_DIGIT"], result: "124\n" });
    else expect(refusal(write).code).toBe("CHECK_DIGIT");
  });

  test.each([
    ['width: 10, align: right, pad: "0", check: luhn', "0799273982", "799273987"],
    ['width: 9, align: right, pad: "0", check: aba', "021000021", "02100002"],
    ["type: integer, width: 10, check: luhn", "0799273982", 799273987],
  ])("is only verified in a field that is filled with zeros: %s", async (keys, text, wrong) => {
    const { parse, serialize } = await checkedModule(fieldWith(keys));
    expect(textOf(serialize(parse(`${text}\n`)))).toBe(`${text}\n`);
    expect(refusal(() => serialize([{ a: wrong }])).code).toBe("CHECK_DIGIT");
    expect(refusal(() => parse(`${text.slice(0, -1)}5\n`)).code).toBe("CHECK_DIGIT");
    expect(warnings(keys)).toEqual([]);
  });

  test("is warned of until the spec says whether writing adds it", async () => {
    expect(warnings("width: 9, check: aba")).toEqual([expect.stringContaining("`write: verify` or `write: append`")]);
    expect(warnings("width: 9, check: { rule: aba, write: append }")).toEqual([]);
    const verifying = await moduleOf(fieldWith("width: 9, check: { rule: aba, write: verify }"));
    expect(refusal(() => verifying.serialize([{ a: "21000021" }])).code).toBe("CHECK_DIGIT");
    const { serialize } = await moduleOf(fieldWith("width: 9, check: { rule: aba, write: append }"));
    expect(textOf(serialize([{ a: "02100002" }, { a: "021000021" }]))).toBe("021000021\n021000021\n");
  });

  test("a severity that nothing takes is warned of", () => {
    expect(warnings("width: 3, severity: warning")).toEqual([expect.stringContaining("no effect")]);
  });
});
