import { describe, expect, it } from "vitest";
import { findCellTypes } from "../../generator/review/infer/record-types/in-cells.js";
import { findRowTypes } from "../../generator/review/infer/record-types/in-columns.js";
import { unbrokenRecords } from "../../generator/review/infer/file/unbroken-records.js";
import { fileOfOneType, fileOfSeveralTypes } from "./random-files.js";

const NAMES = ["HARBOR TOOLS", "NORTH STEEL WORKS", "LAKE HARDWARE", "MILL & CO", "QUARRY SUPPLIES", "ORCHARD"];
const zeros = (value: number, width: number) => String(value).padStart(width, "0");
const name = (at: number, width = 24) => NAMES[at % 6].padEnd(width);
const cents = (at: number, width = 12) => zeros((at * 791_903 + 1234) % 1_000_000, width);
const account = (at: number) => zeros((at * 7_919_031_237 + 4_401_002_317) % 1e10, 10);
const times = (count: number, make: (at: number) => string | string[]) =>
  Array.from({ length: count }, (_, at) => make(at)).flat();
const padded = (width: number, fill: string, rows: string[]) => rows.map((row) => row.padEnd(width, fill));

/** Each type as `first column:code`, in the order of the file. */
function typesOf(rows: string[]) {
  return findRowTypes(rows)
    .types.map(({ identifiers }) => identifiers.map(({ from, code }) => `${from + 1}:${code}`).join("+") || "none")
    .join(" ");
}

/** Made-up files after the manner of banks' formats, each with a given number of payments. */
const FORMATS: [manner: string, file: (count: number) => string[], types: string][] = [
  [
    "two digits after a service code, filled with zeros",
    (count) =>
      padded(80, "0", [
        "XY000010000070700230014000305",
        "XY090020002345678000000712345678903",
        ...times(count, (at) => [
          `XY091030${zeros(at + 1, 7)}160326132010146400000${cents(at)}${account(at).slice(3).padStart(25)}`,
          `XY091031${zeros(at + 1, 7)}${account(at)}9743915000000000150326${account(at + 9)}`,
        ]),
        `XY090088${zeros(count, 8)}${zeros(2 * count + 2, 8)}${cents(99, 17)}160326160326160326`,
        `XY000089${zeros(count, 8)}${zeros(2 * count + 4, 8)}${cents(99, 17)}160326`,
      ]),
    "7:10 7:20 7:30 7:31 7:88 7:89",
  ],
  [
    "a digit after bank and batch, and a letter for the segment",
    (count) =>
      padded(140, " ", [
        `75600000         211222333000181${" ".repeat(20)}0123400000056789${name(0, 30)}EXAMPLE BANK`,
        `75600011R01  040 2011222333000181${" ".repeat(20)}0123400000056789${name(0, 30)}`,
        ...times(count, (at) => [
          `75600013${zeros(2 * at + 1, 5)}P 010123400000056789${account(at)}          16032026${cents(at, 15)}`,
          `75600013${zeros(2 * at + 2, 5)}Q 011${account(at)}${name(at, 40)}${name(at + 2, 40)}01310100`,
        ]),
        `75600015         ${zeros(2 * count + 2, 6)}${cents(7, 40)}`,
        `75699999         000001${zeros(2 * count + 4, 6)}`,
      ]),
    "8:0 8:1 8:3+14:P 8:3+14:Q 8:5 8:9",
  ],
  [
    "doubled digits",
    (count) =>
      padded(80, " ", [
        `11210004184502000513260301260331200000000150000978 ${name(0)}`,
        ...times(count, (at) => [
          `22    0418260316260316020991${cents(at, 14)}${account(at)}`,
          `2301${name(at, 38)}RENT`,
        ]),
        `33210004184502000513${zeros(count, 5)}${cents(5, 14)}00000${cents(6, 14)}978`,
        `88${"9".repeat(18)}${zeros(2 * count + 2, 6)}`,
      ]),
    "1:11 1:22 1:23 1:33 1:88",
  ],
  [
    "a letter before a running number",
    (count) =>
      padded(110, " ", [
        `A000000001HARBOR0001001702607586900${" ".repeat(20)}CAD`,
        ...times(
          count,
          (at) => `C${zeros(at + 2, 9)}HARBOR00010017200${cents(at, 10)}026075${account(at)}  ${name(at, 30)}`,
        ),
        `Z${zeros(count + 2, 9)}HARBOR00010017${cents(1, 14)}${zeros(count, 8)}${zeros(0, 44)}`,
      ]),
    "1:A 1:C 1:Z",
  ],
  [
    "a letter after a running number",
    (count) => [
      `000001HPAYROLL   20260316`,
      ...times(count, (at) => `${zeros(at + 2, 6)}D${account(at)}${name(at)}${cents(at)}`),
      `${zeros(count + 2, 6)}T${zeros(count, 6)}${cents(3, 14)}`,
    ],
    "7:H 7:D 7:T",
  ],
  [
    "two digits after the name of the system",
    (count) =>
      padded(100, " ", [
        `PS00212345678PS106020000000417${" ".repeat(19)}160326`,
        ...times(count, (at) => `PS042012345670236000${account(at)}16032610${cents(at)}${name(at, 30)}`),
        `PS99212345678PS10602${zeros(count, 11)}${cents(4, 15)}`,
      ]),
    "3:00 3:04 3:99",
  ],
  [
    "letters and digits after a blank",
    (count) =>
      padded(100, " ", [
        ` PC1234505428160326PAYROLL MARCH`,
        ...times(count, (at) => [
          ` 10${zeros(at + 1, 7)}      16032627000${cents(at, 13)}+05428${account(at)}`,
          ` 30${zeros(at + 1, 7)}${name(at, 30)}${name(at + 1, 30)}`,
        ]),
        ` EF1234505428160326PAYROLL MARCH${" ".repeat(13)}${zeros(count, 7)}${cents(8, 15)}`,
      ]),
    "2:PC 2:10 2:30 2:EF",
  ],
  [
    "a digit in the last column",
    (count) => [
      `${"EXAMPLE BANK".padEnd(39)}2026031600`,
      ...times(count, (at) => `${account(at)}${name(at)}${cents(at)}  1`),
      `${zeros(count, 6)}${cents(3, 14).padEnd(42)}9`,
    ],
    "49:0 49:1 49:9",
  ],
  [
    "labels around payments that have no code",
    (count) => [
      `VOL1000417${" ".repeat(31)}123456`,
      `UHL1 26075999999    000000001 DAILY  001`,
      ...times(
        count + 4,
        (at) => `${account(at)}4410099401276${account(0)}    ${cents(at, 11)}${name(0, 18)}${name(at, 18)}`,
      ),
      `UTL1${cents(1, 13)}${cents(2, 13)}0000001${zeros(count, 7)}`,
    ],
    "1:VOL1 1:UHL1 none 1:UTL1",
  ],
];

