import type { DateType } from "../../model/types/date.js";
import type { MonthDayType } from "../../model/types/month-day.js";
import { matching, type Schema } from "./schema.js";

// Dates have patterns and no `format`, which ajv's strict mode knows only with a plug-in, and which for times asks
// for a time zone.

const DAY = "((0[1-9]|1[0-2])-(0[1-9]|[12]\\d)|(0[13-9]|1[0-2])-30|(0[13578]|1[02])-31)";
const DATE = `\\d{4}-${DAY}`;
const CLOCK = "([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d+)?)?";
const ZONE = "(Z|[-+]\\d\\d:\\d\\d)?";

export const DATE_FORMS = { date: "YYYY-MM-DD", time: "HH:mm:ss", datetime: "YYYY-MM-DDTHH:mm:ss" };

export function dateSchema({ kind, zoned }: DateType): Schema {
  const time = zoned ? `(${CLOCK}|24:00:00(\\.0+)?)` : CLOCK;
  return matching({ date: DATE, time, datetime: `${DATE}T${time}` }[kind] + (zoned ? ZONE : ""));
}

export function monthDaySchema({ date }: MonthDayType): Schema {
  return matching(`${date.masks[0].truncate ? "(-|\\d{4})" : "-"}-${DAY}`);
}
