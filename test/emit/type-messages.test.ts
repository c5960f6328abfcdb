import { expect, test } from "vitest";
import { moduleOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const { source } = await moduleOf(`
records:
  head: { fields: { code: { identifies: H }, bank: { width: 3 } } }
  payment: { fields: { code: { identifies: P }, name: { width: 3 }, amount: { type: decimal, width: 5, scale: 2 } } }
structure: [{ batches+: { groupBy: [bank], records: [head, payment+] } }]`);

const FUNCTIONS = ["serialize", "serializeStream", "serializeFiles"];
const FAULTS = [
  [`name: "a", amont: "1"`, /'amont' does not exist in type .*Did you mean to write 'amount'\?/],
  [`name: "a"`, /Property 'amount' is missing/],
  [`name: "a", amount: 1`, /^Type 'number' is not assignable to type 'string'\.$/],
] as const;

const CASES = FAULTS.flatMap(([fields, message]) =>
  [
    ...FUNCTIONS.map((name) => `bank.${name}([{ $type: "payment", ${fields} }]);`),
    `bank.serializeDocument({ batches: [{ head: { bank: "b" }, payment: [{ ${fields} }] }] });`,
  ].map((line) => [line, message] as const),
);

const RIGHT = `
const one = { $type: "payment", name: "a", amount: "1" } as const;
function* some() { yield one; }
async function* later() { yield one; yield [one]; }
declare const any: Iterable<bank.SampleInput>;
for (const records of [[one], [one] as const, new Set([one]), some(), any]) {
  ${FUNCTIONS.map((name) => `bank.${name}(records);`).join(" ")}
}
export const earlier: (records: Iterable<bank.SampleInput>) => Uint8Array = bank.serialize;
export const unshared: Uint8Array<ArrayBuffer>[] = [
  bank.serialize([]), bank.serializeDocument({ batches: [] }), bank.serializeFiles([])[0]!.bytes,
];
for await (const chunk of bank.serializeStream(later())) unshared.push(chunk);`;

const app = (text: string) => `// Generated\nimport * as bank from "./bank.js";\n${text}`;
const errors = typeErrors({
  "bank.ts": source,
  "wrong.ts": app(CASES.map(([line]) => line).join("\n")),
  "right.ts": app(RIGHT),
}).map((error) => error.split(" in: "));

test.each(CASES)("%s is told in a few words", (line, expected) => {
  const messages = errors.flatMap(([message, at]) => (at === line ? message : []));
  expect(messages).toEqual([expect.stringMatching(expected)]);
  expect(messages[0]).not.toMatch(/Itera/);
  expect(messages[0].length).toBeLessThan(300);
});

test("any iterable is taken, and the bytes are of the kind that Blob and Response take", () => {
  expect(errors.filter(([, at]) => !CASES.some(([line]) => line === at))).toEqual([]);
});
