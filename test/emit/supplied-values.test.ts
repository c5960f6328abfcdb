import { describe, expect, test } from "vitest";
import { moduleOf, refusal } from "../harness/modules.js";

const SAME = "functions: { same: { parameters: { x: text }, returns: text } }";

/** All that reading tells its caller. */
async function toldBy(module, text, same) {
  const told = { records: 0, faults: [], warnings: [], list: undefined, calls: 0 };
  const options = {
    functions: { same: (x) => (told.calls++, same(x)) },
    onError: ({ code, line }) => told.faults.push(`${code} ${line}`),
    onWarning: ({ code, line }) => told.warnings.push(`${code} ${line}`),
    onControlList: (list) => (told.list = list),
  };
  for await (const batch of module.parseBatches([text], options)) told.records += batch.length;
  return told;
}

describe.each([
  ["a value", (x) => x],
  ["a promise", async (x) => x],
])("a function that returns %s", async (_, same) => {
  const module = await moduleOf(`
delimiter: ";"
${SAME}
controlList: { payments: same(text(count(payment))) }
records:
  head: { fields: { code: { identifies: H }, total: { equals: same(text(sum(payment.amount))) }, a: { value: same(code) } } }
  payment:
    fields:
      code: { identifies: P }
      amount: { type: integer, assert: { that: value > 1, severity: warning } }
      b: { value: same(code) }
structure: [{ batches+: [head, payment*] }]`);

  test("leaves each fault and warning told once, also at the end of the file", async () => {
    expect(await toldBy(module, "H;4\nP;1\nP;2\nH;6\nP;5\n", same)).toEqual({
      records: 5,
      faults: ["CONTROL_MISMATCH 1", "CONTROL_MISMATCH 4"],
      warnings: ["RULE_FAILED 2"],
      list: { payments: "3" },
      calls: 8,
    });
  });

  test("lets any record follow a line of no known type", async () => {
    expect(await toldBy(module, "X\nP;2\n", same)).toMatchObject({ records: 1, faults: ["UNKNOWN_RECORD 1"] });
  });

  test("is waited for only by a stream", () => {
    const options = { functions: { same: async (x) => x } };
    expect(refusal(() => module.parse("H;0\n", options)).hint).toBe("only the streaming functions can wait");
  });
});

test("a call for the length of a record gives its result to no other call", async () => {
  const { parse } = await moduleOf(`
framing: self-delimiting
${SAME}
fields:
  code: { width: 1, assert: same(value) == value }
  n: { width: 1 }
  items: { width: 1, repeat: { count: "number(same(n), 0)", max: 3 } }`);
  expect(parse("A2xy", { functions: { same: (x) => x } })).toEqual([{ code: "A", n: "2", items: ["x", "y"] }]);
});

test("a misspelt parameter does not give way to a default in silence", async () => {
  const { parse } = await moduleOf(`
parameters: { rate: { type: integer, default: 1 }, rate2: { type: integer, default: 1 } }
fields: { a: { type: integer, width: 1 }, b: { type: integer, value: a * rate * rate2 } }`);
  const hints = (parameters) => {
    const found = [];
    parse("1", { parameters, onWarning: ({ hint }) => found.push(hint) });
    return found;
  };
  expect(hints({ Rate: 2 })).toEqual(['did you mean "rate"?']);
  expect(hints({ rate2: 2, tenant: 7 })).toEqual([]);
});
