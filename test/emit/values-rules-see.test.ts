import { describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { faultsOf, linesOf, moduleOf, refusal, textOf } from "../harness/modules.js";
import { specWarningsOf, warningsOf } from "../harness/warnings.js";

/** A spec whose record types are known by their names in capitals. */
function spec(types, structure, top = 'delimiter: ";"') {
  const records = Object.entries(types).map(
    ([name, fields]) => `  ${name}: { fields: { code: { identifies: ${name.toUpperCase()} }, ${fields} } }`,
  );
  return `${top}\nrecords:\n${records.join("\n")}\n${structure && `structure: ${structure}`}`;
}

const stating = (name, expression, keys = "") => `${name}: { type: integer, equals: "${expression}", ${keys} }`;
const [h, p, u] = ["h", "p", "u"].map(($type) => (fields) => ({ $type, ...fields }));
const faultsIn = (warnings) => warnings.map(({ code, field }) => `${code} ${field}`);
const MARK = `"s < 0 ? 'D' : 'C'"`;

describe("a total that names two record types", () => {
  const paired = (total, structure) =>
    spec({ p: "a: integer", u: "a: integer, k: text", t: stating("s", total) }, structure);

  test("goes over the details, though it names the header first", async () => {
    const totals = ["sum(h.k == 'D' ? -p.a : p.a)", "sum(h.r * p.a)", "max(h.r * p.a)", "first(h.r * p.a)"];
    const text = spec(
      {
        h: "k: text, r: integer",
        p: `a: integer, ${stating("z", "running(h.r * p.a)")}`,
        t: totals.map((total, at) => stating(`s${at}`, total)).join(", "),
      },
      "[h, p+, t]",
    );
    const { parse, serialize } = await moduleOf(text);
    expect(specWarningsOf(text)).toEqual([]);
    expect(linesOf(serialize([h({ k: "D", r: 3 }), p({ a: 4 }), p({ a: 5 })]))).toBe(
      "H;D;3 P;4;12 P;5;27 T;-9;27;15;12",
    );
    expect(refusal(() => parse("H;D;3\nP;4;12\nT;0;12;12;12\n")).code).toBe("CONTROL_MISMATCH");
  });

  test.each([
    ["sum(p.a + u.a)", 77],
    ["sum(p.a where u.k == 'D')", 3],
    ["count(p where u.k == 'D')", 1],
  ])("goes over pairs: %s", async (total, result) => {
    const { serialize } = await moduleOf(paired(total, "[b+: [p, u], t]"));
    const written = serialize([p({ a: 3 }), u({ a: 30, k: "D" }), p({ a: 4 }), u({ a: 40, k: "C" })]);
    expect(linesOf(written)).toBe(`P;3 U;30;D P;4 U;40;C T;${result}`);
  });

  test.each([
    ["sum(p.a + u.a)", "[b+: [p, u?], t]"],
    ["sum(p.a where u.k == 'D')", "[b+: [p, u+], t]"],
    ["sum(p.a * u.a)", "[p+, u+, t]"],
    ["sum(u.a * p.a)", "[p+, u, t]"],
  ])("is refused where no type fits: %s in %s", (total, structure) => {
    expect(JSON.stringify(faultsOf(paired(total, structure)))).toContain("CONFLICT");
  });

  test("warns where it has two readings", () => {
    expect(specWarningsOf(paired("sum(u.a + p.a)", "[b+: [p, u?], t]"))).toEqual([expect.stringMatching(/leaves out/)]);
    expect(specWarningsOf(paired("sum(p.a * u.a)", ""))).toEqual([expect.stringMatching(/goes over "u"/)]);
  });
});

describe("a field under equals", () => {
  test("shows other rules the sign that it drops", async () => {
    const signed = `${stating("s", "sum(p.a)", "dropSign: true")}, k: { supply: ${MARK} }`;
    const { parse, serialize } = await checkedModule(
      spec({ h: signed, p: "a: integer", t: `${signed}, again: { type: integer, supply: sum(h.s) }` }, "[h, p+, t]"),
    );
    const written = serialize([p({ a: -8 })]);
    expect(linesOf(written)).toBe("H;8;D P;-8 T;8;D;-8");
    expect(parse(written).at(-1)).toMatchObject({ s: 8, k: "D" });
  });

  test("is verified as its write rule leaves it", async () => {
    const text = spec({ p: "a: integer", t: stating("s", "sum(p.a)", "write: abs(value)") }, "[p+, t]");
    const { parse, serialize } = await checkedModule(text);
    expect(parse(serialize([p({ a: -8 })])).at(-1).s).toBe(8);
    expect(refusal(() => parse("P;-8\nT;7\n")).code).toBe("CONTROL_MISMATCH");
    expect(specWarningsOf(text.replace("abs(value)", `"code == 'T' ? abs(value) : value"`))).toEqual([
      expect.stringMatching(/held to its `equals`/),
    ]);
  });
});

test("writing warns of a value rule that reading would fail on", async () => {
  const { serialize, checkRecord } = await checkedModule(`
delimiter: ";"
tables: { numeric: { NOK: "578" } }
functions: { rate: { parameters: { of: text }, returns: integer } }
fields:
  currency: text
  fee: { type: integer, optional: true }
  parts: { repeat: 1, fields: { text: text, day: { type: date, value: "date(text, 'YYMMDD')" } } }
  number: { value: "lookup(numeric, currency)" }
  share: { type: integer, values: [1, 2], value: "round(6 / fee, 0)", when: currency == 'NOK' }
  rated: { type: integer, value: rate(currency) }`);
  const sound = { currency: "NOK", fee: 3, parts: [{ text: "310102" }] };
  const faultsWith = (fields) => faultsIn(warningsOf((options) => serialize([{ ...sound, ...fields }], options)));
  expect(faultsWith({})).toEqual([]);
  expect(faultsWith({ currency: "SEK", fee: 0 })).toEqual(["INVALID_VALUE number"]);
  expect(faultsWith({ fee: 0 })).toEqual(["ARITHMETIC share"]);
  expect(faultsWith({ fee: null })).toEqual(["MISSING_VALUE share"]);
  expect(faultsWith({ fee: 1 })).toEqual(["INVALID_VALUE share"]);
  expect(faultsWith({ parts: [{ text: "311302" }] })).toEqual(["INVALID_DATE parts.day"]);
  expect(checkRecord({ ...sound, fee: 0 }, { onWarning() {} })).toEqual([]);
});

describe("the length of a record", () => {
  const [FRAMING, SIZE] = ["framing: { type: length-field, field: size }", "size: { type: integer, width: 2 }"];

  test("is seen by totals and assertions", async () => {
    const { serialize } = await checkedModule(
      spec(
        {
          p: "size: { type: integer, width: 2, assert: value <= 7 }, x: { width: rest }",
          t: `${SIZE}, ${stating("s", "sum(p.size) + size", "width: 3")}`,
        },
        "[p+, t]",
        FRAMING,
      ),
    );
    expect(textOf(serialize([p({ x: "ab" }), p({ x: "cdef" })]))).toBe("P05abP07cdefT06018");
    expect(refusal(() => serialize([p({ x: "abcde" })])).code).toBe("RULE_FAILED");
  });

  test("decides which fields are there, both ways", async () => {
    const { parse, serialize } = await checkedModule(`${FRAMING}
fields:
  ${SIZE}
  a: { width: 2, optional: true, when: size > 2, absent: omit }
  b: { width: 2, when: size > 5, absent: omit }
  c: { width: 1, when: size > 6, absent: omit }`);
    const file = "0204ab06abcd07  cde";
    expect(textOf(serialize(parse(file)))).toBe(file);
    expect(refusal(() => serialize([{ c: "e" }])).code).toBe("RULE_FAILED");
  });

  test("is warned of where its own record is written from it", () => {
    const text = `${FRAMING}\nfields: { ${SIZE}, ${stating("copy", "size", "width: 2")}, x: { width: rest } }`;
    expect(specWarningsOf(text)).toEqual([expect.stringMatching(/known only once its record is written/)]);
  });
});

describe("an overlapping field that is left out", () => {
  const hashed = (part, total) =>
    spec({ p: `account: { width: 4 }, part: ${part}`, t: stating("s", total, "width: 3") }, "[p+, t]", "");

  test.each([
    ["{ type: integer, start: 2, width: 2, optional: true }", "sum(p.part)"],
    ["{ type: integer, start: 2, width: 2, hidden: true }, same: { type: integer, value: part }", "sum(p.same)"],
    ["{ redefines: account, invalid: null, fields: { x: { type: integer, width: 2 } } }", "sum(p.part.x)"],
  ])("is totalled as its columns have it: %s", async (part, total) => {
    const { serialize } = await checkedModule(hashed(part, total));
    expect(linesOf(serialize([p({ account: "0955" }), p({ account: "3166" })]))).toBe("P0955 P3166 T040");
  });

  test("is warned of where its own record is written from it", async () => {
    const copy = stating("copy", "coalesce(part, 0)", "start: 6, width: 2");
    const text = hashed(`{ type: integer, start: 2, width: 2, optional: true }, ${copy}`, "count(p)");
    const { serialize } = await checkedModule(text);
    const faultsWith = (record) => faultsIn(warningsOf((options) => serialize([p(record)], options)));
    expect(faultsWith({ account: "0955" })).toEqual(["MISSING_VALUE part"]);
    expect(faultsWith({ account: "0955", part: 9 })).toEqual([]);
    expect(specWarningsOf(text.replace("optional", "hidden"))).toEqual([expect.stringMatching(/is hidden/)]);
  });
});
