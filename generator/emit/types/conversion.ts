import type { Field } from "../../model/field.js";
import { quote } from "../code.js";
import type { Module } from "../module.js";

/** Where a value stands in a row, as code. */
export interface Span {
  row: string;
  from: string;
  to: string;
}

/** A field whose value is converted. `name` is its path as a literal. */
export interface Subject<Type> {
  module: Module;
  field: Field;
  type: Type;
  name: string;
  /** Code that gives the fewest digits to write. */
  minDigits?: string | undefined;
  /** Code that gives the places of a decimal with `scaleFrom`. */
  places?: string | undefined;
}

/** How one field type becomes code, in both directions. Layouts only say where. */
export interface Conversion<Type> {
  /** Its TypeScript type. */
  typeName(subject: Subject<Type>): string;
  /** A value of the spec as a record holds it. */
  literal(subject: Subject<Type>, value: string): string;
  read(subject: Subject<Type>, span: Span): string;
  /** Checks a caller's value, and gives it as reading would. */
  take(subject: Subject<Type>, value: string): string;
  /** A caller's value as the file's text. `taken` says that it has been through `take`. */
  spell(subject: Subject<Type>, value: string, taken: boolean, width: number | undefined): string;
  /** What `take` does to a value that has its type already. */
  tidy?(subject: Subject<Type>, value: string): string;
  /** What reading makes of a taken value once it is written, where that can differ. `site` is the row or the output. */
  readBack?(subject: Subject<Type>, value: string, site: string): string;
  /** A call that writes a caller's value straight into its columns, where there is a way. */
  put?(subject: Subject<Type>, value: string, at: string, width: number): string | undefined;
}

export const SPAN_PARAMETERS = { row: "Row", from: "number", to: "number" };

export function spanCode({ row, from, to }: Span): string {
  return `${row}, ${from}, ${to}`;
}

/** What an error says was expected, as a literal. */
export function oneOf(texts: readonly string[]): string {
  const shown = texts.slice(0, 20).map((text) => `"${text}"`);
  return quote(texts.length === 1 ? shown[0]! : `one of ${shown.join(", ")}${texts.length > 20 ? ", …" : ""}`);
}
