import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const XML = "layout: xml\nxml: { root: R, declaration: false }\nlineEnd: none\n";
const specOf = (structure: string, others = "", keys = "") =>
  `${XML}records: { p: { element: P, fields: { a: integer }, ${keys} }, ${others} }\nstructure: ${structure}`;
const warningsOf = (text: string) => checkSpec({ path: "sample.yaml", text }).warnings.map(({ message }) => message);
const P = (a: number) => `<P><a>${a}</a></P>`;

function withCodes(run) {
  const codes = [];
  return [run({ onWarning: ({ code }) => codes.push(code) }), codes];
}

const SIDES = specOf("[debits?: { element: D, records: [p+] }, credits?: { element: C, records: [p+] }, rest*: p]");
const COUNTED = specOf(
  "[b+: { element: B, records: [p+] }, t]",
  "t: { element: T, fields: { n: { type: integer, equals: count(b) } } }",
  "keepIf: a > 0",
);
const ATTRIBUTES = specOf(
  "[top, b+: { element: B, records: [h, p*], groupBy: id }]",
  `top: { fields: { n: { element: "@n", type: integer, equals: count(p) } } },
  h: { fields: { id: { element: "@id" }, sum: { element: "@sum", type: integer, equals: sum(p.a) } } }`,
);
const [sides, counted, attributes] = await Promise.all([SIDES, COUNTED, ATTRIBUTES].map((text) => moduleOf(text)));

describe("a document is written where it says", () => {
  test.each([
    [{ credits: { p: [{ a: 2 }] } }, `<C>${P(2)}</C>`],
    [{ rest: [{ a: 3 }] }, P(3)],
    [
      { debits: { p: [{ a: 1 }] }, credits: { p: [{ a: 2 }] }, rest: [{ a: 3 }] },
      `<D>${P(1)}</D><C>${P(2)}</C>${P(3)}`,
    ],
  ])("%j", (document, inner) => {
    const [bytes, codes] = withCodes((options) => sides.serializeDocument(document, options));
    expect([textOf(bytes), codes]).toEqual([`<R>${inner}</R>`, []]);
    expect(sides.parseDocument(bytes)).toMatchObject(document);
  });

  test("groups without a header keep their elements and their count", () => {
    const file = `<R><B>${P(1)}</B><B>${P(2)}${P(3)}</B><T><n>2</n></T></R>`;
    expect(textOf(counted.serializeDocument(counted.parseDocument(file)))).toBe(file);
  });

  test("a group without records gets no element, and a warning unless the spec drops them", () => {
    const written = (p) =>
      withCodes((options) => textOf(counted.serializeDocument({ b: [{ p }, { p: [{ a: 1 }] }] }, options)));
    const file = `<R><B>${P(1)}</B><T><n>1</n></T></R>`;
    expect([written([{ a: 0 }]), written([])]).toEqual([
      [file, []],
      [file, ["MISSING_RECORD"]],
    ]);
  });

  test("two places in one element are warned of", async () => {
    const { serializeDocument } = await moduleOf(specOf("[first*: p, last*: p]"));
    expect(withCodes((options) => serializeDocument({ last: [{ a: 1 }] }, options))[1]).toEqual(["RECORD_ORDER"]);
  });
});

test("compiling warns where flat records would land elsewhere, or change a count", () => {
  expect(warningsOf(SIDES)).toContainEqual(expect.stringContaining('belongs in "credits", and is written in "debits"'));
  expect(warningsOf(COUNTED)).toEqual([expect.stringContaining('begins another "b"')]);
  expect([warningsOf(specOf("[b+: { element: B, records: [p+] }]")), warningsOf(ATTRIBUTES)]).toEqual([[], []]);
});

test("reading warns of counted groups that their keys would make one", async () => {
  const { parse } = await moduleOf(COUNTED.replace("records: [p+]", "records: [p+], groupBy: a"));
  const codesOf = (a: number) =>
    withCodes((options) => parse(`<R><B>${P(1)}${P(1)}</B><B>${P(a)}</B><T><n>2</n></T></R>`, options))[1];
  expect([codesOf(2), codesOf(1)]).toEqual([[], ["RULE_FAILED"]]);
});