/** Three or four records do not prove codes like these. */
const UNUSUAL = FORMATS.filter(([manner]) => /after a blank|last column/.test(manner));

describe("the record types of fixed records", () => {
  describe.each(FORMATS)("with %s", (_, file, types) => {
    it.each([3, 40, 2000])("are found among %i payments", (count) => {
      expect(typesOf(file(count))).toBe(types);
    });
  });

  it.each(FORMATS.filter((format) => !UNUSUAL.includes(format)))(
    "are found around one payment, with %s",
    (_, file, types) => {
      expect(typesOf(file(1))).toBe(types);
    },
  );

  it.each(UNUSUAL)("are at least suspected around one payment, with %s", (_, file) => {
    expect(findRowTypes(file(1)).doubt).toMatch(/another type|by the code in/);
  });

  it.each(FORMATS.slice(0, 4))("show the length of records without line ends, with %s", (_, file) => {
    for (const rows of [file(1), file(2), file(21)]) {
      const text = rows.join("");
      expect(unbrokenRecords(text, text.length, false)?.rows).toEqual(rows);
    }
  });

  it("are not taken from the letters of a text that one record has", () => {
    const rows = FORMATS[0][1](9).toSpliced(4, 0, "XY0910320000001Foo bar baz".padEnd(55).padEnd(80, "0"));
    expect(typesOf(rows)).toBe("7:10 7:20 7:30 7:31 7:32 7:88 7:89");
  });

  it("leave no doubt where they are plain", () => {
    expect(findRowTypes(FORMATS[3][1](40)).doubt).toBeUndefined();
  });

  it("name a second place that tells them apart as well", () => {
    const marks = { H: "BKH-0", D: "BKD-1", T: "BKT-9" };
    const rows = FORMATS[4][1](6).map((row) => marks[row[6]] + row.slice(7));
    expect(findRowTypes(rows).doubt).toMatch(/taken from column [35]; column [35].* about as well/);
  });

  it("name a second digit that may be part of the code", () => {
    const rows = [
      "10000417PAYROLL   20260316",
      ...times(5, (at) => `30${cents(at)}${name(at)}`),
      `90000005${cents(9)}`,
    ];
    expect(findRowTypes(rows).doubt).toContain("taken from column 1; columns 1-2 would");
  });

  it("are doubted in two records that hardly differ", () => {
    const rows = [`0130004EUR${account(1)}  ${cents(1)}160326170326`, `0730004EUR${account(1)}  ${cents(2)}`];
    expect([typesOf(rows), findRowTypes(rows).doubt]).toEqual(["1:01 1:07", expect.stringContaining("too few")]);
  });

  it.each([
    ["a debit or credit mark", (at: number) => `${"DC"[at % 3 ? 0 : 1]}${account(at)}${name(at)}${cents(at)}`],
    ["a running number", (at: number) => `${zeros(at + 1, 2)}${name(at)}${at % 3 ? account(at) : ""}`],
    [
      "a flag that goes with an optional date",
      (at: number) => `${account(at)}${name(at)}${at % 4 ? "A" : "C20260316"}`,
    ],
    [
      "sorted dates",
      (at: number) => `2026${zeros(1 + (at >> 2), 2)}${zeros(1 + (at % 4) * 9, 2)}${at % 2 ? `${at} ` : ""}${name(at)}`,
    ],
  ])("are not made up from %s", (_, row) => {
    for (const count of [2, 3, 9, 36]) expect(typesOf(times(count, row))).toBe("none");
  });

  it("are found in nearly all random files, and made up in next to none", () => {
    const seeds = Array.from({ length: 100 }, (_, seed) => seed);
    const missed = seeds.filter((seed) => {
      const { rows, codes } = fileOfSeveralTypes(seed);
      const found = findRowTypes(rows).types.map(({ members }) =>
        [...new Set(members.map((at) => codes[at]))].join("+"),
      );
      return found.join() !== [...new Set(codes)].join();
    });
    const madeUp = seeds.filter((seed) => findRowTypes(fileOfOneType(seed)).types.length > 1);
    expect(missed.length).toBeLessThanOrEqual(3);
    expect(madeUp.length).toBeLessThanOrEqual(3);
  });
});

