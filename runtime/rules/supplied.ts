import { FlatFileError, orStandIn, type Problem, type Site } from "../errors.js";
import type { WriteOptions } from "../options.js";
import { Output } from "../output.js";
import { Suspension } from "../reader.js";
import type { Row } from "../row.js";

/**
 * Runs the conversions that check a caller's parameters. They are those of writing, whichever way the file goes, so
 * they get an output to complain to.
 */
export function takeParameters<Values>(options: WriteOptions, take: (out: Output) => Values): Values {
  const out = new Output({ widthUnit: "units" }, { close: () => undefined }, options);
  out.error = (problem: Problem): FlatFileError => {
    const place = { line: 0, column: 0, offset: 0, record: "parameters" };
    return new FlatFileError(place, { ...problem, code: "PARAMETER" }, options.redact);
  };
  return take(out);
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

  /** Reads a record, and puts the state back as it was if the record has to wait. */
  attempt<State extends object, Value>(row: Row, state: State, read: (row: Row, state: State) => Value): Value {
    const before = { ...state };
    let suspended = false;
    this.index = 0;
    try {
      return read(row, state);
    } catch (error) {
      if ((suspended = error instanceof Suspension)) Object.assign(state, before);
      throw error;
    } finally {
      if (!suspended) this.results.length = 0;
    }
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
    const outcome: (typeof this.results)[number] = site instanceof Output ? {} : (this.results[this.index++] ??= {});
    if (!("value" in outcome || "error" in outcome)) {
      try {
        outcome.value = supplied(...given);
      } catch (error) {
        outcome.error = error;
      }
      if (outcome.value instanceof Promise && !(site instanceof Output)) {
        const keep = (key: "value" | "error") => (result: unknown) => (outcome[key] = result);
        throw new Suspension(outcome.value.then(keep("value"), keep("error")));
      }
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
