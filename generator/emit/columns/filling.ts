import { data } from "../../code/nodes.js";
import { block, js, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { NUMBER, orUndefined } from "../../code/types.js";
import { type TableShape, tableShapes } from "../../model/columns/tables.js";
import type { Field } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import type { Module } from "../module.js";
import { readParameters, type Scope } from "../scope.js";
import { selectedFields, unionType } from "../types/records.js";
import { groupStarts } from "./group-starts.js";
import { storing } from "./storing.js";

// The column build of a module. It reads and verifies a record as any build does, but puts the values into the next
// row of one of the option `tables`, and gives that table's number for the record. The row counts only once `onRecord`
// has accepted it; otherwise the next record overwrites it.

function shapesOf(module: Module): TableShape[] {
  return module.once("tables", "shapes", () => tableShapes(module.format, (record) => selectedFields(module, record)));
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
  const reading = { statements: scope.statements };
  const stores = selectedFields(module, record).map((field, at) => {
    const { row, column } = spotOf(field);
    const target = { shape: shape.columns[at]!, column: js`${columns}[${at}]`, index, spot: [row, column] };
    return storing(scope, field, values.get(field)!, target, reading);
  });
  const body = block`
    const ${table} = row.input.options.tables[${number}];
    const ${columns} = ${table}.columns;
    const ${index} = ${table}.rows;
    ${groupStarts(format, record, table)};
    ${reading.statements};
    ${stores};
    ${shape.groups.some(({ places }) => places) ? js`${table}.place = state.after` : undefined};
    return ${number};`;
  return module
    .define(`fill ${record.name}`, { parameters: readParameters(module.format), returns: orUndefined(NUMBER), body })
    .call();
}
