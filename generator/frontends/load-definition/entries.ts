import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { ExpressionFault } from "../../expression/syntax.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { parseDateExpression } from "./dates.js";
import { type DataToken, parseToken, type Term } from "./syntax.js";
import type { Kind, Type } from "./values.js";

/** A row of the parsing table. */
export interface Entry {
  name: string;
  /** The field's other keys, which are ours. */
  keys: SpecMapping;
  /** Undefined for a field that our own keys give, and after a fault. */
  token: Term | DataToken | undefined;
  /** The token as it was typed. */
  source: string;
  /** Where the token's first character stands. */
  place: SourcePlace;
  /** What its `type` or its special processing says. */
  type: Type | undefined;
  /** Whether it has (d), which drops a time. */
  extractsDate: boolean;
}

const KINDS = new Map<string, Kind>([
  ["integer", "number"],
  ["decimal", "number"],
  ...(["text", "boolean", "date", "datetime", "time"] as const).map((kind) => [kind, kind] as const),
]);

/** The type that a field or a declaration of ours states. */
export function statedType(given: unknown): Type | undefined {
  const { type, scale } = isMapping(given) ? given : { type: given, scale: undefined };
  const kind = KINDS.get(String(type).toLowerCase());
  return kind && { kind, scale: Number(scale) > 0 ? Number(scale) : undefined };
}

/** Runs a translation, and reports its fault at the place in the token. */
export function reporting<Result>(place: SourcePlace, diagnostics: Diagnostics, run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof ExpressionFault)) throw error;
    return diagnostics.error({ ...place, index: place.index + error.at }, error.code, error.message);
  }
}

function processedType(code: string, place: SourcePlace, diagnostics: Diagnostics): Type | undefined {
  const [, date, places] = /^\(?\s*(?:(d)|[xy](\d\d?))\s*\)?$/i.exec(code) ?? [];
  if (places) return { kind: "number", scale: Number(places), implied: true };
  if (date) return { kind: "date" };
  return diagnostics.error(
    place,
    "UNSUPPORTED",
    `the special processing is (d), (x4) or (y4), not ${code}; \`type\` and its keys say the rest`,
  );
}

/** The token of `holder[key]` as it was typed. YAML takes double quotes away, which here mark a literal. */
function typedToken(holder: SpecMapping, key: string, diagnostics: Diagnostics): [string, SourcePlace] {
  const text = String(holder[key]);
  const place = placeOf(holder, key);
  const firstOf = ({ source, index }: SourcePlace): string | undefined => source.text[index];
  const isJson = firstOf(placeOf(holder, key, "key")) === '"';
  if (firstOf(place) !== '"' || isJson || /^[`"@]/.test(text))
    return [text, { ...place, index: place.index + Number(/['"]/.test(firstOf(place) ?? "")) }];
  if (/^[\p{L}_]\S*( \(\w+\))?$/u.test(text) && !parseDateExpression(text))
    diagnostics.warning(
      place,
      "BAD_VALUE",
      `this is a literal; write '"${text}"' if that is meant, and no quotes for a data token`,
    );
  return [`"${text.replaceAll('"', '\\"').replace(/\\$/, "\\\\")}"`, place];
}

/** `name: token (d)`, or a mapping with `token` and `processing`. A field that has neither is its own data token. */
export function readEntry(fields: SpecMapping, name: string, diagnostics: Diagnostics): Entry {
  const given = fields[name];
  const at = placeOf(fields, name);
  const own = isMapping(given) ? given : mapping([], at);
  const keys = mapping(
    entriesOf(own).filter(([key]) => key !== "token" && key !== "processing"),
    at,
  );
  const entry: Entry = {
    name,
    keys,
    token: undefined,
    source: name,
    place: at,
    type: statedType(own),
    extractsDate: false,
  };
  const written = isMapping(given) ? given.token : given;
  const isOurs =
    (own.value ?? own.fields ?? own.parts ?? own.cases) !== undefined || own.inFile === false || own.type === "filler";
  if (isOurs && (written ?? own.processing) === undefined) return entry;
  if (isOurs || (typeof written === "object" && written !== null)) {
    diagnostics.error(
      at,
      "BAD_VALUE",
      isOurs ? "a field has a token, or `value` or `fields`, not both" : "a token is text",
    );
    return entry;
  }

  const [typed, place] =
    written === undefined || written === null
      ? [undefined, at]
      : isMapping(given)
        ? typedToken(given, "token", diagnostics)
        : typedToken(fields, name, diagnostics);
  const [, source = typed, suffix] = /^(.*\S)\s+(\(\w+\))\s*$/s.exec(typed ?? "") ?? [];
  const code = own.processing ?? suffix ?? "";
  const codePlace = own.processing
    ? placeOf(own, "processing")
    : { ...place, index: place.index + (typed?.lastIndexOf("(") ?? 0) };
  const processed = code === "" ? undefined : processedType(String(code), codePlace, diagnostics);
  if (
    processed &&
    entry.type &&
    (entry.type.kind !== processed.kind || (entry.type.scale ?? processed.scale) !== processed.scale)
  )
    diagnostics.error(codePlace, "CONFLICT", `${String(code)} does not go with the field's \`type\``);
  return {
    ...entry,
    token:
      source === undefined ? { kind: "data", text: name } : reporting(place, diagnostics, () => parseToken(source)),
    source: source ?? name,
    place,
    type: processed ?? entry.type,
    extractsDate: processed?.kind === "date",
  };
}
