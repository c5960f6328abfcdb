import fc from "fast-check";
import { expect, test } from "vitest";
import * as runtime from "../../runtime/index.js";

// The quick writers against the general ones, on values that are right or one character from it.

const MASK = {
  kind: "date",
  text: "YYYYMMDD",
  items: [
    ["year", 4],
    ["month", 2],
    ["day", 2],
  ],
};
const RUNS = { numRuns: 5000 };

/** The record that a write leaves between two marked margins, or the error that it throws. */
function outcome(width, write) {
  const out = new runtime.Output({ widthUnit: "characters" }, runtime.endLines("\n"), {});
  const at = out.open(width + 8);
  out.codes.fill(35, at, at + 4).fill(35, at + 4 + width, at + 8 + width);
  try {
    write(out, at + 4);
  } catch (error) {
    if (!(error instanceof runtime.FlatFileError)) throw error;
    return error.message;
  }
  out.close();
  return new TextDecoder().decode(out.take(true));
}

// Neighbours of the digits, and characters whose low byte is a digit, a minus, a point or a letter.
const stray = fc.constantFrom(..."/:-.+ 09\0\n\x7f\u00b0\u0130\u0139\u012d\u012e\u0141\u0660😀", "");
const damaged = (texts) =>
  fc.oneof(
    texts,
    fc.tuple(texts, fc.nat(12), stray).map(([text, at, other]) => text.slice(0, at) + other + text.slice(at + 1)),
  );
const other = fc.constantFrom(null, undefined, true, 5n, NaN, -0, 1.5, "", "7", {}, ["1.00"]);
const widths = fc.integer({ min: 1, max: 14 });
const signs = fc.constantFrom("leading", "none");

function expectSameNumber(write, width, value, style) {
  expect(outcome(width, (out, at) => write(out, at, width, value, style, "x"))).toBe(
    outcome(width, (out, at) =>
      runtime.place(out, at, width, runtime.formatNumber(out, value, style, "x", width), "x"),
    ),
  );
}

test("whole numbers are written as the general writer would", () => {
  const edges = fc.tuple(
    fc.constantFrom(10, 1e3, 1e4, 1e5, 1e8, 1e9, 2 ** 31, 2 ** 32),
    fc.integer({ min: -1, max: 1 }),
  );
  const values = fc.oneof(
    fc.nat(99_999),
    fc.integer(),
    fc.maxSafeNat(),
    edges.map(([edge, step]) => edge + step),
    other,
  );
  fc.assert(
    fc.property(widths, values, signs, (width, value, sign) =>
      expectSameNumber(runtime.writeWhole, width, value, { scale: 0, sign }),
    ),
    RUNS,
  );
});

test("amounts are written as the general writer would", () => {
  const amounts = fc.oneof(fc.stringMatching(/^-?[0-9]{0,12}\.[0-9]{2}$/), fc.stringMatching(/^-?0{1,3}\.0[01]$/));
  fc.assert(
    fc.property(widths, fc.oneof(damaged(amounts), other), signs, (width, value, sign) =>
      expectSameNumber(runtime.writeCents, width, value, { scale: 2, sign }),
    ),
    RUNS,
  );
});

test("dates are written as the general writer would", () => {
  const dates = fc.stringMatching(
    /^(0000|0001|1900|2000|2023|2024|9999)-(0[0-9]|1[0-3]|02|99)-(0[01]|2[89]|3[0-2]|99)$/,
  );
  fc.assert(
    fc.property(fc.oneof(damaged(dates), other), (value) => {
      expect(outcome(8, (out, at) => runtime.writeBasicDate(out, at, value, MASK, "x"))).toBe(
        outcome(8, (out, at) => runtime.place(out, at, 8, runtime.formatDate(out, value, MASK, "x"), "x")),
      );
    }),
    RUNS,
  );
});

test("text is written as the general writer would", () => {
  fc.assert(
    fc.property(widths, damaged(fc.string({ maxLength: 14 })), (width, value) => {
      expect(outcome(width, (out, at) => runtime.writeText(out, at, width, value, "x"))).toBe(
        outcome(width, (out, at) => runtime.place(out, at, width, value, "x")),
      );
    }),
    RUNS,
  );
});
