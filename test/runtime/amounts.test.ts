import { expect, test } from "vitest";
import { toMinorUnits } from "../../runtime/index.js";

test.each([
  ["12.5", 2, 1250n],
  ["-4.900", 2, -490n],
  ["7", 0, 7n],
  ["90071992547409931.01", 2, 9007199254740993101n],
])("%s at scale %d is %s minor units", (amount, scale, units) => expect(toMinorUnits(amount, scale)).toBe(units));

test.each(["12.505", "1,250.00", "", "1e3"])("%j is no amount in cents", (amount) =>
  expect(() => toMinorUnits(amount, 2)).toThrow(RangeError),
);
