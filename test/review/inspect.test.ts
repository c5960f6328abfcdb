import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { workspace } from "../harness/cli.js";
import { hex, moduleAt } from "../harness/modules.js";

const PAYMENTS = `records:
  head: { fields: { code: { identifies: H }, count: { type: integer, width: 4, equals: count(payment) } } }
  payment:
    fields:
      code: { identifies: P }
      amount: { type: decimal, width: 5, scale: 2 }
      name: { width: 6 }
  tail: { fields: { code: { identifies: T }, total: { type: decimal, width: 8, scale: 2, equals: sum(payment.amount) } } }
structure: [{ batches+: [head, payment+, tail] }]
`;

const BATCH = "H0002\nP00150Ann\nP00200Bé😀b\nT00000350\n";

const folder = workspace({
  "payments.yaml": PAYMENTS,
  "good.txt": BATCH,
  "packed.yaml":
    "encoding: cp037\nframing: rdw\nfields: { name: { width: 2 }, amounts: { type: integer, storage: packed, width: 2, repeat: 2 } }",
  "packed.dat": hex("000A0000 C1C2 012C 345D"),
  "people.yaml": "header: true\nfields: { name: text, age: integer, next: { type: integer, value: age + 1 } }",
});

async function shown(call: string, input: string | Uint8Array = "") {
  const { stdout, ...rest } = await folder.run(`inspect ${call}`, input);
  return { ...rest, stdout, rows: stdout.split("\n").map((line) => line.trim().replace(/ {2,}/g, " | ")) };
}

describe("inspect in the terminal", () => {
  it("shows a record under a ruler, with each field's span, text and value", async () => {
    expect(await shown("payments.yaml good.txt --record 2")).toMatchObject({
      code: 0,
      stdout: `Record 2, line 2: payment in batches 1
  ····+····
  P00150Ann
  |[---][-]
  columns  field   text     value
  1        code    "P"      "P"
  2-6      amount  "00150"  "1.50"
  7-12     name    "Ann"    "Ann"
`,
    });
  });

  it.each(["utf8", "utf16le"] as const)("counts characters, not the bytes of %s", async (encoding) => {
    const { rows } = await shown("payments.yaml --line 3", Buffer.from(`\ufeff${BATCH}`, encoding));
    expect(rows).toContain('7-12 | name | "Bé😀b" | "Bé😀b"');
  });

  it("marks a fault, and goes on to the fields after it", async () => {
    const { code, rows } = await shown("payments.yaml", BATCH.replace("00150", "00x50"));
    expect(code).toBe(1);
    expect(rows).toEqual(
      expect.arrayContaining(["|^^^^^[-]", '! 2-6 | amount | "00x50" | (not read)', '7-12 | name | "Ann" | "Ann"']),
    );
    expect(rows).toContain('<stdin>:2:2: error INVALID_NUMBER: payment.amount: expected a number, found "00x50"');
  });

  it("marks the text after the last field, and shows the fields all the same", async () => {
    const { rows } = await shown("payments.yaml --record 2", BATCH.replace("Ann", "Annabel"));
    expect(rows).toEqual(expect.arrayContaining(["|[---][----]^", '7-12 | name | "Annabe" | "Annabe"']));
  });

  it("sets stated against computed totals", async () => {
    const { rows } = await shown("payments.yaml", BATCH.replace("350", "351"));
    expect(rows).toEqual(expect.arrayContaining(["1 | head.count | 2 | 2", "! 4 | tail.total | 3.51 | 3.50"]));
  });

  it("lists totals whatever --first says, and says when it leaves some out", async () => {
    expect((await shown("payments.yaml --first 0", BATCH)).rows).toEqual(
      expect.arrayContaining(["Totals", "1 | head.count | 2 | 2", "4 | tail.total | 3.50 | 3.50"]),
    );
    expect((await shown("payments.yaml", BATCH.repeat(11))).rows).toContain(
      "Totals (the first of 22, and those that differ)",
    );
  });

  it("shows the start and the records at fault, also one whose fault comes to light later", async () => {
    const { stdout } = await shown(
      "payments.yaml --first 1",
      BATCH.repeat(50) + BATCH.replace("H0002", "H0003") + BATCH,
    );
    expect(stdout.match(/^Record .*/gm)).toEqual([
      "Record 1, line 1: head in batches 1",
      "Record 201, line 201: head in batches 51",
    ]);
    expect(stdout).toContain("208 records, 1 error, 0 warnings. Showing 2 of 208 records");
  });

  it("gives --record the faults of that record alone", async () => {
    const input = BATCH.replace("00150", "00x50") + BATCH.replace("H0002", "H0003");
    expect(await shown("payments.yaml --record 3", input)).toMatchObject({
      code: 0,
      stdout: expect.not.stringContaining("error"),
    });
    expect(await shown("payments.yaml --record 5", input)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("CONTROL_MISMATCH"),
    });
    expect(await shown("payments.yaml --record 9", input)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("the last of <stdin> is 8"),
    });
  });

  it("shows EBCDIC and packed bytes in hex, and elements by their index", async () => {
    const { rows } = await shown("packed.yaml packed.dat");
    expect(rows).toEqual(
      expect.arrayContaining([
        "CC0235",
        "121C4D",
        '1-2 | name | "AB" | C1 C2 | "AB"',
        "5-6 | amounts[1] | 34 5D | -345",
      ]),
    );
  });

  it("follows a header's order and a cell over two lines, and lets no control character through", async () => {
    const { rows, stdout } = await shown("people.yaml", 'age,name\n7,"A\x1b[2J\nB"\n');
    expect(rows).toEqual(expect.arrayContaining(["Line 1, skipped: header", '2:1 | age | "7" | 7', "next | 8"]));
    expect(stdout).toContain("2:4-3:1  name");
    expect(stdout).not.toContain("\x1b");
  });

  it("says when a fault ends the reading", async () => {
    const { code, stdout } = await shown("payments.yaml", hex("504b0304 00000000"));
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/zip archive[^]*kept the rest of the file from being read/),
    ]);
  });
});

