import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { accounts, fixedFile } from "./accounts.js";
import { folder } from "./built.js";
import { MAIN, node } from "./command-line.js";
import { race } from "./race.js";

writeFileSync(join(folder, "small.txt"), fixedFile(accounts(10)));
writeFileSync(join(folder, "empty.js"), "");

const contenders = {
  "bare node": () => node(["empty.js"]).ended,
  "cached parse of 10 records": () => node([MAIN, "parse", "accounts.yaml", "small.txt"]).ended,
  "codegen nacha"() {
    rmSync(join(folder, "out"), { recursive: true, force: true });
    return node([MAIN, "codegen", "nacha", "--out", "out"], "ignore").ended;
  },
};
await race("Starting a command", contenders);
