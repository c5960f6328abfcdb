import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Choices } from "../choices.js";
import { encoded, type Machine, randomItem } from "./cobol-items.js";
import { specOf, type Subject } from "./subject.js";

// A spec on top of a copybook, with each setting of `copybook`.

let scratch: string | undefined;

/** A new folder with these files. It goes when the process ends. */
function folderWith(files: Record<string, string[]>) {
  if (!scratch) process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));
  const folder = mkdtempSync(join((scratch ??= mkdtempSync(join(tmpdir(), "flatwright-copybooks-"))), "spec-"));
  mkdirSync(join(folder, "members"));
  for (const [name, lines] of Object.entries(files))
    writeFileSync(join(folder, name), lines.map((line) => `       ${line}.\n`).join(""));
  return folder;
}

/** The items of a 01 level, which may have a table of varying length among them. */
function randomLevel(choose: Choices, machine: Machine, name: string, isPadded: boolean) {
  const items = choose.several(1, 4, (at) => ({ key: `${name}${at}`, isTable: false, ...randomItem(choose, machine) }));
  if (choose.oneIn(2)) choose.pick(items).isTable = true;
  const entries = items.flatMap(({ key, clauses, isTable }) =>
    isTable
      ? [`05 ${name}n PIC 9`, `05 ${key} ${clauses}\n           OCCURS 0 TO 2 DEPENDING ON ${name}n`]
      : [`05 ${key} ${clauses}`],
  );
  const instance = (choose: Choices, dares: boolean) => {
    const [record, bytes] = [{}, []];
    for (const { key, isTable, instance } of items) {
      const elements = Array.from({ length: isTable ? 2 : 1 }, () => instance(choose, dares));
      const count = isTable ? choose.between(0, 2) : 1;
      const values = elements.slice(0, count).map(({ value }) => value);
      Object.assign(record, isTable ? { [`${name}n`]: count, [key]: values } : { [key]: values[0] });
      if (isTable) bytes.push(...encoded(machine, String(count)));
      for (const [at, element] of elements.entries())
        bytes.push(
          ...(at < count ? element.bytes : isPadded ? encoded(machine, " ".repeat(element.bytes.length)) : []),
        );
    }
    return { record, bytes };
  };
  return { name, entries, instance };
}

export function randomCopybook(choose: Choices): Subject {
  const settings = {
    compiler: choose.pick(["ibm", "gnucobol"] as const),
    floats: choose.pick([undefined, "ibm", "ieee"] as const),
    national: choose.pick([undefined, "utf-16be", "utf-16le"] as const),
    pointerSize: choose.pick([undefined, 4, 8] as const),
    binaryRange: choose.pick([undefined, "picture", "bytes"] as const),
    decimalPoint: choose.pick([undefined, "period", "comma"] as const),
  };
  const machine = { ...settings, isEbcdic: choose.oneIn(2) };
  const framing = choose.pick(["fixed", "rdw"]);
  const occurs = framing === "fixed" || choose.oneIn(2) ? "padded" : "compact";
  const levels = ["one", "two"].map((name) => randomLevel(choose, machine, name, occurs === "padded"));
  const [one, two] = levels.map(({ name, entries }) => [`01 ${name}`, `05 ${name}kind PIC X`, ...entries]);
  const isSelected = choose.oneIn(2);
  const select = {
    field: "onekind",
    ...choose.pick([{ cases: { A: "one", B: "two" } }, { cases: { A: "one" }, otherwise: "two" }]),
  };
  const [source, files] = choose.pick([
    [{ file: "main.cpy" }, { "main.cpy": [...one, ...two] }],
    [{ file: ["one.cpy", "two.cpy"] }, { "one.cpy": one, "two.cpy": two }],
    [
      { file: "main.cpy", searchPath: "members" },
      { "main.cpy": ["COPY FIRST", ...two], "members/first.cpy": one },
    ],
  ]);
  const copybook = { ...source, ...settings, occurs, ...(isSelected ? { select } : { record: "two" }) };
  const { text } = specOf({ copybook, encoding: machine.isEbcdic ? "cp037" : "latin1", framing });

  return {
    path: join(folderWith(files), "sample.yaml"),
    text: `${text}\n${[...one, ...two].map((line) => `# ${line.replace(/\s+/g, " ")}`).join("\n")}`,
    features: ["copybook"],
    sample(choose, mode) {
      const used = isSelected ? levels : levels.slice(1);
      const longest = Math.max(...used.map(({ instance }) => instance(choose, false).bytes.length));
      const records = choose.several(1, 3, () => {
        const { name, instance } = choose.pick(used);
        const { record, bytes } = instance(choose, mode === "daring");
        const kind = name === "one" || (mode === "daring" && select.otherwise && choose.oneIn(4)) ? "A" : "B";
        const fill = framing === "fixed" ? encoded(machine, " ".repeat(longest - bytes.length)) : [];
        return {
          record: { ...(isSelected && { $type: name }), [`${name}kind`]: kind, ...record },
          bytes: [
            ...(framing === "rdw" ? [0, bytes.length + 5, 0, 0] : []),
            ...encoded(machine, kind),
            ...bytes,
            ...fill,
          ],
        };
      });
      const given = records.map(({ record }) => record);
      return { given, read: given, file: Buffer.from(records.flatMap(({ bytes }) => bytes)) };
    },
  };
}
