import { beforeAll, describe, expect, test } from "vitest";
import { isNearMiss } from "../../runtime/index.js";
import { checkedModule } from "../harness/fields.js";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { warningsOf } from "../harness/warnings.js";

const linesOf = (bytes) => textOf(bytes).trimEnd().split(/ *\n/).join(" ");
const hintsOf = (write) => warningsOf(write).map(({ code, line, field, hint }) => `${line} ${code} ${field}: ${hint}`);

test.each([
  ["KID", "kid", true],
  ["due_date", "dueDate", true],
  ["entry", "entries", true],
  ["mesage", "message", true],
  ["amuont", "amount", true],
  ["refernse", "reference", true],
  ["id", "kid", false],
  ["x", "y", false],
  ["createdAt", "reference", false],
  ["debit", "credit", false],
])("%s for %s is a near miss: %s", (key, name, expected) => expect(isNearMiss(key, name)).toBe(expected));

describe("a module", () => {
  let module;
  beforeAll(async () => {
    module = await checkedModule(`
records:
  head: { fields: { code: { identifies: H } } }
  claim:
    fields:
      code: { identifies: C }
      amount: { type: integer, width: 1 }
      amounts: { type: integer, value: amount * 2 }
      memo: { width: 1, optional: true }
      payer: { optional: true, fields: { town: { width: 1, optional: true } } }
      parts: { repeat: { min: 0, max: 2 }, fields: { share: { width: 1, default: z } } }
  tail: { fields: { code: { identifies: T }, total: { type: integer, width: 1, equals: sum(claim.amount) } } }
structure: [{ batches+: [head, claim*, tail] }]`);
  });
  const claim = (fields) => ({ $type: "claim", amount: 1, ...fields });
  const flat = (...claims) => hintsOf((options) => module.serialize(claims.map(claim), options));
  const refused = (document) => refusal(() => module.serializeDocument(document));

  test("warns once of a near miss, in whichever record it comes, and in each run", () => {
    const claims = [{}, { rowId: 7 }, { Memo: "a", memo: "b" }, { Memo: "a" }, { Memo: "c" }];
    const expected = ['4 UNKNOWN_FIELD Memo: its value is not written; did you mean "memo"?'];
    expect([flat(...claims), flat(...claims)]).toEqual([expected, expected]);
  });

  test("warns of a near miss that stands in the place of the field", () => {
    expect(flat({ memo: "a" }, { meno: "a" })).toEqual([expect.stringMatching(/^2 UNKNOWN_FIELD meno/)]);
  });

  test("warns of a near miss in a group and in an element", () => {
    expect(flat({ payer: { twon: "x" }, parts: [{ share: "a" }, { shares: "b" }] })).toEqual([
      expect.stringMatching(/payer\.twon.*"town"/),
      expect.stringMatching(/parts\.shares.*"share"/),
    ]);
  });

  test("allows other keys, and near misses without a value", () => {
    expect(flat({ id: 1, amounts: 2, Memo: null, payer: { zip: 1 } })).toEqual([]);
    const document = { source: "crm", batches: [{ id: 4, meta: {}, claims: 1, claim: [{ amount: 3 }] }] };
    expect(hintsOf((options) => module.serializeDocument(document, options))).toEqual([]);
  });

  test("refuses a misspelt part of a document", () => {
    const claims = [{ amount: 3 }];
    expect(refused({ batches: [{ claims }] })).toMatchObject({ code: "UNKNOWN_FIELD", hint: 'did you mean "claim"?' });
    expect(refused({ batches: [{ claim: [], claims }] }).field).toBe("claims");
    expect(refused({ batch: [{ claim: claims }] }).field).toBe("batch");
    expect(refused({ batches: [{ Head: {} }] }).field).toBe("Head");
  });

  test("warns of records under any other name, if a list of the document is left out", () => {
    expect(hintsOf((options) => module.serializeDocument({ batches: [{ rows: [{ amount: 3 }] }] }, options))).toEqual([
      '0 UNKNOWN_FIELD rows: it is not written, and "claim" is left out',
    ]);
  });

  test.each([
    [{ batches: [{ claim: { amount: 3 } }] }, "WRONG_TYPE"],
    [{ batches: [{ head: [{}] }] }, "WRONG_TYPE"],
    [{ batches: [[{ amount: 3 }]] }, "WRONG_TYPE"],
    [[{ claim: [] }], "WRONG_TYPE"],
    [{ batches: [{ claim: [{ $type: "tail", amount: 3 }] }] }, "UNKNOWN_RECORD"],
  ])("refuses the document %j with %s", (document, code) => expect(refused(document).code).toBe(code));

  test("takes the fields that a record's class works out", () => {
    class Claim {
      #memo = "m";
      amount = 3;
      get memo() {
        return this.#memo;
      }
      get owner() {
        throw new Error("not loaded");
      }
    }
    expect(linesOf(module.serializeDocument({ batches: [{ claim: [new Claim()] }] }))).toBe("H C3m T3");
  });
});

test("a format of one record type warns of a near miss too", async () => {
  const { serialize } = await moduleOf("fields: { id: { width: 1 }, dueDate: { width: 1, default: x } }");
  expect(hintsOf((options) => serialize([{ id: "1", due_date: "y" }], options))).toHaveLength(1);
});

test("a record of a document that will be read back in another part is warned of", async () => {
  const { serializeDocument } = await checkedModule(`
records:
  text: { fields: { code: { identifies: X } } }
  item: { fields: { code: { identifies: I } } }
structure: [{ above*: text }, item*, { below*: text }]`);
  const warnings = (document) => hintsOf((options) => serializeDocument(document, options));
  expect(warnings({ above: [{}], item: [{}], below: [{}] })).toEqual([]);
  expect(warnings({ below: [{}] })).toEqual([expect.stringMatching(/RECORD_ORDER.*read back as "above"/)]);
});
