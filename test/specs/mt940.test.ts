import { expect, test } from "vitest";
import { moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { judged, ofType, reading, sampleOf } from "../harness/ready-formats.js";

const mt940 = await moduleAt("mt940");
const sample = sampleOf("mt940").toString();

/** A statement whose lines take 5.00 off the balance. */
const statement = (lines: string) => `:20:A\n:25:B\n:28C:1\n:60F:C260101EUR5,\n${lines}\n:62F:C260101EUR0,\n-\n`;

function byteByByte(text: string) {
  const parser = mt940.createParser();
  return [...[...Buffer.from(text)].flatMap((byte) => parser.push(Uint8Array.of(byte))), ...parser.end()];
}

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
  ["a point", ":61:260102D5.00NTRFX", {}],
  ["a blank before its type", ":61:260102D5,00 NTRFX", { transactionType: "NTRF", customerReference: "X" }],
  ["blanks for a type", ":61:260102D5,00    REF1", { transactionType: "", customerReference: "REF1" }],
  ["no type", ":61:260102D5,00NONREF", { transactionType: "", customerReference: "NONREF" }],
  [
    "only the bank's reference",
    ":61:260102D5,00//B1",
    { transactionType: "", customerReference: "", bankReference: "B1" },
  ],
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
  expect(reading(mt940, statement(line)).records[4]).toMatchObject({ amount: "-5.00", ...values });
});

test.each(["260229", "260230"])("the value date %s becomes the last of February, with a warning", (digits) => {
  const { records, warnings } = reading(mt940, statement(`:61:${digits}0302D5,NCHGX`));
  expect([records[4].valueDate, warnings]).toMatchObject(["2026-02-28", [{ line: 5, found: digits }]]);
});

