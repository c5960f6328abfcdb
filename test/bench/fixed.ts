import { ok } from "node:assert";
import { Parser, stringify } from "@evologi/fixed-width";
import { FixedWidthParser } from "fixed-width-parser";
import { accounts, FIXED_SPEC, fixedFile, spellAmount, spellDate } from "./accounts.js";
import { built } from "./built.js";
import * as handWritten from "./hand-written.js";
import { chunksOf, race, raceReaders, raceTakers, streamed } from "./race.js";

const records = accounts();
const file = fixedFile(records);
const module = await built(FIXED_SPEC);

const integer = (width) => ({ width, cast: Number, align: "right", pad: "0" });
const date = {
  width: 8,
  cast: (text) => `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`,
  stringify: spellDate,
};
const amount = (width) => ({
  width,
  cast: (text) => `${Number(text.slice(0, -2))}.${text.slice(-2)}`,
  stringify: (value) => spellAmount(value, width),
});
const columns = {
  id: integer(8),
  name: { width: 24 },
  city: { width: 16 },
  opened: date,
  due: date,
  balance: amount(11),
  payment: amount(9),
  days: integer(4),
  status: { width: 2 },
  reference: { width: 10 },
};
const fields = Object.entries(columns).map(([property, column]) => ({ property, ...column }));
const readOptions = {
  eol: "\n",
  trim: "right",
  fields: fields.map(({ property, width, cast }) => ({ property, width, cast })),
};

let end = 0;
const wholeText = new FixedWidthParser(
  fields.map(({ property, width }) => ({ name: property, start: (end += width) - width, width, padPosition: "end" })),
);
const casts = fields.filter(({ cast }) => cast);

async function evologi(take) {
  const parser = new Parser(readOptions);
  for await (const chunk of chunksOf(file)) for (const record of parser.write(chunk)) take(record);
  for (const record of parser.end()) take(record);
}

await raceReaders("Reading 200,000 fixed-width records of 100 bytes, in chunks of 64 KB", records, {
  flatwright: streamed(module, file),
  "hand-specialised loop": streamed(handWritten, file),
  "@evologi/fixed-width": evologi,
  "fixed-width-parser (not streamed)"(take) {
    for (const record of wholeText.parse(file.toString("latin1", 0, file.length - 1))) {
      for (const { property, cast } of casts) record[property] = cast(record[property]);
      take(record);
    }
  },
});

// Objects that outlive a collection can make V8 put all later ones from the same code into the old generation.
const veteran = await built(FIXED_SPEC);
const held = [...veteran.parse(file), ...accounts()];
await raceTakers(`The same after a whole-file parse, with ${held.length.toLocaleString("en")} objects held`, {
  flatwright: streamed(veteran, file),
  "a module that has only streamed": streamed(module, file),
  "@evologi/fixed-width": evologi,
});
held.length = 0;

const selection = await built(FIXED_SPEC, { select: ["id", "balance"] });
await race("Reading 2 of the 10 fields", {
  "with --select": () => streamed(selection, file)(Boolean),
  "all fields": () => streamed(module, file)(Boolean),
});

const writers = {
  flatwright: () => module.serialize(records),
  "@evologi/fixed-width": () => Buffer.from(stringify(records, { eol: "\n", fields })),
};
for (const [name, write] of Object.entries(writers)) ok(file.equals(write()), `${name} writes other bytes`);
await race("Writing the same records", writers);
