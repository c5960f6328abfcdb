import type { SpecMapping } from "../../model/spec-tree.js";
import { typeOf } from "../shorthands/field-types.js";
import { dateSpellings, spelledDate } from "../shorthands/spelled-values.js";
import type { Setting } from "./cells.js";
import type { Entry } from "./entries.js";
import { namesNotes } from "./typing.js";

// Collect!'s recipe for notes: entries that append a date and a text to one field make a dated line of it.

export interface Note {
  /** The entries that stamp the line. */
  date: Entry | undefined;
  time: Entry | undefined;
}

/** Undefined unless the entries of a field build a line of notes. */
export function noteOf(target: string, entries: readonly Entry[]): Note | undefined {
  const [first, ...rest] = entries;
  const date = entries.find(({ cell }) => typeOf(cell).startsWith("date"));
  const time = date && typeOf(date.cell) === "date" ? entries.find(({ cell }) => typeOf(cell) === "time") : undefined;
  const hasText = entries.some((entry) => entry !== date && entry !== time);
  if (!first || !hasText || rest.some(({ separator }) => separator === undefined)) return undefined;
  const isNamedSo = namesNotes(target);
  const isOverridden = entries.length === 1 && first.filledBy === "defaultValue";
  const isLine = first.datedAs !== undefined || (isNamedSo && first.separator === "" && !isOverridden);
  if (!date) return isLine ? { date, time } : undefined;
  // A comma before the first entry asks for a list, not for lines.
  return isNamedSo || first.separator?.includes(",") === false ? { date, time } : undefined;
}

/** The keys under `load` for a line that may start with its own date and time, as `01/31/2020 13:00:00 Called`. */
export function selfDated(line: string, { datedAs }: Entry, { options }: Setting): SpecMapping {
  const mask = datedAs ?? options.dateFormat ?? "MM/DD/YY";
  const { separated = [], compact = [] } = dateSpellings(mask) ?? {};
  // Bare digits are a date only where the entry says that one stands there.
  const spellings = [...separated, ...(datedAs ? compact : [])];
  if (spellings.length === 0) return { merge: "null", value: line };
  const pieces = [
    spellings.map(([pattern]) => pattern).join("|"),
    "[01]?[0-9]|2[0-3]",
    "[0-5][0-9]",
    "[0-5][0-9]",
    "[^]+",
  ];
  const part = (own: number): string => {
    const [day, hour, minute, second, rest] = pieces.map((piece, at) => `(${at === own ? "" : "?:"}${piece})`);
    return `extract(${line}, "^ *${day}(?: +${hour}:${minute}(?::${second})?(?! +[AaPp][Mm]\\b))? +${rest}$")`;
  };
  const seconds = [3600, 60, 1].map((size, at) => `coalesce(number(${part(at + 1)}), 0) * ${size}`).join(" + ");
  const merge = `addSeconds(datetime(${spelledDate(part(0), spellings)}), ${seconds})`;
  return { merge, value: `coalesce(${part(4)}, ${line})` };
}

/** The expression that dates a line, given one for what each entry loads. */
export function stampOf(date: Entry, time: Entry | undefined, valueOf: (entry: Entry) => string): string {
  return time ? `datetime(${valueOf(date)}, coalesce(${valueOf(time)}, "00:00:00"))` : valueOf(date);
}
