import { describe, expect, test } from "vitest";
import { FlatFileError } from "../../runtime/index.js";
import { hex, moduleOf } from "../harness/modules.js";
import { opener } from "./opener.js";

const FIELDS = "fields: { id: { type: integer, width: 2 }, name: { width: 3 } }";
const CELLS = "layout: delimited\nfields: { id: { type: integer }, name: {} }";
const bytesOf = (text: string) => Buffer.from(text, "latin1");

/** Options that note all that a reader tells, with lines moved by `shift()`. */
function listening(events: unknown[][], shift = () => 0) {
  const place = ({ line, offset }) => [offset, line + shift()];
  return {
    onRecord: (record, source) => events.push([...place(source.place()), record]),
    onSkip: (reason, source) => events.push([...place(source.place()), reason]),
    onError: (error, raw) => events.push([...place(error), error.detail, [...raw]]),
    // Titles are reported with the header, which may lie in a later range.
    onWarning: (warning) => events.push([warning.offset, warning.detail]),
  };
}

async function drain(batches) {
  const records = [];
  for (let next = await batches.next(); ; next = await batches.next()) {
    if (next.done) return { records, end: next.value };
    records.push(...next.value);
  }
}

/** Reads the ranges between some cuts, each by itself. Undefined if one of them refuses. */
async function inRanges(module, file: Uint8Array, cuts: number[], size: number, countsLines: boolean) {
  const [events, records] = [[], []];
  let lines = 0;
  for (const [at, start] of [0, ...cuts].entries()) {
    const [end, from] = [cuts[at], events.length];
    const options = listening(events, () => (countsLines ? lines : 0));
    try {
      const range = await drain(module.parseRange(opener(file, size), { start, end }, options));
      records.push(...range.records);
      lines += range.end.lines;
    } catch (error) {
      if (error instanceof FlatFileError && error.code === "UNSPLITTABLE") return undefined;
      throw error;
    }
    for (const [offset, , record] of events.slice(from))
      if (typeof record === "object") expect(offset >= start && offset < (end ?? Infinity)).toBe(true);
  }
  return { events, records };
}

/** Holds every cut, and every pair of cuts, against one pass. Gives the single cuts that were refused. */
async function refusedCuts(spec: string, file: Uint8Array, count: number) {
  const module = await moduleOf(spec);
  const events = [];
  const whole = JSON.stringify({ events, records: module.parse(file, listening(events)) });
  expect(JSON.parse(whole).records).toHaveLength(count);
  const refused = new Set<number>();
  for (let first = 0; first <= file.length + 1; first++) {
    const pairs = Array.from({ length: file.length + 2 - first }, (_, more) => [first, first + more]);
    const trials = [...[1, 7, 1000].map((size) => [[first], size]), ...pairs.map((cuts) => [cuts, 16])];
    for (const [cuts, size] of trials) {
      const found = await inRanges(module, file, cuts, size, !spec.includes("fixed"));
      if (!found && cuts.length === 1) refused.add(first);
      if (found && JSON.stringify(found) !== whole) expect({ cuts, ...found }).toEqual({ cuts, ...JSON.parse(whole) });
    }
  }
  return [...refused];
}

const span = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, at) => from + at);

describe("every cut gives what one pass gives", () => {
  test.each([
    ["mixed line ends, empty lines and a last 0x1A", FIELDS, "01abc\r\n02def\r03ghi\n\r\n\n04jk\r\n05l\x1a", 5],
    ["a byte-order mark and long characters", FIELDS, "\xef\xbb\xbf01abc\n02\xc3\xa9\xf0\x9f\x98\x80b\n03ghi\n", 3],
    ["a mark that is text further down", FIELDS, "01abc\n02def\n\xef\xbb\xbf3ghi\n04jkl\n", 3],
    ["bad records, the first among them", FIELDS, "x1abc\n02def\n0xghi\n04toolong\n05mno", 2],
    ["windows-1252 that the first record shows", FIELDS, "01\xe9bc\n02d\xe9f\n03gh\xfc\n", 3],
    ["no line ends", FIELDS, "01abc02def03ghi04jkl05mno", 5],
    ["one line end after all records", FIELDS, "01abc02def03ghi04jkl\r\n", 4],
    ["lines around the records", `skipTop: 2\nskipBottom: 2\n${FIELDS}`, "a\nb\n01abc\n02def\n03ghi\nc\n\nd\n", 3],
    ["comments", `comment: "#"\n${FIELDS}`, "# a\n01abc\n02def\n# b\n03ghi\n", 3],
    ["fixed framing with a short end", `framing: fixed\n${FIELDS}`, "01abc02d\nf03ghi0xjkl05mno06", 4],
    [
      "bytes around",
      `framing: { type: fixed, skipStart: 3, skipEnd: 12 }\n${FIELDS}`,
      "HHH01abc02def03ghiTTTTTTTTTTTT",
      3,
    ],
    ["quotes within lines", CELLS, '1,"a,b"\n2,"c""d"\r\n3,e"f\n4,"open\n5,g\n', 4],
    ["a title and another header", `header: true\n${CELLS}`, "Title\n\nName;ID\n;\na;1\nb;2\nc;x\nd;4\n", 3],
    ["padding that the first row allows", `header: true\n${CELLS}`, "id,name\n1,a,\n2,b\n3,c,\n4,d,,\n", 3],
    ["padding that the first row forbids", `header: true\n${CELLS}`, "id,name\n1,a\n2,b\n3,c,\n4,d,\n", 2],
    ["a quoted line end in the first record", CELLS, '1,"a\n9,b"\n2,c\n3,d\n', 3],
    ["nothing", FIELDS, "", 0],
  ])("%s", async (_, spec, text, count) => {
    expect(await refusedCuts(spec, bytesOf(text), count)).toEqual([]);
  });

  test("EBCDIC lines", async () => {
    const file = hex("F0F1C1C2C3 15 F0F2C4C5C6 25 F0F3C7C8C9 0D25 F0F4D1D2D3 15");
    expect(await refusedCuts(`encoding: cp037\n${FIELDS}`, file, 4)).toEqual([]);
  });

  test("packed bytes that look like line ends", async () => {
    const spec = "encoding: cp037\nframing: fixed\nfields: { n: { type: integer, storage: packed, width: 2 } }";
    expect(await refusedCuts(spec, hex("150D 250C 150C 000D"), 4)).toEqual([]);
  });
});

