import { Ajv } from "ajv";
import { format as prettify } from "prettier";
import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { emitInputSchema, inputSchema } from "../../generator/emit/input-schema/index.js";
import { readyFormatNames } from "../../generator/ready-formats.js";
import { recordsOf, workspace } from "../harness/cli.js";
import { asJson, validators } from "../harness/input-schema.js";
import { moduleOf, textOf } from "../harness/modules.js";
import { sampleOf } from "../harness/ready-formats.js";

const schemaOf = async (text: string) =>
  validators(await emitInputSchema(checkSpec({ path: "sample.yaml", text }).format, "sample.yaml"));

test.each(readyFormatNames())("the sample of %s passes its schema, and has no fault record by record", async (name) => {
  const module = await import(`../../generated/${name}.ts`);
  const { record, document } = validators(JSON.stringify(inputSchema(checkSpec(name).format)));
  const sample = sampleOf(name);
  const isJson = name.startsWith("sepa-");
  const records = isJson ? recordsOf(sample.toString()) : asJson(module.parse(sample));
  expect(records.length).toBeGreaterThan(1);
  expect(records.flatMap(record)).toEqual([]);
  expect(records.flatMap((each) => module.checkRecord(each)).map(String)).toEqual([]);
  if (document && !isJson) expect(document(asJson(module.parseDocument(sample)))).toEqual([]);
});

describe("the schema of a record", async () => {
  const spec = `
fields:
  payeeName: { width: 5, required: true, description: Who is paid }
  kind: { width: 1, values: { C: credit, D: debit } }
  country: { width: 2, pattern: "[A-Z]{2}", case: upper }
  amount: { type: decimal, width: 5, scale: 2 }
  cents: { type: decimal, width: 18, scale: 2, as: units, sign: none }
  count: { type: integer, width: 2, sign: none }
  twice: { type: integer, width: 3, equals: count * 2 }
  due: { type: date, format: YYYYMMDD, optional: true }
  urgent: { type: boolean, width: 1 }
  place: { fields: { town: { width: 3 } } }
  codes: { type: integer, width: 1, repeat: 2 }
  constructor: { width: 1, optional: true }`;
  const [{ schema, record }, module] = [await schemaOf(spec), await moduleOf(spec)];
  const good = {
    ...{ payeeName: "Ann", kind: "credit", country: "NO", amount: "1.50", cents: "123456789012345678", count: 3 },
    ...{ urgent: false, place: { town: "Ayr" }, codes: [1, 2] },
  };

  test("is valid JSON Schema, with words for a form and without computed fields", () => {
    expect(new Ajv({ strict: true }).validateSchema(schema)).toBe(true);
    expect(schema.required).toEqual(Object.keys(good));
    expect(schema.properties).not.toHaveProperty("twice");
    expect(schema.properties.payeeName).toEqual({
      ...{ title: "Payee name", description: "Who is paid." },
      ...{ type: "string", minLength: 1, maxLength: 5 },
    });
  });

  test("takes a bigint as a string, which the module writes exactly", () => {
    expect(record(good)).toEqual([]);
    expect(textOf(module.serialize([good]))).toContain("123456789012345678");
  });

  test.each([
    ...[{ amount: 999.99 }, { amount: "-99.99" }, { amount: "+0001.500" }, { count: "07" }, { count: "-0" }],
    ...[{ country: "no" }, { due: null }, { due: "2024-02-29" }, { rowId: 7 }, { constructor: "x" }],
  ])("takes %j, as the module does", (changes) => {
    expect(module.checkRecord({ ...good, ...changes })).toEqual([]);
    expect(record({ ...good, ...changes })).toEqual([]);
  });

  test.each([
    ...[{ payeeName: undefined }, { payeeName: null }, { payeeName: "" }, { payeeName: "Annabel" }, { payeeName: 5 }],
    ...[{ kind: "C" }, { country: "N1" }, { amount: "1000.00" }, { amount: 1000 }, { amount: "-100" }],
    ...[{ amount: "1.005" }, { amount: "1,50" }, { cents: "1.5" }, { cents: 2 ** 60 }, { count: -1 }, { count: 100 }],
    ...[{ count: 1.5 }, { due: "13.03.2026" }, { due: "2026-02-30" }, { urgent: "yes" }, { place: {} }],
    ...[{ codes: [1] }, { codes: [1, 22] }, { constructor: "xy" }],
  ])("refuses %j, as the module does", (changes) => {
    const [key] = Object.keys(changes);
    expect(module.checkRecord({ ...good, ...changes })).toHaveLength(1);
    expect(record({ ...good, ...changes }).map((path) => path.split("/")[1])).toEqual([key]);
  });
});

test("$type chooses the record, and a document implies it", async () => {
  const { record, document } = await schemaOf(`
records:
  head: { fields: { code: { identifies: H }, name: { width: 3 } } }
  entry: { fields: { code: { identifies: E }, amount: { type: integer, width: 2 } } }
  foot: { fields: { code: { identifies: F }, total: { type: integer, width: 4, equals: sum(entry.amount) } } }
structure: [{ batches+: [head, entry+, foot] }]`);
  expect(record({ $type: "entry", amount: 1 })).toEqual([]);
  expect(record({ $type: "head", amount: 1 })).toEqual(["/name"]);
  expect([{ amount: 1 }, { $type: "entrie" }].map(record)).toEqual([["/$type"], ["/$type"]]);
  expect(document({ batches: [{ head: { name: "a" }, entry: [{ amount: 1 }] }] })).toEqual([]);
  expect(document({ batches: [{ entry: [{ amount: 100 }] }] })).toEqual([
    "/batches/0/head",
    "/batches/0/entry/0/amount",
  ]);
  expect(document({ batches: [] })).toEqual(["/batches"]);
});

describe("codegen --json-schema", () => {
  const SPEC = "fields: { id: { width: 2 } }";
  const [call, file] = ["codegen a.yaml --out out --json-schema", "out/a.schema.json"];

  test("writes a file that --check watches over, in any layout, and that goes with the flag", async () => {
    const folder = workspace({ "a.yaml": SPEC });
    expect((await folder.run(call)).stderr).toContain(`wrote ${file}`);
    folder.write(file, await prettify(folder.read(file), { parser: "json", useTabs: true, printWidth: 20 }));
    expect((await folder.run(`${call} --check`)).code).toBe(0);
    folder.write(file, folder.read(file).replace('"maxLength": 2', '"maxLength": 3'));
    expect((await folder.run(`${call} --check`)).stderr).toMatch(/a\.schema\.json.*STALE/);
    expect((await folder.run("codegen a.yaml --out out")).stderr).toContain(`removed ${file}`);
  });

  test("neither replaces nor removes a schema that it did not generate", async () => {
    const own = '{ "$comment": "mine" }';
    const folder = workspace({ "a.yaml": SPEC, [file]: own });
    expect((await folder.run(call)).stderr).toContain("NOT_GENERATED");
    expect((await folder.run("codegen a.yaml --out out")).code).toBe(0);
    expect(folder.read(file)).toBe(own);
  });

  test("is a key of the config file, and gives nothing for a module that cannot write", async () => {
    const config = { out: ".", jsonSchema: true, specs: [".", { spec: "a.yaml", out: "some", select: ["id"] }] };
    const folder = workspace({ "a.yaml": SPEC, "flatwright.config.json": JSON.stringify(config) });
    await folder.run("codegen");
    expect([folder.list().includes("a.schema.json"), folder.list("some")]).toEqual([true, ["a.ts"]]);
    expect((await folder.run("codegen --check")).code).toBe(0);
  });
});
