import type { DateKind } from "../../../runtime/values/calendar.js";
import type { DateMask } from "../../../runtime/values/date.js";
import type { StoredDigits } from "../../../runtime/values/stored-digits.js";
import type { FieldContext } from "../context.js";
import { parseMask } from "./date-masks.js";
import type { FieldSpec } from "../schema/field.js";

export interface DateType {
  kind: DateKind;
  /** The first is written. */
  masks: [DateMask, ...DateMask[]];
  lenient: boolean;
  /** Whether it is spelled as in XML Schema, and keeps its time zone and its fraction of a second. */
  zoned: boolean;
  /** Other than display, the digits of the mask are stored as one number. */
  storage: "display" | StoredDigits["storage"];
}

const ISO_MASKS = { date: "YYYY-MM-DD", time: "HH:mm:ss", datetime: "YYYY-MM-DDTHH:mm:ss" };

/** The width of everything that a mask writes, if that is always the same. */
export function maskWidth({ items }: DateMask): number | undefined {
  const widths = items.map((item) => (typeof item === "string" ? item.length : item[1]));
  return widths.includes(0) ? undefined : widths.reduce((sum, width) => sum + width, 0);
}

function storageOf(spec: FieldSpec, masks: DateMask[], { layout }: FieldContext): DateType["storage"] {
  const { storage = "display", sign } = spec;
  if (storage === "display") {
    if (sign !== undefined) spec.refuse("sign", "CONFLICT", "only a packed or binary date has a sign");
    return storage;
  }
  const isDigits = ({ items }: DateMask): boolean =>
    items.every((item) =>
      typeof item === "string" ? /^\d+$/.test(item) : item[1] > 0 && !/Name|week|meri|any/.test(item[0]),
    );
  if (
    layout.kind === "fixed" &&
    (storage === "packed" || storage === "bcd" || storage === "binary") &&
    masks.every(isDigits)
  )
    return storage;
  spec.refuse("storage", "CONFLICT", "a stored date is packed or binary, in a fixed layout, with a `format` of digits");
  return "display";
}

export function buildDate(kind: DateKind, spec: FieldSpec, context: FieldContext, yearless?: "yearless"): DateType {
  const { centuryStart, months, weekdays, truncate } = spec;
  const build = (text: string, isWritten = false): DateMask => {
    // A further mask of a datetime may be that of a date, which is then read as its midnight.
    const asDate = kind === "datetime" && !isWritten ? parseMask(text, "date") : undefined;
    const items = Array.isArray(asDate) ? asDate : parseMask(text, kind, yearless);
    if (typeof items === "string") spec.refuse("format", "BAD_VALUE", items);
    return {
      kind,
      text: (isWritten && spec.at("format").wording?.expression) || text,
      items: typeof items === "string" ? [text] : items,
      ...(centuryStart !== undefined && { centuryStart }),
      ...(months && { months }),
      ...(weekdays && { weekdays }),
      ...(truncate && { truncate }),
    };
  };
  const [first = ISO_MASKS[kind], ...others] = spec.format ?? [];
  const masks: DateType["masks"] = [build(first, true), ...others.map((other) => build(other))];
  const reshaping = [spec.format, spec.read, spec.write, spec.special, spec.prefixes, truncate || undefined];
  const zoned = context.layout.kind === "xml" && reshaping.every((key) => key === undefined);
  return {
    kind,
    zoned,
    masks,
    storage: storageOf(spec, masks, context),
    lenient: spec.lenient ?? (context.layout.kind !== "fixed" && !zoned),
  };
}
