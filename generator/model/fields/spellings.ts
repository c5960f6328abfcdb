import type { Field } from "../field.js";
import { standsAlone } from "../rules/value-steps.js";
import { maskWidth } from "../types/date.js";
import type { NumberType } from "../types/number.js";

// Which values of a field can be read from a text that writing would not give, and then have no room, or be a marker.

/** Numbers of a size below `bound` are sure to be written, unless their size is among the `suspects`. */
export interface SureNumbers {
  bound: number;
  suspects: number[];
}

/** The most columns that a field's text may take. */
export function roomOf({ extent }: Field): number | undefined {
  return "width" in extent ? extent.width : "padTo" in extent ? extent.padTo : undefined;
}

/** The texts that are not read as other values are. */
export function markersOf({ nullMarkers, special }: Field): string[] {
  return [...nullMarkers, ...special.map(([spelling]) => spelling)].map((marker) => marker.trim());
}

/** The markers that a value could be spelled as, and be read from another text too. */
function reachableMarkers(field: Field, isExact: boolean): string[] {
  const { nullFill = "", extent } = field;
  const room = roomOf(field);
  const isFixed = isExact && extent.kind === "width" && !extent.until;
  const fills = [...nullFill.replace(/[ \0]/g, "")].map((fill) => fill.repeat(room ?? 1));
  return [...markersOf(field), ...fills].filter(
    (marker) => marker !== "" && !(isFixed && marker.length === room && !/^-?0/.test(marker)),
  );
}

/** The columns that writing gives a number besides its whole digits, though reading does without them. */
function extraColumns({ style, writePoint }: NumberType): number {
  const { sign = "leading", plus = "", minus = "-", currency = "", point, scale = 0, barePoint } = style;
  const mark = sign === "parentheses" ? 2 : /overpunch|none/.test(sign) ? 0 : Math.max(plus.length, minus.length);
  const hasPoint = (point !== undefined || writePoint) && (scale > 0 || barePoint);
  // A symbol can take three bytes.
  return mark + currency.replace(/[^ -~]/g, "...").length + Math.max(scale, 0) + Number(Boolean(hasPoint));
}

/** Whether every text that reading takes for a number is as long as the one that writing gives. */
function neverGrows({ style, lenient, writePoint, editing }: NumberType): boolean {
  const { sign = "leading", plus = "", minus = "-", currency, thousands, point, scale, barePoint, minDigits } = style;
  const hasPoint = writePoint || (point !== undefined && (scale !== 0 || barePoint));
  const hasMarks = sign === "parentheses" || plus !== "" || minus.length > 1;
  return !(lenient || editing || hasPoint || hasMarks || currency || thousands || minDigits);
}

function sureNumbers(field: Field, type: NumberType): SureNumbers | "all" | "none" {
  const { scale, thousands, minDigits = 0, digits } = type.style;
  const markers = reachableMarkers(field, neverGrows(type)).filter((marker) => /\d/.test(marker));
  const room = neverGrows(type) && field.extent.kind === "width" ? undefined : roomOf(field);
  if (field.characters || (room === undefined && /[1-9]/.test(field.nullFill ?? "") && markers.length > 0))
    return "none";
  if ((scale === undefined && (room ?? digits) !== undefined) || (scale! < 0 && digits)) return "none";
  if (room === undefined && markers.length === 0) return "all";
  const columns = (room ?? Infinity) - extraColumns(type) - (type.editing?.replace(/[9Z*]/g, "").length ?? 0);
  const whole = thousands ? Math.floor(columns * 0.75) : columns;
  if (whole < Math.max(minDigits, 1)) return "none";
  const places = Math.max(scale ?? 0, 0);
  // A marker may have a point, or an implied one, or none; and a value may count minor units.
  const suspects = markers.flatMap((marker) => {
    const figures = marker.replace(/\D/g, "");
    const own = /[.,](\d*)\D*$/.exec(marker)?.[1]!.length ?? 0;
    const shifts = type.as === "units" ? [0, places - own, places] : [-own, -(scale ?? 0), 0];
    return shifts.map((shift) => Number(`${figures}e${shift}`));
  });
  const bound = whole + (type.as === "units" ? places : 0);
  return { bound: Number(`1e${Math.min(bound, 300)}`), suspects: [...new Set(suspects)] };
}

