import { importSpec } from "../inputs/import-spec.js";

// How time grows when the input is four times as large: 4 is linear, 16 is quadratic.

async function leastTime(run: () => unknown, rounds: number) {
  let least = Infinity;
  for (let round = 0; round < rounds; round++) {
    const before = process.cpuUsage();
    await run();
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1000);
  }
  return least;
}

async function compare(name: string, size: number, prepare: (size: number) => Promise<() => unknown>, rounds = 3) {
  const small = await leastTime(await prepare(size), rounds);
  const large = await leastTime(await prepare(4 * size), rounds);
  console.log(
    `${name.padEnd(48)} ${(large / small).toFixed(1).padStart(5)}   (${small.toFixed(0)} ms, ${large.toFixed(0)} ms)`,
  );
}

const REST = "fields: { a: { width: rest } }";
const CELLS = "layout: delimited\nfields: { a: { repeat: rest } }";
const MEGABYTE = 1 << 20;

/** A name, a spec, the text before and after, what is repeated between them, and the size of a chunk. */
const FILES: [string, string, string, string, string, number][] = [
  ["one line, in chunks of 16 bytes", REST, "", "\n", "x", 16],
  ["one line of UTF-16, likewise", REST, "\xff\xfe", "\n\0", "x\0", 16],
  ["one quoted cell of many lines, likewise", CELLS, '"', '"\n', "some text\n", 16],
  ["one tagged record, likewise", "layout: tagged\nfields: { a: text }", "", "\n", "b: 1234\n", 16],
  ["one continued record, likewise", `continuation: { prefix: "+" }\n${REST}`, "a\n", "", "+123456\n", 16],
  ["one record up to a mark, likewise", 'framing: self-delimiting\nfields: { a: { until: ";" } }', "", ";", "x", 16],
  ["one row of cells with doubled quotes", CELLS, "", "z\n", '"a""b",', Infinity],
  ["blanks after a token", "layout: tagged\nfields: { a: text }", "a: b", "\n\n", " ", Infinity],
  [
    "one row of warnings",
    "layout: delimited\nfields: { a: { repeat: rest, fields: { n: { type: integer, invalid: warn } } } }",
    "",
    "1\n",
    `${"x".repeat(200)},`,
    Infinity,
  ],
  [
    "many records on one line",
    `continuation: { start: "16,", terminator: / }\n${CELLS}`,
    "",
    "16,z/\n",
    "16,a,b/ ",
    Infinity,
  ],
];

console.log("Processor time for four times the input, as a ratio");
for (const [name, spec, head, tail, fill, step] of FILES) {
  const { createParser } = await importSpec(spec);
  await compare(name, MEGABYTE, async (size) => {
    const file = Buffer.from(head + fill.repeat(size / fill.length) + tail, "latin1");
    return () => {
      const parser = createParser();
      for (let at = 0; at < file.length; at += step) parser.push(file.subarray(at, at + step));
      parser.end();
    };
  });
}

const KINDS = ["{ width: 4 }", "{ type: decimal, width: 4, scale: 2 }", "{ type: integer, width: 4, optional: true }"];
const specOf = (count: number) =>
  `fields:\n${Array.from({ length: count }, (_, at) => `  field${at}: ${KINDS[at % 3]}`).join("\n")}`;

await compare("compiling 500 and 2,000 fields", 500, async (count) => () => importSpec(specOf(count)), 2);
// The cost of a field steps up between 500 and 2,000, so the second ratio shows how it goes on from there.
for (const fewest of [500, 2000])
  await compare(`reading and writing ${fewest} and ${4 * fewest} fields`, fewest, async (count) => {
    const { parse, serialize } = await importSpec(specOf(count));
    const file = `${"0123".repeat(count)}\n`.repeat(300);
    return () => serialize(parse(file));
  });
