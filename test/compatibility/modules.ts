import { expect, test } from "vitest";
import { typeErrors } from "../harness/type-check.js";
import type { Checkout } from "../properties/checkout.js";
import { difference } from "../properties/laws/trial.js";
import { type Case, documented, random, readyFormats } from "./cases.js";

const OPTIONS = { clock: () => new Date(2031, 2, 9, 12), onWarning() {} };

/** What a ready format wrote wrongly in some release, and the right text. */
const CORRECTIONS = {
  // In BAI2, the text of a transaction runs to the end of its record: no slash closes it.
  bai2: (file: string) => file.replace(/^((?:16|88),.*)\/$/gm, "$1"),
};

/** What a module makes of an input: a file is read and written back, and records are written and read back. */
function outcomeOf(module, { file, records }: Case["inputs"][number]) {
  const outcome = {};
  const write = (all) => Buffer.from(module.serialize(all, OPTIONS)).toString("latin1");
  try {
    if (records) outcome.file = write(records);
    const written = file ?? Buffer.from(outcome.file, "latin1");
    if (module.parse) outcome.records = module.parse(written, OPTIONS);
    if (module.parseDocument) outcome.document = module.parseDocument(written, OPTIONS);
    if (file) outcome.file = write(outcome.records);
  } catch (error) {
    if (error?.name !== "FlatFileError") throw error;
    outcome.fault = `${error.code} in line ${error.line}`;
  }
  return outcome;
}

function wasRight({ fault, records, file }, { rightRecords, rightFile }: Case["inputs"][number]) {
  if (!rightRecords) return true;
  return (
    !fault && !difference(records, rightRecords) && (!rightFile || file === Buffer.from(rightFile).toString("latin1"))
  );
}

const exportsOf = (files) =>
  files.flatMap(({ name, text }) =>
    [...text.matchAll(/^export (?:async )?\w+\*? (\w+)/gm)].map(([, each]) => `${name} ${each}`),
  );

export function modulesWork(release: Checkout, today: Checkout) {
  const cases = [...readyFormats(release), ...documented(release), ...random(33)];
  const compilations = new Map();
  const releasedFiles = async (each: Case) => {
    if (!compilations.has(each)) compilations.set(each, release.compile(each.spec, each.options));
    return (await compilations.get(each)).files;
  };
  /** The inputs of which the release made the right thing, and what that was. */
  const promised = async (each: Case) => {
    const [module] = release.link(await releasedFiles(each));
    return each.inputs
      .map((input) => [input, outcomeOf(module, input)])
      .filter(([input, outcome]) => wasRight(outcome, input));
  };

  test.each(cases)("$name: its module runs on today's runtime", async (each) => {
    const files = await releasedFiles(each);
    const [module] = today.link(files);
    expect(module.serialize).toBeTypeOf("function");
    for (const [input, outcome] of await promised(each)) expect(outcomeOf(module, input)).toEqual(outcome);
  });

  test.each(cases)("$name: it compiles today to the same exports, records and bytes", async (each) => {
    // To refuse a spec of which the release made nothing right is a correction.
    const wasWrong = each.inputs.length > 0 && (await promised(each)).length === 0;
    const { files } = await today
      .compile(each.spec, each.options)
      .catch((error) => (wasWrong && error.diagnostics ? {} : Promise.reject(error)));
    if (!files) return;
    expect(exportsOf(files)).toEqual(expect.arrayContaining(exportsOf(await releasedFiles(each))));
    // A module may have gained a parser, of which nothing was promised.
    const [[module], [released]] = [today.link(files), release.link(await releasedFiles(each))];
    const known = Object.fromEntries(Object.keys(released).map((name) => [name, module[name]]));
    for (const [input, outcome] of await promised(each)) expect(outcomeOf(known, input)).toEqual(outcome);
  });

  test.each(cases.slice(0, readyFormats(release).length))(
    "$name: today's ready format gives all that it gave",
    async (each) => {
      const { files } = await today.compile(each.name);
      expect(exportsOf(files)).toEqual(expect.arrayContaining(exportsOf(await releasedFiles(each))));
      const [module] = today.link(files);
      const corrected = CORRECTIONS[each.name] ?? ((file) => file);
      for (const [input, outcome] of await promised(each))
        expect(outcomeOf(module, input)).toMatchObject({ ...outcome, file: corrected(outcome.file) });
    },
  );

  test("its modules and loaders pass the type checker on today's runtime", async () => {
    const sources = {};
    for (const [at, each] of cases.entries())
      for (const { name, text } of await releasedFiles(each)) sources[`case-${at}/${name}`] = text;
    expect(typeErrors(sources)).toEqual([]);
  });

  test("most cases give records or bytes to compare", async () => {
    const outcomes = await Promise.all(cases.map(promised));
    expect(outcomes.filter((all) => all.some(([, { file }]) => file)).length).toBeGreaterThan(cases.length * 0.6);
  });
}
