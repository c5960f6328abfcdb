import type { DateKind } from "../../../runtime/values/calendar.js";
import type { DateMask } from "../../../runtime/values/date.js";
import type { FieldContext } from "../context.js";
import { parseMask } from "../mask.js";
import type { FieldSpec } from "../schema/field.js";

export interface DateType {
  kind: DateKind;
  /** The first is written. */
  masks: [DateMask, ...DateMask[]];
  lenient: boolean;
}

const ISO_MASKS = { date: "YYYY-MM-DD", time: "HH:mm:ss", datetime: "YYYY-MM-DDTHH:mm:ss" };

/** The width of everything that a mask writes, if that is always the same. */
export function maskWidth({ items }: DateMask): number | undefined {
  const widths = items.map((item) => (typeof item === "string" ? item.length : item[1]));
  return widths.includes(0) ? undefined : widths.reduce((sum, width) => sum + width, 0);
}

export function buildDate(kind: DateKind, spec: FieldSpec, context: FieldContext): DateType {
  const { centuryStart, months, weekdays, truncate } = spec;
  const build = (text: string, isWritten = false): DateMask => {
    // A further mask of a datetime may be that of a date, which is then read as its midnight.
    const asDate = kind === "datetime" && !isWritten ? parseMask(text, "date") : undefined;
    const items = Array.isArray(asDate) ? asDate : parseMask(text, kind);
    if (typeof items === "string") spec.refuse("format", "BAD_VALUE", items);
    return {
      kind,
      text,
      items: typeof items === "string" ? [text] : items,
      ...(centuryStart !== undefined && { centuryStart }),
      ...(months && { months }),
      ...(weekdays && { weekdays }),
      ...(truncate && { truncate }),
    };
  };
  const [first = ISO_MASKS[kind], ...others] = spec.format ?? [];
  return {
    kind,
    masks: [build(first, true), ...others.map((other) => build(other))],
    lenient: spec.lenient ?? context.layout.kind !== "fixed",
  };
}
