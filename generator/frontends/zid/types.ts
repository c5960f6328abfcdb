import { matchMask } from "../../../runtime/values/date.js";
import { respellDate } from "../../../runtime/values/spelled-date.js";
import type { Diagnostics } from "../../diagnostics.js";
import { canonical } from "../../model/types/literals.js";
import { parseMask } from "../../model/types/date-masks.js";
import { suggestion } from "../../suggest.js";
import { type DateFormat, dateFormat, unformattedDate } from "./date-format.js";
import type { Entry } from "./script.js";
import type { Word } from "./words.js";

export type ZidType =
  | { kind: "text" | "rich" }
  /** Without `scale` the number has its own point, or none. */
  | { kind: "number" | "packed"; scale: number | undefined }
  | ({ kind: "date" } & DateFormat);

const TYPES = ["TEXT", "NUMBER", "PACKED", "DATE", "DATETIME", "RICH", "RICHTEXT"];
const MOST_PLACES = 15;

export function typeOf({ options }: Entry, width: number | undefined, diagnostics: Diagnostics): ZidType | undefined {
  const { text, place } = options.TYPE!;
  const [, written = text, places] = /^(.*?)(?:\.(\d+))?\.?$/.exec(text) ?? [];
  const name = written.toUpperCase();
  if (!TYPES.includes(name))
    return diagnostics.error(place, "UNKNOWN_NAME", `unknown type "${written}"${suggestion(written, TYPES)}`);
  const scale = places === undefined ? undefined : Number(places);
  if (name === "NUMBER" || name === "PACKED") {
    if (Number(scale) > MOST_PLACES)
      return diagnostics.error(place, "BAD_VALUE", `a number has 0 to ${MOST_PLACES} places`);
    return name === "NUMBER" ? { kind: "number", scale } : { kind: "packed", scale: scale ?? 0 };
  }
  if (scale !== undefined) return diagnostics.error(place, "BAD_VALUE", "only NUMBER and PACKED have places");
  if (!name.startsWith("DATE")) return { kind: name === "TEXT" ? "text" : "rich" };
  if (!options.FORMAT && !options.VALUE)
    diagnostics.warning(place, "MISSING_KEY", "without a FORMAT, a date such as 03/04/95 is read month first");
  const format = options.FORMAT
    ? dateFormat(options.FORMAT, width, diagnostics)
    : unformattedDate(name === "DATE" ? "date" : "datetime", width);
  return format && { kind: "date", ...format };
}

function dateValue({ type: kind, masks, centuryStart }: DateFormat, text: string): string | undefined {
  for (const mask of masks) {
    const items = [parseMask(mask, kind), parseMask(mask, "date")].find((each) => typeof each !== "string");
    const parsed = items && { kind, text: mask, items, ...(centuryStart && { centuryStart }) };
    const iso = parsed && (matchMask(text, parsed) ?? respellDate(text, parsed, false));
    if (iso) return iso;
  }
  return canonical(kind, undefined, text);
}

/** A VALUE, or a result of a FORMAT, as a record spells it. */
export function recordValue(
  type: ZidType,
  text: string,
  { place }: Word,
  diagnostics: Diagnostics,
): string | undefined {
  if (type.kind === "date")
    return (
      dateValue(type, text.trim()) ?? diagnostics.error(place, "BAD_VALUE", `"${text}" is no date as ${type.masks[0]}`)
    );
  if (!("scale" in type)) return text;
  const value = canonical("decimal", type.scale, text.trim());
  const places = type.scale === undefined ? "" : ` with ${type.scale} places`;
  if (value === undefined) return diagnostics.error(place, "BAD_VALUE", `"${text}" is no number${places}`);
  if (type.scale && !text.includes(".") && /[1-9]/.test(text))
    diagnostics.warning(place, "BAD_VALUE", `"${text}" is taken as ${value}; write its point to settle that`);
  return value;
}
