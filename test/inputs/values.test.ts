import { describe, expect, test } from "vitest";
import { hex, moduleOf, refusal } from "../harness/modules.js";

/** Reads the one field of a spec. */
async function reader(field: string, format = "") {
  const module = await moduleOf(`${format}\nfields: { x: { ${field} } }`);
  const value = (file) => module.parse(file)[0].x;
  return { value, fault: (file) => refusal(() => value(file)) };
}

describe.each([
  ["fixed", "", (text) => text.padStart(6)],
  ["delimited", "layout: delimited", (text) => `"${text}"`],
  ["tagged", "layout: tagged", (text) => `x: ${text}`],
])("%s", async (layout, format, file) => {
  const width = layout === "fixed" ? ", width: 6" : "";
  const integer = await reader(`type: integer${width}`, format);
  const implied = await reader(`type: decimal, scale: 2, point: implied${width}`, format);
  const punched = await reader(`type: integer, sign: trailing-overpunch${width}`, format);

  test("zeros are dropped from numbers, and not from text", async () => {
    expect(["0000", "000100", "-00000"].map(file).map(integer.value)).toEqual([0, 100, 0]);
    expect((await reader(`trim: left${width}`, format)).value(file("00501"))).toBe("00501");
  });

  test.each(["1 2", "12x", "1e3", "012J", "0x1F", "--1", "-", "1.5", "１２", "."])("%s is no integer", (text) => {
    expect(integer.fault(file(text)).code).toMatch(/INVALID_NUMBER|PRECISION_LOSS/);
  });

  test("blanks are no number", () => expect(integer.fault(file("      ")).code).toBe("MISSING_VALUE"));

  test("an implied scale", () => {
    expect(implied.value(file("  1234"))).toBe("12.34");
    expect(implied.fault(file("12.34")).message).toContain("`point`");
  });

  test("overpunch", () => {
    const values = ["12{", "12}", "12J", "123", "12p", "00}"].map(file).map(punched.value);
    expect(values).toEqual([120, -120, -121, 123, -120, 0]);
  });

  test("two-digit years stay in their window, whatever the clock", async () => {
    const usual = await reader("type: date, format: YYMMDD", format);
    expect(["650301", "500101", "491231"].map(file).map(usual.value)).toEqual([
      "1965-03-01",
      "1950-01-01",
      "2049-12-31",
    ]);
    const moved = await reader("type: date, format: YYMMDD, centuryStart: 2000", format);
    expect(moved.value(file("650301"))).toBe("2065-03-01");
  });

  test("days are in the calendar, and zeros are no date", async () => {
    const date = await reader("type: date, format: YYYYMMDD, optional: true", format);
    for (const text of ["20240230", "19000229", "00000101"]) expect(date.fault(file(text)).code).toBe("INVALID_DATE");
    expect(["20000229", "00000000"].map(file).map(date.value)).toEqual(["2000-02-29", null]);
    const moment = await reader("type: datetime, format: YYYY-MM-DD HH:mm, optional: true", format);
    expect(moment.value(file("0000-00-00 00:00"))).toBeNull();
  });
});

describe("bytes", () => {
  test("zoned", async () => {
    const { value } = await reader("type: integer, width: 2, sign: trailing-overpunch", "encoding: cp037");
    expect(["F1 D2", "F1 B2", "F1 C2", "F1 F2"].map(hex).map(value)).toEqual([-12, -12, 12, 12]);
  });

  test("packed", async () => {
    const { value, fault } = await reader("type: integer, storage: packed, width: 2, sign: none");
    expect(value(hex("12 3F"))).toBe(123);
    for (const bytes of ["12 3D", "1A 3F", "12 34"]) expect(fault(hex(bytes)).code).toBe("INVALID_NUMBER");
    const narrow = await reader("type: integer, storage: packed, width: 3, digits: 2");
    expect(narrow.value(hex("00 01 2C"))).toBe(12);
    for (const bytes of ["00 11 2C", "01 01 2C"]) expect(narrow.fault(hex(bytes)).expected).toBe("at most 2 digits");
  });

  test("binary", async () => {
    const { value } = await reader("type: integer, storage: binary, width: 8");
    expect(value(hex("00 20 00 00 00 00 00 01"))).toBe(9007199254740993n);
  });
});

describe("as people spell them", async () => {
  const under = async (field) => {
    const { value, fault } = await reader(field, "header: true");
    return { value: (text) => value(`x\n"${text}"\n`), fault: (text) => fault(`x\n"${text}"\n`) };
  };
  const amount = await under("type: decimal, scale: 2");
  const dayFirst = await under("type: date, format: DD/MM/YYYY");

  test.each([
    ["1.234,56", "1234.56"],
    ["1,234.56", "1234.56"],
    ["1 234,56", "1234.56"],
    ["1\u202f234,56", "1234.56"],
    ["1'234.56", "1234.56"],
    ["1,234,567", "1234567.00"],
    ["(12.50)", "-12.50"],
    ["($12.50)", "-12.50"],
    ["12.50-", "-12.50"],
    ["$12.50", "12.50"],
    ["12,50 €", "12.50"],
    [" 12.5 ", "12.50"],
    ["-0.00", "0.00"],
    ["123456789012345678.90", "123456789012345678.90"],
  ])("%s is %s", (text, value) => expect(amount.value(text)).toBe(value));

  test.each(["50¢", "$5€", "(-5)", "1,23,4", "1.2E+11", "12%", "1,234.5.6"])("%s is no amount", (text) => {
    expect(amount.fault(text).code).toBe("INVALID_NUMBER");
  });

  test("an exponent is refused, as a spreadsheet has rounded it", () =>
    expect(amount.fault("1.23457E+11").hint).toContain("spreadsheet"));

  test("another currency than the spec's is refused", async () => {
    const dollars = await under("type: decimal, scale: 2, currency: $");
    expect(dollars.value("$1,200.00")).toBe("1200.00");
    expect(dollars.fault("€12.50").code).toBe("INVALID_NUMBER");
  });

  test("1,234 names the option, unless the spec says", async () => {
    expect(amount.fault("1,234")).toMatchObject({ code: "AMBIGUOUS_NUMBER", hint: expect.stringContaining("`point`") });
    expect((await under('type: decimal, scale: 3, thousands: ","')).value("1,234")).toBe("1234.000");
    expect((await under('type: decimal, scale: 3, point: ","')).value("1,234")).toBe("1.234");
  });

  test("a third place is not rounded away", () => expect(amount.fault("0.125").code).toBe("PRECISION_LOSS"));

  test.each(["2024-03-04", "4 March 2024", "Mar 4, 2024", "04-MAR-2024", "4/3/2024", "04-03-2024", "04/03/2024 00:00"])(
    "%s is 4 March",
    (text) => expect(dayFirst.value(text)).toBe("2024-03-04"),
  );

  test.each(["03/25/2024", "20121112", "04/03/24", "45355", "04/03/2024 10:00"])("%s is not guessed at", (text) => {
    expect(dayFirst.fault(text).code).toBe("INVALID_DATE");
  });
});
