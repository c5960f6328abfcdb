import { describe, expect, test } from "vitest";
import { hexOf } from "../../harness/copybooks.js";
import { workspace } from "../../harness/cli.js";
import { faultsOf, hex, moduleOf, refusal, textOf } from "../../harness/modules.js";

describe("bytes", async () => {
  const spec = "encoding: cp037\nfields: { key: { type: bytes, width: 4 }, name: { width: 1 } }";
  const keyed = await moduleOf(spec);
  const FILE = "C1010000C1 C1014040C1 0D25150AC1 FFFFFFFFC1";

  test("are read as they stand in the file, and written back the same", () => {
    const records = keyed.parse(hex(FILE));
    expect(records.map(({ key }) => key)).toEqual(["C1010000", "C1014040", "0D25150A", "FFFFFFFF"]);
    expect(keyed.serialize(records)).toEqual(hex(FILE));
    expect(keyed.serialize([{ key: "c1ff0a00", name: "" }])).toEqual(hex("C1FF0A0040"));
  });

  test.each([
    ["C101", "INVALID_LENGTH"],
    ["", "INVALID_LENGTH"],
    ["C101000G", "INVALID_TEXT"],
    [12345678, "WRONG_TYPE"],
  ])("%s is refused with %s", (key, code) =>
    expect(refusal(() => keyed.serialize([{ key, name: "" }])).code).toBe(code),
  );

  test("can be a constant, be named in a rule and take the rest of a record", async () => {
    const { parse, serialize } = await moduleOf(`framing: rdw
fields:
  magic: { type: bytes, constant: cafe }
  spare: { type: bytes, width: 1, hidden: true }
  body: { type: bytes, width: rest }
  isEmpty: { type: boolean, value: body == "" }`);
    const file = hex("00090000 CAFE 20 80FF 00070000 CAFE 20");
    expect(parse(file)).toEqual([
      { magic: "CAFE", body: "80FF", isEmpty: false },
      { magic: "CAFE", body: "", isEmpty: true },
    ]);
    expect(serialize(parse(file))).toEqual(file);
    expect(refusal(() => parse(hex("00070000 CAFF 20"))).code).toBe("INVALID_VALUE");
  });

  test("go through JSON and CSV, and show in inspect and diff", async () => {
    const files = { "a.yaml": spec, "b.yaml": spec.replace("bytes", "text"), "in.dat": hex(FILE) };
    const { run, bytes } = workspace(files);
    for (const to of ["csv", "jsonl"]) {
      await run(`parse a.yaml in.dat --to ${to} --out out.${to}`);
      await run(`write a.yaml out.${to} --out back.${to}.dat`);
      expect(hexOf(bytes(`back.${to}.dat`))).toBe(FILE.replaceAll(" ", ""));
    }
    expect((await run("inspect a.yaml in.dat")).stdout).toContain("C1010000");
    expect((await run("diff a.yaml b.yaml")).stdout).toContain("from bytes to text");
  });

  test("need a fixed layout", () =>
    expect(faultsOf("delimiter: ','\nfields: { a: bytes }")[0]).toMatch(/fixed layout/));
});

describe("digits", async () => {
  const { parse, serialize } = await moduleOf(`fields:
  account: { type: digits, width: 6 }
  branch: { type: digits, width: 4, pad: " ", optional: true }`);

  test("keep their zeros, and get them on writing", () => {
    expect(parse("00012301  \n000000    \n")).toEqual([
      { account: "000123", branch: "01" },
      { account: "000000", branch: null },
    ]);
    expect(textOf(serialize([{ account: "123", branch: "01" }, { account: "0" }]))).toBe("00012301  \n000000    \n");
  });

  test.each([
    ["00012X", "INVALID_TEXT"],
    ["   123", "INVALID_LENGTH"],
    ["      0001", "MISSING_VALUE"],
    ["0001", "RECORD_TOO_SHORT"],
    ["0001231 23", "INVALID_TEXT"],
  ])("reading %j gives %s", (line, code) => expect(refusal(() => parse(line)).code).toBe(code));

  test.each([
    ["1234567", "OVERFLOW"],
    ["-12", "INVALID_TEXT"],
    ["", "MISSING_VALUE"],
  ])("writing %j gives %s", (account, code) => expect(refusal(() => serialize([{ account }])).code).toBe(code));

  test("leave room for a check digit that is added, and can be packed", async () => {
    const checked = await moduleOf(`fields:
  added: { type: digits, width: 8, check: { rule: luhn, write: append } }
  packed: { type: digits, width: 3, digits: 4, storage: packed, optional: true }`);
    const file = checked.serialize([{ added: "12345", packed: "42" }, { added: "12345" }]);
    expect(hexOf(file)).toBe("303031323334353500042F3030313233343535202020");
    expect(checked.parse(file)).toEqual([
      { added: "00123455", packed: "0042" },
      { added: "00123455", packed: null },
    ]);
  });
});

describe("a date without a year", async () => {
  const fixed = await moduleOf("fields: { day: { type: date, format: DDMM, optional: true } }");
  const cells = await moduleOf("delimiter: ','\nfields: { day: { type: date, format: MM/DD, truncate: true } }");

  test("is --MM-DD, and may be 29 February", () => {
    expect(fixed.parse("2902\n3112\n0000\n")).toEqual([{ day: "--02-29" }, { day: "--12-31" }, { day: null }]);
    expect(textOf(fixed.serialize([{ day: "--02-29" }]))).toBe("2902\n");
    expect(refusal(() => fixed.parse("3002")).code).toBe("INVALID_DATE");
    expect(refusal(() => fixed.serialize([{ day: "--04-31" }])).code).toBe("INVALID_DATE");
  });

  test("loses a year only where the spec says so", () => {
    expect(refusal(() => fixed.serialize([{ day: "2026-03-04" }])).code).toBe("PRECISION_LOSS");
    expect(textOf(cells.serialize([{ day: "2026-03-04" }]))).toBe("03/04\n");
    expect(cells.parse("3/4\n5 June\n")).toEqual([{ day: "--03-04" }, { day: "--06-05" }]);
    expect(refusal(() => cells.parse("2026-03-04")).code).toBe("INVALID_DATE");
  });

  test("cannot have a further mask with a year", () => {
    expect(faultsOf("fields: { a: { type: date, format: [MMDD, YYMMDD] } }")[0]).toMatch(/without a year/);
  });
});
