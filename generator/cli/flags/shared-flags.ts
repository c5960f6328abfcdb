import type { Argv, InferredOptionTypes, Options } from "yargs";
import { type Tolerable, TOLERABLE } from "../../../runtime/options.js";
import { SPEC_LIMITS, type SpecLimits } from "../../limits.js";
import { usageError } from "../exit.js";

// Flags that several commands share. A command takes a set with `.options(SPEC_FLAGS)`.

/** A flag that takes a whole number from 0 up. */
export function countFlag(
  name: string,
  describe: string,
): { type: "string"; requiresArg: true; describe: string; coerce(text: string): number } {
  const coerce = (text: string): number => {
    if (!/^\d{1,15}$/.test(text)) throw usageError(`--${name} takes a whole number, not "${text}"`);
    return Number(text);
  };
  return { type: "string", requiresArg: true, describe, coerce };
}

function specLimitsOf(text: string): Partial<SpecLimits> {
  const entries = text.split(",").map((pair) => {
    const [, name = "", most] = /^(\w+)=(\d{1,15})$/.exec(pair) ?? [];
    if (Object.hasOwn(SPEC_LIMITS, name)) return [name, Number(most)];
    throw usageError(`--limits takes name=number for any of ${Object.keys(SPEC_LIMITS).join(", ")}, not "${pair}"`);
  });
  return Object.fromEntries(entries) as Partial<SpecLimits>;
}

function toleratedIn(given: string[]): Tolerable[] {
  return given
    .flatMap((list) => list.split(","))
    .map((word) => {
      const code = TOLERABLE.find((each) => each === word.trim().toUpperCase());
      if (!code) throw usageError(`--tolerate takes any of ${TOLERABLE.join(",")}, not "${word}"`);
      return code;
    });
}

/** What overrides a spec. The arguments can be handed to `loadFormat`, `checkSpec` or `compile` as they are. */
export const SPEC_FLAGS = {
  encoding: { type: "string", requiresArg: true, describe: "The file's encoding, in place of the spec's" },
  framing: {
    type: "string",
    requiresArg: true,
    choices: ["lines", "fixed", "rdw", "bdw"],
    describe: "How the file is cut into records, in place of the spec's",
  },
  limits: {
    type: "string",
    requiresArg: true,
    describe: "Limits of the spec, as nesting=80,fields=200000",
    coerce: specLimitsOf,
  },
} as const satisfies Record<string, Options>;

/** What a module takes in both directions. `moduleOptions` turns them into its options. */
export const RUN_FLAGS = {
  param: { type: "string", array: true, requiresArg: true, describe: "A parameter of the spec, as name=value" },
  functions: { type: "string", requiresArg: true, describe: "A module that exports the spec's functions" },
  now: { type: "string", requiresArg: true, describe: "The clock, as 2026-03-31 or 2026-03-31T09:30:00" },
  tolerate: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: `Faults that are only warnings, of ${TOLERABLE.join(",")}`,
    coerce: toleratedIn,
  },
  redact: { type: "boolean", describe: "Keep the contents of fields out of messages" },
  "max-record-bytes": countFlag("max-record-bytes", "The most bytes in one record"),
  "max-repeats": countFlag("max-repeats", "The most elements of a repeat or a list"),
  "max-depth": countFlag("max-depth", "The most levels of XML elements"),
} as const satisfies Record<string, Options>;

/** As `RUN_FLAGS`, for a command that reads the format. */
export const READ_FLAGS = {
  strict: { type: "boolean", describe: "Tolerate nothing: the file must be as the spec would write it" },
  ...RUN_FLAGS,
} as const satisfies Record<string, Options>;

export const OUT_FLAG = {
  out: { alias: "o", type: "string", requiresArg: true, describe: "The file to write, in place of standard output" },
} as const satisfies Record<string, Options>;

export type RunFlags = Partial<InferredOptionTypes<typeof READ_FLAGS>>;

/** The `<spec>` argument with the flags that override it. */
export function withSpec<Given>(
  yargs: Argv<Given>,
): Argv<Omit<Given & { spec: string }, keyof typeof SPEC_FLAGS> & InferredOptionTypes<typeof SPEC_FLAGS>> {
  const describe = "A .yaml, .json, .zid, .cpy or .cob file, or the name of a ready format";
  return yargs.positional("spec", { type: "string", demandOption: true, describe }).options(SPEC_FLAGS);
}
