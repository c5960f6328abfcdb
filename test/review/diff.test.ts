import { describe, expect, it } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { compile } from "../../generator/compile.js";
import { readyFormatNames } from "../../generator/ready-formats.js";
import { compareFormats } from "../../generator/review/diff/compare.js";
import { workspace } from "../harness/cli.js";

const ACCOUNTS = `fields:
  id: { type: integer, width: 8 }
  name: { width: 24 }
  state: { width: 1, values: [A, C] }
  opened: { type: date, format: YYYYMMDD }
  balance: { type: decimal, width: 11, scale: 2 }
`;

const BATCHES = `records:
  head: { fields: { code: { identifies: H }, spare: { type: filler, width: 9 } } }
  payment: { fields: { code: { identifies: P }, amount: { type: decimal, width: 9, scale: 2 } } }
  tail: { fields: { code: { identifies: T }, total: { type: decimal, width: 9, scale: 2, equals: sum(payment.amount) } } }
structure: [head, payment+, tail]
`;

const PEOPLE = "header: true\nfields:\n  id: integer\n  name: text\n";
const NOTES = "fields:\n  key: { until: ';' }\n  a: { width: 2 }\n  b: { width: 2 }\n";
const DAYS = "fields:\n  id: { width: 2 }\n  days: { repeat: 3, fields: { low: { width: 2 }, high: { width: 2 } } }\n";

function changes(old: string, now: string) {
  const formatOf = (text: string, path: string) => checkSpec({ path, text }).format;
  return compareFormats(formatOf(old, "old.yaml"), formatOf(now, "new.yaml")).map(
    ({ breaks, message }) => `${breaks}: ${message}`,
  );
}

describe("the changes between two specs", () => {
  it.each<[string, string, string | RegExp, string, string[]]>([
    [
      "a wider field",
      ACCOUNTS,
      "width: 24",
      "width: 26",
      [
        "files: name grew from 24 to 26 columns",
        "files: state moved from column 33 to 35",
        "files: opened moved from column 34 to 36",
        "files: balance moved from column 42 to 44",
        "neither: the record grew from 52 to 54 columns",
      ],
    ],
    [
      "defaults spelled out",
      ACCOUNTS,
      "{ width: 24 }",
      "{ type: text, start: 9, end: 32, align: left, pad: ' ', optional: false }",
      [],
    ],
    ["a description", ACCOUNTS, "width: 24", "width: 24, description: Holder", ["neither: name: description is set"]],
    ["a rename", ACCOUNTS, "balance:", "amount:", ["code: balance is renamed to amount"]],
    [
      "a rename with another type",
      ACCOUNTS,
      "id: { type: integer,",
      "code: {",
      ["code: id is renamed to code", "both: code changed from integer to text"],
    ],
    [
      "a check digit",
      ACCOUNTS,
      "width: 24",
      "width: 24, check: luhn, required: false",
      ["files: name: check is set to luhn"],
    ],
    ["another scale", ACCOUNTS, "scale: 2", "scale: 3", ["files: balance: scale changed from 2 to 3"]],
    [
      "another sign",
      ACCOUNTS,
      "scale: 2",
      "scale: 2, sign: trailing-overpunch",
      ["files: balance: sign changed from leading to trailing-overpunch"],
    ],
    ["another mask", ACCOUNTS, "YYYYMMDD", "DDMMYYYY", ["files: opened: format changed from YYYYMMDD to DDMMYYYY"]],
    ["minor units", ACCOUNTS, "scale: 2", "scale: 2, as: units", ["code: balance: as changed from string to units"]],
    ["another type", ACCOUNTS, "type: integer", "type: text", ["both: id changed from integer to text"]],
    ["an optional date", ACCOUNTS, "YYYYMMDD", "YYYYMMDD, optional: true", ["code: opened can now be null"]],
    ["a further value", ACCOUNTS, "[A, C]", "[A, C, F]", ['neither: state also takes "F"']],
    ["a value less", ACCOUNTS, "[A, C]", "[A]", ['both: state no longer takes "C"']],
    ["a new rule", ACCOUNTS, "scale: 2", "scale: 2, assert: value > 0", ["files: balance: assert is set to value > 0"]],
    [
      "an optional field at the end",
      ACCOUNTS,
      /$/,
      "  note: { width: 5, optional: true }\n",
      ["neither: note is added at columns 53-57", "neither: the record grew from 52 to 57 columns"],
    ],
    [
      "a required field at the end",
      ACCOUNTS,
      /$/,
      "  fee: { type: integer, width: 5 }\n",
      [
        "both: fee is added at columns 53-57, and must be given on writing",
        "neither: the record grew from 52 to 57 columns",
      ],
    ],
    [
      "a field less",
      ACCOUNTS,
      /.*balance.*/,
      "",
      ["both: balance is removed from columns 42-52", "files: the record shrank from 52 to 41 columns"],
    ],
    ["an encoding", ACCOUNTS, /^/, "encoding: cp037\n", ["files: encoding is set to cp037"]],
    ["a stated name", ACCOUNTS, /^/, "name: ledger\n", ["code: the module old is renamed to ledger"]],
    ["a parameter", ACCOUNTS, /^/, "parameters: { bank: text }\n", ["code: the parameter bank is added"]],
    [
      "a field in place of a filler",
      BATCHES,
      "spare: { type: filler,",
      "note: { optional: true,",
      ["neither: head.note is added at columns 2-10"],
    ],
    ["a rename that a rule follows", BATCHES, /amount/g, "paid", ["code: payment.amount is renamed to paid"]],
    [
      "another identifier",
      BATCHES,
      "identifies: P",
      "identifies: D",
      ['both: payment.code no longer takes "P"', 'neither: payment.code also takes "D"'],
    ],
    [
      "a looser order",
      BATCHES,
      "payment+",
      "payment*",
      ["neither: the order of records changed from [head, payment+, tail] to [head, payment*, tail]"],
    ],
    [
      "a stricter order",
      BATCHES,
      "payment+",
      "payment",
      ["both: the order of records changed from [head, payment+, tail] to [head, payment, tail]"],
    ],
    [
      "a total that the app must now give",
      BATCHES,
      ", equals: sum(payment.amount)",
      "",
      [
        "code: tail.total must now be given on writing",
        "neither: tail.total: equals is no longer set (it was sum(payment.amount))",
      ],
    ],
    ["another delimiter", PEOPLE, /^/, "delimiter: ';'\n", ['files: delimiter changed from "," to ";"']],
    [
      "another heading",
      PEOPLE,
      "name: text",
      "name: { column: Holder }",
      ["files: name: column changed from name to holder"],
    ],
    [
      "a rename under the same heading",
      PEOPLE,
      "name: text",
      "holder: { column: name }",
      ["code: name is renamed to holder"],
    ],
    ["columns in another order", PEOPLE, /( {2}id.*\n)(.*\n)/, "$2$1", ["neither: name is now written earlier"]],
    [
      "a swap after a field that varies",
      NOTES,
      /( {2}a.*\n)(.*\n)/,
      "$2$1",
      ["files: b moved to another place", "files: a moved to another place"],
    ],
    [
      "a group that moves, once",
      DAYS,
      "id: { width: 2 }",
      "id: { width: 3 }",
      [
        "files: id grew from 2 to 3 columns",
        "files: days moved from column 3 to 4",
        "neither: the record grew from 14 to 15 columns",
      ],
    ],
    [
      "more elements",
      DAYS,
      "repeat: 3",
      "repeat: 4",
      ["files: days: repeat changed from 3 to 4", "neither: the record grew from 14 to 18 columns"],
    ],
  ])("sees %s", (_, spec, from, to, expected) => {
    expect(changes(spec, spec.replace(from, to))).toEqual(expected);
  });

  it("takes a longer record for breaking where the length frames the file", () => {
    const framed = `framing: fixed\n${ACCOUNTS}`;
    expect(changes(framed, `${framed}  note: { width: 5, optional: true }\n`)).toContain(
      "files: the record grew from 52 to 57 columns",
    );
  });

  it.each(readyFormatNames())("finds none between %s and a spec that only extends it", (name) => {
    const extending = checkSpec({ path: `${name}.yaml`, text: `extends: ${name}\n` });
    expect(compareFormats(checkSpec(name).format, extending.format)).toEqual([]);
  });
});

