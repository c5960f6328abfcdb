import { describe, expect, test } from "vitest";
import { faultsOf, moduleOf, refusal, textOf } from "../harness/modules.js";
import { unevenSplits } from "../harness/segments.js";
import { typeErrors } from "../harness/type-check.js";

describe("trailing cells that are left off", async () => {
  const fields = `
    fields:
      id: text
      amount: { type: decimal, scale: 2, minScale: 0, optional: true }
      note: text`;
  const format = await moduleOf(`\n    delimiter: "*"\n    recordEnd: "~"\n    trailingCells: omit${fields}`);

  test.each([
    [{ id: "CAS", amount: "67.50", note: "" }, "CAS*67.5~"],
    [{ id: "CAS", amount: "100.00", note: "" }, "CAS*100~"],
    [{ id: "CAS", amount: null, note: "" }, "CAS~"],
    [{ id: "CAS", amount: null, note: "a*" }, 'CAS**"a*"~'],
    [{ id: "", amount: null, note: "" }, '""*~'],
  ])("%j is %s", (record, text) => {
    expect(textOf(format.serialize([record]))).toBe(text);
    expect(format.parse(text, { strict: true })).toEqual([record]);
  });

  test("a record can still be too long", () =>
    expect(refusal(() => format.parse("A*1*b*c~")).code).toBe("RECORD_TOO_LONG"));
});

describe("separators within cells", async () => {
  const spec = `
    delimiter: "|"
    release: "\\\\"
    componentSeparator: "^"
    repetitionSeparator: "~"
    fields:
      id: integer
      name: { split: components, optional: true, fields: { last: text, born: { type: date, optional: true } } }
      lines: { split: components, repeat: { max: 2 } }
      codes: { split: repetitions, repeat: rest, type: integer }
      phones: { split: repetitions, repeat: { max: 2 }, fields: { kind: text, number: text } }
      pairs: { split: components, repeat: 2, fields: { a: text, b: text } }
      note: text`;
  const [format, traced] = [await moduleOf(spec), await moduleOf(spec, { trace: true })];
  const text = "1|O\\^Neil^2001-02-03|a^b|4~5|H^1~W^2\\~3|a^b|c^d|x\\|y\\\\\\\nz\n2|||||^|^|\n";
  const empty = { a: "", b: "" };
  const records = [
    {
      id: 1,
      name: { last: "O^Neil", born: "2001-02-03" },
      lines: ["a", "b"],
      codes: [4, 5],
      phones: [
        { kind: "H", number: "1" },
        { kind: "W", number: "2~3" },
      ],
      pairs: [
        { a: "a", b: "b" },
        { a: "c", b: "d" },
      ],
      note: "x|y\\\nz",
    },
    { id: 2, name: null, lines: [], codes: [], phones: [], pairs: [empty, empty], note: "" },
  ];

  test("hold both ways, at every split", () => {
    expect(textOf(format.serialize(records))).toBe(text);
    expect(format.parse(text, { strict: true })).toEqual(records);
    expect(traced.parse(text)).toEqual(records);
    expect(unevenSplits(format, Buffer.from(text))).toEqual([]);
    expect(typeErrors({ "plain.ts": format.source, "traced.ts": traced.source })).toEqual([]);
  }, 60_000);

  test.each([
    ["1||a^b^c|||||", "RECORD_TOO_LONG", 8],
    ["1|a^^x||||||", "RECORD_TOO_LONG", 6],
    ["1||||a~b~c|||", "RECORD_TOO_LONG", 10],
    ["1|\\|\\||a|4~x||||", "INVALID_NUMBER", 12],
    ["1|||", "RECORD_TOO_SHORT", 5],
    ["1|||||||a\\", "QUOTE", 10],
  ])("%s is refused with %s", (line, code, column) => {
    expect(refusal(() => format.parse(line))).toMatchObject({ code, column });
  });
});

test.each([
  ['delimiter: ","\nrelease: ","\nfields: { a: text }', "differ from each other"],
  ['release: "?"\nheader: true\nfields: { a: text }', "`header` cannot go with `release`"],
  ["header: true\ntrailingCells: omit\nfields: { a: text }", "cannot go with `trailingCells: omit`"],
  ['delimiter: ","\nrelease: "?"\nencoding: shift_jis\nfields: { a: text }', "could pass for a separator"],
  ["extends: x12\nrecords: { interchangeHeader: { assert: count(setHeader) < 9 } }", "needs `only: reading`"],
  ['delimiter: ","\nwrappedLines: true\nfields: { a: text }', "need a `recordEnd`"],
  ['delimiter: ","\nfields: { a: { split: components, repeat: 2 } }', "`split` needs"],
  ["separatorsFrom: isa\nfields: { a: { split: components } }", "components need `fields` or a `repeat`"],
  ["separatorsFrom: isa\nfields: { a: { split: any, repeat: rest, type: integer } }", "takes no type"],
  [
    "separatorsFrom: isa\nfields: { a: { split: components, fields: { b: { split: components, repeat: 2 } } } }",
    "split again",
  ],
])("the spec %j is refused", (spec, message) => expect(faultsOf(spec)).toEqual([expect.stringContaining(message)]));
