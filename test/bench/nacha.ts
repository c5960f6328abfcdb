import { deepStrictEqual } from "node:assert";
import { existsSync } from "node:fs";
import nacha from "@midlandsbank/node-nacha";
import { accounts, seeded } from "./accounts.js";
import { built } from "./built.js";
import { race, raceTakers, streamed } from "./race.js";

const module = await built("nacha");
const random = seeded();

function routingNumber() {
  const digits = String(10_000_000 + random(20_000_000));
  const sum = [...digits].reduce((total, digit, at) => total + Number(digit) * [3, 7, 1][at % 3], 0);
  return digits + ((10 - (sum % 10)) % 10);
}

const entries = accounts(100_000).map(({ name, payment, reference }, at) => ({
  $type: "entry",
  companyName: `Company ${Math.floor(at / 1000)}`,
  companyId: "1234567890",
  entryClass: "PPD",
  entryDescription: "PAYROLL",
  effectiveDate: "2024-01-31",
  transactionCode: random(4) === 0 ? 27 : 22,
  routingNumber: routingNumber(),
  accountNumber: reference,
  amount: payment,
  name,
}));
const header = { $type: "fileHeader", immediateDestination: routingNumber(), immediateOrigin: "1234567890" };
const file = Buffer.from(module.serialize([header, ...entries]));

// node-nacha reads a whole file into a tree, and verifies nothing. Ours verifies every rule.
const ours = () => module.parseDocument(file);
const theirs = () => nacha.from(file.toString("latin1")).data;
const expected = entries.map(({ name, amount }) => `${name} ${amount.replace(".", "")}`);
deepStrictEqual(
  ours().batches.flatMap((batch) => batch.entries.map(({ entry }) => `${entry.name} ${entry.amount.replace(".", "")}`)),
  expected,
);
deepStrictEqual(
  theirs().batches.flatMap((batch) => batch.entries.map((entry) => `${entry.receivingCompanyName} ${entry.amount}`)),
  expected,
);

// A loop for PPD entries alone, which verifies codes, check digits and batch totals. It lies beside the corpus.
const yardstick = new URL("../../../shared/yardsticks/hand-loops.mjs", import.meta.url);
const { handNacha } = existsSync(yardstick) ? await import(yardstick.href) : {};

await raceTakers("Reading a NACHA file of 100,000 entries", {
  "flatwright, streamed": streamed(module, file),
  "flatwright, into a tree": ours,
  ...(handNacha && { "hand-specialised loop": (take) => handNacha(file, take) }),
  "@midlandsbank/node-nacha": theirs,
});

// Theirs prints a finished tree. Ours makes the batches, trace numbers and totals, and verifies every rule.
const tree = nacha.from(file.toString("latin1"));
const payments = [header, ...entries];
const linesOf = (text) => text.split(/\r?\n/).filter((line) => line.startsWith("6"));
deepStrictEqual(linesOf(tree.to("ach")), linesOf(file.toString("latin1")));
await race("Writing it", {
  "flatwright, from bare payments": () => module.serialize(payments),
  "@midlandsbank/node-nacha, from its tree": () => tree.to("ach"),
});
