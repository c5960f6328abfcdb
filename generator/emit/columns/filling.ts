import { data } from "../../code/nodes.js";
import { block, js, typeOf } from "../../code/template.js";
import type { Code, Entry, Statement } from "../../code/tree.js";
import { NUMBER, orUndefined } from "../../code/types.js";
import { type TableShape, tableShapes } from "../../model/columns/tables.js";
import { childrenOf, type Field, isOutput } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import type { Module } from "../module.js";
import { READ_PARAMETERS, type Scope } from "../scope.js";
import { isSelected, unionType } from "../types/records.js";
import { copying, type Target } from "./copying.js";
import { groupStarts } from "./group-starts.js";

// The column build of a module. It reads and verifies a record as any build does, but puts the values into the next
// row of one of the option `tables`, and gives that table's number for the record. The row counts only once `onRecord`
// has accepted it; otherwise the next record overwrites it.

function fieldsOf(module: Module, record: RecordType): Field[] {
  return record.fields.filter((field) => isOutput(field) && isSelected(module, record, field));
}

function shapesOf(module: Module): TableShape[] {
  return module.once("tables", "shapes", () => tableShapes(module.format, (record) => fieldsOf(module, record)));
}

/** Declares `tableShapes`, and that a record is a number. */
export function declareTables(module: Module): void {
  module.declareType({ kind: "alias", name: unionType(module, "read").text, type: NUMBER });
  module.exportFunction("tableShapes", {
    parameters: [],
    returns: typeOf`object[]`,
    body: block`return ${data(shapesOf(module))};`,
  });
}

/** `spot` holds the row and the column at which a value that does not fit is reported. */
function storing(scope: Scope, field: Field, value: Code, target: Target, spot: Code[]): Statement[] {
  const { shape, column, index } = target;
  if (value.kind === "conditional") {
    const [then, otherwise] = [value.then, value.otherwise].map((each) => storing(scope, field, each, target, spot));
    return block`if (${value.test}) { ${then}; } else { ${otherwise}; }`;
  }
  if (shape.kind === "struct" && value.kind === "object") {
    const members = childrenOf(field)
      .filter(isOutput)
      .map((child, at) => {
        const inner = { shape: shape.columns[at]!, column: js`${column}.columns[${at}]`, index };
        return storing(scope, child, (value.entries[at] as Entry).value, inner, spot);
      });
    return block`${members}; ${column}.keep(${index});`;
  }
  const general = js`${column}.put(${index}, ${value}, ${spot})`;
  const units =
    value === scope.locals.get(field) && shape.kind === "decimal" && !shape.varies && scope.units.get(field);
  const quick = units ? js`${column}.putUnits(${index}, ${units}, 1e15)` : copying(scope.module, field, value, target);
  return quick ? block`if (!${quick}) ${general};` : block`${general};`;
}

/** Ends the reader of a record with its row, and returns the call of it. */
export function defineFiller(
  scope: Scope,
  record: RecordType,
  values: ReadonlyMap<Field, Code>,
  spotOf: (field: Field) => { row: Code; column: Code },
): Code {
  const { module, format } = scope;
  const number = format.records.indexOf(record);
  const shape = shapesOf(module)[number]!;
  const [table, columns, index] = [scope.fresh("table"), scope.fresh("table columns"), scope.fresh("row index")];
  const stores = fieldsOf(module, record).map((field, at) => {
    const { row, column } = spotOf(field);
    const target = { shape: shape.columns[at]!, column: js`${columns}[${at}]`, index };
    return storing(scope, field, values.get(field)!, target, [row, column]);
  });
  const body = block`
    const ${table} = row.input.options.tables[${number}];
    ${groupStarts(format, record, table)};
    ${scope.statements};
    const ${columns} = ${table}.columns;
    const ${index} = ${table}.rows;
    ${stores};
    ${shape.groups.some(({ places }) => places) ? js`${table}.place = state.after` : undefined};
    return ${number};`;
  return module
    .define(`fill ${record.name}`, { parameters: READ_PARAMETERS, returns: orUndefined(NUMBER), body })
    .call();
}
