import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readyFormatNames } from "../../generator/ready-formats.js";
import { moduleAt } from "../harness/modules.js";
import { changeEachDigit, COVERED, sampleOf } from "../harness/ready-formats.js";
import { typeErrors } from "../harness/type-check.js";

const flat = [...Object.keys(COVERED), "ghcn-daily"];
const names = [...flat, "sepa-pain001-03", "sepa-pain001-09"];
const formats = Object.fromEntries(await Promise.all(names.map(async (name) => [name, await moduleAt(name)])));

test("every ready format has a sample", () => {
  const sampled = readdirSync("specs/samples").map((file) => file.split(".")[0]);
  expect(sampled).toEqual(expect.arrayContaining(readyFormatNames()));
});

test("every module compiles under the strict flags, and types what a caller hands over", () => {
  const caller = `
    import { serialize } from "./nacha.js";
    const payment = { $type: "entry", routingNumber: "", accountNumber: "", amount: "1.00", name: "" } as const;
    serialize([{ ...payment, transactionCode: 22, companyId: "1" }]);
    // @ts-expect-error There is no such code.
    serialize([{ ...payment, transactionCode: 25 }]);`;
  const modules = Object.fromEntries(names.map((name) => [`${name}.ts`, formats[name].source]));
  expect(typeErrors({ ...modules, "caller.ts": caller })).toEqual([]);
}, 120_000);

describe.each(flat)("the sample of %s", (name) => {
  const [format, sample] = [formats[name], sampleOf(name)];

  test("is read strictly and written back byte for byte", () => {
    expect(Buffer.from(format.serialize(format.parse(sample, { strict: true })))).toEqual(sample);
  });

  test("gives the same records when it comes byte by byte", () => {
    const parser = format.createParser();
    const records = [...sample].flatMap((byte) => parser.push(Uint8Array.of(byte)));
    expect([...records, ...parser.end()]).toEqual(format.parse(sample));
  });
});

describe.each(Object.keys(COVERED))("the sample of %s", (name) => {
  const [format, sample] = [formats[name], sampleOf(name)];

  test("is written back from its tree", () => {
    expect(Buffer.from(format.serializeDocument(format.parseDocument(sample)))).toEqual(sample);
  });

  test("is refused with any one digit of an amount, count or bank number changed", () => {
    const { tried, missed } = changeEachDigit(format, sample, COVERED[name]);
    expect(tried).toBeGreaterThan(200);
    expect(missed).toEqual([]);
  });
});
