import { any, literal, named } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Type } from "../../code/tree.js";
import { literalType, union } from "../../code/types.js";
import type { Field } from "../../model/field.js";
import type { Module } from "../module.js";

// The values that a field lists, as one type and one test for all fields that list the same.

type Values = readonly string[] | readonly number[];

/** Longer lists get a name. */
const MOST_INLINE = 3;

export function listedValues({ content }: Field): Values | undefined {
  if (content.kind === "text") return content.values && [...new Set(content.values.map(([, value]) => value))];
  return "values" in content ? content.values?.map(Number) : undefined;
}

export function listType(module: Module, { name }: Field, values: Values): Type {
  const type = union(values.map(literalType));
  if (values.length <= MOST_INLINE) return type;
  return module.once("listed type", type.text, () =>
    module.declareType({
      kind: "choice",
      name: module.names.fresh(module.choices(`${name} choice`), "pascal"),
      values,
    }),
  );
}

/** What a fault says of a list. A long one gets a constant. */
export function listedText(module: Module, { name }: Field, text: string): Code {
  return text.length > 50 ? module.constant(`${name} choices`, literal(text)) : literal(text);
}

function numberTests(values: readonly number[]): Code[] {
  const runs: number[][] = [];
  for (const value of values.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) === value - 1) runs.at(-1)!.push(value);
    else runs.push([value]);
  }
  return runs.flatMap((run) =>
    run.length > 2 ? js`value >= ${run[0]} && value <= ${run.at(-1)}` : run.map((each) => js`value === ${each}`),
  );
}

/** Code that tells whether a value is listed, and narrows its type. The value is a variable. */
export function isListed(module: Module, field: Field, values: Values, value: Code): Code {
  if (values.length <= MOST_INLINE) return any(values.map((each) => js`${value} === ${each}`));
  const returns = typeOf`value is ${listType(module, field, values)}`;
  const shape =
    typeof values[0] === "number"
      ? { parameters: signature`value: number`, body: block`return ${any(numberTests(values as number[]))};` }
      : {
          parameters: signature`value: unknown`,
          body: block`return ${any(values.map((each) => js`value === ${each}`))};`,
        };
  return module.define(`is ${field.name}`, { ...shape, returns }).call({ value });
}

/** A computed or a given value, which must be one that its field lists. */
export function demandListed(module: Module, field: Field, site: Code, value: Code, name = literal(field.path)): Code {
  const values = listedValues(field)!;
  const parameters =
    typeof values[0] === "number"
      ? signature`site: Site, value: number, field: string`
      : signature`site: Site, value: string, field: string`;
  const test = isListed(module, field, values, named("value"));
  const expected = listedText(module, { ...field, name: `${field.name} given` }, values.join(", "));
  const body = block`if (${test}) return value; return refuseUnlisted(site, value, ${expected}, field);`;
  return module
    .define(`listed ${field.name}`, { parameters, returns: listType(module, field, values), body })
    .call({ site, value, field: name });
}
