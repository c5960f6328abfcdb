import { describe, expect, test } from "vitest";
import { faultsOf, moduleOf } from "../harness/modules.js";

/** The types that some records are read back as, and the numbers of those that writing warned of. */
function tripOf({ serialize, parse }, ...records) {
  const warned = [];
  const file = serialize(records, { onWarning: ({ line }) => warned.push(line) });
  const types = parse(file, { onError: () => {} }).map(({ $type }) => $type);
  return [types.join(" "), ...warned];
}

const HEAD = "head: { fields: { code: { identifies: H }, n: { type: integer, width: 1 } } }";
const head = (n) => ({ $type: "head", n });

describe("writing warns of a record that is read back as another type", () => {
  test("where the conditions of both hold", async () => {
    const module = await moduleOf(`records: { ${HEAD},
      small: { when: head.n < 5, fields: { code: { identifies: P } } },
      large: { when: head.n > 3, fields: { code: { identifies: P } } } }`);
    expect(tripOf(module, head(4), { $type: "large" })).toEqual(["head small", 2]);
    expect(tripOf(module, head(4), { $type: "small" })).toEqual(["head small"]);
    expect(tripOf(module, head(5), { $type: "large" })).toEqual(["head large"]);
  });

  test("with no check in the module where the conditions exclude each other", async () => {
    const { source } = await moduleOf(`records: { ${HEAD},
      small: { when: "head.n < 4 or head.n == 9", fields: { code: { identifies: P } } },
      large: { when: "head.n >= 4 and head.n not in (8, 9)", fields: { code: { identifies: P } } } }`);
    expect(source).not.toContain("warnOfRival");
  });

  test("by the state before the record, where its data spells a longer identifier", async () => {
    const module = await moduleOf(`records: {
      first: { when: item.mark == null, fields: { code: { identifies: PX } } },
      item: { fields: { code: { identifies: P }, mark: { width: 1 } } } }`);
    const item = (mark) => ({ $type: "item", mark });
    expect(tripOf(module, item("X"))).toEqual(["first", 1]);
    expect(tripOf(module, item("Y"), item("X"))).toEqual(["item item"]);
  });

  test("without failing on a condition that reading never works out", async () => {
    const module = await moduleOf(`records: { ${HEAD},
      even: { when: 4 % head.n == 0, fields: { code: { identifies: PX } } },
      item: { fields: { code: { identifies: P }, mark: { width: 1 } } } }`);
    expect(tripOf(module, head(0), { $type: "item", mark: "Y" })).toEqual(["head item"]);
  });

  test("where two lists of identifiers share one", async () => {
    const module = await moduleOf(`records: {
      credit: { fields: { code: { identifies: [A, B] } } }, debit: { fields: { code: { identifies: [B, C] } } } }`);
    expect(tripOf(module, { $type: "debit", code: "C" }, { $type: "debit", code: "B" })).toEqual(["debit credit", 2]);
  });

  test.each(["characters", "bytes"])("where an identifier is not ASCII, in %s", async (unit) => {
    const module = await moduleOf(`{ widthUnit: ${unit}, records: {
      total: { fields: { code: { identifies: 計 }, rest: { width: rest } } }, item: { fields: { name: { width: 6 } } } } }`);
    const item = (name) => ({ $type: "item", name });
    expect(tripOf(module, item("記a"), item("計a"))).toEqual(["item total", 2]);
  });

  test("where a component is the identifier", async () => {
    const module = await moduleOf(`{ delimiter: "+", componentSeparator: ":", release: "?", records: {
      due: { fields: { tag: { identifies: DTM }, on: { split: components, fields: { day: text, kind: { identifies: D } } } } },
      date: { fields: { tag: { identifies: DTM }, parts: { split: components, repeat: rest } } } } }`);
    const date = (...parts) => ({ $type: "date", parts });
    expect(tripOf(module, date("1:D"), date("1", "D"))).toEqual(["date due", 2]);
  });

  test("where the structure has a type that looks alike first", async () => {
    const alike = (structure) =>
      moduleOf(
        `{ structure: ${structure}, records: { a: { fields: { x: { width: 1 } } }, b: { fields: { y: { width: 1 } } } } }`,
      );
    const [a, b] = [
      { $type: "a", x: "1" },
      { $type: "b", y: "2" },
    ];
    const module = await alike("[a?, b+]");
    expect(tripOf(module, a, b, b)).toEqual(["a b b"]);
    expect(tripOf(module, b)).toEqual(["b"]);
    expect(tripOf(module, b, b)).toEqual(["a b", 1]);
    expect(tripOf(await alike("[a+, b?]"), a, b)).toEqual(["a a", 2]);
  });
});

test("a tagged layout has no second type to be taken for", () => {
  expect(
    faultsOf("{ layout: tagged, records: { a: { fields: { x: { identifies: A } } }, b: { fields: { x: text } } } }"),
  ).toEqual([expect.stringContaining("serve one record type")]);
});
