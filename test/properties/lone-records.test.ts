import { inspect } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { allFields } from "../../generator/model/field.js";
import { asJson, validators } from "../harness/input-schema.js";
import { checkoutAt, THIS_CHECKOUT } from "./checkout.js";
import { Choices, ROUNDS, SEED } from "./choices.js";
import { subjectAt } from "./laws/survey.js";
import { writing } from "./laws/trial.js";

// `checkRecord` and the schema of the input, held against `serialize` on random specs.

const SPECS = 17 * ROUNDS;

const ODD_VALUES = [
  ...[undefined, null, "", " ", true, 0, -1, 7, 1.5, 0.001, 1e15, [], {}, [null], ["a", "b"], [{}], { toString: 1 }],
  ...["x", "ab c", "x".repeat(300), "é", "😀", "a\nb", '"', ",", "0", "-0", "+1", "007", "1.50", "1.0000001", "-12"],
  ...["9".repeat(40), "2024-02-29", "2023-02-29", "1850-01-01", "12:30", "2024-02-29T12:30:00", "--02-29", "0a"],
];

/** Another value in the place of one, or of a part of it. It is often near to it, and so near to its limits. */
function spoiled(choose: Choices, value) {
  if (value && typeof value === "object" && Object.keys(value).length > 0 && !choose.oneIn(3)) {
    const key = choose.pick(Object.keys(value));
    const changed = { ...value, [key]: spoiled(choose, value[key]) };
    return Array.isArray(value) ? Object.values(changed) : changed;
  }
  if (typeof value === "object" || choose.oneIn(2)) return choose.pick(ODD_VALUES);
  const text = String(value);
  const near = [text, `9${text}`, `${text}0`, `${text}1`, `-${text}`, `0${text}`, ` ${text}`, text.slice(1)];
  return choose.pick([...near, text.toLowerCase(), text.replace(/\d/g, "9"), Number(text) || 0]);
}

const findings: Record<string, string[]> = {};
const counts: Record<string, number> = {};

function hold(property: string, holds: boolean, evidence: () => unknown) {
  counts[property] = (counts[property] ?? 0) + 1;
  findings[property] ??= [];
  if (!holds && findings[property].length < 4)
    findings[property].push(inspect(evidence(), { depth: 9, breakLength: Infinity, maxStringLength: 3000 }));
}

function examine(subject, { format, files }, module, choose: Choices) {
  const schema = validators(files.at(-1).text);
  const told = (record) => module.checkRecord(record).map(({ code, field, message }) => ({ code, field, message }));
  const standsAlone = !format.structure && format.slots.length === 0;
  const typeOf = (record) => format.records.find(({ name }) => !format.typed || name === record.$type);

  function compare(given, at: number) {
    const record = given[at];
    const faults = told(record);
    const { error, warnings } = writing(module.serialize, standsAlone ? [record] : given);
    const evidence = () => ({
      spec: subject.text,
      record,
      faults,
      error: error?.message,
      schema: schema.record(record),
    });
    if (standsAlone) hold("first fault", faults[0]?.message === error?.message, evidence);
    // A record that is dropped is not looked at, and one that is warned of may not be written whole.
    if (error || warnings.length > 0 || typeOf(record).keepIf) return faults;
    hold("no false fault", faults.length === 0, evidence);
    hold("schema", schema.record(asJson(record)).length === 0, evidence);
    return faults;
  }

  for (let round = 0; round < 12; round++) {
    const sample = subject.sample(choose, round % 3 === 2 ? "daring" : "plain");
    const given = asJson(sample.given);
    if (given.length === 0) continue;
    if (sample.document && !writing(module.serializeDocument, sample.document).fault) {
      const paths = schema.document(asJson(sample.document));
      hold("schema", paths.length === 0, () => ({ spec: subject.text, document: sample.document, paths }));
    }
    const at = choose.between(0, given.length - 1);
    const record = given[at];
    if (compare(given, at).length > 0 || typeOf(record).keepIf) continue;

    const { fields } = typeOf(record);
    const isRuled = ({ when, places, write, zeroFill, repeat, overlap, redefined, counts }) =>
      when || places || write || zeroFill || repeat?.count || overlap || redefined || counts;
    const bad = {};
    for (const field of [...fields, ...fields]) {
      const value = spoiled(choose, record[field.name]);
      const faults = compare(given.with(at, { ...record, [field.name]: value }), at);
      const isOwn = faults.length > 0 && faults.every((fault) => fault.field?.split(".")[0] === field.name);
      const isByRule = faults.some(({ code }) => code === "RULE_FAILED" || code === "CONTROL_MISMATCH");
      const isComputed = (value ?? null) === null && (field.supply ?? field.equals);
      if (isOwn && !isByRule && !isComputed && !allFields([field]).some(isRuled))
        Object.defineProperty(bad, field.name, { value, enumerable: true, configurable: true });
    }
    if (Object.keys(bad).length < 2) continue;
    const faults = told({ ...record, ...bad });
    const named = faults.map(({ field }) => field?.split(".")[0]);
    const isWhole = Object.keys(bad).every((name) => named.includes(name));
    const isBare = named.every((name) => Object.hasOwn(bad, name)) || !subject.features.includes("layouts");
    hold("all bad fields", isWhole && isBare, () => ({ spec: subject.text, record, bad, faults }));
  }
}

describe(`${SPECS} random specs of seed ${SEED}`, () => {
  beforeAll(async () => {
    const checkout = await checkoutAt(THIS_CHECKOUT);
    for (let index = 0; index < SPECS; index++) {
      const subject = subjectAt(SEED, index, true);
      const compiled = await checkout
        .compile({ path: subject.path, text: subject.text }, { jsonSchema: true })
        .catch((error) => (error.diagnostics && subject.hazard ? undefined : Promise.reject(error)));
      if (compiled) examine(subject, compiled, checkout.link([compiled.files[0]])[0], Choices.seeded(SEED + index));
    }
  }, SPECS * 10_000);

  test.each([
    ["a record that stands alone has first the fault that serialize throws, or none", "first fault", 10],
    ["a record of a file that is written has no fault", "no false fault", 10],
    ["bad fields that do not depend on each other are all told", "all bad fields", 2],
    ["the schema takes every record and document that is written", "schema", 10],
  ])("%s", (_, property, least) => {
    expect(findings[property].length, findings[property].join("\n\n")).toBe(0);
    expect(counts[property]).toBeGreaterThan(least * SPECS);
  });
});
