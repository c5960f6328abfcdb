import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FlatFileError } from "../../runtime/index.js";
import { moduleOf } from "../harness/modules.js";

const folder = "../shared/corpus/csv";
const json = (name) => JSON.parse(readFileSync(`${folder}/${name}`, "utf8"));
const modules = new Map();

function reader(keys, names) {
  const spec = JSON.stringify({
    layout: "delimited",
    ...keys,
    fields: Object.fromEntries(names.map((name) => [name, "text"])),
  });
  if (!modules.has(spec)) modules.set(spec, moduleOf(spec));
  return modules.get(spec);
}

test.each(readdirSync(`${folder}/spectrum`).filter((name) => name.endsWith(".csv")))("spectrum %s", async (name) => {
  const expected = json(`spectrum/${name.replace(".csv", ".json")}`);
  const { parse, serialize } = await reader({ header: true }, Object.keys(expected[0]));
  expect(parse(readFileSync(`${folder}/spectrum/${name}`))).toEqual(expected);
  expect(parse(serialize(expected))).toEqual(expected);
});

test.each(readdirSync(`${folder}/bom`).filter((name) => name.endsWith(".csv")))("byte-order mark %s", async (name) => {
  const { parse } = await reader({}, ["a", "b"]);
  expect(parse(readFileSync(`${folder}/bom/${name}`)).map(Object.values)).toEqual(json("bom/expected.json"));
});

test.each(json("rfc4180-cases.json"))("RFC 4180 $id", async ({ input, records, ...options }) => {
  const keys = { emptyLines: options.skipEmptyLines ? "skip" : "keep", comment: options.skipLinesStartingWith };
  // A spec has one number of cells, so rows of several lengths get the longest, whose last cells may be missing.
  const lengths = records.map((record) => record.length);
  const names = ["a", "b"].slice(0, Math.max(1, ...lengths));
  const ragged = new Set(lengths).size > 1;
  const { parse } = ragged
    ? await moduleOf(JSON.stringify({ layout: "delimited", ...keys, fields: { a: "text", b: { optional: true } } }))
    : await reader(keys, names);
  let rows;
  try {
    rows = parse(input).map((record) => Object.values(record).filter((cell) => cell !== null));
  } catch (error) {
    if (!options.errorAlsoAcceptable) throw error;
    return expect(error).toBeInstanceOf(FlatFileError);
  }
  expect(rows).toEqual(records);
});
