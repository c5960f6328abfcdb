import { describe, expect, test } from "vitest";
import { moduleOf, refusal } from "../harness/modules.js";
import { bytesOf, read } from "./outcomes.js";

const RECORDS = `
encoding: utf-8
comment: "#"
records:
  head: { fields: { code: { identifies: H }, n: { type: integer, width: 2, equals: count(payment) } } }
  open: { fields: { code: { identifies: O }, batch: { type: integer, width: 2 } } }
  payment:
    fields:
      code: { identifies: P }
      amount: { type: integer, width: 2 }
      serial: { type: integer, width: 1, equals: index(payment) }
      batch: { type: integer, optional: true, value: open.batch }
  close: { fields: { code: { identifies: C }, sum: { type: integer, width: 2, equals: sum(payment.amount) } } }
  end: { fields: { code: { identifies: E }, n: { type: integer, width: 2, equals: count(batches) } } }
structure: [head, batches+: [open, payment+, close], end]`;
const module = await moduleOf(RECORDS);
const LINES = ["H05", "O01", "P101", "P202", "C30", "O02", "P011", "P022", "P033", "C06", "E02"];
const fileOf = (lines) => bytesOf(lines.map((line) => `${line}\n`).join(""));

describe.each(
  Object.entries({
    "a bad number": (line) => `${line[0]}x${line.slice(2)}`,
    "a bad identifier": (line) => `?${line.slice(1)}`,
    "a bad byte": (line) => `${line}\xff`,
    "a tail": (line) => `${line}x`,
  }),
)("%s", (_, spoil) => {
  test.each(LINES.slice(0, -1))("in %s rejects that record alone", (line) => {
    const file = fileOf(LINES.map((each) => (each === line ? spoil(line) : each)));
    const { records, errors, accounted } = read(module, file);
    expect(errors).toMatchObject([{ line: LINES.indexOf(line) + 1 }]);
    expect(records).toHaveLength(LINES.length - 1);
    expect(Buffer.concat(accounted)).toEqual(Buffer.from(file));
  });

  test("in a header does not give its records the header before", () => {
    const { records } = read(module, fileOf(LINES.with(5, spoil("O02"))));
    expect(records.filter(({ $type }) => $type === "payment").map(({ batch }) => batch)).toEqual([
      1,
      1,
      null,
      null,
      null,
    ]);
  });
});

test("without a structure, the records of a rejected header do not get the header before", async () => {
  const loose = await moduleOf(`
records:
  open: { fields: { code: { identifies: O }, batch: { type: integer, width: 1 } } }
  payment: { fields: { code: { identifies: P }, batch: { type: integer, optional: true, value: open.batch } } }`);
  expect(read(loose, "O1\nP\nOx\nP\n").records.map(({ batch }) => batch)).toEqual([1, 1, null]);
});

test("a fault in the first line of a record rejects its other lines too", async () => {
  const pairs = await moduleOf("encoding: utf-8\nfields: { a: { width: 1 }, b: { width: 1, line: 2 } }");
  const { records, accounted } = read(pairs, bytesOf("\xff\nb\nc\nd\n"));
  expect(records).toEqual([{ a: "c", b: "d" }]);
  expect(accounted[0]).toEqual(bytesOf("\xff\nb\n"));
});

test("a missing header or an intruder is one fault", () => {
  for (const lines of [LINES.toSpliced(5, 1), LINES.toSpliced(3, 0, "H05")])
    expect(read(module, fileOf(lines)).errors).toMatchObject([{ code: "RECORD_ORDER" }]);
});

test("a batch after a damaged one is still verified", () => {
  const { errors } = read(module, fileOf(LINES.with(1, "?01").with(9, "C07")));
  expect(errors).toMatchObject([{ code: "UNKNOWN_RECORD" }, { code: "CONTROL_MISMATCH", found: "7", computed: "6" }]);
});

test("comments are accounted for as skipped", () => {
  const file = fileOf(["# made in March", ...LINES]);
  const { skipped, accounted } = read(module, file);
  expect(skipped).toEqual(["comment"]);
  expect(Buffer.concat(accounted)).toEqual(Buffer.from(file));
});

describe("messages", async () => {
  const accounts = await moduleOf(`
header: true
functions: { screen: { parameters: { a: text }, returns: text } }
fields:
  account: { check: luhn, assert: 'right(value, 4) != "1111"' }
  copy: { equals: account }
  amount: integer
  screened: { value: screen(account) }`);
  const functions = {
    screen(account) {
      if (account.startsWith("5")) throw new Error(`${account} is blocked`);
      return "";
    },
  };

  test("`redact` keeps contents out of every one", () => {
    const file = [
      "Account 4111111111111111",
      "account,copy,amount",
      "4111111111111112,4111111111111112,1",
      "4111111111111111,4111111111111111,1",
      "4012888888881881,4111111111111111,1",
      "4012888888881881,4012888888881881,x4111111111111111",
      "4012888888881881,4012888888881881,1,4111111111111111",
      "5555555555554444,5555555555554444,1",
      '"4111111111111111',
    ].join("\n");
    const faults = (redact) => {
      const all = [];
      const keep = (error) => all.push(JSON.stringify([error, error.stack]));
      accounts.parse(file, { redact, functions, onError: keep, onWarning: keep });
      keep(refusal(() => accounts.serialize([{ account: "4111111111111112", amount: 1 }], { redact })));
      return all.map((text) => /\d{16}/.test(text));
    };
    expect(faults(false)).toEqual(Array(9).fill(true));
    expect(faults(true)).toEqual(Array(9).fill(false));
  });

  test("control characters are escaped", () => {
    const { message } = refusal(() => module.parse("\x1b[2J\u202e\n"));
    expect(message).toContain("\\u001b[2J\\u202e");
  });
});
