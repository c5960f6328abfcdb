import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { moduleOf, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

/** Compiles specs that start alike, and keeps their modules for `typeChecks`. */
export function specsAfter(head: string) {
  const sources = {};
  return {
    async compiled(spec: string) {
      const module = await moduleOf(head + spec);
      sources[`lowered-${Object.keys(sources).length}.ts`] = module.source;
      return { ...module, write: (...records) => textOf(module.serialize(records)) };
    },
    warnings: (spec: string) =>
      checkSpec({ path: "sample.yaml", text: head + spec }).warnings.map(({ message }) => message),
    typeChecks: () => test("the modules pass the type checker", () => expect(typeErrors(sources)).toEqual([]), 120_000),
  };
}