describe("the attributes of a group and of the root", () => {
  const file = `<R n="2"><B id="&lt;" sum="3">${P(1)}${P(2)}</B><B id="y" sum="0"></B></R>`;

  test("are written and read by a header", () => {
    const records = [...[1, 2].map((a) => ({ $type: "p", id: "<", a })), { $type: "h", id: "y" }];
    expect(textOf(attributes.serialize(records))).toBe(file);
    expect(attributes.parse(file.replace("></B></R>", "/></R>"), { strict: true })).toMatchObject([
      { n: 2 },
      { id: "<", sum: 3 },
      { a: 1 },
      { a: 2 },
      { id: "y", sum: 0 },
    ]);
    expect(refusal(() => attributes.parse(file.replace('n="2"', 'n="3"'))).code).toBe("CONTROL_MISMATCH");
  });

  test.each([
    ["[b+: { element: B, records: [p+, t] }]", "@n"],
    ["[b+: { element: B, records: [t, p+] }]", ""],
  ])("in %s, the path %j is refused", (structure, path) => {
    const text = specOf(structure, `t: { fields: { n: { type: integer, element: "${path}" } } }`);
    expect(() => warningsOf(text)).toThrow("has no element to be written to");
  });
});

test("an identifier may be missing, but not wrong", async () => {
  const { parse } = await moduleOf(
    `${XML}records: { p: { element: P, fields: { a: integer, s: { identifies: D } } } }`,
  );
  const read = (inner: string) => parse(`<R><P><a>1</a>${inner}</P></R>`, { strict: true })[0].s;
  expect([read(""), read("<s>D</s>")]).toEqual(["D", "D"]);
  expect(refusal(() => read("<s>C</s>"))).toMatchObject({ code: "INVALID_VALUE", field: "s", found: "C" });
});

test("the paths of a field must agree, unless the first is preferred", async () => {
  const { parse } = await moduleOf(`${XML}records:
  p:
    element: P
    fields:
      a: { type: integer, element: [A, B], optional: true }
      t: { element: [T, U/@t] }
      c: { type: integer, element: [C, D], optional: true, preferFirst: true }`);
  const read = (inner: string) => withCodes((options) => parse(`<R><P>${inner}</P></R>`, options)[0]);
  expect(read("<A>1</A><B>2</B>")).toMatchObject([{ a: 1 }, ["SKIPPED_TEXT"]]);
  expect(read("<B>2</B><A>1</A>")).toMatchObject([{ a: 1 }, ["SKIPPED_TEXT"]]);
  expect(read('<T>€</T><U t="Ł"/>')).toMatchObject([{ t: "€" }, ["SKIPPED_TEXT"]]);
  expect(read("<A>1</A><B>+01</B><D>2</D><C>1</C>")).toMatchObject([{ a: 1, c: 1 }, []]);
});

test("no value takes the place of an empty element, and no record is passed over for standing elsewhere", async () => {
  const { parse, serialize } = await moduleOf(`${XML}records:
  p:
    element: P
    fields:
      ids: { element: I/@v, repeat: rest }
      first: { element: L, required: true }
      second: { element: L, optional: true }
structure: [b+: { element: B, records: [p+], groupBy: first }]`);
  const file = '<R><B><P><I v="1"/><I v="2"/><L>x</L></P></B></R>';
  expect(textOf(serialize(parse(file)))).toBe(file);
  expect(refusal(() => parse(file.replace("<L>", "<L/><L>"))).field).toBe("first");
  const codesWith = (end: string) => withCodes((options) => parse(file.replace("</B>", end), options))[1];
  expect(codesWith("</B><P><L>y</L></P>")).toEqual(["SKIPPED_TEXT"]);
  // Writing would start another group here.
  expect(codesWith("<P><L>y</L></P></B>")).toEqual(["RULE_FAILED"]);
});

test("the modules compile strictly", () => {
  expect(typeErrors({ "a.ts": sides.source, "b.ts": counted.source, "c.ts": attributes.source })).toEqual([]);
});
