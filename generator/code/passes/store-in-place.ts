import type { Code, Statement } from "../tree.js";
import { freeNames, rewriteBlock, visit } from "../walk.js";

// A reader ends by storing its values in the record. This stores each where it is read, and spares it a variable.
// The stores keep their order, which is that of the record's keys.

type Store = Statement & { kind: "run"; value: Code & { kind: "binary" } };

function isStore(statement: Statement): statement is Store {
  if (statement.kind !== "run" || statement.value.kind !== "binary") return false;
  const { operator, left } = statement.value;
  return operator === "=" && left.kind === "member" && left.object.kind === "name" && left.object.name === "record";
}

/** The names that arrow functions use. These may run once the caller has the record, and could have changed it. */
function enclosedNames(body: readonly Statement[]): Set<string> {
  const arrows: Code[] = [];
  visit(body, (node) => void (node.kind === "arrow" && arrows.push(node)));
  return freeNames(arrows);
}

export function storeInPlace(given: readonly Statement[]): readonly Statement[] {
  const first = given.findLastIndex((statement) => !isStore(statement)) + 1;
  const body = given.slice(0, first);
  const stores = given.slice(first) as Store[];
  const enclosed = enclosedNames(given);
  const properties = new Map<string, Code>();
  let [next, done] = [body.findLastIndex(isStore) + 1, 0];
  for (const store of stores) {
    const { left, right } = store.value;
    const name = right.kind === "name" ? right.name : undefined;
    const at = body.findIndex(
      (each) => each.kind === "declare" && !each.mutable && each.form === "name" && each.names[0] === name,
    );
    const declaration = body[at];
    if (declaration?.kind === "declare" && at >= next && !enclosed.has(name!)) {
      body[at] = {
        ...store,
        value: { ...store.value, right: declaration.value! },
        ...(declaration.about && { about: declaration.about }),
      };
      properties.set(name!, left);
      next = at + 1;
    } else if (declaration || right.kind === "literal" || properties.has(name!))
      body.splice((next = Math.max(next, at + 1) + 1) - 1, 0, store);
    else break;
    done++;
  }
  return rewriteBlock([...body, ...stores.slice(done)], {
    code: (code) => (code.kind === "name" && properties.get(code.name)) || code,
  });
}
