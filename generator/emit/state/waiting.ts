import { capturedBy } from "../../code/captures.js";
import { named } from "../../code/nodes.js";
import { signature } from "../../code/template.js";
import type { Code, Parameter, Statement } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import type { Scope } from "../scope.js";

/** As many as a place in the runtime's `Waiting` has room for. */
const MOST_VALUES = 3;

/**
 * Statements that run at the end of a group, as arguments for `Waiting`: a function of the module, and the values that
 * are kept for it. `first` are the parameters that `Waiting` itself gives.
 */
export function laterCall(
  scope: Scope,
  words: string,
  first: readonly Parameter[],
  body: readonly Statement[],
): Code[] {
  const own = [...first, ...signature`state: State`];
  const kept = capturedBy(body, scope.variables)?.filter(({ name }) => !own.some((each) => each.name === name));
  if (!kept || kept.length > MOST_VALUES) return [{ kind: "arrow", parameters: own, returns: undefined, body }];
  const later = scope.module.define(words, { parameters: [...own, ...kept], returns: VOID, body, isCallback: true });
  return [
    later.name,
    ...kept.slice(0, Math.max(later.parameters.length - own.length, 0)).map(({ name }) => named(name)),
  ];
}
