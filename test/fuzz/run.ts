import { parseArgs } from "node:util";
import { runInNewContext } from "node:vm";
import { checkSpec } from "../../generator/check-spec.js";
import { typeErrors } from "../harness/type-check.js";
import { importSpec } from "../inputs/import-spec.js";
import { Choices } from "../properties/choices.js";
import { DATA, TARGETS } from "./targets.js";

// npm run fuzz -- [--seconds 20] [--seed 1] [targets...]
// A spec must be refused with diagnostics, or give a module that compiles strictly and throws only our errors.

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "20" }, seed: { type: "string", default: String(Date.now() % 1e6) } },
});

const findings = new Set<string>();

/** Prints each kind of fault once. */
function report(kind: string, { path, text }) {
  if (!findings.has(kind)) console.log(`\nFOUND ${kind}\n${path}: ${text}\n`);
  findings.add(kind);
}

/** A script's timeout is the one way to stop a loop on this thread. */
function bounded(run: () => unknown) {
  return runInNewContext("run()", { run }, { timeout: 20_000 });
}

function exercise({ parse, serialize }) {
  for (const run of [() => serialize?.(parse?.(DATA, { onError() {} }) ?? []), () => serialize?.([{}])]) {
    try {
      bounded(run);
    } catch (error) {
      if (error.name !== "FlatFileError") throw error;
    }
  }
}

console.log(`seed ${values.seed}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  const end = Date.now() + 1000 * Number(values.seconds);
  const modules = [];
  let [cases, checking, generating] = [0, 0, 0];
  for (; Date.now() < end; cases++) {
    const source = TARGETS[name](Choices.sample(1, Number(values.seed) * 1000 + cases)[0]);
    const start = Date.now();
    try {
      try {
        bounded(() => checkSpec(source));
      } finally {
        checking += Date.now() - start;
      }
      // Generating is far slower than checking, and gets no more than its share of the time.
      if (generating > 2 * checking) continue;
      const module = await importSpec(source.text, source.path);
      modules.push({ source, text: module.source });
      exercise(module);
      generating += Date.now() - start;
    } catch (error) {
      if (error.name !== "SpecError")
        report(String(error.stack).split("\n").slice(0, 2).join(" ").slice(0, 300), source);
    }
  }
  for (const fault of typeErrors(Object.fromEntries(modules.map(({ text }, at) => [`fuzz-${at}.ts`, text])))) {
    const [message, line] = fault.split(" in: ");
    report(`${message.slice(0, 200)} in: ${line}`, modules.find(({ text }) => text.includes(line)).source);
  }
  console.log(`${name}: ${cases} specs, ${modules.length} modules run`);
}
console.log(`${findings.size} kinds of fault`);
process.exitCode = findings.size > 0 ? 1 : 0;
