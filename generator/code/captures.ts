import type { Parameter, Property, Statement, Type } from "./tree.js";
import { freeNames, visit } from "./walk.js";

// What some statements need from the function around them, so that they can be moved out of it.

/** The variables of a function: each one's type, or undefined if that is not known or the variable changes. */
export type Variables = Map<string, Type | undefined>;

export function variablesOf(parameters: readonly Parameter[], body: readonly Statement[]): Variables {
  const variables: Variables = new Map(parameters.map(({ name, type }) => [name, type]));
  for (const statement of body) {
    if (statement.kind !== "declare") continue;
    statement.names.forEach((name, at) =>
      variables.set(name, statement.mutable ? undefined : (statement.inferred?.[at] ?? statement.type)),
    );
  }
  return variables;
}

/** The variables that statements use, with their types. Undefined if one of them cannot be handed on. */
export function capturedBy(statements: readonly Statement[], variables: Variables): Property[] | undefined {
  const used = freeNames(statements);
  const captured = [...variables].flatMap(([name, type]) => (used.has(name) ? { name, type } : []));
  return captured.every((each): each is { name: string; type: Type } => each.type !== undefined) ? captured : undefined;
}

/** The properties of a variable that statements use. Undefined if they use it as a whole. */
export function propertiesUsed(statements: readonly Statement[], variable: string): string[] | undefined {
  const keys = new Set<string>();
  let isWhole = false;
  visit(statements, (node) => {
    const isProperty = node.kind === "member" && node.object.kind === "name" && node.object.name === variable;
    if (isProperty) keys.add(node.key);
    else isWhole ||= node.kind === "name" && node.name === variable;
    return !isProperty;
  });
  return isWhole ? undefined : [...keys];
}
