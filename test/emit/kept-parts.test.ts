import { expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { refusal, textOf } from "../harness/modules.js";

// A field under `equals` that keeps only a part of its value is verified by that part.

const NUMBER = "type: integer, width: 7";

test.each([
  [NUMBER, "type: integer, width: 4, overflow: low-digits", 123456, "3456"],
  [NUMBER, "type: integer, width: 4, overflow: low-digits", -123456, "-456"],
  [NUMBER, "type: integer, width: 4, overflow: low-digits, dropSign: true", -123456, "3456"],
  [NUMBER, "type: integer, width: 4, overflow: low-digits, plus: '+'", 123456, "+456"],
  [NUMBER, "type: integer, width: 4, overflow: low-digits, sign: trailing", -123456, "456-"],
  [NUMBER, "type: integer, width: 4, overflow: low-digits, sign: parentheses", -123456, "(56)"],
  [NUMBER, "type: integer, width: 4, overflow: low-digits, sign: trailing-overpunch", -123456, "345O"],
  [NUMBER, "type: decimal, width: 7, scale: 2, point: '.', currency: $, overflow: low-digits", -123456, "-$56.00"],
  [NUMBER, "type: integer, width: 4, scale: -2, round: half-up", 123456, "1235"],
  [NUMBER, "type: integer, width: 2, scale: -2, round: down, overflow: low-digits", 123456, "34"],
  ["type: date, format: YYYYMMDD", "type: date, format: YYYYMM, truncate: true", "2024-03-15", "202403"],
  ["type: time, format: HHmmss", "type: time, format: HHmm, truncate: true", "10:31:59", "1031"],
  ["width: 3", "width: 3, align: right, pad: '0'", "007", "007"],
])("{ %s } is repeated in { %s }: %s", async (whole, part, value, text) => {
  const { parse, serialize } = await checkedModule(`fields: { part: { ${part}, equals: whole }, whole: { ${whole} } }`);
  const file = textOf(serialize([{ whole: value }]));
  expect(file.slice(0, text.length)).toBe(text);
  expect(textOf(serialize(parse(file)))).toBe(file);
  const changed = text.replace(/[357]/, (digit) => String(digit - 1)) + file.slice(text.length);
  expect(refusal(() => parse(changed)).field).toBe("part");
});

test.each([
  ["width: 3", "width: 3, trim: both", " 7"],
  ["type: date, format: YYYYMMDD", "type: date, format: YYYYMM, truncate: true", "2024-03-15"],
])("{ %s } in { %s } is written back without a warning", async (whole, part, value) => {
  const { parse, serialize } = await checkedModule(
    `fields: { part: { ${part}, equals: whole, severity: warning }, whole: { ${whole} } }`,
  );
  const warnings = [];
  const options = { onWarning: (warning) => warnings.push(warning.message) };
  serialize(parse(serialize([{ whole: value }], options), options), options);
  expect(warnings).toEqual([]);
});
