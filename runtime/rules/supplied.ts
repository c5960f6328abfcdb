import { amended } from "../amended.js";
import { FlatFileError, orStandIn, type Problem, type Site } from "../errors.js";
import type { Options, WriteOptions } from "../options.js";
import { Output } from "../output.js";
import { Suspension } from "../reader.js";
import type { Row } from "../row.js";
import { withWarnings } from "../warnings.js";
import { isNearMiss } from "./given-keys.js";
import { Waiting } from "./waiting.js";

const IN_PARAMETERS = { line: 0, column: 0, offset: 0, record: "parameters" };

/**
 * Runs the conversions that check a caller's parameters. They are those of writing, whichever way the file goes, so
 * they get an output to complain to.
 */
export function takeParameters<Values>(options: WriteOptions, take: (out: Output) => Values): Values {
  const out = new Output({ widthUnit: "units" }, { close: () => undefined }, options);
  out.error = (problem: Problem): FlatFileError =>
    new FlatFileError(IN_PARAMETERS, { ...problem, code: "PARAMETER" }, options.redact);
  return take(out);
}

/** The options, after a warning of each parameter that looks misspelt, and so would give way to a default. */
export function withParameters(options: Options & { parameters?: object | undefined }, ...names: string[]): Options {
  const given: Record<string, unknown> = { ...options.parameters };
  for (const key of Object.keys(given)) {
    const meant =
      !names.includes(key) &&
      given[key] !== undefined &&
      names.find((name) => given[name] === undefined && isNearMiss(key, name));
    if (!meant) continue;
    const expected = "a parameter that the spec declares";
    const problem: Problem = { code: "UNKNOWN_FIELD", field: key, expected, hint: `did you mean "${meant}"?` };
    withWarnings(options).onWarning?.(new FlatFileError(IN_PARAMETERS, problem));
  }
  return options;
}

export function refuseParameter(site: Site, name: string): never {
  return site.refuse({ code: "PARAMETER", expected: `a value for the parameter ${name}` });
}

/**
 * Calls the functions that the caller supplied. When one returns a promise, the record is given up and read again once
 * it has settled; results are remembered meanwhile, so that each call is made once.
 */
export class Calls {
  private readonly results: { value?: unknown; error?: unknown }[] = [];
  private index = 0;
  private canWait = false;
  private waitings: string[] | undefined;
  /** The warnings of earlier attempts at the current record, and those of this one. */
  private readonly told = new Set<string>();
  private readonly fresh: string[] = [];

  /** Reads a record, or the end of the file, and puts the state back as it was if that has to wait. */
  attempt<State extends object, Value>(row: Row, state: State, read: (row: Row, state: State) => Value): Value {
    const before = { ...state };
    const { untold } = row.input;
    const undos = (this.waitings ??= this.begin(row, state)).map((key) =>
      (before[key as keyof State] as Waiting<State>).mark(),
    );
    let suspended = false;
    this.index = 0;
    this.canWait = true;
    try {
      return read(row, state);
    } catch (error) {
      if ((suspended = error instanceof Suspension)) {
        Object.assign(state, before);
        for (const undo of undos) undo();
        row.lateFaults = undefined;
        row.input.untold = untold;
      }
      throw error;
    } finally {
      this.canWait = false;
      if (!suspended) {
        this.results.length = 0;
        if (this.told.size > 0) this.told.clear();
      }
      for (const warning of this.fresh.splice(0)) if (suspended) this.told.add(warning);
    }
  }

  /** Keeps a record that is read again from giving its warnings again. Returns the keys of the checks that wait. */
  private begin({ input }: Row, state: object): string[] {
    const { options } = input;
    const onWarning = (warning: FlatFileError): void => {
      const key = `${warning.offset} ${warning.message}`;
      if (this.canWait) this.fresh.push(key);
      if (!this.told.has(key)) options.onWarning?.(warning);
    };
    input.options = amended(options, { onWarning });
    return Object.entries(state).flatMap(([key, value]) => (value instanceof Waiting ? key : []));
  }

  /** Makes a call while reading. `take` checks its result. */
  call<Given extends unknown[], Value>(
    site: Site,
    name: string,
    supplied: ((...given: Given) => unknown) | undefined,
    given: [...Given],
    take: (out: Output, result: unknown) => Value,
  ): Value | null {
    const refuse = (hint: string, found?: string): null =>
      orStandIn(site.refuse({ code: "FUNCTION_FAILED", expected: `a result from ${name}`, found, hint }), null);
    if (typeof supplied !== "function") return refuse("it is not among the `functions`");
    // A call outside an attempt, as for the length of a record, must not take the place of one within.
    const outcome: (typeof this.results)[number] = this.canWait ? (this.results[this.index++] ??= {}) : {};
    if (!("value" in outcome || "error" in outcome)) {
      try {
        outcome.value = supplied(...given);
      } catch (error) {
        outcome.error = error;
      }
    }
    if (outcome.value instanceof Promise && !("error" in outcome)) {
      const keep = (key: "value" | "error") => (result: unknown) => (outcome[key] = result);
      const settled = outcome.value.then(keep("value"), keep("error"));
      if (this.canWait) throw new Suspension(settled);
      return refuse("it returned a promise, which cannot be waited for here");
    }
    // Its message may quote the record, and so is subject to `redact`.
    if ("error" in outcome)
      return refuse("it threw that", outcome.error instanceof Error ? outcome.error.message : String(outcome.error));
    const { value } = outcome;
    try {
      return value === null || value === undefined ? null : takeParameters({}, (out) => take(out, value));
    } catch (error) {
      return refuse(`it is not ${(error as FlatFileError).expected}`);
    }
  }
}
