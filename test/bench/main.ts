import { execFileSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

// `npm run bench` runs the quick benchmarks, `npm run bench -- all` every one, and `npm run bench -- csv nacha` those.

const QUICK = ["fixed", "csv", "nacha", "x12", "encodings", "bundle"];
const SLOW = ["start", "inspect", "json", "memory", "camt", "scaling", "sharing", "parquet", "load"];

const given = process.argv.slice(2);
const flags = given.filter((word) => word.startsWith("--"));
const asked = given.filter((word) => !flags.includes(word));
const names = asked.includes("all") ? [...QUICK, ...SLOW] : asked.length > 0 ? asked : QUICK;
const unknown = names.find((name) => ![...QUICK, ...SLOW].includes(name));
if (unknown) throw new Error(`no benchmark "${unknown}"; there are ${[...QUICK, ...SLOW].join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const name of names) {
  // A process each, so that none inherits the heap or the compiled code of another.
  const path = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  execFileSync(process.execPath, [...process.execArgv, path, ...flags], { stdio: "inherit" });
}
