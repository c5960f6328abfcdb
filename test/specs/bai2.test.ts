import { expect, test } from "vitest";
import { faultsOf, moduleAt, refusal, textOf } from "../harness/modules.js";
import { judged, ofType, reading, sampleOf } from "../harness/ready-formats.js";

const bai2 = await moduleAt("bai2");
const sample = sampleOf("bai2").toString();
const start = [
  { $type: "fileHeader", senderId: "BANK", receiverId: "HARBOR" },
  { $type: "groupHeader", asOfDate: "2026-03-16" },
];

/** A file of one account, whose lines add up to `total`. */
function fileOf(lines: string[], total: number) {
  const count = lines.length + 1;
  const trailers = [`49,${total},${count}/`, `98,${total},1,${count + 2}/`, `99,${total},1,${count + 4}/`];
  return ["01,B,H,260317,0615,1,,,2/", "02,H,B,1,260316,,,/", ...lines, ...trailers].join("\n");
}

test("the sample gives amounts with the places of their currency", () => {
  const { records, totals } = reading(bai2, sample);
  expect(ofType(records, "transaction")).toMatchObject([
    {
      direction: "credit",
      amount: "2750.00",
      currency: "USD",
      valueDate: "2026-03-16",
      text: "INCOMING WIRE, LAKE HARDWARE\nINVOICES 8841 AND 8850",
    },
    { direction: "debit", amount: "429.50", customerReference: "1207" },
    { amount: "125000", currency: "JPY", availability: { now: "25000", inOneDay: "100000", later: "0" } },
  ]);
  expect(totals).toMatchObject({ groups: 1, accounts: 2, transactions: 3 });
});

test.each([
  ["USD", "12.3", "1230", "12.30"],
  ["JPY", "12", "12", "12"],
  ["KWD", "12.3", "12300", "12.300"],
])("%s %s is written as %s minor units", (currency, amount, units, read) => {
  const account = {
    $type: "account",
    accountNumber: "1",
    currency,
    summaries: [{ typeCode: "015", amount: `-${amount}` }],
  };
  const file = bai2.serialize([...start, account, { $type: "transaction", typeCode: "195", amount }]);
  expect(textOf(file).split("\n").slice(2, 5)).toEqual([
    `03,1,${currency},015,-${units},,/`,
    `16,195,${units},,,,/`,
    "49,0,3/",
  ]);
  expect(bai2.parse(file)[3].amount).toBe(read);
});

test("an amount with more places than its currency is refused both ways", () => {
  const records = [
    ...start,
    { $type: "account", accountNumber: "1", currency: "JPY" },
    { $type: "transaction", typeCode: "195", amount: "1.50" },
  ];
  expect(refusal(() => bai2.serialize(records)).code).toBe("PRECISION_LOSS");
  expect(refusal(() => bai2.parse(fileOf(["03,1,USD/", "16,195,1.50,,,,/"], 150)))).toMatchObject({
    field: "amount",
    line: 4,
  });
});

test("distributed funds go on over a continuation, and count in no total", () => {
  const records = bai2.parse(fileOf(["03,1,USD/", "16,115,700,D,2,0,300/", "88,3,400,REF,,TEXT/"], 700));
  const distributions = [
    { days: 0, amount: "3.00" },
    { days: 3, amount: "4.00" },
  ];
  expect(records[3]).toMatchObject({ distributions, bankReference: "REF", text: "TEXT" });
  expect(textOf(bai2.serialize(records))).toContain("\n16,115,700,D,2,0,300,3,400,REF,,TEXT\n49,700,3/\n");
});

