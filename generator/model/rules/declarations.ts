import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { literal } from "../../expression/tree.js";
import { type ValueType, valueType } from "../../expression/value-types.js";
import { suggestion } from "../../suggest.js";
import type { Declaration, Format, Slot, SuppliedFunction } from "../format.js";
import { checkKeys, checkTable } from "../schema/checked.js";
import { DECLARATION_KEYS, FUNCTION_KEYS } from "../schema/format.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecMapping } from "../spec-tree.js";
import { canonical } from "../types/literals.js";

const ZEROS: Partial<Record<ValueType["kind"], string>> = { number: "0", text: "", boolean: "false" };

function declare(
  name: string,
  given: unknown,
  place: SourcePlace,
  diagnostics: Diagnostics,
): Declaration & { per: string | undefined } {
  const keys = checkKeys(
    DECLARATION_KEYS,
    typeof given === "string" ? mapping([["type", given]], place) : given,
    place,
    diagnostics,
  );
  const { type: written = "text", description, per } = keys;
  if (written !== "decimal" && keys.scale !== undefined)
    keys.refuse("scale", "CONFLICT", "only a decimal takes a `scale`");
  const varies = written === "decimal" && keys.scale === undefined;
  const kind = written === "integer" || written === "decimal" ? "number" : written;
  const scale = keys.scale ?? 0;
  const value = keys.default === undefined ? undefined : canonical(written, varies ? undefined : scale, keys.default);
  if (value === undefined && keys.default !== undefined)
    keys.refuse("default", "BAD_VALUE", `"${keys.default}" is no ${written}`);
  const type = valueType(kind, {
    scale,
    small: written === "integer" && Number.isSafeInteger(Number(value ?? 0)),
    ...(varies && { varies: "freely" }),
    nullable: keys.optional === true && value === undefined,
  });
  const fallback = value === undefined ? undefined : literal(kind, value);
  return { name, description, type, fallback: fallback && type.small ? { ...fallback, type } : fallback, per };
}

function declareAll(node: SpecMapping | undefined, diagnostics: Diagnostics): ReturnType<typeof declare>[] {
  return entriesOf(node ?? {}).map(([name, given]) => declare(name, given, placeOf(node!, name), diagnostics));
}

function declareFunction(name: string, given: unknown, place: SourcePlace, diagnostics: Diagnostics): SuppliedFunction {
  const keys = checkKeys(FUNCTION_KEYS, given, place, diagnostics);
  const returns = declare(name, keys.returns ?? "text", keys.at("returns"), diagnostics).type;
  return { name, description: keys.description, parameters: declareAll(keys.parameters, diagnostics), returns };
}

/** Adds the parameters, variables, functions and tables that expressions can name. */
export function addDeclarations(format: Format, diagnostics: Diagnostics): void {
  const { spec, structure } = format;
  format.parameters = declareAll(spec.parameters, diagnostics);
  format.functions = entriesOf(spec.functions ?? {}).map(([name, given]) =>
    declareFunction(name, given, placeOf(spec.functions!, name), diagnostics),
  );
  format.tables = entriesOf(spec.tables ?? {}).map(([name, given]) => {
    if (!isMapping(given))
      diagnostics.error(placeOf(spec.tables!, name), "BAD_VALUE", "a table is a mapping from keys to values");
    return { name, entries: isMapping(given) ? checkTable(given, diagnostics) : [] };
  });
  format.slots = declareAll(spec.variables, diagnostics).map(({ name, type, fallback, per }): Slot => {
    const groups = structure?.groups ?? [];
    const scope = groups.find(({ key }) => key === per);
    if (per !== undefined && !scope) {
      diagnostics.error(
        placeOf(spec.variables!, name),
        "UNKNOWN_NAME",
        `no group "${per}"${suggestion(
          per,
          groups.map(({ key }) => key),
        )}`,
      );
    }
    const zero = type.nullable ? undefined : ZEROS[type.kind];
    const initial = fallback ?? (zero === undefined ? literal("null", "null") : literal(type.kind, zero));
    return {
      kind: "variable",
      name,
      type: { ...type, small: false, nullable: initial.type.nullable },
      scope: scope?.parent && scope,
      feeds: [],
      initial,
    };
  });
}
