import { capturedBy, propertiesUsed, variablesOf } from "../captures.js";
import { calleeOf } from "../effects.js";
import { call, entry, member, named, run } from "../nodes.js";
import { printBlock } from "../print.js";
import { typeOf } from "../template.js";
import type { Code, Declaration, Property, Statement, Type } from "../tree.js";
import { literalType, objectType, union, VOID } from "../types.js";
import { childrenOf, freeNames, identityOf, rewriteBlock } from "../walk.js";

// Moves statements that several functions have in common, as record types with one field set do, into one function.

type FunctionDeclaration = Declaration & { kind: "function" };

export interface Sharer {
  declaration: FunctionDeclaration;
  /** Words for what it deals with, the most general first. */
  subjects: readonly string[];
  /** The type and the properties of its parameter `record`, which are each function's own. */
  whole: Type;
  record: readonly Property[];
}

/** What is known of a statement of a function. */
interface Summary {
  /** Those that can stand in for each other have the same; -1 if it cannot be moved. */
  mark: number;
  lines: number;
  /** The function's variables that it uses, and those that it declares. */
  uses: readonly string[];
  declares: readonly string[];
}

/** Statements `from` to `to` of a function. */
interface Stretch {
  sharer: Sharer;
  summaries: readonly Summary[];
  from: number;
  to: number;
}

/** A function of its own must save this many lines. */
const LEAST_SAVING = 1;
/** About so many parameters and results fit into one line. */
const MOST_IN_LINE = 5;

interface Known {
  marks: Map<string, number>;
  /** The properties of `record` that each shared function uses. */
  keys: Map<string, readonly string[]>;
}

/** The properties of `record` that statements use, themselves or through shared functions. Undefined if it is all. */
function keysUsed(statements: readonly Statement[], shared: Known["keys"]): string[] | undefined {
  const keysOf = (code: Code): Code[] | undefined =>
    shared.get(calleeOf(code) ?? "")?.map((key) => member(named("record"), key));
  const spelled = rewriteBlock(statements, {
    code: (code) => (keysOf(code) ? { kind: "array", items: [...keysOf(code)!] } : code),
  });
  return propertiesUsed(spelled, "record");
}

function leaves(node: Statement): boolean {
  return (
    node.kind === "return" || childrenOf(node).some((child) => child.kind !== "arrow" && leaves(child as Statement))
  );
}

function summariesOf({ declaration: { parameters, body }, record }: Sharer, { marks, keys: shared }: Known): Summary[] {
  const variables = variablesOf(parameters, body);
  const types = new Map(record.map(({ name, type }) => [name, type.text]));
  return body.map((statement) => {
    const captured = capturedBy([statement], variables);
    const declares = statement.kind === "declare" ? statement.names : [];
    const declared = declares.map((name) => variables.get(name)?.text);
    const keys = keysUsed([statement], shared);
    const used = captured?.map(({ name, type }) =>
      name === "record" && keys ? keys.map((key) => types.get(key) ?? key) : type.text,
    );
    const identity = identityOf([statement, used, declared]);
    if (!marks.has(identity)) marks.set(identity, marks.size);
    const isFixed = !captured || leaves(statement) || declared.includes(undefined) || keys?.includes("$type");
    const lines = printBlock([statement])
      .split("\n")
      .reduce((sum, { length }) => sum + (length > 130 ? length / 45 : 1), 0);
    return {
      mark: isFixed ? -1 : marks.get(identity)!,
      lines,
      uses: [...freeNames([statement])].filter((name) => variables.has(name)),
      declares,
    };
  });
}

/** The variables that stretches declare, and that a later statement of one of their functions uses. */
function resultsOf(stretches: readonly Stretch[]): string[] {
  const { summaries, from, to } = stretches[0]!;
  const isUsed = (name: string): boolean =>
    stretches.some((each) => each.summaries.some(({ uses }, at) => at >= each.to && uses.includes(name)));
  return summaries.slice(from, to).flatMap(({ declares }) => declares.filter(isUsed));
}

/** The lines that a function for these stretches takes beyond its statements, with those that call it. */
function costOf(stretches: readonly Stretch[]): number {
  const { summaries, from, to } = stretches[0]!;
  const own = summaries.slice(from, to);
  const declared = own.flatMap(({ declares }) => declares);
  const parameters = new Set(own.flatMap(({ uses }) => uses).filter((name) => !declared.includes(name)));
  const results = resultsOf(stretches).length;
  const passed = parameters.size + results;
  const signature =
    passed > MOST_IN_LINE - (parameters.has("record") ? 2 : 0) ? parameters.size + 1 + (results > 3 ? results : 0) : 0;
  return 3 + Math.min(results, 1) + signature + stretches.length * (passed > MOST_IN_LINE + 2 ? 2 : 1);
}

