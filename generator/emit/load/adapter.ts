import { usedParameters } from "../../code/passes/drop-dead-code.js";
import { block } from "../../code/template.js";
import type { Code, Parameter } from "../../code/tree.js";
import type { Callee } from "../module.js";

/** A function of the module where the runtime expects one with these parameters. */
export function adapter(callee: Callee, expected: readonly Parameter[]): Code {
  const body = block`return ${callee.call()};`;
  if (callee.parameters.every((name, at) => expected[at]?.name === name)) return callee.name;
  const parameters = usedParameters(expected, body).map((each) =>
    callee.parameters.includes(each.name) ? each : { name: each.name },
  );
  return { kind: "arrow", parameters, returns: undefined, body };
}
