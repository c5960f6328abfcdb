import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { accounts } from "./accounts.js";
import { folder } from "./built.js";
import { largeFile, MAIN, node } from "./command-line.js";
import { race } from "./race.js";

const run = (...words: string[]) => node([MAIN, ...words], "ignore").ended;

const payments = openSync(join(folder, "payments.jsonl"), "w");
const lines = accounts(10_000).map(({ name, payment, reference }, at) => ({
  $type: "entry",
  companyName: `Company ${Math.floor(at / 1000)}`,
  companyId: "1234567890",
  entryClass: "PPD",
  entryDescription: "PAYROLL",
  effectiveDate: "2024-01-31",
  transactionCode: 22,
  routingNumber: "123456780",
  accountNumber: reference,
  amount: payment,
  name,
}));
const text = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join("");
writeSync(payments, text([{ $type: "fileHeader", immediateDestination: "123456780", immediateOrigin: "1234567890" }]));
for (let count = 0; count < 1e6; count += lines.length) writeSync(payments, text(lines));
closeSync(payments);

// Compiling takes more memory than writing, and is done once.
await run("validate", "nacha").catch(() => undefined);
await node(["--max-old-space-size=96", MAIN, "write", "nacha", "payments.jsonl", "--out", "payments.ach"]).ended;
console.log("\nA million NACHA entries were written in a heap of 96 MB");

for (const [spec, file] of [
  ["nacha", "payments.ach"],
  ["accounts.yaml", largeFile(100)],
]) {
  const commands = {
    validate: () => run("validate", spec, file),
    "inspect --html": () => run("inspect", spec, file, "--html", "page.html"),
  };
  await race(`A million records of ${spec}`, commands, 3);
}
