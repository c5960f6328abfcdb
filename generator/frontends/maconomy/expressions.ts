import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { mapExpressions, outsideQuotes } from "../expression-text.js";
import { edited } from "../rewriting.js";
import { uncommented } from "./spellings.js";
import { withSources } from "./wording.js";

/** What the references of an expression mean where it stands. */
export interface Meanings {
  format: SpecMapping;
  diagnostics: Diagnostics;
  /** What `#VARIABLE.0` is. */
  current?: string;
  /** An expression for `#RELATION.FIELD`. Only a total can speak of records that are still to come. */
  resolve(reference: string, inTotal: boolean): string | undefined;
}

const TOKEN = /#[\p{L}\w]+(?:\.[\p{L}\w]+)?@?|[\p{L}_$][\p{L}\w$]*\s*\(|[\p{L}_$][\p{L}\w$]*|\d+[.,]\d+|[()[\]]/gu;

/** The name of the variable that `5` or `#VARIABLE.5` stands for; any other name is itself. */
function variableName(label: string): string {
  return label.replace(/^(?:#VARIABLE\.)?0*(\d+)$/i, "variable$1");
}

/** A mapping whose keys are variables. */
export function byVariable(node: SpecMapping): SpecMapping {
  return mapping(
    entriesOf(uncommented(node)).map(([label, value, places]) => [variableName(label), value, places]),
    placeOf(node),
  );
}

function referenceIn(source: string, token: string, place: SourcePlace, meanings: Meanings): string {
  const { format, diagnostics, current = "value" } = meanings;
  const name = variableName(token);
  if (name === "variable0") return current;
  const isDeclared = Object.keys(format.variables ?? {}).some((label) => variableName(label) === name);
  const known =
    name === token ? meanings.resolve(token, /\b(sum|count)\s*\(/.test(source)) : isDeclared && quoteName(name);
  const remedy =
    name === token
      ? "give a field these `contents`, with `inFile: false` if it is not in the file, or declare a parameter"
      : "declare it under `variables`";
  if (!known) diagnostics.error(place, "UNKNOWN_NAME", `nothing is known as ${token}; ${remedy}`);
  return known || "null";
}

/** An expression in our own spelling. */
export function translate(source: string, place: SourcePlace, meanings: Meanings): string {
  /** For each open bracket, whether commas part its items. */
  const lists: boolean[] = [];
  return outsideQuotes(source, (code) =>
    code.replace(TOKEN, (token) => {
      if (token.startsWith("#")) return referenceIn(source, token, place, meanings);
      if (/[([]$/.test(token)) lists.push(!/^(and|or|not)?\s*\($/i.test(token));
      else if (/[)\]]/.test(token)) lists.pop();
      else if (token.includes(",") && lists.at(-1))
        meanings.diagnostics.error(
          place,
          "SPEC_SYNTAX",
          `in a list, ${token} could be one number or two; write ${token.replace(",", ".")} or ${token.replace(",", ", ")}`,
        );
      return /^(AND|OR|NOT|IN|TRUE|FALSE)\s*\(?$/.test(token) ? token.toLowerCase() : token.replace(",", ".");
    }),
  );
}

/** A field, record or format with its own expressions translated. */
export function withExpressions(node: SpecMapping, meanings: Meanings): SpecMapping {
  const tables = ["set", "setBefore"].flatMap((key) => (isMapping(node[key]) ? [[key, byVariable(node[key])]] : []));
  const given = edited(node, Object.fromEntries(tables));
  return withSources(
    mapExpressions(given, (source, place) => translate(source, place, meanings)),
    given,
  );
}
