import { expect, test } from "vitest";
import { moduleOf, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";
import { specWarningsOf } from "../harness/warnings.js";

/** Compiles specs that start alike, and keeps their modules for `typeChecks`. */
export function specsAfter(head: string) {
  const sources = {};
  return {
    async compiled(spec: string) {
      const module = await moduleOf(head + spec);
      sources[`lowered-${Object.keys(sources).length}.ts`] = module.source;
      return { ...module, write: (...records) => textOf(module.serialize(records)) };
    },
    warnings: (spec: string) => specWarningsOf(head + spec),
    typeChecks: () => test("the modules pass the type checker", () => expect(typeErrors(sources)).toEqual([]), 120_000),
  };
}
