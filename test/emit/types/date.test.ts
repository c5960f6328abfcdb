import { expect, test } from "vitest";
import { checkedModule, fieldOf } from "../../harness/fields.js";

test.each([
  ["type: date, format: YYYYMMDD", "20020315", "2002-03-15"],
  ["type: date, format: DD.MM.YY", "15.03.49", "2049-03-15"],
  ["type: date, format: YYMMDD, centuryStart: 1900", "490315", "1949-03-15"],
  ["type: date, format: DD-MMM-YYYY", "01-Feb-2003", "2003-02-01"],
  ["type: date, format: 'MMMM D, YYYY', width: 18", "March 5, 2002     ", "2002-03-05"],
  ["type: date, format: YYYYDDD", "2000366", "2000-12-31"],
  ["type: date, format: ddd YYYY-MM-DD", "Fri 2002-03-15", "2002-03-15"],
  [
    "type: date, format: DMMMYY, width: 7, months: [jan, feb, mar, apr, maj, jun, jul, aug, sep, okt, nov, dec]",
    "17maj14",
    "2014-05-17",
  ],
  ["type: time, format: HHmmss", "235901", "23:59:01"],
  ["type: time, format: 'hh:mm A'", "12:05 AM", "00:05:00"],
  ["type: time, format: HHmm, special: { '9999': '24:00:00' }", "9999", "24:00:00"],
  ["type: datetime, format: YYYYMMDDHHmm", "200203151204", "2002-03-15T12:04:00"],
  ["type: datetime, format: 'YYYY-MM-DD HH:mm:ss.SSS'", "2002-03-15 12:04:05.120", "2002-03-15T12:04:05.120"],
])("{ %s }: %j is %s", async (keys, text, value) => {
  (await fieldOf(keys)).pairs(text, value);
});

test("what a mask cannot hold is refused on writing", async () => {
  const date = await fieldOf("type: date, format: YYMMDD");
  expect(["1949-12-31", "2023-02-29", "15.03.2002"].map(date.unwritable)).toEqual([
    "OVERFLOW",
    "INVALID_DATE",
    "INVALID_DATE",
  ]);
  expect((await fieldOf("type: time, format: HHmm")).unwritable("10:00:30")).toBe("PRECISION_LOSS");
});

test("a field overrides the format's mask, and may have several", async () => {
  const { parse } = await checkedModule(`
defaults: { date: { format: DDMMYYYY } }
fields: { usual: date, own: { type: date, format: [YYYYMMDD, DD/MM/YY] } }`);
  expect(parse("0102200320040506\n0102200306/05/04\n")).toEqual(
    Array(2).fill({ usual: "2003-02-01", own: "2004-05-06" }),
  );
});
