import { deepStrictEqual } from "node:assert";
import { X12Parser } from "node-x12";
import { segmentsByNodeX12 } from "../harness/segments.js";
import { seeded } from "./accounts.js";
import { built } from "./built.js";
import { race, streamed } from "./race.js";

const [x12, remittance] = [await built("x12"), await built("x12-835")];
const random = seeded();

/** A transaction set with a hundred claims of two lines each, in whole cents. */
function transactionSet(number: number) {
  const dollars = (cents) => String(cents / 100);
  let total = 0;
  const claims = Array.from({ length: 100 }, (_, at) => {
    const lines = [0, 1].map(() => ({ paid: random(50_000), cut: 1 + random(9000) }));
    const [paid, cut] = ["paid", "cut"].map((key) => lines[0][key] + lines[1][key]);
    total += paid;
    return [
      `CLP*A${number}-${at}*1*${dollars(paid + cut)}*${dollars(paid)}**12*${random(1e9)}*11*1`,
      `NM1*QC*1*PATIENT*NUMBER ${at}****MI*${random(1e9)}`,
      ...lines.flatMap((line) => [
        `SVC*HC:${99200 + random(99)}*${dollars(line.paid + line.cut)}*${dollars(line.paid)}**1`,
        `DTM*472*202603${10 + random(19)}`,
        `CAS*CO*45*${dollars(line.cut)}`,
        `REF*6R*${random(1e9)}`,
      ]),
    ];
  }).flat();
  const head = [`ST*835*${number}`, `BPR*I*${dollars(total)}*C*CHK************20260331`, `TRN*1*${number}*1000000001`];
  const segments = [...head, "N1*PR*EXAMPLE HEALTH PLAN", "N1*PE*RIVER CLINIC*XX*1000000004", "LX*1", ...claims];
  return [...segments, `SE*${segments.length + 1}*${number}`];
}

const segments = [
  "ISA*00*          *00*          *ZZ*EXAMPLEPLAN    *ZZ*RIVERCLINIC    *260331*0800*^*00501*000000001*0*T*:",
  "GS*HP*EXAMPLEPLAN*RIVERCLINIC*20260331*0800*1*X*005010X221A1",
  ...Array.from({ length: 100 }, (_, at) => transactionSet(1001 + at)).flat(),
  "GE*100*1",
  "IEA*1*000000001",
];
const text = `${segments.join("~")}~`;
const file = Buffer.from(text);

const inner = (lists) => lists.filter(([tag]) => !/^(ISA|GS|ST|SE|GE|IEA)$/.test(tag));
const expected = inner(segments.map((segment) => segment.split("*")));
const spelled = ({ tag, elements = [] }) => [tag, ...elements.map((element) => [element].flat().join(":"))];
deepStrictEqual(inner(x12.parse(file).map(spelled)), expected);
deepStrictEqual(inner(segmentsByNodeX12(text)), expected);
deepStrictEqual(remittance.parse(file).length, segments.length);

// node-x12 builds a tree from a string, and checks the envelopes. It splits no components, and types nothing.
await race(`Reading an X12 835 of 10,000 claims (${(file.length / 1e6).toFixed(1)} MB)`, {
  "flatwright x12, into a tree": () => x12.parseDocument(file),
  "flatwright x12, streamed": () => streamed(x12, file)(Boolean),
  "flatwright x12-835, into a tree": () => remittance.parseDocument(file),
  "flatwright x12-835, streamed": () => streamed(remittance, file)(Boolean),
  "node-x12": () => new X12Parser(true).parse(text),
});
