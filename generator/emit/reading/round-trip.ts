import { data, Embedded, named } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { BOOLEAN, STRING, UNKNOWN } from "../../code/types.js";
import type { Field } from "../../model/field.js";
import { roomOf, surelyWritten } from "../../model/fields/spellings.js";
import { isOverlaid } from "../../model/fields/views.js";
import { plainType } from "../conversions/number.js";
import { taken } from "../expressions/field-operands.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";
import { changed, textOrNull } from "../writing/value.js";

// Lets reading try whether a value comes back once it is written.

/** The function that gives a value's text as writing does, with the padding that reading will see. */
function speller(module: Module, field: Field): Code {
  const { content, extent, separators, align, pad, path } = field;
  const scope = new Scope(module, "write");
  const given = named("value");
  const code = separators ? given : scope.bind("taken", taken(scope, { ...field, fallback: undefined }, given, false));
  const source = changed(scope, field, { code, taken: true, nullable: false });
  const room = roomOf(field);
  const marks = extent.kind === "width" ? extent.until : undefined;
  const width = extent.kind === "until" || (marks && content.kind !== "text") ? undefined : room;
  const text = textOrNull(scope, field, source, width);
  const filled = (code: Code): Code => js`padded(out, ${code}, ${room}, ${align}, ${pad}, ${path})`;
  const body = marks
    ? block`const text = ${text}; ${filled(js`endedWithin(out, text, ${room}, ${data(marks)}, ${path})`)}; return text;`
    : block`return ${room === undefined ? text : filled(text)};`;
  const one = "style" in content ? plainType(content) : content.kind === "boolean" ? BOOLEAN : STRING;
  return module.define(`spell ${field.name} again`, {
    parameters: signature`out: Output, value: ${separators ? typeOf`${one}[]` : UNKNOWN}`,
    returns: STRING,
    body: [...scope.statements, ...body],
    isCallback: true,
  }).name;
}

/** The code of a value that was read, with a warning if it would not come back. `read` reads it in a function. */
export function withRoundTrip(
  module: Module,
  field: Field,
  row: Code,
  value: Code,
  read: (scope: Scope) => Code,
): Code {
  const sure = surelyWritten(field);
  if (sure === "all" || isOverlaid(module.format, field)) return value;
  const inner = new Scope(module, "read");
  const again = read(inner);
  const reader = module.define(`read ${field.name} as it is`, {
    parameters: signature`row: Row, from: number, to: number`,
    returns: UNKNOWN,
    body: block`${inner.statements}; return ${again};`,
    isCallback: true,
  });
  const bounds = sure === "none" ? {} : { bound: sure.bound, suspects: sure.suspects };
  const trip = {
    spell: new Embedded(speller(module, { ...field, zeroFill: undefined })),
    read: new Embedded(reader.name),
    ...bounds,
  };
  return js`triedBack(${row}, ${value}, ${module.constant(`${field.name} round trip`, data(trip))}, ${field.path})`;
}