test.each([
  ["stops after its amount", "16,195,5/", { fundsType: null, text: "" }],
  ["has no amount", "16,890,,,,,A NOTE/", { amount: null, direction: null, text: "A NOTE" }],
  [
    "has slashes and commas in its text",
    "16,495,5,Z,A/B,,PAID 12/16, REF/7",
    { bankReference: "A/B", text: "PAID 12/16, REF/7" },
  ],
  ["is filled with blanks", "16,195,5,V,260316,9999,,,TEXT/".padEnd(80), { valueTime: "23:59:59", text: "TEXT" }],
  ["has long zero-filled numbers", "16,409,+00000000000000005,V,260316,,,,CHEQUE     /", { text: "CHEQUE" }],
  ["has a bank's own code", "16,961,+0005,,,,/", { direction: "debit", amount: "0.05" }],
])("a transaction that %s is read", (_, line, values) => {
  expect(bai2.parse(fileOf(["03,1/", line], line.includes("890") ? 0 : 5))[3]).toMatchObject(values);
});

test("an empty control total stands for zero", () => {
  expect(reading(bai2, fileOf(["03,1/"], 0).replace("49,0", "49,")).errors).toEqual([]);
  expect(refusal(() => bai2.parse(sample.replace("49,1025000", "49,")))).toMatchObject({
    field: "controlTotal",
    line: 10,
  });
});

test.each([
  ["{ a: { type: decimal, width: 4, scaleFrom: plaecs } }", /UNKNOWN_NAME.*places/],
  ["{ a: { type: decimal, width: 4, scaleFrom: label } }", /TYPE_MISMATCH/],
  ["{ a: { type: decimal, width: 4, scaleFrom: places, scale: 2 } }", /CONFLICT `scale` cannot/],
  [
    "{ a: { type: decimal, width: 4, scaleFrom: places }, b: { type: integer, width: 1, set: { places: b } } }",
    /CONFLICT set "places" before/,
  ],
])("a scale that cannot be known is a fault of the spec: %s", (fields, fault) => {
  expect(faultsOf(`{ variables: { places: integer, label: text }, fields: ${fields} }`)).toEqual([
    expect.stringMatching(fault),
  ]);
});

test("the padding of physical records stays out of their text", () => {
  const lines = fileOf(["03,1,USD,,,,/", "16,195,100,,,,FIRST", "88,SECOND", "88,THIRD"], 100).split("\n");
  const padded = lines.map((line) => line.padEnd(80)).join("\n");
  expect(ofType(bai2.parse(padded), "transaction")[0].text).toBe("FIRST\nSECOND\nTHIRD");
});

const account = {
  $type: "account",
  accountNumber: "1",
  currency: "USD",
  summaries: [{ typeCode: "010", amount: "-5" }],
};
const wire = { $type: "transaction", typeCode: "195", amount: "1.00" };

test.each([
  "INV 4711 / 16,500.00 USD",
  "INV 4711/ 16,500,000 USD",
  "A / 88,00 EUR / 49,95 EUR / 03,12,2026 / 01,5 / 99,9%",
  "1/2, 3/4",
])("the text %j is no record, both ways", (text) => {
  const file = fileOf(["03,1,USD/", `16,195,100,,,,${text}`], 100);
  expect(bai2.parse(file, { strict: true })[3].text).toBe(text);
  expect(textOf(bai2.serialize([...start, account, { ...wire, text }]))).toContain(`\n16,195,100,,,,${text}\n`);
});

test("text is written without a closing slash, unless it ends in one itself", () => {
  const text = "FIRST\nC/O/\nLAST/";
  const file = bai2.serialize([...start, account, { ...wire, text }]);
  expect(textOf(file)).toContain("\n16,195,100,,,,FIRST\n88,C/O//\n88,LAST//\n49,");
  expect(bai2.parse(file)[3].text).toBe(text);
});

