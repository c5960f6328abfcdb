import { describe, expect, test } from "vitest";
import { hexOf, LATIN, latin, moduleBeside } from "../harness/copybooks.js";
import { hex, refusal } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

describe.each([
  ["fixed", "0003C1001D 0003C2025C"],
  ["lines", "0003C1001D25 0003C2025C25"],
  ["rdw", "00090000 0003C1001D 00090000 0003C2025C"],
  ["{ type: rdw, inclusive: false }", "00050000 0003C1001D 00050000 0003C2025C"],
  ["{ type: rdw, byteOrder: little, lengthAt: 2 }", "00000900 0003C1001D 00000900 0003C2025C"],
  ["bdw", "00160000 00090000 0003C1001D 00090000 0003C2025C"],
  ["{ type: bdw, blockSize: 20 }", "000D0000 00090000 0003C1001D 000D0000 00090000 0003C2025C"],
  ["{ type: bdw, block: { byteOrder: little, inclusive: false } }", "12000000 00090000 0003C1001D 00090000 0003C2025C"],
  ["{ type: length-field, field: REC-LEN, add: 2 }", "0003C1001D 0003C2025C"],
  ["self-delimiting", "0003C1001D 0003C2025C"],
  ["{ skipStart: 1, skipEnd: 2 }", "40 0003C1001D 0003C2025C 4040"],
  ["{ type: fixed, skipBefore: 1, skipAfter: 2 }", "40 0003C1001D 4040 40 0003C2025C 4040"],
])("the framing %s", (framing, digits) => {
  test("is read in chunks of any size, and written", async () => {
    const copybook = "01 R. 05 REC-LEN PIC 9(4) COMP. 05 A PIC X. 05 N PIC S999 COMP-3.";
    const { createParser, serialize } = await moduleBeside(copybook, `copybook: sample.cpy\nframing: ${framing}`);
    const records = [
      { recLen: 3, a: "A", n: -1 },
      { recLen: 3, a: "B", n: 25 },
    ];
    const bytes = hex(digits);
    for (let at = 0; at <= bytes.length; at++) {
      const parser = createParser();
      expect([...parser.push(bytes.slice(0, at)), ...parser.push(bytes.slice(at)), ...parser.end()]).toEqual(records);
    }
    expect(hexOf(serialize(records))).toBe(hexOf(bytes));
  });
});

