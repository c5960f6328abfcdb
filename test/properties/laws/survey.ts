import { typeErrors } from "../../harness/type-check.js";
import type { Checkout } from "../checkout.js";
import { Choices, ROUNDS } from "../choices.js";
import { anySubject, randomSubject } from "../subjects/index.js";
import { BOTH_WAYS } from "./both-ways.js";
import { NOTHING_VANISHES } from "./nothing-vanishes.js";
import { ONE_MEANING } from "./one-meaning.js";
import { SAFE_HINTS } from "./safe-hints.js";
import { Breach } from "./trial.js";
import { TRUE_COMMANDS, TRUE_REPORTS } from "./true-reports.js";

export const LAWS = ["both ways", "one meaning", "nothing vanishes", "hints are safe", "reports are true"];

/** Each law's checks, how often they are tried on a spec, and on which share of the specs. */
const PLAN = [
  { law: LAWS[0], checks: BOTH_WAYS, times: 4, every: 1 },
  { law: LAWS[1], checks: ONE_MEANING, times: 6, every: 1 },
  { law: LAWS[2], checks: NOTHING_VANISHES, times: 4, every: 1 },
  { law: LAWS[3], checks: SAFE_HINTS, times: 3, every: 4 },
  { law: LAWS[4], checks: TRUE_REPORTS, times: 4, every: 1 },
  { law: LAWS[4], checks: TRUE_COMMANDS, times: 1, every: 7 },
];

export interface Finding {
  /** One of `LAWS`, or `compiling`, or `types`. */
  law: string;
  index: number;
  /** The kind of spec. */
  kind: string;
  message: string;
  evidence: string;
}

export interface Request {
  seed: number;
  first: number;
  specs: number;
  /** Whether specs may use what release 0.1.0 lacks. */
  isNovel: boolean;
  /** Whether modules go through the type checker, which knows the runtime of this checkout only. */
  checksTypes: boolean;
  /** Only specs with a feature that matches are tried. */
  only?: RegExp;
  onSpec?(index: number): void;
  onFinding?(finding: Finding): void;
}

const choicesFor = (seed: number, index: number) => Choices.seeded(seed * 1_000_000 + index);

/** The subject with this number, which is the same in every run with this seed. */
export const subjectAt = (seed: number, index: number, isNovel: boolean) =>
  isNovel ? anySubject(choicesFor(seed, index), index) : randomSubject(choicesFor(seed, index), index, false);

/** Tries every law on random specs. Gives what was found, and counts of what was tried. */
export async function survey(
  checkout: Checkout,
  { seed, first, specs, isNovel, checksTypes, only, onFinding, onSpec }: Request,
) {
  const findings: Finding[] = [];
  const counts: Record<string, number> = {};
  const count = (what: string, times = 1) => void (counts[what] = (counts[what] ?? 0) + times);
  let unchecked = [];

  function checkTypes() {
    const files = Object.fromEntries(unchecked.map(({ index, text }) => [`spec-${index}.ts`, text]));
    if (typeErrors(files).length > 0) {
      for (const { index, text, report } of unchecked)
        for (const error of typeErrors({ [`spec-${index}.ts`]: text }).slice(0, 1))
          report("types", error.split(" in: ")[0], error);
    }
    count("modules type-checked", unchecked.length);
    unchecked = [];
  }

  async function examine(index: number) {
    const subject = subjectAt(seed, index, isNovel);
    if (only && !subject.features.some((feature) => only.test(feature))) return;
    const report = (law: string, message: string, evidence: string) => {
      if (findings.some((each) => each.index === index && each.message === message)) return;
      findings.push({ law, index, kind: subject.features[0], message, evidence: `spec: ${subject.text}\n${evidence}` });
      onFinding?.(findings.at(-1));
    };
    count("specs");
    let compiled;
    try {
      compiled = await checkout.compile({ path: subject.path, text: subject.text }, { unformatted: true });
    } catch (error) {
      if (error.diagnostics && subject.hazard) count("specs refused for a hazard");
      else report("compiling", error.diagnostics?.[0].message ?? error.message, error.diagnostics ? "" : error.stack);
      return;
    }
    count("specs compiled");
    for (const feature of subject.features) count(`specs with ${feature}`);
    if (checksTypes) unchecked.push({ index, text: compiled.files[0].text, report });
    const [module] = checkout.link(compiled.files);
    if (!module.parse) {
      if (compiled.warnings.length === 0) report(LAWS[0], "a spec that only writes does not say so", "");
      return count("specs that only write");
    }
    const trial = {
      checkout,
      subject,
      module,
      count,
      isNovel,
      isWarned: compiled.warnings.length > 0,
      choose: choicesFor(-seed, index),
    };
    for (const { law, checks, times } of PLAN.filter(({ every }) => index % every === 0)) {
      for (const check of Array(times * ROUNDS)
        .fill(checks)
        .flat()) {
        try {
          await check(trial);
        } catch (error) {
          report(law, error.message, error instanceof Breach ? error.evidence : error.stack);
        }
      }
    }
  }

  for (let index = first; index < first + specs; index++) {
    await examine(index);
    onSpec?.(index);
    if (unchecked.length >= 100) checkTypes();
  }
  if (unchecked.length > 0) checkTypes();
  return { findings, counts };
}
