import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { refusal } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

const { compiled, warnings, typeChecks } = specsAfter("dialect: load-definition\nfields:");

test("a token that is the result of an IF is written from its field", async () => {
  const spec = `
  _PAID: paid
  _TO: '\`IF (_PAID) payee ELSE debtor ENDIF\`'
  _AT: '\`IF (_PAID) lat ENDIF\` (y4)'
  _NAME: '\`IF (nick) nick ELSE name ENDIF\`'
  _DAY: '\`IF (made) made ELSE "today" ENDIF\` (d)'`;
  const { parse, write } = await compiled(spec);
  const text = "paid: 1\npayee: Mill\nlat: -15\nnick: M\nmade: 02/01/2004\nEOR\n";
  const other = "paid: 0\ndebtor: Quay\nname: 0\nmade: 03/01/2004\nEOR\n";
  expect(write(...parse(text + other))).toBe(text + other);
  expect(warnings(spec)).toEqual([]);
  expect(refusal(() => write({ _PAID: "0", _AT: "1.5" }))).toMatchObject({
    field: "_AT",
    message: expect.stringContaining("`IF (_PAID) lat ENDIF`"),
  });
  expect(refusal(() => parse("made: soon\nEOR\n")).field).toBe("made");
});

test("a temporary field is written from its result, as is each token of an IF that reading decides", async () => {
  const { parse, write } = await compiled(`
  _RAW: { token: raw, hidden: true }
  _KIND: '\`IF (_RAW) _RAW ELSE "none" ENDIF\`'
  _DESK: "@D01"
  _HEAD: '\`IF (_DESK == "news") head ELSE title ENDIF\`'
  _BY: by
  _WHO: '\`IF (by) by ELSE agency ENDIF\`'`);
  const text = write({ _KIND: "memo", _HEAD: "Tides", _BY: "Desk", _WHO: "Desk" }, { _KIND: "x", _WHO: "Wire" });
  expect(text).toBe("raw: memo\nby: Desk\nhead: Tides\ntitle: Tides\nEOR\nraw: x\nagency: Wire\nEOR\n");
  for (const desk of ["news", "sport"]) expect(parse(text, { context: { folders: [desk] } })[0]._HEAD).toBe("Tides");
});

test("a value that cannot be taken apart is warned of, and refused unless its tokens have rows", async () => {
  const joined = "\n  _NAME: '`_@CAT(first, last)`'";
  expect(warnings(joined)).toEqual([expect.stringContaining('no field holds the token "first"')]);
  const { write } = await compiled(joined);
  expect(refusal(() => write({ _NAME: "ab" }))).toMatchObject({ code: "RULE_FAILED", field: "_NAME" });

  const withRows = `${joined}\n  _A: first\n  _B: last`;
  const whole = await compiled(withRows);
  expect(warnings(withRows)).toEqual([]);
  expect(whole.write(...whole.parse("first: a\nlast: b\nEOR\n"))).toBe("first: a\nlast: b\nEOR\n");
});

test("@IDT never takes the place of a stored document, in a folder or in a later load", async () => {
  const { run } = workspace({
    "pages.yaml": `dialect: load-definition
fields: { _ID: { token: "@IDT", key: true }, _TOP: "@D01", _URL: "@URL", _BY: by }`,
    "site/a/one.txt": "by: One\nEOR\n",
    "site/b/two.txt": "by: Two\nEOR\n",
    "site/b/notes.md": "no record",
    "three.txt": "by: Three\nEOR\n",
  });
  expect((await run("load pages.yaml site --match *.txt --base-url https://example.org")).code).toBe(0);
  expect((await run("load pages.yaml three.txt")).code).toBe(0);
  const query = `SELECT concat_ws(' ', _ID, _TOP, _URL, _BY) AS _BY FROM pages ORDER BY _ID`;
  expect((await run(["export", "pages.yaml", "--query", query])).stdout.match(/(?<=by: ).*/g)).toEqual([
    "1 a https://example.org/a/one.txt One",
    "2 b https://example.org/b/two.txt Two",
    "3 Three",
  ]);
});

typeChecks();