describe("diff", () => {
  const folder = workspace({
    "old.yaml": ACCOUNTS,
    "safe.yaml": ACCOUNTS.replace("[A, C]", "[A, C, '|']"),
    "new.yaml": ACCOUNTS.replace("balance: {", "'<b>': { start: 44,"),
    "wrong.yaml": "fields: { a: { widht: 2 } }",
  });

  it("exits with 0 unless a change is breaking, and with 2 for a wrong spec", async () => {
    expect(await folder.run("diff old.yaml old.yaml")).toMatchObject({ code: 0, stdout: "No changes.\n" });
    expect(await folder.run("diff old.yaml safe.yaml")).toMatchObject({
      code: 0,
      stdout: 'breaks nothing  state also takes "|"\n1 change. This breaks neither files nor app code.\n',
    });
    expect((await folder.run("diff old.yaml new.yaml")).code).toBe(1);
    expect((await folder.run("diff old.yaml wrong.yaml")).code).toBe(2);
  });

  it("keeps a spec's text from being Markdown", async () => {
    expect((await folder.run("diff old.yaml safe.yaml --format markdown")).stdout).toContain(
      '| state also takes "\\|" | nothing |',
    );
    expect((await folder.run("diff old.yaml new.yaml --format markdown")).stdout).toContain(
      "| \\<b\\> is added at columns 44-54",
    );
  });

  it("gives its verdict as JSON", async () => {
    const { stdout } = await folder.run("diff old.yaml safe.yaml --format json");
    expect(JSON.parse(stdout)).toMatchObject({
      breaksFiles: false,
      breaksCode: false,
      changes: [{ breaksFiles: false }],
    });
  });
});

