import { accounts, FIXED_SPEC, fixedFile } from "./accounts.js";
import { built } from "./built.js";
import { checkReader, race, streamed } from "./race.js";

const records = accounts();
const accented = records.map((record, at) =>
  at % 20 === 0 ? { ...record, name: record.name.replace("Ltd", "Sté") } : record,
);
const ascii = await built(FIXED_SPEC);
const packed = FIXED_SPEC.replace("width: 11,", "storage: packed, digits: 11,").replace(
  "width: 9,",
  "storage: packed, digits: 9,",
);
const ebcdic = await built(`encoding: cp037\nrecordLength: 100${packed}`);
const files = { ascii: fixedFile(records), accented: fixedFile(accented), ebcdic: ebcdic.serialize(records) };
await checkReader("UTF-8", accented, streamed(ascii, files.accented));
await checkReader("EBCDIC", records, streamed(ebcdic, files.ebcdic));

await race("Reading 200,000 records in other encodings", {
  ASCII: () => streamed(ascii, files.ascii)(Boolean),
  "UTF-8 with an accent in one record of 20": () => streamed(ascii, files.accented)(Boolean),
  "EBCDIC with packed amounts": () => streamed(ebcdic, files.ebcdic)(Boolean),
});
