import { expect, it } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { faultsOf } from "../harness/modules.js";
import { family } from "./suite/specs.js";

const withField = (field: string, load = "true") =>
  `delimiter: ","\nload: ${load}\nfields:\n  id: { key: true }\n  ${field}\n`;

it("gives no loader to a spec that asks for none", () => {
  const text = 'delimiter: ","\nfields: { id: { key: false }, name: { load: false } }';
  expect(checkSpec({ path: "plain.yaml", text }).loading).toBeUndefined();
});

it.each([
  ["a: { key: sometimes }", /^5:13 BAD_VALUE `key` must be true, exact or prefix/],
  ["a: { load: { presrve: true } }", /^5:16 UNKNOWN_KEY .*"preserve"/],
  ["a: { type: integer, key: prefix }", /^5:28 CONFLICT only text/],
  ["a: { key: true, hidden: true }", /^5:13 CONFLICT this field is not part of the record/],
  ["a: { key: true, separator: / }", /^5:13 CONFLICT a key is a single value/],
  ["a: { key: true, load: { append: true } }", /^5:35 CONFLICT a key is stored as it is read/],
  ["a: { load: { clear: true, append: true } }", /^5:37 CONFLICT `clear` and `append` exclude each other/],
  ["a: { load: { column: id } }", /^5:24 CONFLICT "id" is part of the key/],
  ["ID: {}", /^5:3 CONFLICT SQLite takes the columns "id" and "ID" for the same one/],
  [`${"é".repeat(32)}: {}`, /^5:3 BAD_VALUE the name of a column has 1 to 63 bytes/],
  ["a: { load: { when: value > stored.b } }", /^5:30 UNKNOWN_NAME "sample" has no column "b"/],
  ["a: { load: { when: value } }", /^5:22 TYPE_MISMATCH a condition needs a boolean/],
  ["a: { type: integer, load: { value: value * 0.5 } }", /^5:38 TYPE_MISMATCH the column "a" has 0 places/],
  ["a: { load: { merge: id } }", /^5:23 TYPE_MISMATCH `merge` needs a date/],
  ["a: { load: { when: index(record) > 1 } }", /^5:22 CONFLICT a rule under `load` cannot use/],
  ["a: { equals: id, load: { export: id } }", /^5:36 CONFLICT the spec gives this field on writing/],
  ["a: { key: true, fields: { b: {} } }", /^5:13 CONFLICT put this on the fields of the group/],
])("places the fault in %s", (field, expected) => {
  expect(faultsOf(withField(field))).toEqual([expect.stringMatching(expected)]);
});

it.each([
  ["{ table: flatwright_loads }", /^2:16 BAD_VALUE the table name "flatwright_loads" is reserved/],
  ["{ by: id }", /^2:13 MISSING_KEY `by` needs an `owner`/],
  ["{ orderBy: di }", /^2:18 UNKNOWN_NAME no column "di"/],
  ["{ delivery: stored.id }", /^2:19 TYPE_MISMATCH a delivery number comes from the file/],
  ["{ owner: t, tables: { t: { key: k, columns: { k: text } } } }", /^2:16 MISSING_KEY "t" is not in the file/],
])("places the fault in load: %s", (load, expected) => {
  expect(faultsOf(withField("a: {}", load))).toEqual([expect.stringMatching(expected)]);
});

it.each([
  [{ debtor: "owner: payment" }, /CYCLE "debtor" would own itself/],
  [{ debtor: "owner: paymnt" }, /UNKNOWN_NAME no loaded record or table "paymnt".*"payment"/],
  [{ payment: "by: amount" }, /TYPE_MISMATCH "amount" is decimal with 2 places, and the owner's key is text/],
  [{ payment: "by: [number, amount]" }, /CONFLICT `by` needs one field for each part of the key/],
  [{ payment: "table: debtor" }, /CONFLICT all records of the table "debtor" must have the same key/],
  [{ payment: "keepIf: amount < debtor.owing" }, /UNKNOWN_NAME the owner's row is named as stored.debtor.owing/],
])("refuses owners with %o", (changes, expected) => {
  expect(faultsOf(family(changes))).toEqual([expect.stringMatching(expected)]);
});
