import { expect, test } from "vitest";
import { moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { ofType, reading, sampleOf } from "../harness/ready-formats.js";

const mt940 = await moduleAt("mt940");
const sample = sampleOf("mt940").toString();

/** A statement whose lines take 5.00 off the balance. */
const statement = (lines: string) => `:20:A\n:25:B\n:28C:1\n:60F:C260101EUR5,\n${lines}\n:62F:C260101EUR0,\n-\n`;

test("the sample gives signed amounts and whole dates", () => {
  const { records, totals } = reading(mt940, sample);
  expect(ofType(records, "transaction")).toMatchObject([
    {
      amount: "2750.00",
      currency: "EUR",
      customerReference: "INV-8841",
      bankReference: "B251231-07",
      details: "SEPA CREDIT",
    },
    { amount: "-4429.50", valueDate: "2025-12-31", entryDate: "2026-01-02" },
    { amount: "4429.50", mark: "RD", entryDate: null },
  ]);
  expect(ofType(records, "closingBalance").map(({ amount }) => amount)).toEqual(["-179.50", "4250.00"]);
  expect(totals).toEqual({ statements: 2, transactions: 3, totalCredit: "7179.50", totalDebit: "4429.50" });
});

test.each([
  ["an entry date in the year before", ":61:2601021230D5,NTRFX", { entryDate: "2025-12-30" }],
  ["blanks for an entry date", ":61:260102    D5,NTRFX", { entryDate: null }],
  ["29 February of a leap year", ":61:2402290229D5,NTRFX", { valueDate: "2024-02-29", entryDate: "2024-02-29" }],
  ["zeros for an entry date", ":61:2601020000D5,NTRFX", { entryDate: null }],
  ["no comma", ":61:260102D5NTRFX", {}],
  ["zeros after the cents", ":61:260102D005,000NTRFX", {}],
  ["a line end before the amount", ":61:260102DR\n5,00NTRFX", { fundsCode: "R" }],
  ["nothing after the amount", ":61:260102D5,00", { transactionType: "", customerReference: "" }],
  ["the reversal of a credit", ":61:260102RCR5,NRTIX", { mark: "RC" }],
  [
    "long references with slashes",
    `:61:260102D5,NTRFA/${"1".repeat(30)}//O/2\nMORE`,
    { customerReference: `A/${"1".repeat(30)}`, bankReference: "O/2", details: "MORE" },
  ],
  [
    "letters that are not ASCII",
    ":61:260102D5,NTRFMÜLLER//Ö1\nGRÜSSE",
    { customerReference: "MÜLLER", bankReference: "Ö1", details: "GRÜSSE" },
  ],
])("a transaction with %s is read", (_, line, values) => {
  expect(mt940.parse(statement(line))[4]).toMatchObject({ amount: "-5.00", ...values });
});

test.each(["260229", "260230"])("the value date %s becomes the last of February, with a warning", (digits) => {
  const { records, warnings } = reading(mt940, statement(`:61:${digits}0302D5,NCHGX`));
  expect([records[4].valueDate, warnings]).toMatchObject(["2026-02-28", [{ line: 5, found: digits }]]);
});

test.each([
  ":61:261301D5,NTRFX",
  ":61:2601011301D5,NTRFX",
  ":61:260101D5.00NTRFX",
  ":61:260101D5,001NTRFX",
  ":61:260101X5,NTRFX",
  ":61:      D5,NTRFX",
])("%s is refused", (line) => expect(refusal(() => mt940.parse(statement(line))).line).toBe(5));

test("wrapped text may begin like a tag or like the end of the message", () => {
  const text = "PAID AT 14\n:12:11 IN FULL\n-INVOICE 7\n:13:12 TOO";
  const records = mt940.parse(statement(`:61:260102D5,NTRFX\n:86:${text}\n:86:MORE`));
  expect(ofType(records, "information").map((record) => record.text)).toEqual([text, "MORE"]);
});

test.each([
  ["SWIFT's blocks", (text) => `{1:F01X}{2:O940X}{4:\r\n${text.replace(/-\r\n/, "-}{5:}{1:F01X}{2:O940X}{4:\r\n")}`],
  ["a first field on the line of SWIFT's blocks", (text) => `{1:F01X}{2:O940X}{4:${text}`],
  ["no hyphens", (text) => text.replaceAll("-\r\n", "")],
  ["a bank's name between the statements", (text) => text.replaceAll(":20:", "EXMPNL2A\r\n940\r\n:20:")],
  ["empty lines", (text) => text.replaceAll("\r\n:", "\r\n\r\n:")],
  ["a closing balance without its currency", (text) => text.replace("C260105EUR", "C260105")],
])("a file with %s gives the same transactions", (_, change) => {
  expect(ofType(mt940.parse(change(sample)), "transaction")).toEqual(ofType(mt940.parse(sample), "transaction"));
});

test("writing works out the marks and the closing balance, and refuses a mark against the sign", () => {
  const records = (transaction) => [
    { $type: "reference", reference: "A" },
    { $type: "account", account: "B" },
    { $type: "openingBalance", date: "2026-01-01", currency: "EUR", amount: "1" },
    { $type: "transaction", valueDate: "2026-01-02", amount: "-5", ...transaction },
    { $type: "closingBalance", date: "2026-01-02" },
  ];
  expect(textOf(mt940.serialize(records({})))).toBe(
    ":20:A\r\n:25:B\r\n:60F:C260101EUR1,00\r\n:61:260102D5,00NMSCNONREF\r\n:62F:D260102EUR4,00\r\n-\r\n",
  );
  expect(refusal(() => mt940.serialize(records({ mark: "C" }))).field).toBe("amount");
});

test("a variant reads a currency of three places", async () => {
  const variant = await moduleOf("{ extends: mt940, defaults: { decimal: { scale: 3 } } }");
  const records = variant.parse(statement(":61:260102D4,999NTRFX\n:61:260102D0,001NTRFX").replaceAll("EUR", "KWD"));
  expect(ofType(records, "transaction").map(({ amount }) => amount)).toEqual(["-4.999", "-0.001"]);
});

test.each(["0229", "0230"])("the entry date %s becomes the last of February, with a warning", (digits) => {
  const { records, warnings } = reading(mt940, statement(`:61:260227${digits}D5,NCHGX`));
  expect([records[4].entryDate, warnings]).toMatchObject(["2026-02-28", [{ line: 5, field: "entryDate" }]]);
});

test("an opening balance dated with zeros has no date, with a warning", () => {
  const { records, warnings } = reading(mt940, statement(":61:260102D5,NTRFX").replace("C260101", "C000000"));
  expect([records[3].date, warnings]).toMatchObject([null, [{ line: 4 }]]);
});

test.each(["\n", "\r\n"])("a time that is wrapped after its hour starts no field, in chunks of any size", (end) => {
  const text = "CARD 2026-01-02T14\n:20:11 SHOP 02.01.2026 09\n:25:59";
  const bytes = Buffer.from(statement(`:61:260102D5,NTRFX\n:86:${text}`).replaceAll("\n", end));
  const parser = mt940.createParser();
  const records = [...[...bytes].flatMap((byte) => parser.push(Uint8Array.of(byte))), ...parser.end()];
  expect(records[5].text).toBe(text);
  expect(mt940.parse(bytes)).toEqual(records);
});

test("fields from MT942 are records, and no part of the field before them", () => {
  const text = statement(":61:260102D5,NTRFX\n:90D:1EUR5,").replace(":60F", ":34F:EUR0,\n:13:2601021200\n:60F");
  expect(mt940.parse(text).slice(2, -2)).toMatchObject([
    { number: "1", page: null },
    { $type: "floorLimit", text: "EUR0," },
    { $type: "created", time: "2026-01-02T12:00:00" },
    { $type: "openingBalance" },
    { $type: "transaction", details: "" },
    { $type: "turnover", mark: "D", text: "1EUR5," },
  ]);
});
