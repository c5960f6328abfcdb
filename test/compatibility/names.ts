import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import yargs from "yargs";
import type { Checkout } from "../properties/checkout.js";
import { sourceBelow } from "./sources.js";

const textAt = ({ root }: Checkout, path: string) => readFileSync(join(root, path), "utf8");
const stemsIn = ({ root }: Checkout, folder: string) =>
  readdirSync(join(root, folder)).map((name) => name.replace(/\.\w+$/, ""));

/** Each key and each listed value of a JSON Schema, by the path of keys that leads to it. */
function schemaNames(schema, path = "") {
  if (!schema || typeof schema !== "object") return [];
  const { properties = {}, $defs = {}, enum: listed = [], const: only, ...others } = schema;
  return [
    ...[...listed, ...(only === undefined ? [] : [only])].map((value) => `${path}: ${value}`),
    ...Object.entries({ ...properties, ...$defs }).flatMap(([key, inner]) => [
      `${path}/${key}`,
      ...schemaNames(inner, `${path}/${key}`),
    ]),
    ...Object.values(others).flatMap((inner) => schemaNames(inner, path)),
  ];
}

async function commandNames(checkout: Checkout, name: string) {
  const { command } = await checkout.source(`generator/cli/commands/${name}`);
  const { key, alias, choices, boolean, array } = command.options(yargs()).getOptions();
  const flags = [
    ...Object.keys(key).map((flag) => `${flag} ${boolean.includes(flag) ? "alone" : "with a value"}`),
    ...array.map((flag) => `${flag} several times`),
    ...Object.entries({ ...alias }).flatMap(([flag, others]) => others.map((other) => `${flag} as ${other}`)),
    ...Object.entries(choices).flatMap(([flag, values]) => values.map((value) => `${flag} ${value}`)),
  ];
  return [name, ...flags.map((flag) => `${name} --${flag}`)];
}

const codesIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, code]) => code);

/** Ways to list what a checkout offers. */
const LISTS: Record<string, (checkout: Checkout) => unknown> = {
  "entry points of the package"(checkout) {
    const { exports, bin } = JSON.parse(textAt(checkout, "package.json"));
    return Object.keys({ ...exports, ...bin });
  },
  async "exports of the compiler and the runtime"(checkout) {
    const modules = { flatwright: await checkout.source("generator/index"), ...checkout.runtime };
    return Object.entries(modules).flatMap(([path, all]) =>
      Object.keys(all).map((name) => `${path} ${name}: ${typeof all[name]}`),
    );
  },
  "ready formats and their modules": (checkout) =>
    ["specs", "generated"].flatMap((folder) => stemsIn(checkout, folder).map((name) => `${folder}/${name}`)),
  "keys of specs, and their values": async (checkout) =>
    schemaNames((await checkout.source("generator/json-schema")).specSchema()),
  async "keys of dialects"(checkout) {
    const names = [];
    for (const dialect of ["maconomy", "collect"]) {
      const vocabularies = await checkout.source(`generator/frontends/${dialect}/keys`);
      for (const level of ["FORMAT", "RECORD", "FIELD"]) {
        const { core, own, aliases } = vocabularies[level];
        names.push(...Object.keys({ ...core, ...own, ...aliases }).map((key) => `${dialect} ${level} ${key}`));
      }
    }
    return names;
  },
  "functions of expressions": async (checkout) => [
    ...(await checkout.source("generator/expression/functions")).BUILT_INS.keys(),
  ],
  "commands and flags": async (checkout) =>
    (await Promise.all(stemsIn(checkout, "generator/cli/commands").map((name) => commandNames(checkout, name)))).flat(),
  "error codes that are documented and in the source"(checkout) {
    const used = new Set(codesIn(sourceBelow(checkout.root, "generator", "runtime"), /"([A-Z_]{4,})"/g));
    return codesIn(textAt(checkout, "docs/errors.md") + textAt(checkout, "docs/loading.md"), /`([A-Z_]{4,})`/g).filter(
      (code) => used.has(code),
    );
  },
};

export function namesRemain(release: Checkout, today: Checkout) {
  test.each(Object.keys(LISTS))("%s remain", async (what) => {
    const [promised, offered] = [await LISTS[what](release), new Set(await LISTS[what](today))];
    expect(promised.length).toBeGreaterThan(5);
    expect(promised.filter((name) => !offered.has(name))).toEqual([]);
  });
}
