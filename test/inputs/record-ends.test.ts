import { describe, expect, test } from "vitest";
import { hex, moduleOf, refusal, textOf } from "../harness/modules.js";
import { faultOf, read, recordsOf } from "./outcomes.js";

describe("a record end that is a line end", async () => {
  const fixed = await moduleOf('recordEnd: "\\r\\n"\nfields: { a: { width: 3 } }');
  const cells = await moduleOf('delimiter: ","\nquote: false\nrecordEnd: "\\r\\n"\nfields: { id: integer, a: text }');

  test("is the only one in a file that uses it, both ways", () => {
    const records = [{ a: "A\nB" }, { a: "\rC" }];
    expect(recordsOf(fixed, "A\nB\r\n\rC \r\n", { strict: true })).toEqual(records);
    expect(textOf(fixed.serialize(records))).toBe("A\nB\r\n\rC \r\n");
    const rows = recordsOf(cells, "1,A\nB\r\n2,C\r\n");
    expect(rows.map(({ a }) => a)).toEqual(["A\nB", "C"]);
    expect(textOf(cells.serialize(rows))).toBe("1,A\nB\r\n2,C\r\n");
    expect(refusal(() => fixed.serialize([{ a: "A\r\n" }])).code).toBe("INVALID_TEXT");
  });

  test("leaves the lines counted as an editor shows them", () => {
    expect(faultOf(cells, "1,A\nB\r\nx,C\r\n").line).toBe(3);
  });

  test("gives way to others in a file that lacks it", () => {
    expect(recordsOf(fixed, "A\nB\n")).toEqual([{ a: "A" }, { a: "B" }]);
  });
});

test("a line end within a record end is exact in a file that uses it", async () => {
  const marked = await moduleOf('recordEnd: "|\\r\\n"\nfields: { a: { width: rest } }');
  expect(recordsOf(marked, "A|\nB|\r\nC|\r\n")).toEqual([{ a: "A|\nB" }, { a: "C" }]);
  expect(recordsOf(marked, "A|\nB|\n")).toEqual([{ a: "A" }, { a: "B" }]);
});

const LETTER = "fields: { a: { width: 1 } }";
const ABC = [{ a: "A" }, { a: "B" }, { a: "C" }];

test.each([
  ["skipTop: 2\nskipBottom: 1", "\n\nA\nB\nC\n-\n"],
  ["skipTop: 1\nheader: true\nbom: true\nlineEnd: crlf", "\ufeff\r\na\r\nA\r\nB\r\nC\r\n"],
  ['skipTop: 1\nskipBottom: 2\nrecordEnd: "~"', "\nA~B~C~\n-\n-\n"],
  ["skipBottom: 1\ncontinuation: { start: '[A-Z]' }", "A\nB\nC\n-\n"],
  ["lastLineEnd: false\nlineEnd: crlf", "A\r\nB\r\nC"],
  ["lastLineEnd: false\nskipBottom: 1", "A\nB\nC\n-"],
  ['lastLineEnd: false\ndelimiter: ";"\nrecordEnd: "~"', "A~B~C"],
])("with %j, what is written reads back whole", async (keys, file) => {
  const module = await moduleOf(`${keys}\n${LETTER}`);
  expect(textOf(module.serialize(ABC))).toBe(file);
  expect(recordsOf(module, file, { strict: true })).toEqual(ABC);
});

test("a blank record above the footer is read", async () => {
  expect(recordsOf(await moduleOf(`skipBottom: 1\n${LETTER}`), "A\n \nend\n")).toEqual([{ a: "A" }, { a: "" }]);
});

test("only the last line end of a stream is left out, in the file's encoding", async () => {
  const module = await moduleOf(`lastLineEnd: false\nencoding: utf-16le\n${LETTER}`);
  const chunks = [];
  for await (const chunk of module.serializeStream(Array(40_000).fill({ a: "A" }))) chunks.push(chunk);
  expect(chunks.length).toBeGreaterThan(1);
  expect(Buffer.concat(chunks).toString("utf16le")).toBe(Array(40_000).fill("A").join("\n"));
  expect(module.serialize([])).toHaveLength(0);
  expect(recordsOf(module, hex("41000A00"))).toEqual([{ a: "A" }]);
  expect(faultOf(module, hex("41000A00"), { strict: true }).code).toBe("IRREGULAR");
});

test.each(["header: true", "skipTop: 1", "framing: { type: fixed, skipStart: 2 }"])(
  "an empty file under %s is warned of",
  async (keys) => {
    const module = await moduleOf(`${keys}\n${LETTER}`);
    expect(read(module, "").warnings).toMatchObject([{ code: "MISSING_RECORD" }]);
    expect(read(module, module.serialize([])).warnings).toEqual([]);
  },
);

test.each([
  ["rdw", "0010 0000 0006 0000 C1C2 0006 0000 C3C4"],
  ["fixed", "0010 0000 C1C1C1C1C1C1C1C1C1C1C1C1"],
  ["lines", "0010 0000 C1C1C1C1C1C1C1C1C1C1C1C1"],
])("descriptors that the framing %s takes for text are warned of", async (framing, file) => {
  const module = await moduleOf(`encoding: cp037\nframing: ${framing}\nfields: { a: { width: 12 }, b: { width: 4 } }`);
  expect(read(module, hex(file)).warnings).toMatchObject([{ code: "FRAMING", hint: expect.stringContaining("bdw") }]);
});

test("text and other cells can have quotes of their own", async () => {
  const module = await moduleOf(`delimiter: ","
quote: "|"
textQuote: '"'
enclose: all
fields: { a: text, n: integer, b: text }`);
  const records = [{ a: 'x,"|', n: 7, b: "||\ny" }];
  const file = '"x,""|",|7|,"||\ny"\n';
  expect(textOf(module.serialize(records))).toBe(file);
  expect(recordsOf(module, file)).toEqual(records);
  expect(recordsOf(module, '|a||\n""|,"7",b\n')).toEqual([{ a: 'a|\n""', n: 7, b: "b" }]);
});
