import { describe, expect, it } from "vitest";
import { compile } from "../../generator/index.js";
import { SQLITE } from "./databases.js";
import { lines, loaderOn } from "./loaders.js";

const csv = (...rest: string[]) => lines('delimiter: ","', ...rest);

describe("a mended rejects file", () => {
  const HEAD = "  head: { fields: { code: { identifies: H }, kind: integer } }";
  const PAYMENT = "fields: { code: { identifies: P }, id: { key: true }, amount: integer }";

  it.each([
    [
      "its place",
      ["  head: { fields: { id: { key: true }, n: integer } }", "  item: { fields: { id: text, n: integer } }"],
      "[head, item+]",
      ["H,1", "A,x"],
    ],
    [
      "the condition of another type",
      [HEAD, `  debit: { when: head.kind == 1, ${PAYMENT} }`, `  credit: { ${PAYMENT} }`],
      "[head, { items+: debit | credit }]",
      ["H,1", "P,A,x"],
    ],
  ])("refuses a record that is told by %s", async (_, records, structure, file) => {
    const { load, loadSettingAside } = await loaderOn(SQLITE, csv("records:", ...records, `structure: ${structure}`));
    const { aside, reasons } = await loadSettingAside(lines(...file));
    await expect(load(aside.replace("x", "2"), { reasons })).rejects.toThrow("only its place in the file tells");
  });

  it("refuses an amount whose places an earlier record gave", async () => {
    const spec = csv(
      "variables: { places: integer }",
      "records:",
      "  head: { set: { places: kind }, fields: { code: { identifies: H }, kind: integer } }",
      `  item: { ${PAYMENT.replace("integer", "{ type: decimal, scaleFrom: places }")} }`,
    );
    const { load, loadSettingAside } = await loaderOn(SQLITE, spec);
    const { aside, reasons } = await loadSettingAside(lines("H,2", "P,A,x"));
    await expect(load(aside.replace("x", "150"), { reasons })).rejects.toThrow("takes values from other records");
  });

  it("makes the delivery number known that was rejected with its header", async () => {
    const head = HEAD.replace("{ fields", "{ load: { delivery: kind }, fields");
    const { load, loadSettingAside } = await loaderOn(SQLITE, csv("records:", head, `  item: { ${PAYMENT} }`));
    const { aside, reasons } = await loadSettingAside(lines("H,x", "P,A,1"));
    await load(aside.replace("x", "7"), { reasons });
    await expect(load(lines("H,7", "P,A,1"))).rejects.toMatchObject({ code: "ALREADY_LOADED" });
  });
});

describe("an export", () => {
  async function exportOf(fields: string[], line: string) {
    const spec = csv("fields:", "  id: { key: true }", ...fields.map((field) => `  ${field}`));
    const { load, exported } = await loaderOn(SQLITE, spec);
    await load(lines(line));
    const notices: string[] = [];
    return { text: await exported({ onNotice: (notice) => notices.push(notice) }), notices };
  }

  it("warns of a header that it leaves out, as its records have moved to another", async () => {
    const spec = csv(
      "records:",
      "  head: { fields: { code: { identifies: H }, fee: integer } }",
      "  payment: { fields: { code: { identifies: P }, id: { key: true } } }",
      "structure: [{ batches+: [head, payment+] }]",
    );
    const { load, exported } = await loaderOn(SQLITE, spec);
    await load(lines("H,5", "P,A", "H,7", "P,A"));
    const notices: string[] = [];
    expect(await exported({ onNotice: (notice) => notices.push(notice) })).toBe("H,7\nP,A\n");
    expect(notices).toEqual([expect.stringContaining('a stored "head" is not exported')]);
  });

  it("warns of a converted number that shares its column with an earlier field", async () => {
    const fields = [
      "credit: { type: integer, load: { column: amount, when: value > 0 } }",
      "debit: { type: integer, optional: true, load: { column: amount, when: value > 0, value: -value } }",
    ];
    expect((await exportOf(fields, "A,0,2")).notices).toContainEqual(expect.stringContaining('"debit" is exported'));
  });

  it("warns only of a conversion that nothing undoes", async () => {
    const fields = [
      "turned: { type: integer, load: { value: -value } }",
      "undone: { type: integer, load: { value: -value, export: -value } }",
      'paid: { type: integer, load: { value: "coalesce(stored.paid, 0) + value" } }',
    ];
    expect(await exportOf(fields, "A,1,2,3")).toEqual({
      text: "A,-1,2,3\n",
      notices: [expect.stringContaining('"turned" is exported as it is stored')],
    });
  });

  it("warns of a column whose fields come out as their defaults", async () => {
    const fields = ["gross: { type: integer, default: 0, load: false }", "net: { type: integer, value: gross - 1 }"];
    expect((await exportOf(fields, "A,5")).notices).toEqual([expect.stringContaining('"net" is not exported')]);
  });

  it("warns of rows that come under the header of a later file", async () => {
    const spec = csv(
      "records:",
      "  head: { fields: { code: { identifies: H }, account: text } }",
      "  item: { fields: { code: { identifies: P }, id: { key: true }, account: { value: head.account } } }",
      "structure: [head, item+]",
    );
    const { load, exported } = await loaderOn(SQLITE, spec);
    const notices: string[] = [];
    const onNotice = (notice) => notices.push(notice);
    await load(lines("H,north", "P,A"));
    await exported({ onNotice });
    expect(notices).toEqual([]);
    await load(lines("H,south", "P,B"));
    await exported({ onNotice });
    expect(notices).toEqual([expect.stringContaining('under a head with another "account"')]);
  });

  it("leaves out an absent group with a list and a group in it", async () => {
    const group = 'extra: { optional: true, fields: { tags: { separator: ";" }, inner: { fields: { n: integer } } } }';
    expect((await exportOf([group], "A,,")).text).toBe("A,,\n");
  });
});

it.each([
  [
    "an amount that Collect! appends to",
    "dialect: collect\nlayout: delimited\nfields: { paid: { type: decimal, appendToExistingData: true } }",
    "does not add amounts",
  ],
  [
    "a pop-up that is not read back",
    lines(
      "dialect: maconomy",
      'fieldDelimiter: ";"',
      'popupFields: { Kind: { A: { String1: "1" }, B: { String1: "1" } } }',
      'fields: { kind: { contents: "#LINE.KIND", codeType: Kind.#String1 } }',
    ),
    "are written alike",
  ],
  [
    "a condition on the sign that both parts of an amount have lost",
    lines(
      "dialect: maconomy",
      'fieldDelimiter: ";"',
      "fields:",
      '  whole: { contentsType: Amount Field, contents: "#LINE.SUM", format: "#DOLLARAMOUNT #DELETESIGN" }',
      '  cents: { contentsType: Amount Field, contents: "#LINE.SUM", format: "#CENTAMOUNT #DELETESIGN" }',
      '  mark: { contents: "-", conditionalExpression: "#LINE.SUM < 0" }',
    ),
    'depends on the sign of "sum"',
  ],
])("compiling warns of %s", async (_, text, words) => {
  const { warnings } = await compile({ path: "item.yaml", text });
  expect(warnings.map(({ message }) => message)).toContainEqual(expect.stringContaining(words));
});
