import { block, js } from "../../code/template.js";
import type { Code, Entry, Name, Statement } from "../../code/tree.js";
import { isSame, visit } from "../../code/walk.js";
import { childrenOf, type Field, isOutput } from "../../model/field.js";
import type { Scope } from "../scope.js";
import { copying, type Target } from "./copying.js";

// Takes the code of a value apart, so that no object or array is made only to be copied into a column.

/** The statements that run before a value is complete. The loop of a repeat among them is replaced. */
interface Reading {
  statements: readonly Statement[];
}

/** Whether nothing is done with an array but one `push`, and asking for its length. */
function isOnlyGathered(items: Name, statements: readonly Statement[]): boolean {
  let uses = 0;
  visit(statements, (node) => {
    if (isSame(node, items)) uses++;
    else if (node.kind === "member" && node.key === "length" && isSame(node.object, items)) uses--;
  });
  return uses === 1;
}

/** Has the loop that gathers `items` put them into their list. False if they come about in another way. */
function fillsList(scope: Scope, field: Field, items: Name, target: Target, reading: Reading): boolean {
  const { statements } = reading;
  const pushedBy = (statement: Statement): Code | undefined =>
    statement.kind === "run" && statement.value.kind === "call" && isSame(statement.value.callee, js`${items}.push`)
      ? statement.value.operands[0]
      : undefined;
  const start = statements.find((each) => each.kind === "declare" && each.names[0] === items.name);
  const loop = statements.find((each) => each.kind === "loop" && each.body.some(pushedBy));
  if (target.shape.kind !== "list" || !start || loop?.kind !== "loop" || !isOnlyGathered(items, statements))
    return false;
  const at = loop.body.findIndex(pushedBy);
  const index = scope.fresh(`${field.name} index`);
  const element = { ...target, shape: target.shape.element, column: js`${items}.elements`, index };
  const before = { statements: loop.body.slice(0, at) };
  const stores = storing(scope, field, pushedBy(loop.body[at]!)!, element, before);
  const body = block`
    const ${index} = ${items}.next();
    ${before.statements};
    ${stores};
    ${items}.advance();
    ${loop.body.slice(at + 1)};`;
  const opening = block`const ${items} = ${target.column}.open(${target.index});`;
  reading.statements = statements.flatMap((each) =>
    each === start ? opening : each === loop ? { ...loop, body } : each,
  );
  return true;
}

/** Statements that put a value into its column. */
export function storing(scope: Scope, field: Field, value: Code, target: Target, reading?: Reading): Statement[] {
  const { shape, column, index, spot } = target;
  if (value.kind === "conditional") {
    const [then, otherwise] = [value.then, value.otherwise].map((each) => storing(scope, field, each, target));
    return block`if (${value.test}) { ${then}; } else { ${otherwise}; }`;
  }
  if (shape.kind === "struct" && value.kind === "object") {
    const members = childrenOf(field)
      .filter(isOutput)
      .map((child, at) => {
        const member = { ...target, shape: shape.columns[at]!, column: js`${column}.columns[${at}]` };
        return storing(scope, child, (value.entries[at] as Entry).value, member, reading);
      });
    return block`${members}; ${column}.keep(${index});`;
  }
  if (reading && value.kind === "name" && fillsList(scope, field, value, target, reading)) return [];
  const general = js`${column}.put(${index}, ${value}, ${spot})`;
  const units =
    value === scope.locals.get(field) && shape.kind === "decimal" && !shape.varies && scope.units.get(field);
  const quick = units ? js`${column}.putUnits(${index}, ${units}, 1e15)` : copying(scope.module, field, value, target);
  return quick ? block`if (!${quick}) ${general};` : block`${general};`;
}
