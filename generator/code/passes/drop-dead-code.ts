import { isAssignment, isHarmless } from "../effects.js";
import { guarded, not, run } from "../nodes.js";
import type { Code, Declaration, Parameter, Statement, Type } from "../tree.js";
import { freeNames, type Rewrite, rewriteBlock, visit } from "../walk.js";

// Drops variables and parameters that nothing reads. What gave them their values stays, if it may refuse a record.

/** The statements that do what some code does, without giving its value. */
function effectsOf(code: Code | undefined): readonly Statement[] {
  if (!code || code.kind === "arrow" || isHarmless(code)) return [];
  switch (code.kind) {
    case "cast":
      return effectsOf(code.value);
    case "member":
      return effectsOf(code.object);
    case "unary":
      return code.operator.startsWith("yield") ? [run(code)] : effectsOf(code.operand);
    case "array":
      return code.items.flatMap(effectsOf);
    case "object":
      return code.entries.flatMap((entry) => effectsOf(entry.kind === "entry" ? entry.value : entry));
    case "conditional":
      return branches(code.test, effectsOf(code.then), effectsOf(code.otherwise));
    case "binary": {
      const { operator, left, right } = code;
      if (isAssignment(code)) return [run(code)];
      if (!/^(&&|\|\||\?\?)$/.test(operator)) return [...effectsOf(left), ...effectsOf(right)];
      const isNull: Code = { kind: "binary", operator: "==", left, right: { kind: "literal", value: null } };
      return branches(operator === "&&" ? left : operator === "||" ? not(left) : isNull, effectsOf(right), []);
    }
    default:
      return [run(code)];
  }
}

function branches(test: Code, then: readonly Statement[], otherwise: readonly Statement[]): readonly Statement[] {
  if (then.length > 0) return [{ kind: "if", test, then, otherwise }];
  return otherwise.length > 0 ? guarded([not(test)], otherwise) : effectsOf(test);
}

/** How often each name is read. Being assigned to is not being read. */
function readsIn(body: readonly Statement[]): Map<string, number> {
  const reads = new Map<string, number>();
  const count = (name: string, by: number): unknown => reads.set(name, (reads.get(name) ?? 0) + by);
  visit(body, (node) => {
    if (node.kind === "name") count(node.name, 1);
    else if (node.kind === "run" && isAssignment(node.value) && node.value.left.kind === "name")
      count(node.value.left.name, -1);
  });
  return reads;
}

/** A callback's parameters without those at the end that it does not use. Any other that it does not is marked. */
export function usedParameters(parameters: readonly Parameter[], body: readonly Statement[]): Parameter[] {
  const used = freeNames(body);
  return parameters
    .slice(0, parameters.findLastIndex(({ name }) => used.has(name)) + 1)
    .map((each) => (used.has(each.name) || each.name.startsWith("_") ? each : { ...each, name: `_${each.name}` }));
}

function endsHere(statement: Statement): boolean {
  return statement.kind === "return" || statement.kind === "break";
}

export function dropDeadCode(body: readonly Statement[]): readonly Statement[] {
  const reads = readsIn(body);
  let changed = false;
  const instead = (statements: readonly Statement[]): readonly Statement[] => ((changed = true), statements);
  const isIdle = (name: string): boolean => !reads.get(name);
  const rewrite: Rewrite = {
    code: (code) =>
      code.kind === "arrow" ? { ...code, parameters: usedParameters(code.parameters, code.body) } : code,
    statement(statement) {
      if (statement.kind === "declare" && statement.names.every(isIdle)) return instead(effectsOf(statement.value));
      if (statement.kind === "if" && statement.then.length === 0)
        return instead(branches(statement.test, [], statement.otherwise));
      if (statement.kind !== "run") return [statement];
      const { value } = statement;
      if (isAssignment(value))
        return value.left.kind === "name" && isIdle(value.left.name) ? instead(effectsOf(value.right)) : [statement];
      const isPlain =
        (value.kind === "call" && !isHarmless(value)) || (value.kind === "unary" && value.operator.startsWith("yield"));
      return isPlain ? [statement] : instead(effectsOf(value));
    },
    block(statements) {
      const last = statements.findIndex(endsHere);
      return last < 0 || last === statements.length - 1 ? statements : instead(statements.slice(0, last + 1));
    },
  };
  const result = rewriteBlock(body, rewrite);
  return changed ? dropDeadCode(result) : result;
}

function namesIn(declaration: Declaration): Iterable<string> {
  const ofTypes = (types: readonly (Type | undefined)[]): string[] => types.flatMap((type) => type?.names ?? []);
  switch (declaration.kind) {
    case "interface":
      return ofTypes([...(declaration.extends ?? []), ...declaration.properties.map(({ type }) => type)]);
    case "class": {
      const { parameters, properties } = declaration;
      return [
        ...ofTypes([...parameters, ...properties].map(({ type }) => type)),
        ...freeNames(properties.map(({ value }) => value)),
      ];
    }
    case "choice":
      return [];
    case "alias":
      return declaration.type.names;
    case "constant":
      return [...ofTypes([declaration.type]), ...freeNames([declaration.value])];
    case "function": {
      const { parameters, returns, body } = declaration;
      const own = parameters.map(({ name }) => name);
      return [...ofTypes([returns, ...parameters.map(({ type }) => type)]), ...freeNames(body, own)];
    }
  }
}

/** Every name that the exports use, directly or not. */
export function reachable(declarations: readonly Declaration[]): Set<string> {
  const byName = new Map(declarations.map((declaration) => [declaration.name, declaration]));
  const names = new Set(declarations.filter(({ exported }) => exported).map(({ name }) => name));
  for (const name of names) {
    const declaration = byName.get(name);
    if (declaration) for (const used of namesIn(declaration)) names.add(used);
  }
  return names;
}
