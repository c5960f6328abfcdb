import type { Names } from "../names.js";
import type { Declaration, Statement, Type } from "../tree.js";
import { typeNamed } from "../types.js";
import { freeNames } from "../walk.js";
import { type Sharer, shareStatements } from "./share-statements.js";

// Declares the functions for shared statements: named, with short headings, and before the first that calls them.

type FunctionDeclaration = Declaration & { kind: "function" };

interface Target {
  names: Names;
  declarations: Declaration[];
}

/** How the name of a shared function starts if it deals with columns, and if it does not. */
export type Verbs = readonly [placing: string, other: string];

function dealsWithColumns(statements: readonly Statement[]): boolean {
  return (
    freeNames(statements).has("at") || statements.some((each) => each.kind === "declare" && each.names.includes("at"))
  );
}

function isLong({ name, parameters, returns }: FunctionDeclaration): boolean {
  const around = `function ${name}(): ${returns.text} {`.length - 2;
  return parameters.reduce((width, each) => width + `${each.name}: ${each.type!.text}, `.length, around) > 120;
}

/** Names the types of a function's record and results, where they would break its heading into lines. */
function shorten({ names, declarations }: Target, shared: FunctionDeclaration, known: Map<string, Type>): void {
  const subject = shared.name.replace(/^\p{Ll}+/u, "");
  const verb = shared.name.slice(0, -subject.length);
  const alias = (type: Type, noun: string): Type => {
    if (!known.has(type.text)) {
      const name = names.fresh([`${subject} ${noun}`, `${subject} ${noun} to ${verb}`], "pascal");
      declarations.push({ kind: "alias", name, type });
      known.set(type.text, typeNamed(name));
    }
    return known.get(type.text)!;
  };
  if (isLong(shared))
    shared.parameters = shared.parameters.map((each) =>
      each.type!.names.includes("Pick") ? { ...each, type: alias(each.type!, "fields") } : each,
    );
  if (isLong(shared) && shared.returns.text.length > 20) shared.returns = alias(shared.returns, "values");
}

export function share(target: Target, sharers: readonly Sharer[], [placing, other]: Verbs): void {
  const { names, declarations } = target;
  const shared = shareStatements(sharers, (words, statements) =>
    names.fresh(words.map((each) => `${dealsWithColumns(statements) ? placing : other} ${each}`)),
  );
  declarations.push(...shared.toReversed());
  const calls = new Map(declarations.map((each) => [each, freeNames(each.kind === "function" ? each.body : [])]));
  const aliases = new Map<string, Type>();
  for (const declaration of shared) {
    declarations.splice(declarations.indexOf(declaration), 1);
    const first = declarations.findIndex((each) => calls.get(each)?.has(declaration.name));
    declarations.splice(first, 0, declaration);
    shorten(target, declaration, aliases);
  }
}
