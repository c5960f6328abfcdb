import { describe, expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { ACCOUNTS, ACCOUNTS_FILE, BANK, BANK_FILE, SHAPES } from "./specs.js";

const work = workspace({
  "accounts.yaml": ACCOUNTS,
  "bank.yaml": BANK,
  "shapes.yaml": SHAPES,
  "numbers.yaml": "delimiter: ','\nfields: { n: { type: decimal }, m: { type: decimal, scale: 2, optional: true } }",
  "names.yaml":
    "layout: xml\nxml: { root: names }\nrecords: { row: { element: row, fields: { name: { maxLength: 9 } } } }",
});
const FOR_BANK = "write bank.yaml --param client=ACME --now 2026-03-31";
const lines = (...records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join("");
const PAYMENTS = [
  { $type: "payment", account: "A", amount: "0.29", note: "x" },
  { $type: "payment", account: "B", amount: 1 },
  { $type: "payment", account: "A", amount: 0.57 },
];

describe("the reverse of parse", () => {
  const SHAPES_FILE = [
    "=1+1|9007199254740993|1.05|-2.50|true|Oslo|0150|1||x/y",
    "'@x|-5|0.00||false|||||z",
    '"a|""b""\nc;d"|0|-0.01|0.1|true|\'quoted|-||7|é',
    "",
  ].join("\n");
  const cases = [
    ["accounts.yaml", ACCOUNTS_FILE],
    ["bank.yaml", BANK_FILE],
    ["shapes.yaml", SHAPES_FILE],
  ];
  test.each(cases.flatMap((each) => ["jsonl", "json", "csv"].map((form) => [form, ...each])))(
    "%s of %s gives the same bytes",
    async (form, spec, file) => {
      const parsed = await work.run(`parse ${spec} --to ${form}`, file);
      expect(await work.run(`write ${spec} --from ${form}`, parsed.stdout)).toMatchObject({ stderr: "", stdout: file });
    },
  );

  test("a record without any value is not lost in CSV", async () => {
    work.write("blank.yaml", "fields: { a: { width: 1, nullIf: '-' }, n: { type: integer, width: 1, nullIf: '-' } }");
    const { stdout } = await work.run("parse blank.yaml --to csv", "--\n");
    expect((await work.run("write blank.yaml --from csv", stdout)).stdout).toBe("--\n");
  });

  test("CSV may come as a spreadsheet saves it", async () => {
    const csv = "sep=;\r\nBalance; ID ;name;\r\n10,50; 1;North;\r\n  \r\n-0,29;2;South;\r\n;;;\r\n";
    expect((await work.run("write accounts.yaml --from csv", csv)).stdout).toBe(ACCOUNTS_FILE);
  });

  test("--from-encoding settles the input's encoding, and --encoding the output's", async () => {
    const csv = Buffer.from("id,name,balance\n1,\xc0,0\n", "latin1");
    expect((await work.run("write accounts.yaml --from csv", csv)).stderr).toContain("set --from-encoding");
    const { bytes } = await work.run("write accounts.yaml --from csv --from-encoding cp1251 --encoding koi8-r", csv);
    expect(bytes.toString("latin1")).toBe("001\xe1     000000\n");
  });

  test("a document gives the same bytes, and needs --document", async () => {
    const parsed = await work.run("parse bank.yaml --document", BANK_FILE);
    expect((await work.run("write bank.yaml --document", parsed.stdout)).stdout).toBe(BANK_FILE);
    expect((await work.run("write bank.yaml", parsed.stdout)).stderr).toContain("add --document");
  });

  test("JSON may be indented, in UTF-16, and cut anywhere", async () => {
    const records = [
      { id: 1, name: "North", balance: 10.5 },
      { id: 2, name: "South", balance: -0.29 },
    ];
    const bytes = Buffer.from(`\ufeff${JSON.stringify(records, null, 2).replaceAll("\n", "\r\n")}`, "utf16le");
    async function* oneByOne() {
      for (const byte of bytes) yield Uint8Array.of(byte);
    }
    expect((await work.run("write accounts.yaml", oneByOne())).stdout).toBe(ACCOUNTS_FILE);
  });
});

describe("JSON numbers", () => {
  test.each([
    ["9007199254740993", "9007199254740993"],
    ["-12345678901234567.89", "-12345678901234567.89"],
    ["0.1234567890123456789", "0.1234567890123456789"],
    ["1.5e21", "1500000000000000000000"],
    ["25E-9", "0.000000025"],
  ])("%s keeps its digits", async (number, written) => {
    expect((await work.run("write numbers.yaml", `{"n": ${number}}`)).stdout).toBe(`${written},\n`);
  });

  test.each(['{"n":1,"m":1.0000000000000000001}', '{"n":1e-999}', '{"n":1e999}'])("%s is not rounded", async (json) => {
    expect(await work.run("write numbers.yaml", json)).toMatchObject({ code: 1, stdout: "" });
  });

  test("digits inside a string are left alone", async () => {
    const text = 'a\\":12345678901234567e5';
    const json = `{"text":"${text}","big":1,"units":1,"ok":true,"place":{"city":""},"pair":[1,2],"tags":["a"]}`;
    expect((await work.run("write shapes.yaml", json)).stdout).toContain(":12345678901234567e5");
  });
});

describe("faults name the input line", () => {
  const good = '{"id":1,"name":"a","balance":1}';
  test.each([
    [`${good}\n\n{"id":1000,"name":"a","balance":1}`, "3:1: error OVERFLOW: id"],
    [`[\n  ${good},\n  {"id":1,\n"name":"a"}\n]`, "3:3: error MISSING_VALUE: balance"],
    [`${good}\n{"id":1,"nmae":"a"}`, '2:1: error UNKNOWN_FIELD: unknown field "nmae"; did you mean "name"?'],
    [`${good}\n{"__proto__":1}`, "2:1: error UNKNOWN_FIELD"],
    [`${good}\n{"id":1,"id":2}`, "2:1: error INVALID_JSON: expected each key once"],
    [`${good}\n{"id":1,\n  name:2}`, "3:3: error INVALID_JSON"],
    [`${good}\n{"id":1`, "2:1: error INVALID_JSON: expected a closing brace"],
    [`[${good}\n`, "2:1: error INVALID_JSON: expected ]"],
    [`[${good},]`, "1:34: error INVALID_JSON"],
    [`${good}\n5`, "2:1: error INVALID_JSON: expected a JSON object"],
    ["id,name\n", "1:1: error INVALID_JSON: expected a JSON object; for CSV, add --from csv"],
  ])("%j", async (input, message) => {
    const { code, stderr } = await work.run("write accounts.yaml", input);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`<stdin>:${message}`)]);
  });

  test.each([
    ['id,name,balance\n1,"a",1\n\n2,b,1.005\n', "4:1: error PRECISION_LOSS"],
    ["id,name,balanse\n", '1:1: error UNKNOWN_FIELD: unknown column "balanse"; did you mean "balance"?'],
    ["id,name,id\n", "1:1: error COLUMN_DUPLICATE"],
    ["id,name,balance\n1,a,1,50\n", "2:1: error RECORD_TOO_LONG"],
    ["id;name;balance\n1;a;1,500\n", "2:1: error INVALID_NUMBER"],
  ])("CSV %j", async (input, message) => {
    expect((await work.run("write accounts.yaml --from csv", input)).stderr).toContain(`<stdin>:${message}`);
  });

  test("also after gathering has reordered the records", async () => {
    const { stderr } = await work.run(FOR_BANK, lines(PAYMENTS[0]!, { ...PAYMENTS[1], note: "long" }, PAYMENTS[2]!));
    expect(stderr).toMatch(/^<stdin>:2:1: error \w+: payment.note/);
  });

  test.each([
    [{ batches: [{ batch: { account: "A" }, payment: [{ amount: "x" }] }] }, "8:1: error INVALID_NUMBER"],
    [{ batches: [{ batch: { acount: "A" } }] }, '4:1: error UNKNOWN_FIELD: unknown field "batch.acount"'],
    [{ batchs: [] }, '1:1: error UNKNOWN_FIELD: unknown part "batchs"; did you mean "batches"?'],
    [{ batches: {} }, "1:1: error WRONG_TYPE"],
  ])("in a document: %j", async (document, message) => {
    expect((await work.run(`${FOR_BANK} --document`, JSON.stringify(document, null, 1))).stderr).toContain(message);
  });

  test("--redact keeps broken JSON out of the message", async () => {
    const { stderr } = await work.run("write accounts.yaml --redact", '{"id":x4711}');
    expect(stderr).toContain("INVALID_JSON");
    expect(stderr).not.toContain("4711");
  });
});

