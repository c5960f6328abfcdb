import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { printYaml } from "../../generator/print-yaml.js";
import { recordsOf, workspace } from "../harness/cli.js";
import { moduleOf } from "../harness/modules.js";

const path = (name) => resolve("../shared/corpus/cobol", name);
const bytesOf = (name) => new Uint8Array(readFileSync(path(name)));
const { cobrix, carddemo } = JSON.parse(readFileSync(path("cases.json"), "utf8"));

/** What a case needs beyond the options of cases.json, each with its reason. */
const EXTRA = {
  // The data holds bytes above 0x7F, which are not ASCII. We refuse them where Cobrix gives U+FFFD.
  "rdw-ascii": { encoding: "latin1" },
  // Blanks and letters in a number are errors unless the spec allows them.
  "display-numbers": { defaults: { integer: { invalid: null }, decimal: { invalid: null } } },
  // So is a record that is longer than its copybook.
  "bdw-tiny": { tail: "ignore" },
};

/** Where we depart from the expected value, given as (field, ours, theirs). */
const DEPARTURES = {
  // Cobrix keeps unsigned COMP in a signed 32-bit integer and gives up above it. We give what the bytes hold.
  unsignedTopBit: (field, ours, theirs) => field === "taxpayernum" && theirs === undefined && ours >= 2 ** 31,
  // Cobrix reads this one blank number as zero, and its other blank numbers as no value. cases.json notes it too.
  blankFraction: (field, ours, theirs) => field === "wsamountfraction" && theirs === "0.00" && ours === null,
  // Cobrix drops the named items of a FILLER group with the group. They are data, so we keep them.
  namedInFiller: (field, _, theirs) => /^str[124]$/.test(field) && theirs === undefined,
  // Cobrix gives no value for text that starts beyond the end of a short record, or of the file. To us it is blank.
  beyondEnd: (_, ours, theirs) => ours === "" && theirs === undefined,
};

/** Why the bytes of a case do not come back. Those of every other case do. */
const NOT_CANONICAL = {
  "text is filled with NULs": ["rdw-inclusive-segments", "fixed-segments", "export"],
  "FILLER or skipped bytes hold data": ["record-offsets", "fillers", "file-header-footer", "trancatg", "trantype"],
  "numbers are left-aligned": ["seven-segments", "display-numbers"],
  "unsigned numbers have a plus sign": ["all-numeric-types"],
  "records are shorter than the copybook": [
    ...["rdw-ascii", "rdw-latin1", "rdw-little-endian", "rdw-big-endian", "length-field"],
    ...["rdw-file-header-footer", "bdw-tiny", "zos-v", "zos-vb"],
  ],
};

function framingOf({ type, ...given }) {
  const descriptor = (byteOrder, bytes, inclusive) => ({ byteOrder, lengthAt: Number(bytes[0]), inclusive });
  return {
    type: type.replace("-rdw", ""),
    ...(given.lengthBytes && descriptor(given.byteOrder, given.lengthBytes, given.lengthIncludesRdw)),
    block: given.bdwLengthBytes && descriptor(given.bdwByteOrder, given.bdwLengthBytes, given.lengthIncludesBdw),
    field: given.field,
    add: given.addToLength,
    skipStart: given.skipFileStart,
    skipEnd: given.skipFileEnd,
    skipBefore: given.skipBeforeRecord,
    skipAfter: given.skipAfterRecord,
  };
}

function specOf({ id, copybook, encoding, framing = { type: "fixed" }, segments, floats, occursCounts = {}, trim }) {
  const counted = Object.entries(occursCounts).map(([table, counts]) => {
    const [[value, count], [, otherwise]] = Object.entries(counts);
    return [table, { repeat: { count: `field == "${value}" ? ${count} : ${otherwise}` } }];
  });
  return JSON.stringify({
    copybook: {
      file: path(copybook),
      select: segments && { field: segments.field, cases: segments.map },
      floats: floats && "ieee",
    },
    encoding,
    framing: framingOf(framing),
    defaults: trim === "none" ? { text: { trim } } : undefined,
    fields: Object.fromEntries(counted),
    ...EXTRA[id],
  });
}

/** Rows with their numbers as text, which JSON.parse would round. */
function expectedRows(name) {
  const text = readFileSync(path(name), "utf8").replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.E+-]*)/g, (all, number) =>
    number ? `"${number}"` : all,
  );
  return JSON.parse(text.startsWith("[") ? text : `[${text.replace(/^(\{.*)?\}\s*\n(?=\{)/gm, "$&,")}]`);
}

/** What the reference program does to text, under each `textRule` of cases.json. Ours is changed alike to compare. */
const TEXT_RULES = {
  "printable-ascii": (text) => text.replace(/[^ -~]/g, " ").trim(),
  "drop-controls": (text, { encoding }) =>
    text
      .replace(/[^ -\uffff]/g, "")
      .replace(/[\x80-\xff]/g, (letter) => (encoding === "ascii" ? "\ufffd" : letter))
      .trim(),
  "code-page": (text, { encoding }) =>
    text
      .replace(/[\x80-\x84\x86-\x9f]/g, " ")
      .replace(/[\r\n]/g, (end) => (end === "\r" ? "\n" : "\r"))
      .replace(/\u203e/g, (line) => (/273|1141/.test(encoding) ? "\xaf" : line)),
};

