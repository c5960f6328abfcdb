import { beforeAll, describe, expect, test } from "vitest";
import { checkoutAt } from "./checkout.js";
import { SEED } from "./choices.js";
import { requested } from "./laws/request.js";
import { LAWS, survey } from "./laws/survey.js";

// The five laws on random specs. laws/request.ts has the settings, and laws/run.ts makes long runs.

const request = requested(68);

/** The least that must be tried, for each spec of the run. A property that tries nothing holds for any product. */
const LEAST = {
  "specs compiled": 0.9,
  "modules type-checked": request.checksTypes ? 0.9 : 0,
  "records written": 40,
  "records written back": 15,
  "lines compared": 10,
  "records compared": 10,
  "files accounted for": 1,
  "changed characters": 1,
  variations: 1,
  "misspelt names": 1,
  "hints followed": 0.1,
  "lines reported": 5,
  "control lists": 1,
  "commands run": 0.1,
};

const FEATURES = [
  ...["record types", "structure", "grouping", "condition", "variable", "total", "check digit", "case", "substitution"],
  ...["dropped sign", "scaleFrom", "skipped lines", "overlay", "value steps", "layouts"],
  ...["maconomy", "collect", "load-definition", "zid"],
  ...(request.isNovel ? ["copybook", "dropped()", "separatorsFrom: isa", "xml", "continuation"] : []),
];

describe(`${request.specs} random specs of seed ${SEED}`, () => {
  let outcome;
  beforeAll(async () => {
    outcome = await survey(await checkoutAt(request.checkout), request);
  }, request.specs * 10_000);

  const breaches = (name: string) =>
    outcome.findings
      .filter(({ law }) => law === name)
      .map(({ index, message, evidence }) => `spec ${index}: ${message}\n${evidence}`);

  test.each(LAWS)("keep the law: %s", (law) => expect(breaches(law)).toEqual([]));

  test("compile, unless they cannot hold both ways", () => expect(breaches("compiling")).toEqual([]));

  test("give modules that pass the type checker", () => expect(breaches("types")).toEqual([]));

  test("try every law and every feature", () => {
    const { counts } = outcome;
    expect(Object.keys(LEAST).filter((what) => (counts[what] ?? 0) < LEAST[what] * request.specs)).toEqual([]);
    expect(FEATURES.filter((feature) => !counts[`specs with ${feature}`])).toEqual([]);
  });
});
