import { expect, test } from "vitest";
import { faultsOf, moduleAt, refusal, textOf } from "../harness/modules.js";
import { ofType, reading, sampleOf } from "../harness/ready-formats.js";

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
  expect(textOf(bai2.serialize(records))).toContain("\n16,115,700,D,2,0,300,3,400,REF,,TEXT/\n49,700,3/\n");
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
