import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { checkedModule } from "../harness/fields.js";
import { linesOf, moduleOf, refusal, textOf } from "../harness/modules.js";

const RECORDS = {
  title: "fields: { code: { identifies: F } }",
  vendor:
    "fields: { code: { identifies: V }, account: { width: 1 }, name: { width: 1 }, memo: { width: 1, default: m } }",
  address: "automatic: true, fields: { code: { identifies: A }, town: { width: 1 } }",
  bank: "fields: { code: { identifies: B }, account: { width: 1 } }",
  currency: "fields: { code: { identifies: C }, currency: { width: 3, default: EUR } }",
  payer: "fields: { code: { identifies: Y }, party: { fields: { id: { width: 1 }, town: { width: 1 } } } }",
  home: 'when: region == "home", fields: { code: { identifies: H }, account: { width: 1 } }',
  abroad: 'when: region != "home", fields: { code: { identifies: X }, account: { width: 1 } }',
  payment: "keepIf: amount > 0, fields: { code: { identifies: P }, amount: { type: integer, width: 1 } }",
  large: "keepIf: amount > least, fields: { code: { identifies: L }, amount: { type: integer, width: 1 } }",
  noted:
    "fields: { code: { identifies: N }, amount: { type: integer, width: 1 }, memo: { width: 1 }, name: { width: 1 } }",
  credit: "fields: { code: { identifies: K }, account: { width: 1 }, amount: { type: integer, width: 1 } }",
  refund: "fields: { code: { identifies: R }, amount: { type: integer, width: 1 } }",
  end: "fields: { code: { identifies: E } }",
};

function specOf(structure) {
  const names = Object.keys(RECORDS).filter((name) => new RegExp(`(?<!groupBy: )\\b${name}\\b`).test(structure));
  const declarations = "parameters: { region: { type: text, default: home } }\nvariables: { least: integer }";
  return `${declarations}\nrecords:\n${names.map((name) => `  ${name}: { ${RECORDS[name]} }\n`).join("")}structure: ${structure}`;
}

const batches = (key, records, more = "") => `{ batches+: { groupBy: ${key}, records: [${records}]${more} } }`;
const pay = (amount, keys = {}, $type = "payment") => ({ $type, amount, ...keys });
const filesOf = (files) => files.map(({ bytes }) => linesOf(bytes));
const [x, y] = [{ account: "x" }, { account: "y" }];

function written(serialize, records) {
  const warnings = [];
  const onWarning = ({ code, line, field }) => warnings.push(`${line} ${code} ${field}`);
  return [linesOf(serialize(records, { onWarning })), ...warnings];
}

describe("a header that is made from keys", () => {
  test("takes its other fields from the first record, and a later one that differs is warned of", async () => {
    const { serialize, parse } = await checkedModule(specOf(`[${batches("account", "vendor, address, payment+")}]`));
    const [a, b] = [
      { ...x, name: "a", town: "t" },
      { ...y, name: "b", town: "u", memo: "n" },
    ];
    const file = "Vxam At P1 P2 P3 Vybn Au P4";
    expect(written(serialize, [pay(1, a), pay(2, { ...a, memo: "m" }), pay(3), pay(4, b)])).toEqual([file]);
    expect(written(serialize, parse(file.replaceAll(" ", "\n")))).toEqual([file]);
    expect(written(serialize, [pay(1, a), pay(2, { ...a, name: "c" }), pay(3, { memo: "n" })])).toEqual([
      "Vxam At P1 P2 P3",
      "2 SKIPPED_TEXT name",
      "3 SKIPPED_TEXT memo",
    ]);
    expect(written(serialize, [pay(1, a), pay(2, { acount: "y" })])).toContain("2 UNKNOWN_FIELD acount");
    expect(refusal(() => serialize([pay(1, x)]))).toMatchObject({
      code: "MISSING_VALUE",
      record: "vendor",
      field: "name",
    });
  });

  test("takes a record's own field only where it has no value without", async () => {
    const { serialize } = await checkedModule(specOf(`[${batches("account", "vendor, noted+")}]`));
    const records = ["ab", "cd"].map(([memo, name]) => pay(1, { ...x, memo, name }, "noted"));
    expect(written(serialize, records)).toEqual(["Vxbm N1ab N1cd"]);
  });

  test("has the group's keys when the order of records starts the group again", async () => {
    const { serialize } = await moduleOf(specOf(`[${batches("currency", "currency, payment+, refund*")}]`));
    const usd = { currency: "USD" };
    expect(linesOf(serialize([pay(1, usd), pay(2, usd, "refund"), pay(3, usd)]))).toBe("CUSD P1 R2 CUSD P3");
  });

  test.each(["{ head: home | abroad }, payment+", "home?, abroad?, payment+"])("is chosen from %s", async (records) => {
    const { serialize } = await checkedModule(specOf(`[${batches("account", records)}]`));
    const files = ["home", "EU"].map((region) =>
      linesOf(serialize([pay(1, x), pay(2, y)], { parameters: { region } })),
    );
    expect(files).toEqual(["Hx P1 Hy P2", "Xx P1 Xy P2"]);
  });

  test("may be optional", async () => {
    const { serialize } = await checkedModule(specOf(`[${batches("account", "bank?, payment+, end")}]`));
    expect(linesOf(serialize([pay(1), pay(2, x), pay(3, y)]))).toBe("P1 E Bx P2 E By P3 E");
  });
});

