import { data } from "../../code/nodes.js";
import { js, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import type { Module } from "../module.js";
import { type Span, spanCode } from "./conversion.js";

// Bounds on the text of a value, whatever its type.

function lengthsOf(module: Module, { characters, content, extent, name }: Field): Code {
  const isPadded = "width" in extent && extent.width !== undefined;
  const pad = isPadded && "style" in content ? (content.style.pad ?? "0") : undefined;
  return module.constant(`${name} lengths`, data({ ...characters, pad }), typeOf`Lengths`);
}

/** The code of a value that is read, with the checks of its length. */
export function measuredOnReading(module: Module, field: Field, span: Span, value: Code): Code {
  return field.characters
    ? js`ofLength(${spanCode(span)}, ${value}, ${lengthsOf(module, field)}, ${field.path})`
    : value;
}

export function measuredOnWriting(module: Module, field: Field, text: Code): Code {
  return field.characters ? js`demandLength(out, ${text}, ${lengthsOf(module, field)}, ${field.path})` : text;
}
