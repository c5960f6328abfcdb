import { literal, NULL } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Expression } from "../../expression/tree.js";
import type { Field } from "../../model/field.js";
import type { Rule } from "../../model/format.js";
import { isSurelyListed } from "../../model/rules/derived-values.js";
import { conversionOf, type FieldConversion } from "../conversions/index.js";
import { keptPart, placesOf, valueCode, valuePlaces } from "../conversions/number.js";
import { demandListed, listedValues } from "../conversions/value-lists.js";
import { closed, type Evaluator, given, mayBeNull, type Operand, scaled, SMALL, VARYING } from "./operands.js";

// From the value of an expression to that of a field.

function placesCode(scope: Evaluator, { places, path }: Field): Code | undefined {
  if (!places) return undefined;
  const unknown = js`refuseNull(${scope.site}, ${path}, ${`its places, ${places.source}, are null`})`;
  return js`placesFrom(${scope.site}, ${closed(scope.valueAs(places.expression, { small: false, scale: 0 }), unknown)}, ${path})`;
}

/** The conversion of a field, with the sizes that its rules give here. */
export function conversionIn(scope: Evaluator, field: Field, minDigits?: Code): FieldConversion {
  return conversionOf(scope.module, field, { minDigits, places: placesCode(scope, field) });
}

function numberFrom(scope: Evaluator, field: Field, expression: Expression, unsigned: boolean): Operand {
  const { content } = field;
  const { type } = expression;
  if (!("style" in content) || type.kind !== "number") return scope.value(expression);
  const { round } = content.style;
  const placed = (decimal: Code, places: Code | number): Code =>
    js`withPlaces(${scope.site}, ${decimal}, ${places}, ${field.path}, ${round})`;
  if (content.varying || (type.varies && content.style.scale === undefined)) {
    const places = placesCode(scope, field);
    return given(scope, [scope.valueAs(expression, VARYING)], (code) => {
      const decimal = unsigned ? js`absoluteDecimal(${code})` : code!;
      return places
        ? placed(decimal, valuePlaces(content, places))
        : content.as === "number"
          ? js`exactNumber(${scope.site}, ${decimal}, ${field.path})`
          : decimal;
    });
  }
  const scale = content.style.scale === undefined ? type.scale : placesOf(content);
  const keep = field.equals && keptPart(field, content);
  const isSmall = content.kind === "integer" && content.as === "number";
  if (isSmall && !keep && !unsigned && !type.varies) return scope.valueAs(expression, SMALL);
  return given(scope, [scope.value(expression)], (code) => {
    const whole = type.varies ? js`toUnits(${placed(code!, scale)})` : scaled(code!, type, scale);
    const units = keep ? keep(whole) : whole;
    return valueCode(field, content, unsigned ? js`absolute(${units})` : units, scope.site, scale);
  });
}

/** The value of a rule as its field holds it. With `checked`, it is held to the field's listed values. `unsigned` drops its sign. */
export function ruleValue(
  scope: Evaluator,
  field: Field,
  { expression }: Rule,
  nullable: boolean,
  checked = false,
  unsigned = false,
): Code {
  const { content, fallback, path } = field;
  const values = listedValues(field);
  let result = numberFrom(scope, field, expression, unsigned);
  if (checked && values && !isSurelyListed(field, expression))
    result = given(scope, [result], (code) => demandListed(scope.module, field, scope.site, code!));
  if (!mayBeNull(result)) return result.code;
  if (fallback !== undefined) return closed(result, conversionOf(scope.module, field).literal(fallback));
  const blank = content.kind === "text" && !values ? literal("") : js`refuseNull(${scope.site}, ${path})`;
  return closed(result, nullable ? NULL : blank);
}

/** A value after its field's rule `read` or `write`. */
export function changedBy(
  scope: Evaluator,
  field: Field,
  rule: Rule,
  value: Code,
  nullable: boolean,
  checked = false,
): Code {
  const outer = scope.current;
  const name = (scope.current = scope.fresh(`stored ${field.name}`));
  const changed = ruleValue(scope, field, rule, nullable, checked);
  scope.current = outer;
  return js`changing(${value}, (${name}) => ${changed})`;
}
