import { present } from "../present.js";
import type { Code, Node, Statement, Type } from "./tree.js";

// Goes through a tree.

const STATEMENTS = new Set(["declare", "run", "if", "switch", "loop", "each", "return", "break"]);

export function isStatement(node: Node): node is Statement {
  return STATEMENTS.has(node.kind);
}

/** The nodes directly inside one, in the order in which they are run. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "name":
    case "literal":
    case "pattern":
    case "break":
      return [];
    case "member":
      return [node.object];
    case "index":
      return [node.object, node.index];
    case "call":
      return [node.callee, ...node.operands];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.test, node.then, node.otherwise];
    case "array":
      return node.items;
    case "object":
      return node.entries;
    case "arrow":
      return node.body;
    case "cast":
    case "entry":
    case "run":
    case "declare":
    case "return":
      return present(node.value);
    case "case":
      return [...node.tests, ...node.body];
    case "if":
      return [node.test, ...node.then, ...node.otherwise];
    case "switch":
      return [node.subject, ...node.cases];
    case "loop":
      return [...present<Node>(node.start, node.test), ...node.body, ...present(node.step)];
    case "each":
      return [node.items, ...node.body];
  }
}

/** Calls `see` for each node, before those inside it. It skips those if `see` returns false. */
export function visit(nodes: readonly Node[], see: (node: Node) => boolean | void): void {
  for (const node of nodes) if (see(node) !== false) visit(childrenOf(node), see);
}

export function sizeOf(nodes: readonly Node[]): number {
  return nodes.reduce((size, node) => size + 1 + sizeOf(childrenOf(node)), 0);
}

export function holds(nodes: readonly Node[], test: (node: Node) => boolean): boolean {
  return nodes.some((node) => test(node) || holds(childrenOf(node), test));
}

/** What a pass does to each node, once those inside it are done. */
export interface Rewrite {
  code?(code: Code): Code;
  statement?(statement: Statement): readonly Statement[];
  /** For each list of statements. */
  block?(statements: readonly Statement[]): readonly Statement[];
}

export function rewriteCode(node: Code, rewrite: Rewrite): Code {
  const each = (child: Code): Code => rewriteCode(child, rewrite);
  const inner = (): Code => {
    switch (node.kind) {
      case "name":
      case "literal":
      case "pattern":
        return node;
      case "member":
        return { ...node, object: each(node.object) };
      case "index":
        return { ...node, object: each(node.object), index: each(node.index) };
      case "call":
        return { ...node, callee: each(node.callee), operands: node.operands.map(each) };
      case "unary":
        return { ...node, operand: each(node.operand) };
      case "binary":
        return { ...node, left: each(node.left), right: each(node.right) };
      case "conditional":
        return { ...node, test: each(node.test), then: each(node.then), otherwise: each(node.otherwise) };
      case "array":
        return { ...node, items: node.items.map(each) };
      case "object":
        return {
          ...node,
          entries: node.entries.map((entry) =>
            entry.kind === "entry" ? { ...entry, value: each(entry.value) } : each(entry),
          ),
        };
      case "arrow":
        return { ...node, body: rewriteBlock(node.body, rewrite) };
      case "cast":
        return { ...node, value: each(node.value) };
    }
  };
  return rewrite.code ? rewrite.code(inner()) : inner();
}

function rewriteInside(node: Statement, rewrite: Rewrite): Statement {
  const code = (child: Code): Code => rewriteCode(child, rewrite);
  const block = (statements: readonly Statement[]): readonly Statement[] => rewriteBlock(statements, rewrite);
  switch (node.kind) {
    case "break":
      return node;
    case "run":
      return { ...node, value: code(node.value) };
    case "declare":
    case "return":
      return { ...node, value: node.value && code(node.value) };
    case "if":
      return { ...node, test: code(node.test), then: block(node.then), otherwise: block(node.otherwise) };
    case "switch":
      return {
        ...node,
        subject: code(node.subject),
        cases: node.cases.map((each) => ({ ...each, body: block(each.body) })),
      };
    case "loop":
      return {
        ...node,
        start: node.start && rewriteInside(node.start, rewrite),
        test: code(node.test),
        step: node.step && code(node.step),
        body: block(node.body),
      };
    case "each":
      return { ...node, items: code(node.items), body: block(node.body) };
  }
}

export function rewriteBlock(statements: readonly Statement[], rewrite: Rewrite): readonly Statement[] {
  const done = statements.flatMap((each) => {
    const inner = rewriteInside(each, rewrite);
    const { about } = each;
    return rewrite.statement?.(inner).map((made) => (made.about || !about ? made : { ...made, about })) ?? inner;
  });
  return rewrite.block?.(done) ?? done;
}

function typesIn(node: Node): readonly (Type | undefined)[] {
  if (node.kind === "arrow") return [node.returns, ...node.parameters.map(({ type }) => type)];
  return node.kind === "call" ? node.types : node.kind === "cast" || node.kind === "declare" ? [node.type] : [];
}

/** The variables, functions and types that some nodes use without declaring them, in the order of their first use. */
export function freeNames(nodes: readonly Node[], bound: readonly string[] = []): Set<string> {
  const used = new Set<string>();
  const declared = [...bound];
  visit(nodes, (node) => {
    for (const type of typesIn(node)) for (const name of type?.names ?? []) used.add(name);
    if (node.kind === "name") used.add(node.name);
    else if (node.kind === "declare") declared.push(...node.names);
    else if (node.kind === "each") declared.push(node.name);
    else if (node.kind === "arrow")
      for (const name of freeNames(
        node.body,
        node.parameters.map((each) => each.name),
      ))
        used.add(name);
    return node.kind !== "arrow";
  });
  for (const name of declared) used.delete(name);
  return used;
}

const NOTES = new Set(["about", "inferred"]);

/** Equal for nodes of the same structure. */
export function identityOf(nodes: unknown): string {
  return JSON.stringify(nodes, (key, value: unknown) => {
    if (NOTES.has(key)) return undefined;
    return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))
      ? [String(value)]
      : value;
  });
}

export function isSame(one: Node, other: Node): boolean {
  return one === other || (one.kind === other.kind && identityOf(one) === identityOf(other));
}

export function withoutRepeats(codes: readonly Code[]): Code[] {
  return codes.length < 2 ? [...codes] : [...new Map(codes.map((code) => [identityOf(code), code])).values()];
}
