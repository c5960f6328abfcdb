import { describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { linesOf, moduleOf, refusal } from "../harness/modules.js";

const item = { $type: "item" };
const COUNT = "n: { type: integer, width: 1, equals: count(item) }";

describe("an optional trailer", () => {
  const RECORDS = {
    item: "{ code: { identifies: I } }",
    outer: "{ code: { identifies: O }, ref: { width: 1 } }",
    inner: "{ code: { identifies: N }, ref: { width: 1 } }",
    innerEnd: `{ code: { identifies: n }, ${COUNT} }`,
    outerEnd: "{ code: { identifies: o } }",
    echo: "{ code: { identifies: e }, ref: { width: 1, equals: outer.ref } }",
    remark: "{ code: { identifies: r }, text: { width: 1, optional: true } }",
  };
  const specOf = (structure) => {
    const names = structure.match(/\w+/g).filter((name) => name in RECORDS);
    return `records:\n${names.map((name) => `  ${name}: { fields: ${RECORDS[name]} }\n`).join("")}structure: ${structure}`;
  };
  const [outer, inner] = ["outer", "inner"].map(($type) => ({ $type, ref: "1" }));

  test("is made if its own header was written", async () => {
    const { serialize, serializeDocument } = await checkedModule(
      specOf("[outer?, inner?, item+, innerEnd?, outerEnd?]"),
    );
    expect(linesOf(serialize([outer, inner, item, item]))).toBe("O1 N1 I I n2 o");
    expect(linesOf(serialize([outer, item]))).toBe("O1 I o");
    expect(linesOf(serialize([inner, item]))).toBe("N1 I n1");
    expect(linesOf(serialize([item]))).toBe("I");
    expect(linesOf(serialize([outer, inner, item, { $type: "outerEnd" }]))).toBe("O1 N1 I n1 o");
    expect(linesOf(serializeDocument({ inner, item: [{}] }))).toBe("N1 I n1");
  });

  test("is made for each group that has the header", async () => {
    const { serialize } = await moduleOf(specOf("[{ sets+: [inner?, item+, innerEnd?] }]"));
    expect(linesOf(serialize([item, inner, item, inner, item, { $type: "innerEnd" }, item]))).toBe(
      "I N1 I n1 N1 I n1 I",
    );
  });

  test("is warned of on reading where it is missing, since writing back would add it", async () => {
    const { parse } = await checkedModule(specOf("[{ sets+: [inner?, item+, innerEnd?] }]"));
    const missed = (lines) => {
      const warnings = [];
      parse(lines.replaceAll(" ", "\n"), { onWarning: ({ code, expected }) => warnings.push(`${code} ${expected}`) });
      return warnings;
    };
    expect(missed("I N1 I n1 I")).toEqual([]);
    for (const lines of ["N1 I", "N1 I N1 I n1"])
      expect(missed(lines)).toEqual(["MISSING_RECORD innerEnd, as there is inner"]);
    expect(refusal(() => parse("N1\nI\n", { strict: true })).code).toBe("MISSING_RECORD");
  });

  test("goes with the header whose field it repeats, and a record of optional text is not made", async () => {
    const { serialize } = await moduleOf(specOf("[outer?, inner?, item+, echo?, remark?]"));
    expect([outer, inner].map((header) => linesOf(serialize([header, item])))).toEqual(["O1 I e1", "N1 I"]);
  });
});

describe("of a choice of trailers", () => {
  const specOf = (last) => `
records:
  open: { fields: { code: { identifies: H }, service: { width: 1 } } }
  item: { fields: { code: { identifies: I } } }
  signed: { when: open.service == "S", fields: { code: { identifies: S }, seal: { width: 1 } } }
  counted: { ${last}fields: { code: { identifies: C }, ${COUNT} } }
structure: [open, item+, { end: signed | counted }]`;
  const records = (service) => [{ $type: "open", service }, item];

  test.each(['when: open.service == "C", ', ""])("the one that is due is made, or is named (%s)", async (when) => {
    const { serialize, serializeDocument } = await checkedModule(specOf(when));
    expect(linesOf(serialize(records("C")))).toBe("HC I C1");
    expect(linesOf(serializeDocument({ open: { service: "C" }, item: [{}] }))).toBe("HC I C1");
    expect(refusal(() => serialize(records("S")))).toMatchObject({
      code: "MISSING_RECORD",
      hint: "signed cannot be made from the spec alone, which has no value for seal",
    });
    expect(refusal(() => serialize([item]))).toMatchObject({
      code: "RECORD_ORDER",
      hint: expect.stringMatching(/^open.*service$/),
    });
    if (when)
      expect(refusal(() => serialize(records("X"))).hint).toContain('counted is only made when open.service == "C"');
  });
});

test("the records of a header that `keepIf` drops do not join the group before", async () => {
  const { serialize } = await checkedModule(`
records:
  head: { keepIf: ref != "0", fields: { code: { identifies: H }, ref: { width: 1 } } }
  item: { fields: { code: { identifies: I } } }
structure: [{ batches+: [head, item*] }]`);
  const head = (ref) => ({ $type: "head", ref });
  expect(linesOf(serialize([head("1"), item, head("0"), head("2"), item]))).toBe("H1 I H2 I");
  expect(refusal(() => serialize([head("1"), item, head("0"), item]))).toMatchObject({ code: "RECORD_ORDER", line: 4 });
});

test("a record that reading would take for the filler of a block is refused", async () => {
  const { serialize } = await moduleOf('blocking: { records: 2, filler: "9" }\nfields: { label: { width: 2 } }');
  expect(linesOf(serialize([{ label: "98" }]))).toBe("98 99");
  expect(refusal(() => serialize([{ label: "99" }])).code).toBe("INVALID_TEXT");
});

test("a file that reading would take for another kind is warned of", async () => {
  const { serialize } = await moduleOf("fields: { label: { width: 4 } }");
  const warnings = [];
  for (const label of ["PKAB", "PK\x03\x04"]) serialize([{ label }], { onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(["IRREGULAR"]);
});
