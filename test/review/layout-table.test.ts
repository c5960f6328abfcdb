import { describe, expect, it } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { layoutTable } from "../../generator/review/layout/layout-table.js";

function linesOf(text: string) {
  return layoutTable(checkSpec({ path: "sample.yaml", text }).format)
    .split("\n")
    .map((line) => line.replace(/(?<=\S) {2,}/g, " "));
}

describe("the layout table", () => {
  it("gives the places, spellings and rules of fixed records, and their order", () => {
    const lines = linesOf(`lineEnd: crlf
records:
  payment:
    fields:
      code: { identifies: P }
      due: { type: date, format: DDMMYY, optional: true, description: When to pay }
      amount: { type: decimal, width: 9, scale: 2, sign: trailing-overpunch }
      label: { value: "upper(code)" }
  tail: { fields: { code: { identifies: T }, count: { type: integer, width: 3, equals: count(payment) } } }
structure: [{ batches+: [payment*, tail] }]`);
    expect(lines).toEqual(
      expect.arrayContaining([
        "- Lines end with CR LF.",
        "- batches (one or more)",
        "  - payment (any number)",
        "Length: 16.",
        '| code | 1 | 1 | 1 | text | | yes | Always "P". |',
        "| due | 2 | 7 | 6 | date | DDMMYY | | When to pay. |",
        "| amount | 8 | 16 | 9 | decimal | 2 implied decimal places; sign overpunched on the last digit; right-aligned, zero-filled | yes | |",
        "| count | 2 | 4 | 3 | integer | right-aligned, zero-filled | yes | Equals count(payment). |",
      ]),
    );
    expect(lines.join()).not.toContain("label");
  });

  it("names the column under a header, and counts cells without one", () => {
    expect(linesOf("header: true\nfields: { id: { column: Account no } }")).toContain(
      "| id | Account no | text | | | |",
    );
    expect(linesOf("layout: delimited\nfields: { a: text, b: { repeat: 2 } }")).toContain(
      "| b | 2-3 | text | | | Occurs 2 times. |",
    );
  });

  it("keeps a spec's text from being markup", () => {
    const lines = linesOf('description: "# <img> [x](y)"\nfields: { "a|b": { width: 1, description: "one\\n*two*" } }');
    expect(lines).toContain("\\# \\<img\\> \\[x\\](y)");
    expect(lines).toContain("| a\\|b | 1 | 1 | 1 | text | | | one \\*two\\*. |");
  });
});
