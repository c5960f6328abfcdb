import { expect, test } from "vitest";
import { Likeness } from "../../runtime/rules/likeness.js";

const isKey = (name) => name === "bank";

test.each([
  [{ bank: "A", amount: "2.00" }, true],
  [{ bank: "B", amount: "1.00" }, false],
  [{ bank: "A" }, false],
  [{ bank: "A", amount: "1.00", date: "2024-01-31" }, false],
  [Object.create({ bank: "A", amount: "1.00" }), false],
])("%j is like a record of bank A: %s", (record, fits) => {
  expect(new Likeness({ bank: "A", amount: "1.00" }, isKey).fits(record)).toBe(fits);
});

test("a key that can change within, such as a Date, is never taken for the same", () => {
  expect(Likeness.suits({ bank: new Date() }, isKey)).toBe(false);
  expect(Likeness.suits({ bank: "A", made: new Date() }, isKey)).toBe(true);
});
