import { buildSync } from "esbuild";
import { describe, expect, test, vi } from "vitest";
import * as nacha from "../../generated/nacha.js";
import { FlatFileError } from "../../runtime/index.js";
import { moduleOf, refusal } from "../harness/modules.js";

const toldBy = (module, record, options = {}) =>
  module.checkRecord(record, options).map(({ field, code }) => `${field ?? ""} ${code}`.trim());

describe("a format of one record type", async () => {
  const module = await moduleOf(`
encoding: ascii
parameters: { limit: { type: decimal, scale: 2 } }
fields:
  name: { width: 5 }
  account: { width: 11, check: { rule: mod11, write: verify } }
  start: { type: date, format: YYYYMMDD }
  end: { type: date, format: YYYYMMDD, assert: value >= start }
  amount: { type: decimal, width: 6, scale: 2, assert: value * 2 <= limit }
  double: { type: decimal, width: 6, scale: 2, equals: amount * 2 }
  note: { width: 4, optional: true, assert: { that: 'value != "old"', severity: warning } }
  place: { fields: { town: { width: 3 }, zone: { type: integer, width: 1 } } }
  codes: { type: integer, width: 1, repeat: 2 }`);
  const good = {
    ...{ name: "Ann", account: "12345678903", start: "2026-01-05", end: "2026-01-06", amount: "12.50" },
    ...{ place: { town: "Ayr", zone: 1 }, codes: [1, 2] },
  };
  const options = { parameters: { limit: "100" } };
  const told = (changes, given = {}) => toldBy(module, { ...good, ...changes }, given);

  test("has no fault in a record that it writes", () => {
    expect(module.serialize([good], options)).toHaveLength(55);
    expect(told({}, options)).toEqual([]);
  });

  test("tells each bad field once, and not what is computed from it", () => {
    const bad = {
      name: "Zoë",
      account: "12345678904",
      start: "2026-02-30",
      amount: "ten",
      place: { zone: 10 },
      codes: 1,
    };
    expect(told(bad).sort()).toEqual([
      "account CHECK_DIGIT",
      "amount INVALID_NUMBER",
      "codes WRONG_TYPE",
      "name ENCODING",
      "place.town MISSING_VALUE",
      "place.zone OVERFLOW",
      "start INVALID_DATE",
    ]);
  });

  test("applies a rule between fields unless one of those is bad", () => {
    expect(told({ end: "2026-01-04", amount: null }).sort()).toEqual(["amount MISSING_VALUE", "end RULE_FAILED"]);
    expect(told({ end: "1999-01-04", start: 5 })).toEqual(["start INVALID_DATE"]);
  });

  test("applies a rule with a parameter only if that is given", () => {
    expect(told({ amount: "60", name: "Annabel" })).toEqual(["name OVERFLOW"]);
    expect(told({ amount: "60" }, options)).toEqual(["amount RULE_FAILED"]);
    expect(refusal(() => told({}, { parameters: { limit: "many" } })).code).toBe("PARAMETER");
  });

  test("tells a misspelt key, and passes over any other", () => {
    expect(told({ Note: "x", rowId: 7 })).toEqual(["Note UNKNOWN_FIELD"]);
  });

  test("gives warnings to onWarning alone, and follows tolerate and redact", () => {
    const [logged, onWarning] = [vi.spyOn(console, "warn"), vi.fn()];
    expect(told({ note: "old" })).toEqual([]);
    expect(logged).not.toHaveBeenCalled();
    expect(told({ note: "old", account: "12345678904" }, { onWarning, tolerate: ["CHECK_DIGIT"] })).toEqual([]);
    expect(onWarning.mock.calls.map(([{ field }]) => field)).toEqual(["account", "note"]);
    const [fault] = module.checkRecord({ ...good, name: "Annabel" }, { redact: true });
    expect(fault).toBeInstanceOf(FlatFileError);
    expect(fault.message).not.toContain("Annabel");
  });

  test.each([[null], [undefined], ["Ann"], [7]])("tells that %s is no record", (value) => {
    expect(module.checkRecord(value).map(({ expected }) => expected)).toEqual(["a record"]);
  });

  test("leaves the check out of a bundle that does not use it", () => {
    const bundle = (name) => {
      const contents = `${module.source.replace(/^export (?=function)/gm, "")}\nexport { ${name} };`;
      const alias = { "flatwright/runtime": "./runtime/index.ts" };
      const stdin = { contents, loader: "ts" as const, resolveDir: "." };
      return buildSync({ stdin, alias, bundle: true, format: "esm", write: false }).outputFiles[0].text;
    };
    expect(bundle("checkRecord")).toMatch(/RecordTrial[^]*FIELD_NEEDS/);
    expect(bundle("serialize")).not.toMatch(/RecordTrial|Unknowns|FIELD_NEEDS/);
  });
});

test("a variable that the record sets counts as its own, and one that it inherits does not", async () => {
  const module = await moduleOf(`
variables: { twice: integer, sum: integer }
functions: { known: { parameters: { id: integer }, returns: boolean } }
fields:
  a: { type: integer, width: 2, set: { twice: a * 2, sum: sum + a }, assert: known(value) }
  b: { type: integer, width: 2, assert: [value != twice, value > sum] }`);
  expect(toldBy(module, { a: 3, b: 6 })).toEqual(["b RULE_FAILED"]);
  expect(toldBy(module, { a: 3, b: 1 })).toEqual([]);
  expect(toldBy(module, { a: "x", b: 0 })).toEqual(["a INVALID_NUMBER"]);
  expect(toldBy(module, { a: 3, b: 1 }, { functions: { known: () => false } })).toEqual(["a RULE_FAILED"]);
});

describe("a lone NACHA entry", () => {
  const entry = {
    ...{ $type: "entry", transactionCode: 22, routingNumber: "231380104" },
    ...{ accountNumber: "12345678", amount: "10.00", name: "Harbour Mill" },
  };
  const told = (changes) => toldBy(nacha, { ...entry, ...changes }).sort();

  test("needs no headers and no trace number", () => expect(told({})).toEqual([]));

  test("has all its bad fields told", () => {
    expect(told({ routingNumber: "231380105", amount: "1.005", name: "x".repeat(23), traceNumber: 7 })).toEqual([
      "amount PRECISION_LOSS",
      "name OVERFLOW",
      "routingNumber CHECK_DIGIT",
      "traceNumber WRONG_TYPE",
    ]);
  });

  test("keeps the rules between its own fields: a prenote has no amount", () => {
    expect(told({ transactionCode: 23 })).toEqual(["amount RULE_FAILED"]);
    expect(told({ transactionCode: "x", amount: "0" })).toEqual(["transactionCode INVALID_NUMBER"]);
  });

  test("has the fields that it carries for its batch checked, and not asked for", () => {
    expect(told({ companyName: "Harbour Mill" })).toEqual([]);
    expect(told({ companyName: "x".repeat(17), effectiveDate: "soon" })).toEqual([
      "companyName OVERFLOW",
      "effectiveDate INVALID_DATE",
    ]);
  });

  test("must be of a known type", () => expect(told({ $type: "entrie" })).toEqual(["$type UNKNOWN_RECORD"]));
});
