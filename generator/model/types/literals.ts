import type { DateMask } from "../../../runtime/values/date.js";
import { isoOf, momentOf } from "../../../runtime/values/calendar.js";
import { rescale } from "../../../runtime/values/decimal.js";
import { isMonthDay } from "../../../runtime/values/month-day.js";
import type { Scalar, TextForm } from "../field.js";

/** A value of the spec as a record would spell it; undefined if it is not of that kind. */
export function canonical(kind: Scalar["kind"], scale: number | undefined, given: string): string | undefined {
  switch (kind) {
    case "text":
      return given;
    case "boolean":
      return /^(true|false)$/i.test(given) ? given.toLowerCase() : undefined;
    case "integer":
    case "decimal": {
      const [, sign, whole, fraction = ""] = /^([-+]?)(\d+)(?:\.(\d+))?$/.exec(given) ?? [];
      return whole && rescale(sign === "-", whole, fraction, scale ?? fraction.length);
    }
    case "date":
    case "time":
    case "datetime": {
      // ISO 8601 lets a day end at 24:00, and some formats mean just that.
      if (kind === "time" && given === "24:00:00") return given;
      const moment = momentOf(kind, given);
      return moment && isoOf(kind, moment);
    }
  }
}

function inForm(type: TextForm, given: string): string | undefined {
  if (type.form === "monthDay") return isMonthDay(given) ? given : undefined;
  if (type.form === "bytes") return /^([\da-f]{2})*$/i.test(given) ? given.toUpperCase() : undefined;
  return /^\d+$/.test(given) && given.length <= (type.count ?? Infinity)
    ? given.padStart(type.count ?? 0, "0")
    : undefined;
}

/** A time with as many places of a second as its mask has. */
function withFraction(iso: string, { items }: DateMask): string {
  const places = items.find((item) => item[0] === "fraction")?.[1];
  const [whole, fraction = ""] = iso.split(".");
  return typeof places === "number" && places > 0 ? `${whole}.${fraction.padEnd(places, "0")}` : iso;
}

/** As `canonical`, for a value of one field. */
export function valueOf(type: Scalar, given: string): string | undefined {
  if ("form" in type) return inForm(type, given);
  const plain = canonical(type.kind, "style" in type ? type.style.scale : undefined, given);
  const value = plain && "masks" in type && !type.zoned ? withFraction(plain, type.masks[0]) : plain;
  const listed =
    type.kind === "text" ? type.values?.map(([, name]) => name) : "values" in type ? type.values : undefined;
  return value !== undefined && listed?.includes(value) === false ? undefined : value;
}
