import { StringDecoder } from "node:string_decoder";
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { parse as csvParse } from "csv-parse";
import Papa from "papaparse";
import { inferSchema, initParser } from "udsv";
import { accounts } from "./accounts.js";
import { built } from "./built.js";
import { chunksOf, raceReaders, streamed } from "./race.js";

// Every reader gives the same values: integers as numbers, amounts and dates as exact strings. Only ours checks those.
const module = await built(`
header: true
defaults: { decimal: { scale: 2 } }
fields: { id: integer, name: text, city: text, opened: date, due: date, balance: decimal, payment: decimal, days: integer, status: text, reference: text }`);
const INTEGERS = ["id", "days"];

function readers(file) {
  return {
    flatwright: streamed(module, file),
    async udsv(take) {
      const decoder = new StringDecoder();
      let parser;
      for await (const chunk of chunksOf(file)) {
        const text = decoder.write(chunk);
        if (!parser) {
          const schema = inferSchema(text);
          for (const column of schema.cols) column.type = INTEGERS.includes(column.name) ? "n" : "s";
          parser = initParser(schema);
        }
        parser.chunk(text, parser.typedObjs, (record) => void take(record));
      }
      parser.end();
    },
    papaparse: (take) =>
      new Promise((complete) => {
        const options = { header: true, skipEmptyLines: true, dynamicTyping: { id: true, days: true } };
        Papa.parse(Readable.from(chunksOf(file)), { ...options, chunk: ({ data }) => data.forEach(take), complete });
      }),
    "csv-parse"(take) {
      const parser = Readable.from(chunksOf(file)).pipe(csvParse({ columns: true }));
      return finished(
        parser.on("data", (record) =>
          take(Object.assign(record, { id: Number(record.id), days: Number(record.days) })),
        ),
      );
    },
  };
}

function csvFile(records, cell) {
  const rows = [Object.keys(records[0]), ...records.map((record) => Object.entries(record).map(cell))];
  return Buffer.from(rows.map((row) => `${row.join(",")}\n`).join(""));
}

const plain = accounts();
await raceReaders("Reading 200,000 CSV records without quotes", plain, readers(csvFile(plain, ([, value]) => value)));

const withCommas = plain.map((record) => ({ ...record, name: record.name.replace(" Ltd", ", Ltd") }));
const quoted = ([key, value]) => (/name|city|status|reference/.test(key) ? `"${value}"` : value);
await raceReaders("The same with all text in quotes", withCommas, readers(csvFile(withCommas, quoted)));
