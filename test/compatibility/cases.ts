import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Checkout } from "../properties/checkout.js";
import { Choices } from "../properties/choices.js";
import { randomSubject } from "../properties/subjects/index.js";
import { fileOf } from "../properties/subjects/subject.js";

/** A spec as users of a release may have it, with files to read and lists of records to write. */
export interface Case {
  name: string;
  spec: string | { path: string; text: string };
  options?: object;
  /** Where the right result is known, a release that did not give it promises nothing. */
  inputs: { file?: Uint8Array; records?: object[]; rightRecords?: object[]; rightFile?: Uint8Array }[];
}

function inputAt(path: string) {
  if (!path.endsWith(".jsonl")) return { file: readFileSync(path) };
  return {
    records: readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  };
}

export function readyFormats({ root }: Checkout): Case[] {
  return readdirSync(join(root, "specs/samples")).map((sample) => {
    const name = sample.split(".")[0];
    return { name, spec: join(root, "specs", `${name}.yaml`), inputs: [inputAt(join(root, "specs/samples", sample))] };
  });
}

/** Each spec that the release's manual shows, with the files that the manual gives to it. */
export function documented({ root }: Checkout): Case[] {
  return readdirSync(join(root, "docs"))
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) => {
      const text = readFileSync(join(root, "docs", page), "utf8");
      const path = (name: string) => join(root, "examples", basename(page, ".md"), name);
      const files = [...text.matchAll(/^```\w* title="(.+?)"\n([^]*?)^```$/gm)];
      for (const [, title, body] of files) {
        mkdirSync(dirname(path(title)), { recursive: true });
        writeFileSync(path(title), body);
      }
      const calls = [
        ...text.matchAll(/^\$ (?:npx )?flatwright (?:parse|write|validate|load) (\S+) (\w\S*\.\w+)(.*)/gm),
      ];
      return [...new Set(files.map(([, title]) => title))]
        .filter((title) => /\.(yaml|zid|cpy)$/.test(title))
        .map((title) => {
          const own = calls.filter(([, spec, input]) => spec === title && existsSync(path(input)));
          const flags = [...(own[0]?.[3] ?? "").matchAll(/--(encoding|framing) (\S+)/g)];
          const options = Object.fromEntries(flags.map(([, flag, value]) => [flag, value]));
          return {
            name: `${page} ${title}`,
            spec: path(title),
            options,
            inputs: own.map(([, , input]) => inputAt(path(input))),
          };
        });
    });
}

/** The random specs of the five laws, for their spread of keys. */
export function random(count: number): Case[] {
  return Array.from({ length: count }, (_, index) => {
    const choose = Choices.seeded(index);
    const { path, text, form, sample } = randomSubject(choose, index, false);
    const inputs = choose
      .several(4, 4, () => sample(choose, "plain"))
      .flatMap(({ given, read, lines }) => {
        const file = lines && fileOf(lines, form);
        return [
          { records: given, rightRecords: read, rightFile: file },
          ...(file ? [{ file, rightRecords: read, rightFile: file }] : []),
        ];
      });
    return { name: `random spec ${index}`, spec: { path, text }, inputs };
  });
}