/** The stretches, one to a function, whose sharing saves most. */
function bestStretches(all: ReadonlyMap<Sharer, readonly Summary[]>): Stretch[] {
  let best = { saving: LEAST_SAVING, stretches: [] as Stretch[] };
  const byMark = (stretches: Stretch[], at: (stretch: Stretch) => number): Stretch[][] => {
    const alike = new Map<number, Stretch[]>();
    for (const stretch of stretches) {
      const mark = stretch.summaries[at(stretch)]?.mark ?? -1;
      const others = alike.get(mark) ?? alike.set(mark, []).get(mark)!;
      if (others.at(-1)?.sharer !== stretch.sharer) others.push(stretch);
    }
    return [...alike].flatMap(([mark, others]) => (mark >= 0 && others.length > 1 ? [others] : []));
  };
  const open = [
    {
      stretches: [...all].flatMap(([sharer, summaries]) =>
        summaries.map((_, from) => ({ sharer, summaries, from, to: from })),
      ),
      lines: 0,
    },
  ];
  for (const { stretches, lines } of open) {
    for (const alike of byMark(stretches, ({ to }) => to)) {
      // What can be extended backwards in every function is part of a longer stretch.
      if (byMark(alike, ({ from }) => from - 1)[0]?.length === alike.length) continue;
      const longer = {
        stretches: alike.map((each) => ({ ...each, to: each.to + 1 })),
        lines: lines + alike[0]!.summaries[alike[0]!.to]!.lines,
      };
      const saved = (alike.length - 1) * longer.lines;
      const saving = saved - alike.length > best.saving ? saved - costOf(longer.stretches) : 0;
      if (saving > best.saving) best = { saving, stretches: longer.stretches };
      open.push(longer);
    }
  }
  return best.stretches;
}

/** Words for some statements: what all of them are about, or else the first and the last thing. Best first. */
function wordsFor(statements: readonly Statement[], subject: string): string[] {
  const subjects = statements.flatMap(({ about }) => (about?.length ? [about] : []));
  if (subjects.length === 0) return [`${subject} start`, `${subject} counts`, `${subject} end`];
  const [first, last] = [subjects[0]!.at(-1)!, subjects.at(-1)!.at(-1)!];
  const common = subjects[0]!.filter((word) => subjects.every((about) => about.includes(word))).toReversed();
  const range = first === last ? first : `${first} to ${last}`;
  return [...common, range, `${range} of ${subject}`];
}

type Fresh = (words: string[], statements: readonly Statement[]) => string;

function extract(stretches: Stretch[], known: Known, fresh: Fresh): Sharer {
  const { sharer, from, to } = stretches[0]!;
  const { declaration: source, record } = sharer;
  const statements = source.body.slice(from, to);
  const variables = variablesOf(source.parameters, source.body);
  const results = resultsOf(stretches).map((name) => ({ name, type: variables.get(name)! }));
  const keys = keysUsed(statements, known.keys);
  const parameters = capturedBy(statements, variables)!.map(({ name, type }) => ({
    name,
    type: name === "record" && keys ? typeOf`Pick<${sharer.whole}, ${union(keys.map(literalType))}>` : type,
  }));
  const [only, second] = results;
  const result: Code | undefined = second
    ? { kind: "object", entries: results.map(({ name }) => entry(name, named(name))), tall: false }
    : only && named(only.name);
  const common = sharer.subjects.filter((word) => stretches.every((each) => each.sharer.subjects.includes(word)));
  const subjects = common.length > 0 ? common : ["record"];
  const name = fresh(wordsFor(statements, subjects.at(-1)!), statements);
  if (keys) known.keys.set(name, keys);
  const last = statements.at(-1)!;
  const isLastResult = !second && last.kind === "declare" && last.form === "name" && last.names[0] === only?.name;
  const body: readonly Statement[] = isLastResult
    ? statements.with(-1, { kind: "return", value: last.value })
    : result
      ? [...statements, { kind: "return", value: result }]
      : statements;
  const { about } = statements.findLast((each) => each.about) ?? {};
  const value = call(
    name,
    parameters.map((each) => named(each.name)),
  );
  for (const {
    sharer: { declaration },
    summaries,
    from,
    to,
  } of stretches) {
    const used = results.filter((one) => summaries.slice(to).some(({ uses }) => uses.includes(one.name)));
    const [names, inferred] = [used.map((one) => one.name), used.map(({ type }) => type)];
    const use: Statement =
      used.length === 0
        ? run(value)
        : {
            kind: "declare",
            mutable: false,
            form: second ? "object" : "name",
            names,
            type: undefined,
            inferred,
            value,
          };
    declaration.body = declaration.body.toSpliced(from, to - from, { ...use, ...(about && { about }) });
  }
  const returns = second ? objectType(results) : (only?.type ?? VOID);
  return { declaration: { kind: "function", name, parameters, returns, body }, subjects, record, whole: sharer.whole };
}

/** Changes the functions' bodies, and returns the new functions. `fresh` names one by the first words that are free. */
export function shareStatements(sharers: readonly Sharer[], fresh: Fresh): FunctionDeclaration[] {
  const known: Known = { marks: new Map(), keys: new Map() };
  const summaries = new Map(sharers.length > 1 ? sharers.map((sharer) => [sharer, summariesOf(sharer, known)]) : []);
  const made: FunctionDeclaration[] = [];
  for (let stretches; (stretches = bestStretches(summaries)).length > 0;) {
    const shared = extract(stretches, known, fresh);
    made.push(shared.declaration);
    for (const sharer of [...stretches.map((each) => each.sharer), shared])
      summaries.set(sharer, summariesOf(sharer, known));
  }
  return made;
}
