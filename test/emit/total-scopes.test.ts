import { describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { faultsOf, linesOf, moduleOf, refusal } from "../harness/modules.js";
import { specWarningsOf, warningsOf } from "../harness/warnings.js";

/** A delimited spec whose record types are known by their names in capitals. */
function spec(types, structure, keys = {}) {
  const records = Object.entries(types).map(
    ([name, fields]) =>
      `  ${name}: { fields: { code: { identifies: ${name.toUpperCase()} }, ${fields} }, ${keys[name] ?? ""} }`,
  );
  return `delimiter: ";"\nrecords:\n${records.join("\n")}\nstructure: ${structure}`;
}

const stating = (name, expression) => `${name}: { type: integer, optional: true, equals: "${expression}" }`;
const file = (lines) => `${lines.replaceAll(" ", "\n")}\n`;
const [h, i] = [{ $type: "h" }, { $type: "i" }];
const p = (a, others = {}) => ({ $type: "p", a, ...others });
const SUM = stating("sum", "sum(p.a)");
const COPY = "a: integer, k: { optional: true, value: h.k }";

function readingOn(parse, lines) {
  const faults: string[] = [];
  const note = ({ line, code }) => faults.push(`${line} ${code}`);
  const records = parse(file(lines), { onError: note, onWarning: note });
  return { faults, keys: records.filter(({ $type }) => $type === "p").map(({ k }) => k) };
}

describe("a record type in several groups", () => {
  test("totals, counts and looks back within the group of its place", async () => {
    const { parse, serialize } = await checkedModule(
      spec(
        { h: "k: { default: A }", i: "", p: `${COPY}, ${stating("n", "index(p)")}`, t: SUM },
        "[ds*: [h, p+, t], cs*: [i, p+, t]]",
      ),
    );
    const lines = "H;A P;1;1 T;1 H;A P;4;1 P;5;2 T;9 I P;2;1 T;2";
    expect(linesOf(serialize([h, p(1), h, p(4), p(5), i, p(2)]))).toBe(lines);
    expect(readingOn(parse, lines)).toEqual({ faults: [], keys: ["A", "A", "A", null] });
    expect(readingOn(parse, "H;A P;x;1 T;1 I P;2;1 T;3").faults).toEqual(["2 INVALID_NUMBER", "6 CONTROL_MISMATCH"]);
  });

  test("waits for the end of whichever group it is in", async () => {
    const types = { h: "", i: "", s: SUM, p: "a: integer", t: stating("echo", "s.sum") };
    const { parse, serialize } = await moduleOf(spec(types, "[ds*: [h, s, p+, t], cs*: [i, s, p+, t]]"));
    const lines = "H S;1 P;1 T;1 I S;5 P;2 P;3 T;5";
    expect(linesOf(serialize([h, p(1), i, p(2), p(3)]))).toBe(lines);
    expect(parse(file(lines))).toHaveLength(9);
    expect(refusal(() => parse(file("H S;1 P;1 T;1 I S;3 P;2 T;3")))).toMatchObject({ line: 6, computed: "2" });
  });

  const NESTED = "[batches+: [h, p+, t], t]";

  test("closes a batch with its sum, and the file with the file's", async () => {
    const { parse, serialize } = await checkedModule(spec({ h: "", p: "a: integer", t: SUM }, NESTED));
    const lines = "H P;1 T;1 H P;4 P;2 T;6 T;7";
    expect(linesOf(serialize([h, p(1), h, p(4), p(2)]))).toBe(lines);
    expect(parse(file(lines))).toHaveLength(8);
  });

  test("must name the group where its place comes too late to choose one", () => {
    const types = { h: "", p: "a: integer", t: "" };
    expect(faultsOf(spec({ ...types, h: SUM }, "[h, batches+: [h, p+, t]]"))[0]).toMatch(/"batches" at one place/);
    expect(faultsOf(spec(types, NESTED, { t: "keepIf: count(p) > 1" }))[0]).toMatch(/depends on the place/);
    expect(faultsOf(spec(types, NESTED, { t: "keepIf: index(p per file) > 1" }))).toEqual([]);
  });

  test("is warned of where one of them has nothing to total", () => {
    const text = spec({ h: "", i: "", p: "a: integer", q: "", t: SUM }, "[ds*: [h, p+, t], cs*: [i, q+, t]]");
    expect(specWarningsOf(text)).toEqual([expect.stringMatching(/also stands in "cs".*covers "file"/)]);
  });

  test("is warned of where a batch without it would take that of the batch before", () => {
    const text = spec({ h: "k: text", p: COPY, t: "" }, "[h, batches+: [h?, p+, t]]");
    expect(specWarningsOf(text)).toEqual([expect.stringMatching(/takes that of an earlier one/)]);
  });

  test("stays in the open one of two groups that are formed by keys", async () => {
    const groups = "[ds*: { records: [h, p+, t], groupBy: k }, cs*: { records: [i, p+, t], groupBy: k }]";
    const { parse, serialize } = await moduleOf(
      spec({ h: "k: text", i: "k: text", p: "k: text, a: integer", t: SUM }, groups),
    );
    const lines = "H;A P;A;1 T;1 I;B P;B;2 T;2 I;C P;C;3 T;3";
    expect(linesOf(serialize([p(1, { k: "A" }), { ...i, k: "B" }, p(2, { k: "B" }), p(3, { k: "C" })]))).toBe(lines);
    expect(linesOf(serialize(parse(file(lines))))).toBe(lines);
    expect(readingOn(parse, "I;B P;C;2 T;2").faults).toEqual(["2 RULE_FAILED"]);
  });

  test("keeps the fields of a header that the whole file has once", async () => {
    const { parse } = await moduleOf(spec({ h: "k: text", i: "", p: COPY }, "[top: [h, p*], rest*: [i, p+]]"));
    expect(readingOn(parse, "H;A P;1 I P;2").keys).toEqual(["A", "A"]);
  });
});

test("records after a header that is out of order do not take the header before it", async () => {
  const { parse } = await moduleOf(spec({ h: "k: text", p: COPY, t: SUM }, "[batches+: [h, p+, t]]"));
  expect(readingOn(parse, "H;A P;1 H;B P;2 T;2")).toEqual({ faults: ["3 RECORD_ORDER"], keys: ["A", null] });
  expect(readingOn(parse, "H;A H;B P;2 T;2")).toEqual({ faults: ["2 RECORD_ORDER"], keys: [null] });
  expect(readingOn(parse, "H;A P;1 T;1 P;2 P;3 T;5").faults).toEqual(["4 RECORD_ORDER", "5 MISSING_RECORD"]);
});

test("a batch cannot total a field that waits for the end of the file", () => {
  const types = { h: SUM, p: stating("a", "count(h per file)") };
  expect(faultsOf(spec(types, "[batches+: [h, p+]]"))[0]).toMatch(/not known in time/);
});

test("inside a group of fields, previous() means the group's field", async () => {
  const inner = 'x: integer, y: { type: integer, optional: true, value: "previous(x)" }';
  const { parse } = await moduleOf(spec({ p: `x: integer, g: { fields: { ${inner} } }` }, "[p+]"));
  expect(parse(file("P;1;10 P;2;20"))[1].g).toEqual({ x: 20, y: 10 });
  const repeated = spec({ p: `x: integer, g: { repeat: 2, fields: { ${inner} } }` }, "[p+]");
  expect(faultsOf(repeated)[0]).toMatch(/one element of "g"/);
});

test("a null term counts as zero inside min, max and a remainder", async () => {
  const t = [stating("x", "sum(max(p.a + p.fee, 0))"), stating("y", "sum((p.a + p.fee) % 7)")].join(", ");
  const { serialize } = await moduleOf(spec({ p: "a: integer, fee: { type: integer, optional: true }", t }, "[p+, t]"));
  expect(linesOf(serialize([p(100), p(10, { fee: 1 })]))).toBe("P;100; P;10;1 T;111;6");
});

test("a factor that does not make cents leaves a total in minor units, with a warning", async () => {
  const t = [stating("x", "sum(p.a) * 10"), stating("y", "sum(p.a) * 100")].join(", ");
  const text = spec({ p: "n: integer, a: { type: decimal, point: implied, scaleFrom: n }", t }, "[p+, t]");
  expect(specWarningsOf(text)).toEqual([expect.stringMatching(/minor units by 10,/)]);
  expect(linesOf((await moduleOf(text)).serialize([p("5.00", { n: 2 })]))).toBe("P;2;500 T;5000;500");
});

test("writing warns of a record whose own key is not that of its group", async () => {
  const types = { h: "k: text", p: "k: { default: M }, a: integer" };
  const { serialize, serializeDocument } = await moduleOf(spec(types, "[b+: { records: [h, p+], groupBy: k }]"));
  const codes = (write, given) => warningsOf((options) => write(given, options)).map(({ code }) => code);
  expect(codes(serialize, [p(1, { k: "A" }), p(2)])).toEqual(["RULE_FAILED"]);
  expect(codes(serialize, [p(1, { k: "A" }), p(2, { k: "M" }), p(3)])).toEqual([]);
  expect(codes(serializeDocument, { b: [{ h: { k: "A" }, p: [{ k: "B", a: 1 }] }] })).toContain("INVALID_VALUE");
});
