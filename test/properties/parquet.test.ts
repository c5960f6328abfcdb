import { expect, test } from "vitest";
import { loadFormat } from "../../generator/cli/cache/module-cache.js";
import { jsonText } from "../../generator/cli/json/output.js";
import { JoinedFile } from "../../generator/cli/parquet/joined-file.js";
import { ParquetSink } from "../../generator/cli/parquet/sink.js";
import { Totals } from "../../generator/cli/reports/totals.js";
import { workspace } from "../harness/cli.js";
import { rowsLike } from "../harness/parquet.js";
import { Choices, ROUNDS, SEED } from "./choices.js";
import { reading } from "./laws/trial.js";
import { randomSubject } from "./subjects/index.js";

// DuckDB must find in Parquet what the JSON output has, and both must come with the same faults.

const work = workspace();
const quiet = { report: { diagnostics: () => undefined } };
const indexes = Array.from({ length: 12 * ROUNDS }, (_, index) => index);

function damaged(choose: Choices, file: Uint8Array) {
  const bytes = file.slice();
  choose.several(
    1,
    3,
    () => (bytes[choose.between(0, bytes.length - 1)] = choose.pick([32, 45, 48, 57, 88, 0xc3, 0xf9])),
  );
  return bytes;
}

function unitPaths(fields, prefix = "") {
  return fields.flatMap(({ name, kind, value, fields = [] }) =>
    kind === "decimal" && value === "bigint" ? prefix + name : unitPaths(fields, `${prefix}${name}.`),
  );
}

const told = (faults) => faults.map(({ code, message, offset }) => [code, message, offset]);

test.for(indexes)("spec %i", async (index, { skip }) => {
  const choose = Choices.seeded(SEED * 1_000_000 + index);
  // Every other spec is of the kind that has all layouts and types.
  const subject = randomSubject(choose, index % 2 === 0 ? 1 : index, true);
  const spec = work.path(`${index}/${subject.path}`);
  work.write(`${index}/${subject.path}`, subject.text);
  const plain = await loadFormat(spec, {}, quiet).catch((error) => {
    if (error.diagnostics && subject.hazard) skip();
    throw error;
  });
  const format = await loadFormat(spec, { columns: true }, quiet);
  const { module, outline } = plain;
  const files = choose
    .several(12, 12, () => subject.sample(choose, "plain"))
    .flatMap(({ given }) => {
      try {
        const file = module.serialize(given, { onWarning: () => undefined });
        return [file, damaged(choose, file), damaged(choose, file)];
      } catch (error) {
        if (error.name !== "FlatFileError") throw error;
        return [];
      }
    });
  if (files.length === 0) skip();

  const chunks = new Map(outline.records.map(({ name }) => [name, []]));
  const sink = await ParquetSink.open(
    format,
    (name) => new JoinedFile({ write: (bytes) => void chunks.get(name).push(bytes) }),
    { totals: true },
  );
  const records = [];
  const clock = () => new Date("2030-01-02T03:04:05");
  for (const file of files) {
    const context = `${subject.text}\n${JSON.stringify(Buffer.from(file).toString("latin1"))}`;
    const onRecord = (record) => records.push(record);
    const expected = reading(module, file, { clock, onRecord });
    const found = reading(format.module, file, sink.options({ clock }));
    expect(told(found.errors), context).toEqual(told(expected.errors));
    expect(told(found.warnings), context).toEqual(told(expected.warnings));
  }
  await sink.end();

  const totals = new Totals(outline);
  totals.add(records);
  expect(records.length).toBeGreaterThan(0);
  expect(sink.figures, subject.text).toEqual(totals.figures);
  for (const { name, fields } of outline.records) {
    const own = records
      .filter(({ $type }) => !outline.typed || $type === name)
      .map((each) => JSON.parse(jsonText(each)));
    for (const record of own) delete record.$type;
    work.write("table.parquet", Buffer.concat(chunks.get(name)));
    const units = unitPaths(fields);
    expect(await rowsLike(work.path("table.parquet"), own, units), subject.text).toEqual(own);
  }
});
