import { Diagnostics } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import {
  entriesOf,
  isMapping,
  mapping,
  overlaid,
  placeOf,
  type SpecEntry,
  type SpecMapping,
} from "../../model/spec-tree.js";
import { reworded, withItem, worded } from "../rewriting.js";
import { inCase } from "../shorthands/field-types.js";
import { DATE_KEYS } from "./dates.js";
import { type Entry, readEntry, reporting } from "./entries.js";
import { type Signature, Table } from "./table.js";
import { TEXT, type Type, typeKeys } from "./values.js";
import { writingKeys } from "./writing.js";

/** Keys that the dialect gives, under those that the spec has for the field or for its type. */
function beneath(given: SpecMapping, { keys, place }: Pick<Entry, "keys" | "place">, spec: SpecMapping): SpecMapping {
  const defaults = isMapping(spec.defaults) && spec.defaults[String(keys.type ?? given.type ?? "text")];
  const isOpen = (key: string): boolean => !isMapping(defaults) || defaults[key] === undefined || key === "scale";
  const entries = Object.entries(given).filter(([key, value]) => value !== undefined && isOpen(key));
  return overlaid(
    mapping(
      entries.map(([key, value]) => [key, value, { key: place, value: place }]),
      place,
    ),
    keys,
  );
}

/** A record need not have every token. */
function dataKeys(token: string, type: Type, extractsDate: boolean, required = false): SpecMapping {
  return {
    token,
    ...(type.kind !== "text" && typeKeys(type)),
    ...(type.implied && type.scale && { point: "implied" }),
    ...((type.kind === "date" || type.kind === "datetime") && DATE_KEYS[type.kind]),
    truncate: extractsDate || undefined,
    optional: !required || undefined,
  };
}

function fieldKeys(entry: Entry, table: Table, diagnostics: Diagnostics): SpecMapping {
  const { token, keys, place } = entry;
  if (!token) return {};
  const type = table.typeOf(entry);
  if (token.kind === "data") return dataKeys(token.text, type ?? TEXT, entry.extractsDate, keys.required === true);
  const value = reporting(place, diagnostics, () => table.valueOf(entry, token));
  if (!value) return {};
  const stated = { kind: value.kind, scale: type?.scale ?? (keys.type === "integer" ? 0 : value.scale) };
  const code = value.kind === "text" ? inCase(value.code, keys, {}) : value.code;
  return { ...typeKeys(stated), value: code, optional: (value.nullable && !keys.required) || undefined };
}

function declaration({ parameters, returns }: Signature): SpecMapping {
  return { parameters: mapping(parameters.map(([name, type]) => [name, typeKeys(type)])), returns: typeKeys(returns) };
}

/** A spec whose fields have the tokens of a load definition. */
export function translateLoadDefinition(spec: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  const { fields } = spec;
  if (spec.records !== undefined)
    diagnostics.error(
      placeOf(spec, "records", "key"),
      "UNSUPPORTED",
      "a load definition has one type of record; use `fields`",
    );
  if (!isMapping(fields)) return spec;
  const entries = new Map(entriesOf(fields).map(([name]) => [name, readEntry(fields, name, diagnostics)]));

  // A field may be used as a number only after another has used it as it is, so a first pass settles the types.
  const inferred = new Map<string, Type>();
  const trial = new Table(spec, entries, inferred);
  for (const entry of entries.values()) fieldKeys(entry, trial, new Diagnostics());
  const table = new Table(spec, entries, inferred);
  const translated = new Map([...entries].map(([name, entry]) => [name, fieldKeys(entry, table, diagnostics)]));
  const written = diagnostics.failed ? undefined : writingKeys(table, [...entries.values()], diagnostics);
  const own = entriesOf(fields).map(([name, , places]): SpecEntry => {
    const entry = entries.get(name)!;
    const { assert, ...keys } = written?.get(name) ?? {};
    // After a fault, the checks of the model would only echo it.
    const field = beneath(written ? { ...translated.get(name), ...keys } : {}, entry, spec);
    const checked = assert ? withItem(field, "assert", assert, entry.place) : field;
    const isTranslated = entry.token && checked.value !== undefined;
    return [
      name,
      isTranslated ? reworded(checked, "value", { key: "token", expression: entry.source }) : checked,
      places,
    ];
  });
  const expressions = [...translated.values()].flatMap(({ value }) => (typeof value === "string" ? value : [])).join();

  const place = placeOf(fields);
  const used = [...table.tokens].filter(([name]) => expressions.includes(quoteName(name)));
  const hidden = used.map(([name, { token, type }]): SpecEntry => {
    const keys = { ...dataKeys(token, type, type.kind === "date"), hidden: true, ...written?.get(name) };
    const places = { key: worded(place, { field: token }), value: place };
    return [name, beneath(keys, { keys: mapping([], place), place }, spec), places];
  });
  const all = [...own, ...hidden];
  const readsDocuments =
    all.every(([, field]) => (field as SpecMapping).token === undefined) || expressions.includes("fileContent()");
  const functions = mapping(
    [...table.functions].map(([name, signature]) => [name, declaration(signature)]),
    place,
  );
  return {
    ...spec,
    layout: spec.layout ?? "tagged",
    recordEnd: spec.recordEnd ?? "EOR",
    tail: spec.tail ?? (readsDocuments ? "ignore" : undefined),
    functions:
      table.functions.size > 0 ? overlaid(functions, isMapping(spec.functions) ? spec.functions : {}) : spec.functions,
    fields: mapping(all, place),
  };
}