describe("a bank's file", () => {
  test("is made from bare payments, with its control list", async () => {
    expect((await work.run(`${FOR_BANK} --control-list list.txt`, lines(...PAYMENTS))).stdout).toBe(BANK_FILE);
    expect(work.read("list.txt")).toBe("Control list\n  Payments     3\n  Amount    1.86\n");
    await work.run(`${FOR_BANK} --control-list list.json`, lines(...PAYMENTS));
    expect(JSON.parse(work.read("list.json"))).toEqual({ Payments: 3, Amount: "1.86" });
  });

  test("is made from a spreadsheet's CSV of one record type", async () => {
    work.write("payments.csv", "\ufeffaccount;amount;note\r\nA;0.29;x\r\nB;1;\r\nA;0.57;\r\n");
    expect((await work.run(`${FOR_BANK} payments.csv --type payment`)).stdout).toBe(BANK_FILE);
    expect((await work.run(`${FOR_BANK} payments.csv`)).stderr).toContain("add --type");
  });

  test("gets its totals anew after an edit, but takes no other constant", async () => {
    const { stdout: parsed } = await work.run("parse bank.yaml", BANK_FILE);
    expect((await work.run("write bank.yaml", parsed.replace("0.29", "0.30"))).stdout).toContain("5A   00087");
    expect((await work.run("write bank.yaml", parsed.replace('"6"', '"7"'))).stderr).toContain(
      ":3:1: error INVALID_VALUE",
    );
  });

  test.each([
    ["", "--param"],
    ["--param clinet=x", 'did you mean "client"?'],
    ["--param client", "name=value"],
    ["--param client=x --now 2026-02-30", "--now"],
  ])("needs its parameters: '%s'", async (flags, message) => {
    const { code, stderr } = await work.run(`write bank.yaml ${flags}`, lines(...PAYMENTS));
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test("--split gives each group a file, under a name that data cannot turn into a path", async () => {
    const accounts = ["../x", "A", "a", "nul"];
    const input = lines(...accounts.map((account) => ({ $type: "payment", account, amount: 1 })));
    await work.run(`${FOR_BANK} --split out --name {account}.txt --control-list each.json`, input);
    expect(work.list("out")).toEqual(["A.txt", "_._x.txt", "_nul.txt", "a-2.txt"]);
    expect(work.read("out/A.txt")).toBe("1ACME20260331\n5A   00100\n600100   \n");
    expect(JSON.parse(work.read("each.json"))["out/A.txt"]).toEqual({ Payments: 1, Amount: "1.00" });
    await work.run(`${FOR_BANK} --split plain`, lines(...PAYMENTS));
    expect(work.list("plain")).toEqual(["bank-A.txt", "bank-B.txt"]);
  });

  test("--split writes no file if one group is bad", async () => {
    const { code } = await work.run(`${FOR_BANK} --split none`, lines(PAYMENTS[0]!, { ...PAYMENTS[1], amount: "x" }));
    expect([code, work.list().includes("none")]).toEqual([1, false]);
  });
});

test("XML appears whole or not at all, also when it outgrows memory", async () => {
  const many = '{"name":"12345678"}\n'.repeat(220_000);
  const bad = await work.run("write names.yaml", `${many}{"name":"far too long"}\n`);
  expect([bad.code, bad.stdout, bad.stderr]).toEqual([1, "", expect.stringContaining("<stdin>:220001:1:")]);
  const { stdout } = await work.run("write names.yaml", many);
  expect(stdout.length).toBeGreaterThan(8 << 20);
  expect([stdout.split("<name>12345678</name>").length - 1, stdout.trimEnd().endsWith("</names>")]).toEqual([
    220_000,
    true,
  ]);
  const start = `${stdout.slice(0, stdout.indexOf("</row>"))}</row></names>`;
  expect((await work.run("parse names.yaml", start)).stdout).toBe('{"$type":"row","name":"12345678"}\n');
});

test("in CSV, an optional group that holds a repeat is null where its cells are empty", async () => {
  work.write(
    "kin.yaml",
    `fields:
  id: { width: 1 }
  kin: { optional: true, fields: { names: { width: 1, repeat: 2 }, pets: { repeat: 2, fields: { a: { width: 1 } } } } }
  days: { fields: { at: { repeat: 2, fields: { n: { type: integer, width: 1, optional: true } } } } }`,
  );
  const file = "1      \n2abcd3 \n";
  const { stdout } = await work.run("parse kin.yaml --to csv", file);
  expect(await work.run("write kin.yaml --from csv", stdout)).toMatchObject({ stdout: file, stderr: "" });
});
