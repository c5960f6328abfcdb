import { importSpec } from "./import-spec.js";

// Offers each spec a gigabyte, and prints how it was refused. limits.test.ts runs this under a small heap.

const CELLS = "layout: delimited\nfields: { a: text, b: text }";
const REST = "fields: { a: { width: rest } }";
const COUNT = "n: { type: integer, width: 9 }";
const CASES = [
  ["a line", REST, "", "x"],
  ["a line of cells", CELLS, "a,b\n", "x,"],
  ["a line in UTF-16", REST, "\xff\xfe", "x\0"],
  ["an unclosed quote", CELLS, 'a,b\n"', "x,y\n"],
  ["tokens without an end", "layout: tagged\nfields: { a: text }", "", "b: 1234\n"],
  ["continuation lines", `continuation: { prefix: "+" }\n${REST}`, "a\n", "+123456\n"],
  [
    "a false length",
    `framing: { type: length-field, field: n }\nfields: { ${COUNT}, a: { width: rest } }`,
    "999999999",
    "x",
  ],
  ["a false count", `fields: { ${COUNT}, a: { width: 999, repeat: { count: n } } }`, "000999999\n", "x"],
  ["a mark that never comes", 'framing: self-delimiting\nfields: { a: { until: ";" } }', "", "x"],
];

const outcomes = [];
for (const [name, spec, head, fill] of CASES) {
  const parser = (await importSpec(spec)).createParser();
  const chunk = Buffer.alloc(1 << 20, fill, "latin1");
  let megabytes = 0;
  try {
    parser.push(Buffer.from(head, "latin1"));
    for (; megabytes < 1024; megabytes++) parser.push(chunk);
    parser.end();
    outcomes.push({ name, megabytes });
  } catch (error) {
    outcomes.push({ name, megabytes, code: error.code ?? error.message, line: error.line });
  }
}
console.log(JSON.stringify(outcomes));