describe("a selector", () => {
  const views = `01 R. 05 KIND PIC X(2). 05 BODY PIC X(4).
    05 SALE REDEFINES BODY. 10 AMOUNT PIC 99V99.
    05 NOTE REDEFINES BODY. 10 WORDS PIC X(2).`;
  const spec = (more = "") =>
    `copybook: { file: sample.cpy, select: { field: KIND, cases: { S: SALE, R: sale, N: NOTE }${more} } }`;
  const records = [
    { $type: "sale", kind: "R", sale: { amount: "12.50" } },
    { $type: "note", kind: "N", note: { words: "hi" } },
  ];

  test("makes a union of views", async () => {
    const { parse, serialize, source } = await moduleBeside(views, spec(), LATIN);
    expect(parse(latin("R\x001250N\0hi??"))).toEqual(records);
    expect(serialize(records)).toEqual(latin("R 1250N hi  "));
    expect(refusal(() => parse(latin("S 12x0"))).code).toBe("INVALID_NUMBER");
    expect(refusal(() => parse(latin("X 1250"))).code).toBe("UNKNOWN_RECORD");
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("ends a record of variable length with its view, and has a case for other values", async () => {
    const { parse, serialize } = await moduleBeside(views, spec(", otherwise: BODY"), { ...LATIN, framing: "rdw" });
    const all = [...records, { $type: "body", kind: "X", body: "abcd" }];
    const bytes = latin("\0\x0a\0\0R 1250\0\x08\0\0N hi\0\x0a\0\0X abcd");
    expect(parse(bytes)).toEqual(all);
    expect(serialize(all)).toEqual(bytes);
    expect(parse(latin("\0\x0a\0\0N hi??"))).toEqual([records[1]]);
  });

  test("makes a union of 01 levels by a packed number, with rules across them", async () => {
    const { parse, serialize, source } = await moduleBeside(
      `01 DETAIL. 05 D-TYPE PIC 9 COMP-3. 05 AMOUNT PIC S9V99 COMP-3 VALUE 0. 05 MEMO PIC X.
       01 TRAILER. 05 T-TYPE PIC 9 COMP-3. 05 TOTAL PIC S9V99 COMP-3 VALUE 0.`,
      `copybook: { file: sample.cpy, select: { field: D-TYPE, cases: { 1: DETAIL, 2: DETAIL, 09: TRAILER } } }
records: { trailer: { fields: { TOTAL: { equals: sum(detail.amount) } } } }
structure: [detail+, trailer]`,
    );
    const details = [
      { $type: "detail", dType: 1, amount: "0.29", memo: "A" },
      { $type: "detail", dType: 2, amount: "0.57", memo: "" },
    ];
    const bytes = hex("1F029CC1 2F057C40 9F086C40");
    expect(parse(bytes)).toEqual([...details, { $type: "trailer", tType: 9, total: "0.86" }]);
    expect(hexOf(serialize(details))).toBe(hexOf(bytes));
    expect(refusal(() => parse(hex("1F029CC1 9F086C40"))).field).toBe("total");
    expect(refusal(() => parse(hex("AA029CC1"))).code).toBe("UNKNOWN_RECORD");
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("is not needed to take one 01 level", async () => {
    const { parse } = await moduleBeside(
      "01 A. 05 X PIC XX. 01 B. 05 N PIC 9.",
      "copybook: { file: sample.cpy, record: B }",
    );
    expect(parse(hex("F1F2"))).toEqual([{ n: 1 }, { n: 2 }]);
  });
});

describe("a spec's fields", () => {
  const module = moduleBeside(
    `01 R. 05 OPENED PIC 9(8) VALUE 0. 05 G. 10 DUE PIC S9(7) COMP-3. 10 AT-TIME PIC 9(6) COMP.
     05 BORN. 10 YY PIC 99. 10 MM PIC 99. 10 DD PIC 99.
     05 FLAG PIC X. 88 IS-ON VALUE 'Y'. 05 RATE PIC 9V9 COMP-3. 05 BIG PIC 9(4) COMP. 05 REAL COMP-1.`,
    `copybook: { file: sample.cpy, binaryRange: bytes, floats: ieee }
fields:
  OPENED: { type: date, format: YYYYMMDD }
  DUE OF G: { type: date, format: YYYYDDD, optional: true }
  g: { fields: { atTime: { type: time, format: HHmmss } } }
  r.born: { type: date, format: YYMMDD }
  flag: boolean
  rate: { as: units, assert: value < 5 }
  year: { type: integer, value: year(opened) }`,
  );
  const digits = "F2F0F2F4F0F2F2F9 2024060C 00016B4D F6F5F0F3F0F1 E8 012F FFFF 3FC00000";
  const record = {
    opened: "2024-02-29",
    g: { due: "2024-02-29", atTime: "09:30:05" },
    born: "1965-03-01",
    flag: true,
    rate: 12n,
    big: 65535,
    real: 1.5,
    year: 2024,
  };

  test("give items types and rules", async () => {
    const { parse, serialize, source } = await module;
    expect(parse(hex(digits))).toEqual([record]);
    expect(hexOf(serialize([record]))).toBe(hexOf(hex(digits)));
    expect(refusal(() => serialize([{ ...record, rate: 50n }])).code).toBe("RULE_FAILED");
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("check a packed date, and take zero for none", async () => {
    const { parse, serialize } = await module;
    const withDue = (due) => hex(digits.replace("2024060C", due));
    for (const due of ["0000000C", "40404040"]) expect(parse(withDue(due))[0].g.due).toBeNull();
    expect(serialize(parse(withDue("40404040")))).toEqual(withDue("0000000C"));
    for (const due of ["2023366C", "2024060D", "20240A0C"])
      expect(refusal(() => parse(withDue(due)))).toMatchObject({ field: "g.due", offset: 8 });
  });
});