describe("inspect --html", () => {
  it("stays small however many records and faults there are", async () => {
    const { code, stderr } = await shown("payments.yaml --html big.html", BATCH.replace("350", "351").repeat(20_000));
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /80000 records, 20000 errors.*Showing 575 of 80000 records.* 19800 further faults not listed/,
    );
    expect(folder.bytes("big.html").length).toBeLessThan(1 << 20);
  });

  it("does not write over its input", async () => {
    expect((await shown("payments.yaml good.txt --html good.txt")).code).toBe(2);
    expect(folder.read("good.txt")).toBe(BATCH);
  });
});

describe.each(["nacha.ach", "bai2.bai2", "mt940.sta"])("a tracing build of %s", (name) => {
  it("reads and refuses what an ordinary build does", async () => {
    const format = name.split(".")[0];
    const [ordinary, tracing] = [await moduleAt(format), await moduleAt(format, { trace: true })];
    const sample = readFileSync(new URL(`../../specs/samples/${name}`, import.meta.url), "latin1");
    const outcome = (module, text: string) => {
      const errors: string[] = [];
      return { errors, records: module.parse(text, { onError: ({ message }) => errors.push(message) }) };
    };
    const edit = fc.tuple(fc.nat(sample.length), fc.nat(2), fc.constantFrom("", "x", "7", " ", "\n", ","));
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
        const text = edits.reduce((each, [at, cut, put]) => each.slice(0, at) + put + each.slice(at + cut), sample);
        expect(outcome(tracing, text)).toEqual(outcome(ordinary, text));
      }),
      { numRuns: 300 },
    );
  });
});

describe("inspect --watch", () => {
  const app = workspace({ "a.yaml": "fields: { id: { width: 3 } }", "a.txt": "001\n" });

  it.each([
    ["a.yaml --watch --html a.html", "--watch needs the name of a file"],
    ["a.yaml a.txt --watch --html -", "--html needs the name of a file"],
    ["a.yaml missing.txt --watch --html a.html", "FILE_UNREADABLE"],
    ["a.yaml a.txt --watch --html no/folder.html", "FILE_UNWRITABLE"],
  ])("refuses %s", async (call, message) => {
    expect(await app.run(`inspect ${call}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(app.list()).toEqual(["a.txt", "a.yaml"]);
  });
});
