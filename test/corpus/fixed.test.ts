import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moduleAt, moduleOf } from "../harness/modules.js";

const folder = "../shared/corpus/fixed";
const expected = JSON.parse(readFileSync(`${folder}/ghcn/expected.json`, "utf8"));

test.each(Object.keys(expected))("%s gives its sums and is written back byte for byte", async (name) => {
  const ghcn = await moduleAt("ghcn-daily");
  const bytes = readFileSync(`${folder}/ghcn/${name}`);
  const records = ghcn.parse(bytes, { strict: true });
  const days = records.flatMap((record) => record.days);
  const months = records.map(({ year, month }) => String(year * 100 + month)).sort();
  const flags = (key) => [...new Set(days.map((day) => day[key]))].sort().join("");
  const summary = (element) => {
    const own = records.filter((record) => record.element === element);
    const values = own.flatMap((record) => record.days.flatMap(({ value }) => value ?? []));
    const sum = values.reduce((a, b) => a + b, 0);
    return { records: own.length, values: values.length, sum, min: Math.min(...values), max: Math.max(...values) };
  };
  expect({
    records: records.length,
    firstMonth: months[0],
    lastMonth: months.at(-1),
    missingValues: days.filter(({ value }) => value === null).length,
    flagsSeen: { measurement: flags("measurementFlag"), quality: flags("qualityFlag"), source: flags("sourceFlag") },
    elements: Object.fromEntries(
      [...new Set(records.map(({ element }) => element))].map((each) => [each, summary(each)]),
    ),
  }).toEqual(expected[name]);
  expect(bytes.equals(ghcn.serialize(records))).toBe(true);
});

test("csvkit's file gives csvkit's values", async () => {
  const rows = (name) =>
    readFileSync(`${folder}/csvkit/${name}`, "utf8")
      .trimEnd()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","));
  const fields = rows("schema.csv").map(([name, start, width]) => [
    name,
    { start: +start + 1, width: +width, trim: "both" },
  ]);
  const { parse } = await moduleOf(JSON.stringify({ fields: Object.fromEntries(fields) }), {}, "csvkit.json");
  expect(parse(readFileSync(`${folder}/csvkit/data.txt`)).map(Object.values)).toEqual(rows("expected.csv"));
});