test.each([
  [0, { senderId: "" }, /^senderId: a value/],
  [0, { receiverId: "A/B" }, /^receiverId: no slash/],
  [0, { fileId: "" }, /^fileId: a value/],
  [0, { version: 3 }, /version 2/],
  [1, { originatorId: "" }, /^originatorId: a value/],
  [1, { currency: "EURO" }, /^currency/],
  [1, { asOfModifier: 5 }, /^asOfModifier/],
  [2, { accountNumber: "" }, /^accountNumber: a value/],
  [2, { accountNumber: "1/2" }, /^accountNumber: no slash/],
  [2, { summaries: [{ typeCode: "10" }] }, /3 digits/],
  [2, { summaries: [{ typeCode: "400", amount: "-5" }] }, /no negative total/],
  [3, { amount: "-1.00" }, /without a minus/],
  [3, { bankReference: "A/B" }, /^bankReference: no slash/],
  [3, { customerReference: "C/" }, /^customerReference: no slash/],
  [3, { text: "/X" }, /not begin with a slash/],
  [3, { text: "X/ 16,195,100,,,,Y" }, /taken for a record/],
  [3, { text: "X/ 88,Y" }, /taken for a record/],
])("a file is written, but not if record %i has %j", (at, spoilt, rule) => {
  const good = [...start, account, { ...wire, text: "X/Y" }];
  expect(judged(bai2, good.with(at, { ...good[at], ...spoilt }), good)).toEqual({
    refused: expect.stringMatching(rule),
    faults: [],
  });
});

test("records are broken and filled to the physical length, and the breaks are counted", () => {
  const summaries = ["010", "015", "040", "045"].map((typeCode) => ({ typeCode, amount: "1000.00" }));
  const records = (text) => [
    { ...start[0], creationDate: "2026-03-17", creationTime: "06:15:00", physicalRecordLength: 30 },
    start[1],
    { ...account, summaries },
    { ...wire, bankReference: "R1", text },
  ];
  const file = bai2.serialize(records("INCOMING WIRE, LAKE\nINVOICE 8841"));
  expect(textOf(file).split("\n").slice(0, -1)).toEqual(
    [
      "01,BANK,HARBOR,260317,0615,1/",
      "88,30,,2/",
      "02,,BANK,1,260316,,,/",
      "03,1,USD,010,100000,,,015/",
      "88,100000,,,040,100000,,,045/",
      "88,100000,,/",
      "16,195,100,,R1,/",
      "88,INCOMING WIRE, LAKE",
      "88,INVOICE 8841",
      "49,400100,7/",
      "98,400100,1,9/",
      "99,400100,1,12/",
    ].map((line) => line.padEnd(30)),
  );
  expect(bai2.parse(file, { strict: true }).slice(0, 4)).toMatchObject(records("INCOMING WIRE, LAKE\nINVOICE 8841"));
  expect(refusal(() => bai2.serialize(records("X".repeat(28)))).expected).toMatch(/at most 30 characters/);
});

test("a record past the physical length is a warning on reading", () => {
  const { errors, warnings } = reading(bai2, sample.replace(",1,,,2/", ",1,60,,2/"));
  expect([errors, warnings]).toMatchObject([[], [{ line: 3, expected: expect.stringContaining("60") }]]);
});

test.each(["98,5,5,/", "98,5,5/"])("the group trailer %s lacks its count of accounts, which is a warning", (line) => {
  const file = fileOf(["03,1/", "16,195,5/"], 5).replace("98,5,1,5/", line);
  const { records, errors, warnings } = reading(bai2, file);
  expect([records[5], errors, warnings]).toMatchObject([{ accountCount: 1, recordCount: 5 }, [], [{ line: 6 }]]);
  expect(reading(bai2, file.replace("98,5,5", "98,5,1")).errors).toMatchObject([{ code: "CONTROL_MISMATCH" }]);
});

test.each([
  ["YEN", 1],
  ["ITL", 1],
  ["XAU", 1],
  ["AED", 0],
  ["zar", 0],
  ["JPY", 0],
  ["", 0],
])("the currency %j gives %i warnings that its places are unknown", (currency, count) => {
  const { errors, warnings } = reading(bai2, fileOf([`03,1,${currency},015,100,,/`], 100));
  expect(errors).toEqual([]);
  expect(warnings.map(({ message }) => message)).toEqual(Array(count).fill(expect.stringContaining("two are taken")));
});