/** A number in units of 10 to the power of -60, so that all its spellings are equal. */
function plainNumber(text) {
  const [, sign, whole, fraction = "", exponent = 0] = /^(-?)(\d+)(?:\.(\d+))?(?:E(.+))?$/.exec(text);
  const power = Number(exponent) - fraction.length + 60;
  return BigInt(sign + whole + fraction) * 10n ** BigInt(power);
}

/** The leaves of a row by their paths, in which names have lost their case and punctuation. */
function leaves(value, at = "") {
  if (typeof value !== "object" || value === null) return [[at, value]];
  const own = Object.entries(value).filter(
    ([key]) => !/^(\$type|File_Id|Record_Id|Record_Byte_Length|Seg_Id\d)$/.test(key),
  );
  const inside = own.flatMap(([key, each]) => leaves(each, `${at}.${key.replace(/_/g, "").toLowerCase()}`));
  return Array.isArray(value) ? [[`${at}.length`, value.length], ...inside] : inside;
}

/** What differs between a record and its expected row, apart from the listed departures. */
function differences(record, row, given, numbers) {
  const [ours, theirs] = [new Map(leaves(record)), new Map(leaves(row))];
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((key) => {
    const field = key.split(".").at(-1);
    const [read, expected] = [ours.get(key), theirs.get(key)];
    const isText = typeof read === "string" && !numbers.has(field);
    const value = isText && given.textRule ? TEXT_RULES[given.textRule](read, given) : read;
    let agrees;
    if (value === null || value === undefined || expected === undefined) agrees = (value ?? undefined) === expected;
    else if (isText) agrees = value === expected;
    else if (/^(float|double)/.test(field)) agrees = Math.abs(value - expected) <= 1e-6 * Math.abs(expected);
    else agrees = plainNumber(String(value)) === plainNumber(String(expected));
    const departs = Object.values(DEPARTURES).some((holds) => holds(field, value, expected));
    return agrees || departs ? [] : [{ key, value, expected }];
  });
}

function decimalNames(fields) {
  return fields.flatMap(({ name, content }) =>
    content.kind === "group" ? decimalNames(content.fields) : content.kind === "decimal" ? [name.toLowerCase()] : [],
  );
}

const withoutHeading = (source) => source.slice(source.indexOf("import"));

describe.each([...cobrix, ...carddemo])("$id", (given) => {
  const spec = { path: "sample.yaml", text: specOf(given) };
  let compiled;
  const module = () => (compiled ??= moduleOf(spec.text));
  const data = bytesOf(given.data ?? given.ebcdic);

  test("gives the expected values", async () => {
    const records = (await module()).parse(data);
    const numbers = new Set(checkSpec(spec).format.records.flatMap(({ fields }) => decimalNames(fields)));
    const rows = expectedRows(given.expected).map((row) => (given.rootKept ? row.RECORD : row));
    expect([records.length, rows.length]).toEqual([
      given.recordsInData ?? given.records,
      given.recordsInExpected ?? given.records,
    ]);
    const found = rows.flatMap((row, at) =>
      differences(records[given.expectedRowToRecordIndex?.[at] ?? at], row, given, numbers),
    );
    expect(found.slice(0, 10)).toEqual([]);
  });

  test("gives the same values after writing, and the same bytes if they were canonical", async () => {
    const { parse, serialize } = await module();
    const records = parse(data);
    const warnings = [];
    const written = serialize(records, { onWarning: (warning) => warnings.push(warning.message) });
    // A record with every view is written at full length, and its length field then says so.
    const lengthened = given.id === "length-field" ? records.map((each) => ({ ...each, recordLength: 64 })) : records;
    expect(parse(written)).toEqual(lengthened);
    expect(warnings).toEqual([]);
    expect(Buffer.from(written).equals(data)).toBe(!Object.values(NOT_CANONICAL).flat().includes(given.id));
    if (NOT_CANONICAL["text is filled with NULs"].includes(given.id))
      expect(Buffer.from(written.map((byte, at) => (byte === 0x40 && data[at] === 0 ? 0 : byte))).equals(data)).toBe(
        true,
      );
  });

  test("gives the same module after convert", async () => {
    const converted = await moduleOf(printYaml(checkSpec(spec).tree));
    expect(withoutHeading(converted.source)).toBe(withoutHeading((await module()).source));
  });
});

describe.each(carddemo.filter(({ ascii }) => ascii))("$id through the command line", (given) => {
  test("reads the ASCII twin as it reads the EBCDIC file", async () => {
    const { run } = workspace();
    const ebcdic = await run(["parse", path(given.copybook), path(given.ebcdic)]);
    const flags = ["--encoding", "ascii", "--framing", "lines"];
    const ascii = await run(["parse", path(given.copybook), path(given.ascii), ...flags]);
    const records = recordsOf(ebcdic.stdout);
    for (const { record, ascii: value } of given.asciiDiffers) records[record - 1].acctAddrZip = value;
    expect([ebcdic.stderr, ascii.stderr, records.length]).toEqual(["", "", given.records]);
    expect(recordsOf(ascii.stdout)).toEqual(records);

    const written = await run(["write", path(given.copybook), ...flags], ascii.stdout);
    const again = await run(["parse", path(given.copybook), ...flags], written.bytes);
    expect(again.stdout).toBe(ascii.stdout);
  });
});