describe("the record types of delimited records", () => {
  const found = (lines: string[]) => {
    const { column, types } = findCellTypes(lines.map((line) => line.split(",")));
    return types ? `${column + 1}: ${types.map(({ code }) => code).join(" ")}` : "none";
  };
  const payment = (at: number) => `${account(at)},${NAMES[at % 6]},${at * 17 + 3}.50,2026-03-16`;

  describe.each([1, 3, 40])("among %i payments", (count) => {
    it("are found in rows of one width", () => {
      expect(found(["H,PAYROLL,20260316,,", ...times(count, (at) => `D,${payment(at)}`), `T,${count},19.50,,`])).toBe(
        "1: H D T",
      );
    });

    it("are found after a running number", () => {
      const rows = ["01,PAYROLL,20260316", ...times(count, (at) => `20,${payment(at)}`), `99,${count},19.50`];
      expect(found(rows.map((row, at) => `${at + 1},${row}`))).toBe("2: 01 20 99");
    });

    it("are found as words after an account", () => {
      const rows = [
        "Header,PAYROLL,20260316",
        ...times(count, (at) => `Payment,${payment(at)}`),
        `Trailer,${count},19.50`,
      ];
      expect(found(rows.map((row) => `4410023,HARBOR,${row}`))).toBe("3: Header Payment Trailer");
    });

    it("are not made up from a mark that says which amount is given", () => {
      const row = (at: number) => `${at % 3 ? "DR" : "CR"},${NAMES[at % 6]},${at % 3 ? "12.50," : ",7.00"},EUR`;
      expect(found(times(count + 1, row))).toBe("none");
    });
  });
});
