import { readdirSync, readFileSync } from "node:fs";
import { FlatFileError } from "../../runtime/index.js";
import { refusal } from "./modules.js";

/** The bytes of the sample that ships with a ready format. */
export function sampleOf(name: string) {
  const file = readdirSync("specs/samples").find((each) => each.startsWith(`${name}.`));
  return readFileSync(`specs/samples/${file}`);
}

/** Reads a file to its end, and gives all that the caller is told. */
export function reading(format, input: Uint8Array | string, options = {}) {
  const errors = [];
  const warnings = [];
  let totals;
  const records = format.parse(input, {
    onError: (error) => errors.push(error),
    onWarning: (warning) => warnings.push(warning),
    onControlList: (list) => (totals = list),
    ...options,
  });
  return { records, errors, warnings, totals };
}

export function ofType(records, type: string) {
  return records.filter(({ $type }) => $type === type);
}

/** The sum of decimal strings of equal scale, in minor units. */
export function minorUnits(...amounts: string[]) {
  return amounts.reduce((sum, amount) => sum + Number(amount.replace(".", "")), 0);
}

/**
 * Changes each digit that a group of `covered` matches to each other digit in turn. Gives the number of files that
 * were tried, and the changes that were read without an error.
 */
export function changeEachDigit(format, file: Buffer, covered: RegExp[], options = {}) {
  const text = file.toString("latin1");
  const spans = covered.flatMap(({ source }) =>
    [...text.matchAll(new RegExp(source, "dgm"))].flatMap(({ indices }) => indices.slice(1).filter(Boolean)),
  );
  const offsets = spans.flatMap(([from, to]) => Array.from({ length: to - from }, (_, at) => from + at));
  const missed = [];
  let tried = 0;
  format.parse(file, options);
  for (const offset of offsets.filter((at) => /\d/.test(text[at]))) {
    for (const digit of "0123456789".replace(text[offset], "")) {
      const changed = Buffer.from(file);
      changed.write(digit, offset);
      tried++;
      try {
        format.parse(changed, options);
        missed.push(`${digit} at byte ${offset}`);
      } catch (error) {
        if (!(error instanceof FlatFileError)) throw error;
      }
    }
  }
  return { tried, missed };
}

/** The amounts, counts and bank numbers that each format's rules cover, by the formats' published layouts. */
export const COVERED = {
  nacha: [
    /^1..[ 0](\d{9})/,
    /^6[2-5].(.{9}).{17}(.{10})/,
    /^68.(.{9}).{15}(.{12})/,
    /^8(.{43}).{35}(.{15})/,
    /^9(0.{5}).{6}(.{42})/,
  ],
  bai2: [/^16,\d+,(\d+)/, /^03,[^,]*,\w*,\d{3},([-+]?\d+)/, /^(?:49|98|99),([-\d,]*)/],
  aba: [/^1.{19}(\d{10})/, /^7.{19}(\d{30}).{24}(\d{6})/],
  bgmax: [/^05(\d{10})/, /^2[01].{35}(\d{18})/, /^15.{48}(\d{18}).{3}(\d{8})/, /^70(\d{32})/],
  mt940: [/^:6[02][FM]:.\d{6}[A-Z]{3}([\d,]+)/, /^:61:\d+R?[CD][A-Z]?([\d,]+)/],
  mt942: [/^:90[CD]:(\d+)[A-Z]{3}([\d,]+)/, /^:61:\d+[RE]?[CD][A-Z]?([\d,]+)/],
};

/**
 * What becomes of a rule's two examples: the fault for which the bad records are refused, and the faults of writing
 * the good ones and reading them back.
 */
export function judged(format, bad, good, options = {}) {
  const faults = [];
  const file = format.serialize(good, { ...options, onWarning: (warning) => faults.push(warning) });
  if (format.parse) {
    const { errors, warnings } = reading(format, file, { strict: true });
    faults.push(...errors, ...warnings);
  }
  const { field, record, expected } = refusal(() => format.serialize(bad, options));
  return { refused: `${field ?? record}: ${expected}`, faults: faults.map(({ message }) => message) };
}
