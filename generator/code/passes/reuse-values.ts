import { CALCULATIONS, calleeOf, isAssignment, isHarmless } from "../effects.js";
import { constant, member, named } from "../nodes.js";
import type { Code, Node, Statement, Type } from "../tree.js";
import { childrenOf, holds, identityOf, isSame, rewriteBlock, visit } from "../walk.js";

// Gives a value one name, and works it out once.

/** The constants of a body, each with its type if that is known. Names within a function are unique. */
function constantsIn(body: readonly Statement[]): Map<string, Type | undefined> {
  const constants = new Map<string, Type | undefined>();
  visit(body, (node) => {
    if (node.kind === "declare" && !node.mutable)
      node.names.forEach((name, at) => constants.set(name, node.type ?? node.inferred?.[at]));
  });
  return constants;
}

/** Puts a constant in the place of each that only copies it. */
function withoutCopies(body: readonly Statement[]): readonly Statement[] {
  const constants = constantsIn(body);
  const originals = new Map<string, Code>();
  visit(body, (node) => {
    if (node.kind !== "declare" || node.mutable || node.form !== "name" || node.type || node.value?.kind !== "name")
      return;
    if (constants.has(node.value.name)) originals.set(node.names[0]!, originals.get(node.value.name) ?? node.value);
  });
  if (originals.size === 0) return body;
  return rewriteBlock(body, { code: (code) => (code.kind === "name" && originals.get(code.name)) || code });
}

/** The children of a node that are run whenever it is. */
function sureChildren(node: Node): readonly Node[] {
  const children = childrenOf(node);
  if (node.kind === "arrow" || node.kind === "loop") return [];
  const isLazy =
    node.kind === "binary" ? /^(&&|\|\||\?\?)/.test(node.operator) : /^(conditional|if|switch|each)$/.test(node.kind);
  return isLazy ? children.slice(0, 1) : children;
}

/** Whether a node always runs a calculation and, unless `inAnyOrder`, before all else that could refuse a record. */
function comesFirst(node: Node, sought: Code, inAnyOrder = false): boolean {
  if (isSame(node, sought)) return true;
  for (const child of sureChildren(node)) {
    if (comesFirst(child, sought, inAnyOrder)) return true;
    if (!inAnyOrder && !isHarmless(child as Code)) return false;
  }
  return false;
}

function withCalculationsNamed(given: readonly Statement[], fresh: (words: string) => string): readonly Statement[] {
  const constants = constantsIn(given);
  const isSteady = (code: Code): boolean =>
    code.kind === "literal" ||
    (code.kind === "name" ? constants.has(code.name) || /^(row|out)$/.test(code.name) : isCalculation(code));
  const isCalculation = (node: Node): node is Code & { kind: "call" } =>
    node.kind === "call" && CALCULATIONS.has(calleeOf(node) ?? "") && node.operands.every(isSteady);
  const uses = new Map<string, { code: Code; first: number; count: number }>();
  given.forEach((statement, at) =>
    visit([statement], (node) => {
      if (!isCalculation(node)) return true;
      const key = identityOf(node);
      const use = uses.get(key) ?? { code: node, first: at, count: 0 };
      uses.set(key, { ...use, count: use.count + 1 });
      return true;
    }),
  );

  for (const { code, first, count } of uses.values()) {
    if (count < 2) continue;
    const statement = given[first]!;
    const operands: string[] = [];
    visit([code], (node) => void (node.kind === "name" && constants.has(node.name) && operands.push(node.name)));
    if (
      holds(
        [statement],
        (node) => node.kind === "declare" && node !== statement && node.names.some((name) => operands.includes(name)),
      )
    )
      continue;
    const isWanted =
      comesFirst(statement, code, true) ||
      given.slice(first + 1).some((each) => holds([each], (node) => isSame(node, code)));
    const isSafe = isWanted && isHarmless(code) && operands.every((name) => constants.get(name)?.nullable === false);
    if (!isSafe && !comesFirst(statement, code)) continue;
    const { returns, noun } = CALCULATIONS.get(calleeOf(code)!)!;
    const isBound =
      statement.kind === "declare" &&
      statement.form === "name" &&
      !statement.mutable &&
      statement.value &&
      isSame(statement.value, code);
    const name = named(isBound ? statement.names[0]! : fresh(`${operands[0] ?? ""} ${noun}`));
    const rest = rewriteBlock(given.slice(isBound ? first + 1 : first), {
      code: (each) => (each.kind === "call" && calleeOf(each) === calleeOf(code) && isSame(each, code) ? name : each),
    });
    const declaration = { ...constant(name, code, returns), ...(statement.about && { about: statement.about }) };
    return withCalculationsNamed([...given.slice(0, first), declaration, ...rest], fresh);
  }
  return given;
}

/** In a function that only returns a test, a long property of the state that it names thrice gets a variable. */
function withPropertiesNamed(body: readonly Statement[], fresh: (words: string) => string): readonly Statement[] {
  const [only, second] = body;
  if (second || only?.kind !== "return" || !only.value || !isHarmless(only.value)) return body;
  const counts = new Map<string, number>();
  const keyOf = (node: Node): string | undefined =>
    node.kind === "member" && isSame(node.object, named("state")) ? node.key : undefined;
  visit(body, (node) => void (keyOf(node) && counts.set(keyOf(node)!, (counts.get(keyOf(node)!) ?? 0) + 1)));
  const [key] = [...counts].find(([each, count]) => count > 2 && each.length > 12) ?? [];
  if (!key) return body;
  const name = named(fresh(/[A-Z][a-z\d]*$/.exec(key)?.[0] ?? key));
  return [
    constant(name, member(named("state"), key)),
    ...rewriteBlock(body, { code: (code) => (keyOf(code) === key ? name : code) }),
  ];
}

/** Joins neighbouring statements that test the same thing, where the first cannot change it. */
function joinTests(statements: readonly Statement[]): readonly Statement[] {
  const joined: Statement[] = [];
  for (const next of statements) {
    const last = joined.at(-1);
    const isJoinable =
      last?.kind === "if" &&
      next.kind === "if" &&
      last.otherwise.length + next.otherwise.length === 0 &&
      isSame(last.test, next.test) &&
      isHarmless(last.test) &&
      !holds([last.test], (node) => node.kind === "member") &&
      !holds(last.then, (node) => isAssignment(node) && node.left.kind === "name");
    if (isJoinable) joined[joined.length - 1] = { ...last, then: [...last.then, ...next.then] };
    else joined.push(next);
  }
  return joined;
}

/** `fresh` makes a name that the function does not have yet. */
export function reuseValues(body: readonly Statement[], fresh: (words: string) => string): readonly Statement[] {
  return rewriteBlock(withCalculationsNamed(withPropertiesNamed(withoutCopies(body), fresh), fresh), {
    block: joinTests,
  });
}
