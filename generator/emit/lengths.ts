import type { Field } from "../model/field.js";
import { data, quote } from "./code.js";
import type { Module } from "./module.js";
import { type Span, spanCode } from "./types/conversion.js";

// Bounds on the text of a value, whatever its type.

function lengthsOf(module: Module, { characters, content, extent, name }: Field): string {
  const isPadded = "width" in extent && extent.width !== undefined;
  const pad = isPadded && "style" in content ? (content.style.pad ?? "0") : undefined;
  return module.constant(`${name} lengths`, data({ ...characters, pad }), "Lengths");
}

/** The code of a value that is read, with the checks of its length. */
export function measuredOnReading(module: Module, field: Field, span: Span, value: string): string {
  const { characters, content, extent } = field;
  const given = (bound: string | number): string => `${spanCode(span)}, ${value}, ${bound}, ${quote(field.path)}`;
  if (characters) return `ofLength(${given(lengthsOf(module, field))})`;
  // Dates and booleans are written in a spelling of their own, and text may be cut or tidied on request.
  const keepsLength = "style" in content || (content.kind === "text" && !("form" in content) && !content.truncate);
  return extent.kind === "cell" && extent.width !== undefined && keepsLength && !field.read && !field.separators
    ? `withinWidth(${given(extent.width)})`
    : value;
}

export function measuredOnWriting(module: Module, field: Field, text: string): string {
  return field.characters ? `demandLength(out, ${text}, ${lengthsOf(module, field)}, ${quote(field.path)})` : text;
}
