import { type Fit, hasDigits, hasPlaces, isHexadecimal, isPlainNumber, withoutLastZeros } from "./column-fit.js";
import { decodeCell } from "./decoding.js";
import type { TableColumn } from "./plan.js";

// What each of PostgreSQL's types does to a value. Types are named as `format_type` has them.

const INTEGER = /^(smallint|integer|bigint)$/;
const NUMBER = /^(smallint|integer|bigint|numeric(\(.*\))?|real|double precision|money)$/;
const MOMENT = /^(date|time(stamp)?(\(\d\))? with(out)? time zone)$/;
const RESPELLING = /^(boolean|jsonb|inet|cidr|macaddr8?|interval)$/;

/** Text that the server takes for a number, at least in some version. */
const NUMBER_LIKE = /^\s*[-+]?(\.?\d[\d_.]*(e[-+]?\d+)?|0[xob]\w+|nan|inf(inity)?)\s*$/i;

const ISO_MOMENT =
  /^(\d{4}-\d\d-\d\d)?(?:(?:^|[ T])(\d\d:\d\d)(:[0-5]\d(?:\.\d+)?)?( ?(?:Z|[-+]\d\d(?::?\d\d){0,2}))?)?$/;

function placesOf(type: string): number | undefined {
  const places = INTEGER.test(type) ? 0 : type === "money" ? 2 : /^numeric\(\d+,(-?\d+)\)/.exec(type)?.[1];
  // Some versions print a negative scale as the eleven bits that hold it.
  return places === undefined ? undefined : Number(places) > 1000 ? Number(places) - 2048 : Number(places);
}

function numberFit(column: TableColumn, type: string): Fit | undefined {
  const { kind, scale } = column;
  const places = placesOf(type);
  const digits = type === "real" ? 6 : type === "double precision" ? 15 : undefined;
  const keeps = (text: string): boolean =>
    digits ? hasDigits(digits, text) : places === undefined || hasPlaces(places, text);
  const spelled = (text: string): string =>
    String(
      decodeCell(withoutLastZeros(text), { ...column, kind: "decimal", scale: Math.max(places ?? 0, 0) }, "postgres"),
    );
  const sent = INTEGER.test(type) ? { sent: (cell: unknown) => withoutLastZeros(String(cell)) } : {};
  const isFree = places === undefined && !digits;
  switch (kind) {
    case "boolean":
      return { sent: Number, keeps: (text) => keeps(text === "true" ? "1" : "0") };
    case "integer":
      return digits || (places ?? 0) < 0 ? { keeps } : undefined;
    case "decimal":
      return isFree ? undefined : { keeps, ...sent, ...(scale === undefined && { spelled }) };
    case "text": {
      const keepsZeros = (text: string): boolean =>
        isFree || withoutLastZeros(text) === text || text.split(".")[1]!.length <= (places ?? 0);
      return {
        // Other text is left for the server to refuse, but `money` makes something of nearly any.
        keeps: (text) =>
          isPlainNumber(text) ? keeps(text) && keepsZeros(text) : type !== "money" && !NUMBER_LIKE.test(text),
        ...(type === "money" || digits ? { respells: true } : isFree ? {} : { spelled }),
      };
    }
    case "date":
    case "time":
    case "datetime":
      return { keeps: () => false };
  }
}

/** The day and the time of the clock. A day without a time is its midnight. */
function wallClock(text: string): string {
  const [, day = "", minutes = "00:00", seconds = ":00"] = ISO_MOMENT.exec(text) ?? [text, text];
  return `${day} ${minutes}${withoutLastZeros(seconds)}`;
}

function momentFit({ kind, scale }: TableColumn, type: string): Fit | undefined {
  const isZoned = type.includes("with time");
  const [hasDay, hasTime] = [/^date|^timestamp/.test(type), type !== "date"];
  const places = Number(/\((\d)\)/.exec(type)?.[1] ?? 6);
  const isOwnType = kind === (hasDay ? (hasTime ? "datetime" : "date") : "time");
  if (isOwnType && !isZoned && scale !== undefined && scale <= places && kind !== "date") return undefined;
  if (kind === "date" && hasDay && !isZoned) return undefined;
  return {
    // The server would guess the order of day and month, drop a part that it has no room for, and round seconds.
    keeps(text) {
      if (isOwnType && !text.includes(".")) return true;
      const [all, day, minutes, seconds = "", zone] = ISO_MOMENT.exec(text) ?? [];
      if (!all || (day !== undefined) !== hasDay || (zone && !isZoned) || minutes?.startsWith("24")) return false;
      return hasTime ? hasPlaces(places, seconds) : wallClock(text).endsWith("00:00:00");
    },
    // A local time in the hour that summer time skips comes back as another.
    ...(isZoned &&
      hasDay && {
        survives: (text, returned) => Boolean(ISO_MOMENT.exec(text)?.[4]) || wallClock(text) === wallClock(returned),
      }),
    ...(kind === "text" ? { respells: hasTime } : scale === undefined && { spelled: withoutLastZeros }),
  };
}

function characterFit({ kind }: TableColumn, type: string): Fit | undefined {
  const length = Number(/\((\d+)\)/.exec(type)?.[1] ?? Infinity);
  if (kind === "boolean") return length < "false".length ? { sent: (cell) => (cell ? "t" : "f") } : undefined;
  if (kind !== "text") return undefined;
  if (/^(character\(|bpchar)/.test(type)) return { spelled: (text) => text.replace(/ +$/, "") };
  // What is too long is refused, unless it is blanks: those are cut off.
  const isCut = (text: string): boolean => text.endsWith(" ") && /^ +$/.test([...text].slice(length).join(""));
  return length === Infinity ? undefined : { keeps: (text) => !isCut(text) };
}

function uuidSpelling(text: string): string {
  const digits = text.replace(/^\{(.*)\}$/, "$1").replaceAll("-", "");
  return /^[\da-f]{32}$/i.test(digits)
    ? digits.toLowerCase().replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")
    : text;
}

/** Undefined if a column of this type keeps every value as it is spelled. */
export function postgresFit(column: TableColumn, type: string): Fit | undefined {
  const { kind } = column;
  if (NUMBER.test(type)) return numberFit(column, type);
  if (MOMENT.test(type)) return momentFit(column, type);
  if (/^(text|character( varying)?(\(\d+\))?|bpchar)$/.test(type)) return characterFit(column, type);
  if (type === "boolean" && kind !== "text") return undefined;
  if (type === "bytea" && column.bytes) return { keeps: isHexadecimal, sent: (cell) => `\\x${cell}` };
  if (type === "uuid" && kind === "text") return { spelled: uuidSpelling };
  if (RESPELLING.test(type) && kind === "text")
    return { respells: true, keeps: (text) => type !== "interval" || !/\.\d{6}\d*[1-9]/.test(text) };
  // Of any other type, nothing is assumed: the value must come back as it went in.
  return {
    survives: (text, returned) => decodeCell(returned, column, "postgres") === decodeCell(text, column, "postgres"),
    ...(kind === "boolean" && type.startsWith("bit") && { sent: Number }),
  };
}