/** How many keys of a field each make its text something else than its value. Alone, each is known to come back. */
function twists(field: Field): number {
  const { content, extent, spec, pad, fallback, nullFill, separators, prefixes, read } = field;
  const isText = content.kind === "text";
  const isTidied = isText && (content.case !== "keep" || content.removeBlanks || content.removeLeadingZeros);
  return [
    markersOf(field).length > 0,
    nullFill !== undefined && nullFill.replace(/[ \0]/g, "") !== "",
    separators !== undefined,
    prefixes.length > 0,
    isText && prefixes.length > 0 && content.values !== undefined,
    isText && content.case === "lower" && content.characters !== undefined,
    read !== undefined,
    isTidied ||
      (isText &&
        !("form" in content) &&
        (/both|collapse/.test(content.trim) || spec.trimChars !== undefined || pad !== " ")),
    isText && Boolean(fallback) && content.check !== undefined,
    isText &&
      Boolean(fallback) &&
      (content.removeLeadingZeros || (content.check ?? spec.trimChars ?? spec.pad) !== undefined),
    "style" in content && content.style.dropSign === true,
    fallback !== undefined && (read !== undefined || prefixes.length > 0),
    isText && extent.kind === "cell" && extent.width !== undefined && (read !== undefined || field.special.length > 0),
    extent.kind === "width" && extent.until !== undefined,
  ].filter(Boolean).length;
}

/** Whether writing gives a field the text of the value that was read, and needs nothing else for that. */
function isWrittenAsRead(field: Field): boolean {
  const { content, constant, places, equals, hidden, supply, read, write } = field;
  if ("storage" in content && content.storage !== "display") return false;
  if ("check" in content && (content.check?.write ?? "verify") !== "verify") return false;
  if ((constant ?? places ?? equals) !== undefined || (hidden && !supply)) return false;
  // A field that is cut, or has a rule for one way only, is meant to change.
  if ("truncate" in content && content.truncate) return false;
  return read && write ? [read, write].every(standsAlone) : !read && !write;
}

/** Whether only its point can make a number too long to be written back. Reading has a quicker test for that. */
function isPlainlyPointed({ content, extent, invalid, nullFill, characters, ...field }: Field): boolean {
  if (!("style" in content) || content.editing || content.lenient || extent.kind !== "width" || extent.until)
    return false;
  const { point, scale = 0 } = content.style;
  const hasMore = Object.keys(content.style).some((key) => !/^(scale|point|pad|left|round|dropSign)$/.test(key));
  const hasOthers =
    field.read ?? field.separators ?? field.special[0] ?? field.nullMarkers[0] ?? nullFill ?? characters;
  return (
    point !== undefined &&
    scale > 0 &&
    extent.width > scale + 1 &&
    !hasMore &&
    content.minScale === undefined &&
    !hasOthers &&
    invalid === "error"
  );
}

/** Which of the values that a field reads are sure to be written, and then read as the same. */
export function surelyWritten(field: Field): SureNumbers | "all" | "none" {
  const { content, extent, separators, characters, read } = field;
  if (!isWrittenAsRead(field) || isPlainlyPointed(field)) return "all";
  if (twists(field) > 1) return "none";
  const room = roomOf(field);
  if (content.kind === "text" && extent.kind === "cell" && room !== undefined && field.invalid !== "error")
    return "none";
  if (separators) {
    const isPlain = content.kind === "text" && !("form" in content) && extent.kind !== "until";
    return characters || ("style" in content && content.style.digits) || (room !== undefined && !isPlain)
      ? "none"
      : "all";
  }
  if ("style" in content) {
    const sure = sureNumbers(field, content);
    return sure !== "all" && read ? "none" : sure;
  }
  const date = "masks" in content ? content : "date" in content ? content.date : undefined;
  if (date) {
    const hasOthers = date.lenient || date.masks.length > 1 || maskWidth(date.masks[0]) === undefined;
    const mayOutgrow = room !== undefined && (maskWidth(date.masks[0]) ?? Infinity) > room;
    return hasOthers && (mayOutgrow || characters) ? "none" : "all";
  }
  if (content.kind === "boolean") return room !== undefined && extent.kind !== "width" ? "none" : "all";
  const hasFill = extent.kind !== "width" && /[^ \0]/.test(field.nullFill ?? "");
  return hasFill || (extent.kind === "until" && room !== undefined) ? "none" : "all";
}
