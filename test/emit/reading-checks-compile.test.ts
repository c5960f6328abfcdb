import { expect, test } from "vitest";
import { compile } from "../../generator/index.js";
import { typeErrors } from "../harness/type-check.js";

const SPECS = {
  fixed: `encoding: cp037
lineEnd: crlf
recordEnd: "\\r\\n"
lastLineEnd: false
skipTop: 1
tail: ignore
records:
  head:
    fields:
      id: { identifies: H }
      gap: { type: filler, width: 2, pad: "0" }
      key: { type: bytes, width: 2, optional: true }
      magic: { type: bytes, constant: FF }
      account: { type: digits, width: 6, check: { rule: luhn, write: append } }
      packed: { type: digits, width: 2, storage: packed, optional: true }
      day: { type: date, format: MMDD, optional: true }
      whole: { width: 4, invalid: "null" }
      parts:
        redefines: whole
        invalid: "null"
        fields: { n: { type: integer, width: 2, storage: packed, invalid: warn }, yes: { type: boolean, width: 1 } }
      last: { type: integer, width: 2, nullFill: "90" }
  item:
    when: head.account != "000000"
    fields:
      id: { identifies: I }
      n: { type: integer, width: 1 }
      names: { until: ;, repeat: { count: n } }
      codes: { width: 2, repeat: { count: n } }
      amount: { type: decimal, scale: 2, point: ",", match: '[\\d,]+', lengthUnit: characters, maxLength: 9 }
      mark: { match: C, optional: true }`,
  delimited: `delimiter: ","
textQuote: "'"
tail: ignore
fields: { a: { width: 3 }, b: digits, c: { type: date, format: D/M }, amount: decimal }`,
};

test("the code that checks lengths, tails and views passes the type checker", async () => {
  const files = {};
  for (const [name, text] of Object.entries(SPECS))
    for (const trace of [false, true])
      files[`${name}-${trace}.ts`] = (await compile({ path: `${name}.yaml`, text }, { trace })).files[0].text;
  expect(typeErrors(files)).toEqual([]);
}, 120_000);