test("a key may be a group of fields", async () => {
  const { serialize } = await moduleOf(specOf(`[${batches("party", "payer, payment+")}]`));
  const parties = [
    { id: "1", town: "a" },
    { town: "a", id: "1" },
    { id: "2", town: "a" },
  ];
  expect(linesOf(serialize(parties.map((party) => pay(1, { party }))))).toBe("Y1a P1 P1 Y2a P1");
});

test("a record in a document cannot carry another key than its header", async () => {
  const { serializeDocument } = await moduleOf(specOf(`[${batches("currency", "currency, payment+")}]`));
  const write = (currency) => serializeDocument({ batches: [{ currency, payment: [pay(1, { currency: "USD" })] }] });
  expect(linesOf(write({ currency: "USD" }))).toBe("CUSD P1");
  expect(refusal(() => write(undefined))).toMatchObject({ code: "INVALID_VALUE", field: "currency" });
});

test("gathering takes records as they were given, and faults name their place in the input", async () => {
  const module = await moduleOf(specOf(`[${batches("account", "bank, payment+", ", gather: true")}]`));
  function* refilled() {
    const record = pay(0, x);
    for (const [account, amount] of [
      ["x", 1],
      ["y", 2],
      ["x", 3],
    ])
      yield Object.assign(record, { account, amount });
  }
  expect(linesOf(module.serialize(refilled()))).toBe("Bx P1 P3 By P2");
  expect(filesOf(module.serializeFiles(refilled()))).toEqual(["Bx P1 P3", "By P2"]);
  const records = [pay(1, x), pay(22, y), pay(3, x)];
  for (const write of [module.serialize, module.serializeFiles]) {
    const { line, input } = refusal(() => write(records));
    expect([line, input === records[1]]).toEqual([2, true]);
  }
});

test.each([
  ["payment", "P"],
  ["large", "L"],
])("a group of which every %s is dropped gets no file", async (type, code) => {
  const { serializeFiles } = await checkedModule(specOf(`[title, ${batches("account", `bank, ${type}+`)}, end]`));
  const files = serializeFiles([pay(0, y, type), pay(0, x, type), pay(2, x, type), pay(0, y, type)]);
  expect([files.map(({ keys }) => keys), filesOf(files)]).toEqual([[x], [`F Bx ${code}2 E`]]);
});

test("a record before the groups is in every file, also if its type has a place in them", async () => {
  const { serializeFiles } = await moduleOf(specOf(`[refund?, ${batches("account", "bank, payment+, refund*")}]`));
  expect(filesOf(serializeFiles([pay(9, {}, "refund"), pay(1, x), pay(2, y)]))).toEqual(["R9 Bx P1", "R9 By P2"]);
});

describe("groups without a header or a trailer", () => {
  const records = ["x", "y", "x"].map((account, at) => pay(at + 1, { account }, "credit"));

  test("are gathered, or are a file each", async () => {
    const module = await checkedModule(specOf(`[title, ${batches("account", "credit+", ", gather: true")}]`));
    expect(linesOf(module.serialize(records))).toBe("F Kx1 Kx3 Ky2");
    expect(filesOf(module.serializeFiles(records))).toEqual(["F Kx1 Kx3", "F Ky2"]);
  });

  test("cannot be counted in a file, and compiling says so", () => {
    const text = `${specOf(`[${batches("account", "credit+")}]`)}\ncontrolList: { groups: count(batches) }`;
    expect(checkSpec({ path: "sample.yaml", text }).warnings).toMatchObject([
      { message: expect.stringContaining("as one") },
    ]);
  });

  test("are each an element in XML", async () => {
    const { serialize } = await checkedModule(`
layout: xml
xml: { root: D, declaration: false, indent: 0 }
records:
  credit: { fields: { account: { inFile: false }, amount: { type: integer, element: A }, n: { type: integer, element: N, equals: index(credit) } } }
structure: [${batches("account", "credit+", ", gather: true, element: B")}]`);
    expect(textOf(serialize(records)).replace(/\s/g, "")).toBe(
      "<D><B><A>1</A><N>1</N><A>3</A><N>2</N></B><B><A>2</A><N>1</N></B></D>",
    );
  });
});

test.each([
  ["bank, credit+", "Bx Kx1 Kx2 By Ky3"],
  ["credit+, end", "Kx1 Kx2 E Ky3 E"],
])("reading warns of a key that changes within a group of %s, which writing would split", async (records, file) => {
  const { parse } = await checkedModule(specOf(`[${batches("account", records)}]`));
  const warned = (lines) => {
    const fields = [];
    parse(lines.replaceAll(" ", "\n"), { onWarning: ({ field }) => fields.push(field) });
    return fields;
  };
  expect([warned(file), warned(file.replace("Kx2", "Kz2"))]).toEqual([[], ["account"]]);
});
