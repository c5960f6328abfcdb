import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { BANK, BANK_FILE, SHAPES } from "./specs.js";

const work = workspace({
  "bank.yaml": BANK,
  "good.txt": BANK_FILE,
  "bad.txt": BANK_FILE.replace("600029", "6000x9").replace("5B   00100", "5B   00101"),
});

test("a clean file gives counts, exact totals and the control list", async () => {
  expect(await work.run("validate bank.yaml good.txt")).toMatchObject({
    code: 0,
    stderr: "",
    stdout: [
      "good.txt: valid; 6 records read, 0 skipped, 0 rejected",
      "Records",
      "  head     1",
      "  batch    2",
      "  payment  3",
      "Totals",
      "  payment.amount  1.86",
      "Control list",
      "  Payments     3",
      "  Amount    1.86",
      "",
    ].join("\n"),
  });
});

test("every fault is listed, up to --max-faults", async () => {
  const all = await work.run("validate bank.yaml bad.txt good.txt");
  expect(all.code).toBe(1);
  expect(all.stderr.match(/^bad.txt:\d+:\d+: error \w+/gm)).toEqual([
    "bad.txt:3:2: error INVALID_NUMBER",
    "bad.txt:5:6: error CONTROL_MISMATCH",
  ]);
  expect(all.stdout).toMatch(/^bad.txt: 2 errors; 5 records read, 0 skipped, 1 rejected\n[^]*^good.txt: valid/m);
  const some = await work.run("validate bank.yaml bad.txt --max-faults 1");
  expect(some.stderr).not.toContain("CONTROL_MISMATCH");
  expect(some.stderr).toContain("1 further error not listed");
  expect(some.stdout).toContain("2 errors");
});

test("--json holds faults and figures, and a missing file stops no other", async () => {
  const { code, stdout, stderr } = await work.run("validate bank.yaml none.txt bad.txt - --json", BANK_FILE);
  expect([code, stderr]).toEqual([2, ""]);
  expect(JSON.parse(stdout)).toMatchObject({
    valid: false,
    files: [
      { file: "none.txt", valid: false, complete: false, errors: [{ code: "FILE_UNREADABLE" }] },
      { errorCount: 2, errors: [{ line: 3, column: 2, offset: 26, record: "payment", found: "000x9" }, { line: 5 }] },
      { file: "<stdin>", valid: true, counts: { payment: 3 }, controlList: { Amount: "1.86" } },
    ],
  });
});

test("totals are exact for minor units and for places that vary", async () => {
  work.write("shapes.yaml", SHAPES);
  const rows = ["90071992547409.93|0.1", "0.01|0.205", "0.00|"].map((cells) => `a|1|${cells}|true|||||x\n`);
  const { stdout } = await work.run("validate shapes.yaml --json", rows.join(""));
  expect(JSON.parse(stdout).files[0].totals).toEqual({ units: "90071992547409.94", exact: "0.305" });
});

test("a fault that ends the reading says so", async () => {
  const { code, stdout } = await work.run("validate bank.yaml good.txt --max-record-bytes 4");
  expect([code, stdout]).toEqual([1, expect.stringContaining("not read to its end")]);
});