test.each([
  ":61:261301D5,NTRFX",
  ":61:2601011301D5,NTRFX",
  ":61:260101D5.000,00NTRFX",
  ":61:260101D5 000,00NTRFX",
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

test("a total of no transactions has two places", () => {
  expect(reading(mt940, statement(":61:260102D5,NTRFX")).totals.totalCredit).toBe("0.00");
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

test.each(["\n", "\r\n"])("a time that %j wraps after its hour starts no field, in chunks of any size", (end) => {
  const text = "CARD 2026-01-02T14\n:20:11 SHOP 02.01.2026 09\n:25:59";
  const file = statement(`:61:260102D5,NTRFX\n:86:${text}`).replaceAll("\n", end);
  const records = byteByByte(file);
  expect(records[5].text).toBe(text);
  expect(mt940.parse(Buffer.from(file))).toEqual(records);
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

const dataIn = (records) => records.filter(({ $type }) => !["end", "envelope", "strayHyphen"].includes($type));
const bare = sample.replaceAll("-\r\n", "");

test.each([
  ["points in its amounts", sample.replaceAll(",", ".")],
  ["indented tags and hyphens", sample.replace(/^(?=[:-])/gm, " \t")],
  ["an indented second statement", sample.replace(/:20:STMT-260105[^]*/, (rest) => rest.replace(/^(?=.)/gm, " "))],
  ["@@ for line ends", sample.replaceAll("\r\n", "@@")],
  ["@@ before each line", `@@${sample.replaceAll("\r\n", "@@")}\r\n`],
  ["@@ after a line of the bank's", `BANK\r\n${sample.replaceAll("\r\n", "@@")}`],
  ["a hyphen before its first statement", `-\r\n${sample}`],
  ["a hyphen after each opening balance", sample.replace(/^:60F.*/gm, "$&\r\n-")],
  ["a hyphen after the text of a transaction", sample.replace("RENT JANUARY", "$&\r\n-")],
  ["doubled hyphens", sample.replaceAll("-\r\n", "$&$&")],
  ["Swedish letters for braces", sample.replaceAll(":20:", "ä4:\r\n:20:").replaceAll("-\r\n", "-å\r\n")],
  ["field 20 on the line of SWIFT's blocks", sample.replaceAll(":20:", "{1:F01X}{2:O940X}{4::20:")],
  ["the end-of-file marks of joined downloads", bare.replace("\n:20:", "\n\x1a:20:")],
  ["such a mark on a line of its own", bare.replace("\n:20:", "\n\x1a\r\n:20:")],
  ["the byte-order marks of joined downloads", sample.replaceAll(":20:", "\ufeff:20:")],
  ["downloads joined without a line end", sample.replace("-\r\n", "-")],
  ["downloads joined without a line end or a hyphen", bare.replace("\r\n:20:", ":20:")],
  ["downloads joined by both marks only", sample.replace("-\r\n", "-\x1a\ufeff")],
  ["a blank in the tag 86", sample.replaceAll(":86:", ":86 :")],
])("a file with %s gives the same data, in chunks of any size", (_, text) => {
  const { records, errors, warnings } = reading(mt940, Buffer.from(text));
  expect([errors, warnings]).toEqual([[], []]);
  expect(dataIn(records)).toEqual(dataIn(mt940.parse(sample)));
  expect(byteByByte(text)).toEqual(records);
});

test("a fault in a file with @@ has its line, and the bytes as they came", () => {
  const faults = [];
  const text = sample.replaceAll("\r\n", "@@").replace(":64:D", ":64:X");
  mt940.parse(text, { onError: ({ line }, raw) => faults.push([line, textOf(raw)]) });
  expect(faults).toEqual([[12, ":64:X260102EUR179,50@@"]]);
});

test("@@ and an indented hyphen stay text in field 86 of an ordinary file", () => {
  expect(reading(mt940, statement(":61:260102D5,NTRFX\n:86:A@@B\n -")).records[5].text).toBe("A@@B\n -");
});

test.each([
  ["indented tags", sample.replace(":25:", " :25:")],
  ["@@", sample.replaceAll("\r\n", "@@")],
  ["a point", sample.replace("1500,00", "1500.00")],
])("strict reading refuses %s", (_, text) => {
  expect(refusal(() => mt940.parse(text, { strict: true })).code).toMatch(/IRREGULAR|INVALID_NUMBER/);
});

test.each([
  ["after the last hyphen", `${sample}${sample.replace(/^(?=.)/gm, "> ")}`],
  ["after a closing balance", `${bare}${sample.replace(/^(?=.)/gm, "\u00a0")}`],
  ["before the first statement", `${sample.replaceAll("\r\n", " ").replace(/^/, "MAIL: ")}\r\n${sample}`],
  ["in field 86", sample.replace("RENT JANUARY", "$& :61:260102C0,00NTRFX")],
])("a field that would vanish in the text %s is an error", (_, text) => {
  expect(refusal(() => mt940.parse(text)).expected).toMatch(/a tag must begin its line/);
});

test("other text after a balance is warned of, and on its line it is an error without a hint", () => {
  const { errors, warnings } = reading(mt940, bare.replace("\n:20:", "\nEXMPNL2A\r\n:20:"));
  expect([errors, warnings]).toMatchObject([[], [{ found: expect.stringContaining("EXMPNL2A") }]]);
  const { expected, hint } = refusal(() => mt940.parse(sample.replace("1500,00", "1 500,00")));
  expect([expected, hint]).toEqual(["the end of the line after the amount", undefined]);
});

test.each([
  ["260230", "2026-02-28"],
  ["261131", "2026-11-30"],
])("a balance of %s is one of %s, with a warning", (digits, date) => {
  const { records, warnings } = reading(
    mt940,
    statement(":61:260102D5,NTRFX").replace("62F:C260101", `62F:C${digits}`),
  );
  expect([records[5].date, warnings]).toMatchObject([date, [{ line: 6, field: "date" }]]);
});

test("each statement has the places of its currency", () => {
  const dinars = statement(":61:260102D4,999NTRFX\n:61:260102D0,001NTRFX").replaceAll("EUR", "KWD");
  const yen = statement(":61:260102D5,NTRFX").replaceAll("EUR", "JPY");
  const records = mt940.parse(dinars + yen + statement(":61:260102D5,NTRFX"));
  expect(ofType(records, "transaction").map(({ amount }) => amount)).toEqual(["-4.999", "-0.001", "-5.00", "-5.00"]);
  expect(textOf(mt940.serialize(records)).match(/(?<=:61:260102D)[\d,]+/g)).toEqual(["4,999", "0,001", "5,", "5,00"]);
  expect(refusal(() => mt940.parse(dinars.replace("0,001", "0,002"))).code).toBe("CONTROL_MISMATCH");
});

const NO_PARTS = Object.fromEntries(
  "businessCode postingText counterpartyName counterpartyAccount counterpartyBank remittance endToEndId batchId mandateId creditorId"
    .split(" ")
    .map((name) => [name, null]),
);

test.each([
  [
    "105?00LASTSCHRIFT?109310?20EREF+INV-88?2141?22MREF+M-17?23CRED+DE\n98ZZZ09999999999?24SVWZ+RENT JANUARY, QUA?2\n5Y 4?30EXMPDEFF?31DE641234567800007700\n14?32QUAY ESTATES AND WAREHOUSIN?33G?34992?60 AND 5?61ABWA+QUAY",
    {
      businessCode: "105",
      postingText: "LASTSCHRIFT",
      endToEndId: "INV-8841",
      mandateId: "M-17",
      creditorId: "DE98ZZZ09999999999",
      remittance: "RENT JANUARY, QUAY 4 AND 5",
      counterpartyBank: "EXMPDEFF",
      counterpartyAccount: "DE64123456780000770014",
      counterpartyName: "QUAY ESTATES AND WAREHOUSING",
    },
  ],
  [
    "008?00DAUERAUFTRAG?20WHO??21RENT?22 MARCH?32QUAY",
    { businessCode: "008", postingText: "DAUERAUFTRAG", remittance: "WHO? RENT MARCH", counterpartyName: "QUAY" },
  ],
  ["177?20KREF+RUN-3?30 ?32", { businessCode: "177", batchId: "RUN-3" }],
  [
    "/TRTP/SEPA INCASSO/CSID/NL00ZZZ1/NAME/QUAY B.V./MARF/M-17/REMI//I\nNV/7 1/2026/IBAN/NL74EXMP0123456789/BIC/EXMPNL2A/EREF/E-1",
    {
      postingText: "SEPA INCASSO",
      creditorId: "NL00ZZZ1",
      counterpartyName: "QUAY B.V.",
      mandateId: "M-17",
      remittance: "/INV/7 1/2026",
      counterpartyAccount: "NL74EXMP0123456789",
      counterpartyBank: "EXMPNL2A",
      endToEndId: "E-1",
    },
  ],
  [
    "/EREF/E-1//CNTP/NL74EXMP0123456789/EXMPNL2A/QUAY/DELFT//REMI/USTD\n//RENT/",
    {
      endToEndId: "E-1",
      counterpartyAccount: "NL74EXMP0123456789",
      counterpartyBank: "EXMPNL2A",
      counterpartyName: "QUAY",
      remittance: "RENT",
    },
  ],
  [
    "/PREF/RUN-3/ORDP//NAME/HARBOR/BENM//NAME/QUAY/REMI//ISDT/2026-01-02",
    { batchId: "RUN-3", counterpartyName: "QUAY" },
  ],
  ["/ULTD//NAME/HOLDING/REMI/STRD/CUR/8841", { remittance: "8841" }],
  ["PAID? 20 EUR TO A/NAME/B", {}],
])("field 86 of a debit, %j, is taken apart beside its text", (text, parts) => {
  const { records } = reading(mt940, statement(`:61:260102D5,NTRFX\n:86:${text}`));
  expect(records[5]).toEqual({ $type: "information", text, ...NO_PARTS, ...parts });
});

const lines = (count: number, length: number) => Array(count).fill("X".repeat(length)).join("\n");
const fullest = [
  { $type: "reference", reference: lines(1, 16) },
  { $type: "account", account: lines(1, 35) },
  { $type: "statementNumber", number: "99999", page: "99999" },
  { $type: "openingBalance", date: "2049-12-31", currency: "EUR", amount: "999999999999.99" },
  {
    $type: "transaction",
    valueDate: "2026-01-02",
    amount: "-5",
    customerReference: lines(1, 16),
    bankReference: lines(1, 16),
    details: lines(1, 34),
  },
  { $type: "information", text: lines(6, 65) },
  { $type: "closingBalance", date: "2026-01-02" },
];

test.each([
  [0, { reference: lines(1, 17) }],
  [0, { reference: "A//B" }],
  [0, { reference: "" }],
  [1, { account: lines(1, 36) }],
  [2, { number: "100000" }],
  [2, { page: "A" }],
  [3, { amount: "1000000000000" }],
  [3, { date: "2050-01-01" }],
  [4, { valueDate: "1949-12-31" }],
  [4, { transactionType: "" }],
  [4, { customerReference: lines(1, 17) }],
  [4, { bankReference: lines(1, 17) }],
  [4, { details: lines(1, 35) }],
  [4, { details: lines(2, 1) }],
  [4, { customerReference: "A_B" }],
  [5, { text: lines(1, 66) }],
  [5, { text: lines(7, 1) }],
  [5, { text: "A\n-B" }],
  [5, { text: "A\n:B" }],
  [5, { text: "MÜLLER" }],
])("the fullest statement is written, but not if record %i has %j", (at, spoilt) => {
  const bad = fullest.with(at, { ...fullest[at], ...spoilt });
  expect(judged(mt940, bad, fullest)).toEqual({
    refused: expect.stringMatching(`^${Object.keys(spoilt)[0]}: `),
    faults: [],
  });
});

test.each(["A\n :61:X", "A@@:61:X", "A\ufeff:20:X"])(
  "the text %j would start a field, and is never written",
  (text) => {
    const records = fullest.with(5, { $type: "information", text });
    expect(refusal(() => mt940.serialize(records, { tolerate: ["RULE_FAILED"], onWarning() {} })).code).toBe(
      "INVALID_TEXT",
    );
  },
);
