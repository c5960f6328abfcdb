import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { allNodes, type Expression, literal } from "../../expression/tree.js";
import { assigned, mismatch } from "../../expression/typing.js";
import { valueType } from "../../expression/value-types.js";
import { suggestion } from "../../suggest.js";
import { inputNeed } from "../field.js";
import type { Format, Rule } from "../format.js";
import { bindRule, CONDITION, type Fit } from "../rules/bind-rules.js";
import { fieldValue } from "../rules/field-names.js";
import { placeOf } from "../spec-tree.js";
import { columnTypeOf, isSameType, TEXT_COLUMN, valueTypeOf } from "./columns.js";
import type { ColumnType, Entity, Mapping } from "./loading.js";
import { columnOf, storedValue, withinReach, withStoredValues } from "./names.js";

type Binder = (source: string | undefined, place: SourcePlace, fit: Fit, mapping?: Mapping) => Rule | undefined;

/** Anything can go into text, spelled as in a record. */
function fitting(target: ColumnType, what: string): Fit {
  return (expression) => {
    const { kind, list, nullable } = expression.type;
    if (target.kind === "text" && kind !== "text" && kind !== "null" && !list)
      return { op: "text", operands: [expression], type: valueType("text", { nullable }) };
    const type = valueTypeOf(target);
    if (target.kind === "decimal" && !type) return assigned(expression, "number", undefined, what);
    return type ? assigned(expression, type.kind, type.scale, what) : mismatch(0, `${what} is a list`);
  };
}

const DATED: Fit = (expression) =>
  /^date|^null/.test(expression.type.kind) && !expression.type.list
    ? expression
    : mismatch(0, "`merge` needs a date or a datetime");

function bindMapping(mapping: Mapping, load: Binder, unload: Binder): void {
  const { field, column, spec } = mapping;
  const fitsField = fitting(columnTypeOf(field), `"${field.name}"`);
  mapping.exported = unload(spec.export, spec.at("export"), fitsField, mapping)?.expression;
  if (spec.export !== undefined && inputNeed(field) === "none")
    spec.refuse("export", "CONFLICT", "the spec gives this field on writing, so an export cannot");
  if (!column) return;
  const source = spec.value ?? (isSameType(column, columnTypeOf(field)) ? undefined : "value");
  mapping.when = load(spec.when, spec.at("when"), CONDITION, mapping);
  mapping.date = load(spec.merge, spec.at("merge"), DATED, mapping)?.expression;
  mapping.value =
    spec.clear || spec.value === "null"
      ? literal("null", "null")
      : load(source, spec.at("value"), fitting(column, `the column "${column.name}"`), mapping)?.expression;
}

/** Gives the expressions of a record type that is loaded their meaning. Every table has its columns by now. */
export function bindEntity(entity: Entity, format: Format, diagnostics: Diagnostics): void {
  const { record, spec, table } = entity;
  if (!record) return;
  const binder =
    (direction: "load" | "export"): Binder =>
    (source, place, fit, mapping) => {
      const current = (): Expression => {
        if (!mapping) return mismatch(0, "`value` stands for a field, in that field's own rules");
        if (direction === "load") return fieldValue(mapping.path, 0);
        return mapping.column ? storedValue(0, mapping.column, 0) : mismatch(0, "this field has no column");
      };
      const rename = withStoredValues(entity, direction);
      const setting = {
        format,
        diagnostics,
        record,
        visible: [record.fields],
        rename: (names: Parameters<typeof rename>[0]) => {
          const renamed = rename(names);
          const isOwn = mapping || !record.fields.some(({ name }) => name === "value");
          return { ...renamed, current: isOwn ? current : (at: number) => renamed.resolve(["value"], at) };
        },
      };
      return bindRule(source, place, setting, (expression) => fit(withinReach(expression, direction)));
    };
  const [load, unload] = [binder("load"), binder("export")];
  for (const mapping of entity.mappings) bindMapping(mapping, load, unload);

  const listed = spec.node.keepIf;
  entity.keepIf = (spec.keepIf ?? []).flatMap(
    (source, at) => load(source, Array.isArray(listed) ? placeOf(listed, at) : spec.at("keepIf"), CONDITION) ?? [],
  );
  entity.skipLine = load(spec.skipLine, spec.at("skipLine"), fitting(TEXT_COLUMN, "the line"));
  entity.delivery = load(spec.delivery, spec.at("delivery"), (expression) =>
    allNodes(expression).some(({ op }) => op === "external")
      ? mismatch(0, "a delivery number comes from the file, not from stored values")
      : fitting(TEXT_COLUMN, "the number")(expression),
  );
  entity.exportIf = unload(spec.exportIf, spec.at("exportIf"), CONDITION);
  const known = table.columns.map(({ name }) => name);
  entity.orderBy = (spec.orderBy ?? []).flatMap(
    (name) =>
      columnOf(entity, name) ??
      spec.refuse("orderBy", "UNKNOWN_NAME", `no column "${name}"${suggestion(name, known)}`) ??
      [],
  );
}