describe("a change of what is read or written", () => {
  const CHECK = "checks: { mine: { weights: [«3|7», 1], modulus: 10 } }\n";
  const one = (field: string, head = "") => `${head}fields: { a: { ${field} } }`;

  // «old|new»
  it.each([
    one("type: integer, width: 5, check: mine", CHECK),
    one("type: digits, width: 5, check: mine", CHECK),
    one(`width: 5, assert: 'passesCheck(value, "mine")'`, CHECK),
    one("width: 1, values: { «C: credit, D: debit|C: debit, D: credit» }"),
    one("width: 2, values: { «C: credit, CR: credit|CR: credit, C: credit» }"),
    one("width: 2, values: { «|CR: credit, »C: credit }"),
    one("width: 2, prefixes: { «10: high, 1: low|1: low, 10: high» }"),
    one("width: 2", "«|lastLineEnd: false\n»"),
    one("«|enclose: false»", "delimiter: ;\nenclose: text\n"),
    one("width: 2«|, substitute: false»", "substitutions: { a: b }\n"),
    one("width: 2«|, substitute: {}»", "substitutions: { a: b }\n"),
    one("until: ;, padTo: 5«|, align: right»"),
    one("until: ;, padTo: 5, type: integer«|, pad: ' '»"),
    one("until: ;, width: «5|6»"),
    one("type: date, format: [YYYYMMDD, DD.MM.YY], centuryStart: «1950|1920»"),
    one(`width: 2, assert: { that: value != "x"«, only: reading|» }`),
    one("width: 2, nullIf: NA«|, optional: false»"),
    one("width: 4, nullIf: [«'a, b'|a, b»]"),
    one("width: 9, separator: +«|, required: true»"),
    "delimiter: ;\nfields: { a: text«|, b: filler» }",
    "fields: { a: { width: 1 }, b: { type: filler, width: 2, tag: «x|y» } }",
    "records: { «a|b»: { fields: { t: { identifies: A } } } }\nrecordLength: «5|6»",
    "records: { a: { fields: { t: { identifies: «A|B» } } }, c: { fields: { t: { identifies: C } } } }",
    "records: { a: { fields: { t: { type: integer, width: 1, identifies: «1|2» } } }, c: { fields: { t: { identifies: C } } } }",
    "parameters: { p: boolean, q: boolean }\nrecords: { «a: { when: p|b: { when: q», fields: { t: { width: 1 } } }, «b: { when: q|a: { when: p», fields: { t: { width: 1 } } } }",
    one("width: 2", "keepIf: a != '«x|y»'\n"),
    one("width: 2", "assert: a != '«x|y»'\n"),
    one("width: 2", "«tail: ignore\n|»"),
    one("width: 2", "«|recordLength: 4\n»"),
    one("type: decimal, width: 5«|, scale: 2»", "defaults: { decimal: { scale: 1 } }\n"),
    one("width: 2", "defaults: { text: { pattern: «a+|b+» } }\n"),
    one("type: text", "layout: xml\nxml: { root: r«|, declaration: false» }\n"),
    one("type: text", "layout: xml\nxml: { root: r, attributes: { v: «a|b» } }\n"),
    one("type: text", "delimiter: ;\n«|quote: false\n»"),
    one("type: integer«|, lenient: false»", "delimiter: ;\n"),
  ])("breaks files: %s", (spec) => {
    const [old, now] = ["$1", "$2"].map((side) => spec.replace(/«([^|]*)\|([^»]*)»/g, side));
    expect(changes(old, now).join("\n")).toMatch(/^(files|both):/m);
  });

  it("is reported where a heading is only respelled", () => {
    const [old, now] = ["Full name", "FULL NAME"].map((heading) => one(`column: ${heading}`, "header: true\n"));
    expect(changes(old, now)).toEqual(['neither: a is now labelled "FULL NAME", not "Full name"']);
  });
});

describe("the module of a spec with one more field", () => {
  /** The lines of `text`, after its imports, that `other` does not have as often. */
  function surplus(text: string, other: string) {
    const left = other.split("\n");
    const code = text.slice(text.indexOf("\n", text.indexOf('from "flatwright/runtime"')));
    return code.split("\n").filter((line) => !left.includes(line) || !left.splice(left.indexOf(line), 1));
  }

  it.each([
    ["at the end of a record", ACCOUNTS, `${ACCOUNTS}  note: { width: 5 }\n`],
    ["in place of a filler", BATCHES, BATCHES.replace("spare: { type: filler,", "note: { optional: true,")],
    ["under a header", PEOPLE, `${PEOPLE}  note: text\n`],
    [
      "in a ready format",
      "extends: nacha\n",
      "extends: nacha\nrecords: { fileControl: { fields: { note: { start: 56, width: 39, optional: true } } } }\n",
    ],
  ])("differs by a few lines: %s", async (_, ...specs) => {
    const [old, now] = await Promise.all(
      specs.map(async (text) => (await compile({ path: "sample.yaml", text })).files[0].text),
    );
    expect(surplus(now, old).join("\n")).toContain("note");
    expect(surplus(now, old).length).toBeLessThanOrEqual(14);
    expect(surplus(old, now).length).toBeLessThanOrEqual(6);
  });
});
