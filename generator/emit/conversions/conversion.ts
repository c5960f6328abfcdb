import { named } from "../../code/nodes.js";
import { signature } from "../../code/template.js";
import type { Code, Type } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import type { Module } from "../module.js";

/** Where a value stands in a row, as code. */
export type Span = { row: Code; from: Code; to: Code };

/** A field whose value is converted. `name` is the code of its path. */
export interface Subject<Content> {
  module: Module;
  field: Field;
  type: Content;
  name: Code;
  /** Code that gives the fewest digits to write. */
  minDigits?: Code | undefined;
  /** Code that gives the places of a decimal with `scaleFrom`. */
  places?: Code | undefined;
}

/** How one field type becomes code, in both directions. Layouts only say where. */
export interface Conversion<Content> {
  /** Its TypeScript type. */
  typeName(subject: Subject<Content>): Type;
  /** A value of the spec as a record holds it. */
  literal(subject: Subject<Content>, value: string): Code;
  read(subject: Subject<Content>, span: Span): Code;
  /** The call that takes its usual spelling from the next cell of a `PlainLine`, where there is one. */
  plainCell?(subject: Subject<Content>, delimiter: string): Code | undefined;
  /** Checks a caller's value, and gives it as reading would. */
  take(subject: Subject<Content>, value: Code): Code;
  /** A caller's value as the file's text. `taken` says that it has been through `take`. */
  spell(subject: Subject<Content>, value: Code, taken: boolean, width: number | undefined): Code;
  /** What `take` does to a value that has its type already. */
  tidy?(subject: Subject<Content>, value: Code): Code;
  /** What reading makes of a taken value once it is written, where that can differ. `site` is the row or the output. */
  readBack?(subject: Subject<Content>, value: Code, site: Code): Code;
  /** A call that writes a caller's value straight into its columns, where there is a way. */
  put?(subject: Subject<Content>, value: Code, at: Code, width: number, taken: boolean): Code | undefined;
}

/** The parameters of a function that reads a value, and its span and field as it names them. */
export const SPAN_PARAMETERS = signature`row: Row, from: number, to: number, field: string`;
export const OWN_SPAN: Span = { row: named("row"), from: named("from"), to: named("to") };
export const OWN_NAME = named("field");

/** The parameters of a function that writes a value into its columns. */
export const PUT_PARAMETERS = signature`out: Output, at: number, width: number, value: unknown, field: string`;

/** A span as the first arguments of a call. */
export function spanCode({ row, from, to }: Span): Code[] {
  return [row, from, to];
}

/** What an error says was expected. */
export function oneOf(texts: readonly string[]): string {
  const shown = texts.slice(0, 20).map((text) => `"${text}"`);
  return texts.length === 1 ? shown[0]! : `one of ${shown.join(", ")}${texts.length > 20 ? ", …" : ""}`;
}
