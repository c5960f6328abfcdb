import { Names } from "../../code/names.js";
import { typeOf } from "../../code/template.js";
import type { Property, Type } from "../../code/tree.js";
import { functionType, orUndefined } from "../../code/types.js";
import type { Direction } from "../../model/format.js";
import { isReadable } from "../../model/rules/value-steps.js";
import { outwardType } from "../expressions/operands.js";
import type { Module } from "../module.js";
import { RESERVED } from "../reserved-names.js";
import { unionType } from "./records.js";

// The types of what a caller gives to a parser or a serializer, and gets back from it besides records.

/** Declares the options of one direction, with what this format adds to them. */
export function declareOptions(module: Module, direction: Direction): void {
  const { parameters, functions, controlList } = module.format;
  const properties: Property[] = [];
  const add = (name: string, type: Type, docs: string): number =>
    properties.push({ name, type: orUndefined(type), optional: true, docs });
  if (parameters.length > 0)
    add(
      "parameters",
      direction === "read" ? typeOf`Partial<FormatParameters>` : typeOf`FormatParameters`,
      "Values that the spec asks the caller for.",
    );
  if (functions.length > 0) add("functions", typeOf`FormatFunctions`, "Functions that the spec asks the caller for.");
  if (controlList.length > 0)
    add("onControlList", typeOf`((list: ControlList) => void)`, "Gets the control list after the last record.");
  const [name, base] =
    direction === "read"
      ? ["ParseOptions", typeOf`ReadOptions<${unionType(module, "read")}>`]
      : ["SerializeOptions", typeOf`WriteOptions`];
  module.declareType({ kind: "interface", name, exported: true, extends: [base], properties });
}

export function declareSupplied(module: Module): void {
  const { parameters, functions, controlList } = module.format;
  const declare = (name: string, properties: Property[]): unknown =>
    properties.length > 0 && module.declareType({ kind: "interface", name, exported: true, properties });
  declare(
    "FormatParameters",
    parameters.map(({ name, type, fallback, description }) => {
      const optional = type.nullable || fallback !== undefined;
      return { name, type: orUndefined(outwardType(type), optional), optional, docs: description };
    }),
  );
  declare(
    "FormatFunctions",
    functions.map(({ name, parameters: takes, returns, description }) => {
      const names = new Names(RESERVED);
      const result = outwardType({ ...returns, nullable: true });
      const given = takes.map((each) => ({ name: names.fresh(each.name), type: outwardType(each.type) }));
      return { name, type: functionType(given, typeOf`${result} | Promise<${result}>`), docs: description };
    }),
  );
  declare(
    "ControlList",
    controlList.map(({ label, expression }) => ({
      name: label,
      type: outwardType({
        ...expression.type,
        nullable: expression.type.nullable || !isReadable(module.format, expression),
      }),
    })),
  );
}
