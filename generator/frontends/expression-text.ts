import type { Diagnostics, SourcePlace } from "../diagnostics.js";
import { ExpressionFault, parseExpression } from "../expression/syntax.js";
import {
  entriesOf,
  isMapping,
  mapping,
  placeOf,
  sequence,
  type SpecEntry,
  type SpecMapping,
} from "../model/spec-tree.js";
import { worded } from "./rewriting.js";

// Finds and changes the expressions of a spec tree, which are text until the model parses them.

/** The keys that hold an expression, or a list or a mapping with some in it. */
const EXPRESSIONS = new Set([
  ..."when equals supply value read write that keepIf count nullUnless wholeOf centsOf".split(" "),
  ..."merge export skipLine delivery exportIf assert parts cases".split(" "),
]);
const TABLES_OF_EXPRESSIONS = new Set(["set", "setBefore", "controlList"]);

/** Changes the expressions of a field, a record or a format, but not those of the fields or records in it. */
export function mapExpressions(node: SpecMapping, change: (source: string, place: SourcePlace) => string): SpecMapping {
  type Placed = readonly [unknown, SourcePlace];
  const each = (value: unknown, place: SourcePlace): Placed => {
    if (Array.isArray(value)) {
      const items = value.map((item: unknown, at) => each(item, placeOf(value, at)));
      return [sequence(items, place), place];
    }
    if (typeof value !== "string") return [isMapping(value) ? mapExpressions(value, change) : value, place];
    const changed = change(value, place);
    return [changed, changed === value ? place : worded(place, { expression: value, ...place.wording })];
  };
  const mapPlaced = (
    holder: SpecMapping,
    changed: (value: unknown, place: SourcePlace, key: string) => Placed,
  ): SpecMapping =>
    mapping(
      entriesOf(holder).map(([key, given]): SpecEntry => {
        const [value, place] = changed(given, placeOf(holder, key), key);
        return [key, value, { key: placeOf(holder, key, "key"), value: place }];
      }),
      placeOf(holder),
    );
  return mapPlaced(node, (value, place, key) => {
    if (TABLES_OF_EXPRESSIONS.has(key) && isMapping(value)) return [mapPlaced(value, each), place];
    const holdsSome = EXPRESSIONS.has(key) || ((key === "load" || key === "repeat") && isMapping(value));
    return holdsSome ? each(value, place) : [value, place];
  });
}

const QUOTED = /("(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|`[^`]*`)/;

/** Changes the stretches of an expression that are neither quoted text nor a quoted name. */
export function outsideQuotes(source: string, change: (code: string) => string): string {
  return source
    .split(QUOTED)
    .map((stretch, at) => (at % 2 === 0 ? change(stretch) : stretch))
    .join("");
}

/** An expression with something else in place of `value`. */
export function withValue(source: string, replacement: string): string {
  return outsideQuotes(source, (code) =>
    code.replace(/(?<![\p{L}\p{N}_$.])value(?![\p{L}\p{N}_$.])/gu, () => replacement),
  );
}

/** An expression that can stand inside another. A fault of syntax is reported here, while its place is still known. */
export function enclosed(source: string, place: SourcePlace, diagnostics: Diagnostics): string {
  try {
    return parseExpression(source).kind === "operator" || source.includes("?") ? `(${source})` : source;
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error;
    diagnostics.error(place, error.code, error.message);
    return "null";
  }
}