describe("what could differ from one pass is refused", () => {
  test("a cut before a quoted line end, though the rest looks like records", async () => {
    const text = '1,a\n2,b\n3,"c\n8,x\n9,y"\n4,d\n5,"e\r\n7,z"';
    expect(await refusedCuts(CELLS, bytesOf(text), 5)).toEqual([...span(9, 17), ...span(27, 32)]);
  });

  test("an open encoding that a later record shows to be windows-1252", async () => {
    const file = bytesOf("01abc\n02def\n03\xe9hi\n04\xc3\xa9l\n");
    expect(await refusedCuts(FIELDS, file, 4)).toEqual(span(7, 18));
  });

  test("a stray byte that is only a fault because of earlier UTF-8", async () => {
    const file = bytesOf("01abc\n02\xc3\xa9ef\n03\xe9hi\n04jkl\n");
    expect(await refusedCuts(FIELDS, file, 3)).toEqual(span(7, 13));
  });

  test("long characters in records without line ends", async () => {
    const file = Buffer.from("01abc02def03ééé04éél05mno06pqr");
    expect(await refusedCuts(`framing: fixed\n${FIELDS}`, file, 6)).toEqual(span(11, 30));
  });

  test("UTF-16, unless the range is the whole file", async () => {
    const module = await moduleOf(FIELDS);
    const open = opener(Buffer.from("\ufeff01abc\n02def\n", "utf16le"), 5);
    await expect(drain(module.parseRange(open, { start: 0, end: 9 }))).rejects.toThrow("this is utf-16le");
    await expect(drain(module.parseRange(open, { start: 9 }))).rejects.toThrow("this is utf-16le");
    expect((await drain(module.parseRange(open, { start: 0 }))).records).toHaveLength(2);
  });
});

test("a range goes on exactly from the end of the one before", async () => {
  const module = await moduleOf(FIELDS);
  const file = bytesOf("01abc\n02\xc3\xa9ef\n\n03\xe9hi\n04jkl\n");
  const whole = [];
  module.parse(file, listening(whole));
  for (const cut of span(0, file.length)) {
    const events = [];
    const { end } = await drain(module.parseRange(opener(file, 3), { start: 0, end: cut }, listening(events)));
    await drain(module.parseRange(opener(file, 3), { start: cut, after: end }, listening(events)));
    expect(events).toEqual(whole);
  }
});

test("only the head and the range are read, and each source is closed", async () => {
  const module = await moduleOf(FIELDS);
  const file = Buffer.from("01abc\n".repeat(10_000));
  let [pulled, closed] = [0, 0];
  const open = async (offset: number) =>
    new ReadableStream({
      pull: (controller) => controller.enqueue(file.subarray(offset, (offset += 60)), pulled++),
      cancel: () => void closed++,
    });
  const { records } = await drain(module.parseRange(open, { start: 30_000, end: 30_060 }));
  expect([records.length, closed]).toEqual([10, 2]);
  expect(pulled).toBeLessThan(8);
});

test("a fault throws only in the range that holds it, and a missing header at the end", async () => {
  const module = await moduleOf(`header: true\n${CELLS}`);
  const read = (text: string, range) => drain(module.parseRange(() => bytesOf(text), range));
  await expect(read("id,name\nx,a\n2,b\n", { start: 0, end: 9 })).rejects.toMatchObject({ code: "INVALID_NUMBER" });
  expect((await read("id,name\nx,a\n2,b\n", { start: 9 })).records).toEqual([{ id: 2, name: "b" }]);
  await expect(read("id,nome\n1,a\n2,b\n", { start: 9 })).rejects.toMatchObject({ code: "COLUMN_MISSING" });
});

test("a wrong call is refused", async () => {
  const module = await moduleOf(FIELDS);
  for (const range of [{ start: -1 }, { start: 0.5 }, { start: 5, end: 4 }, { start: 0, end: NaN }, {}])
    await expect(drain(module.parseRange(() => [], range))).rejects.toThrow(RangeError);
  await expect(drain(module.parseRange(() => ["01abc\n"], { start: 0 }))).rejects.toThrow("expected bytes");
});

test.each([
  "fields: { n: { type: integer, width: 2, equals: index(record) } }",
  `encoding: utf-16le\n${FIELDS}`,
  `recordEnd: "~"\n${FIELDS}`,
  "fields: { a: { width: 2 }, b: { width: 2, line: 2 } }",
])("there is no parseRange for %j", async (spec) => {
  expect(Object.keys(await moduleOf(spec))).not.toContain("parseRange");
});

test("only a cut before a line end inside a record is refused, where the record end is a line end", async () => {
  const file = bytesOf("01abc\r\n02a\nb\r\n03abc\r\n");
  expect(await refusedCuts(`recordEnd: "\\r\\n"\n${FIELDS}`, file, 3)).toEqual(span(8, 11));
});
