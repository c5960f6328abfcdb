import { CENTURY_START, type DateMask, type DatePart } from "../../../runtime/values/date.js";
import { all, data, Embedded, literal, named, pure } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { STRING, VOID } from "../../code/types.js";
import type { Field } from "../../model/field.js";
import { type DateType, maskWidth } from "../../model/types/date.js";
import type { Module } from "../module.js";
import { type Conversion, SPAN_PARAMETERS, spanCode, type Subject } from "./conversion.js";

export function maskConstant(module: Module, mask: DateMask, otherwise?: Code): Code {
  const value = data({ ...mask, otherwise: otherwise && new Embedded(otherwise) });
  return module.constant(`mask ${mask.text.toLowerCase()}`, value, typeOf`DateMask`);
}

/** The constant that says how the digits of a date or of a digit string are stored as one number, if they are. */
export function storedDigitsOf(module: Module, { content: own, spec, nullFill }: Field): Code | undefined {
  // Without a sign, NULs are the digit zero.
  const fill = spec.storage === "packed" && nullFill?.includes("\0") ? nullFill.replace(/[^ \0]/g, "") : undefined;
  if ("count" in own && own.storage !== "display") {
    const form = { storage: own.storage, byteOrder: "big", style: { sign: "none" }, digits: own.count, fill };
    return module.constant(`${own.storage} digits`, data(form), typeOf`StoredDigits`);
  }
  const content = "date" in own ? own.date : own;
  if (!("masks" in content) || content.storage === "display") return undefined;
  const style = spec.sign === "none" || spec.sign === "unsigned" ? { sign: "none" } : {};
  const form = {
    storage: content.storage,
    byteOrder: spec.byteOrder ?? "big",
    style,
    digits: maskWidth(content.masks[0]),
    fill,
  };
  return module.constant(`${content.storage} ${content.kind}`, data(form), typeOf`StoredDigits`);
}

export function maskOf(
  { module, type: { masks, lenient } }: Pick<Subject<DateType>, "module" | "type">,
  respell = "respellDate",
): Code {
  const [first, ...others] = masks;
  const last = lenient ? named(respell) : undefined;
  const further = others.map((mask) => maskConstant(module, mask));
  return maskConstant(module, first, others.length > 0 ? pure(js`orMasks([${further}], ${last})`) : last);
}

interface PlainMask {
  width: number;
  parts: Map<DatePart, { offset: number; width: number }>;
  /** The code of each literal character, by its offset. */
  marks: [offset: number, code: number][];
}

/** The places in a mask of nothing but digits at fixed places and ASCII punctuation. */
export function plainMask(mask: DateMask): PlainMask | undefined {
  const plain: PlainMask = { width: 0, parts: new Map(), marks: [] };
  for (const item of mask.items) {
    if (typeof item === "string" ? /[^ -~]/.test(item) : !/^(year|month|day|hour|minute|second)$/.test(item[0]))
      return undefined;
    if (typeof item === "string")
      for (const character of item) plain.marks.push([plain.width++, character.charCodeAt(0)]);
    else {
      plain.parts.set(item[0], { offset: plain.width, width: item[1] });
      plain.width += item[1];
    }
  }
  return maskWidth(mask) === undefined ? undefined : plain;
}

/** Whether a date's mask is YYYYMMDD, however the spec spells that. */
function isBasic({ items }: DateMask): boolean {
  return items.join(" ") === "year,4 month,2 day,2";
}

/** The arguments that place a date's year, month and day, and give the window of a short year. */
function datePlaces(mask: DateMask, { parts }: PlainMask, base: string): Code[] {
  const places = (["year", "month", "day"] as const).map((part) => js`${named(base)} + ${parts.get(part)!.offset}`);
  return [...places, ...(parts.get("year")!.width === 2 ? [literal(mask.centuryStart ?? CENTURY_START)] : [])];
}

export const dates: Conversion<DateType> = {
  typeName: () => STRING,
  literal: (_, value) => literal(value),

  read(subject, span) {
    const { module, type, name } = subject;
    const [mask] = type.masks;
    if (type.zoned) return js`readZonedDate(${spanCode(span)}, ${maskOf(subject)}, ${name})`;
    const plain = plainMask(mask);
    if (!plain) return js`readDate(${spanCode(span)}, ${maskOf(subject)}, ${name})`;
    const digits = (part: DatePart): Code => {
      const { offset, width } = plain.parts.get(part) ?? {};
      if (width === 4) return js`fourDigits(view, from + ${offset})`;
      const two = width ? js`twoDigits(view, from + ${offset})` : literal(0);
      return part === "year" ? js`yearFrom(${two}, ${mask.centuryStart ?? CENTURY_START})` : two;
    };
    const date = plain.parts.has("day")
      ? js`dateAt(view, ${datePlaces(mask, plain, "from")})`
      : js`isoDate(${digits("year")}, ${digits("month")}, 1)`;
    const time = js`isoTime(${digits("hour")}, ${digits("minute")}, ${digits("second")})`;
    const fits = [
      js`to - from === ${plain.width}`,
      ...plain.marks.map(([offset, code]) => js`view.getUint8(from + ${offset}) === ${code}`),
    ];
    const body = block`
      const { view } = row;
      const iso = ${all(fits)} ? ${{ date, time, datetime: js`isoDateTime(${date}, ${time})` }[type.kind]} : undefined;
      return iso ?? readDate(row, from, to, ${maskOf(subject)}, field);`;
    return module
      .define(`read ${mask.text.toLowerCase()}`, { parameters: SPAN_PARAMETERS, returns: STRING, body })
      .call({ ...span, field: name });
  },

  plainCell({ type }, delimiter) {
    const plain = type.kind === "date" && type.storage === "display" ? plainMask(type.masks[0]) : undefined;
    const [year, month, day] = (["year", "month", "day"] as const).map((part) => plain?.parts.get(part));
    const [[first, mark] = [], [second, other] = []] = plain?.marks ?? [];
    const isUsual =
      plain?.width === 10 &&
      year?.width === 4 &&
      day &&
      first === (year.offset === 0 ? 4 : 2) &&
      second === first + 3 &&
      mark === other;
    return isUsual && mark !== delimiter.charCodeAt(0)
      ? js`line.date(${year.offset}, ${month!.offset}, ${day.offset}, ${mark})`
      : undefined;
  },

  // A special value need not be in the calendar: 24:00:00.
  take: (subject, value) =>
    subject.field.special.reduceRight(
      (rest, [, special]) => js`${value} === ${special} ? ${special} : ${rest}`,
      subject.type.zoned
        ? js`takeZonedDate(out, ${value}, ${maskOf(subject)}, ${subject.name})`
        : js`takeDate(out, ${value}, ${subject.type.kind}, ${subject.name})`,
    ),

  spell: (subject, value) =>
    subject.type.zoned
      ? dates.take(subject, value)
      : js`formatDate(out, ${value}, ${maskOf(subject)}, ${subject.name})`,

  readBack: (subject, value) =>
    subject.type.masks[0].truncate ? js`truncatedDate(${value}, ${maskOf(subject)})!` : value,

  put(subject, value, at, width) {
    const { module, type, name } = subject;
    const [mask] = type.masks;
    const plain = plainMask(mask);
    if (type.kind !== "date" || plain?.width !== width || !plain.parts.has("day")) return undefined;
    if (isBasic(mask)) return js`writeBasicDate(out, ${at}, ${value}, ${maskOf(subject)}, ${name})`;
    const body = block`
      if (!copyDate(out, value, ${datePlaces(mask, plain, "at")}))
        place(out, at, ${width}, formatDate(out, value, ${maskOf(subject)}, field), field);
      ${plain.marks.map(([offset, code]) => js`out.codes[at + ${offset}] = ${code}`)}`;
    const parameters = signature`out: Output, at: number, value: unknown, field: string`;
    return module
      .define(`write ${mask.text.toLowerCase()}`, { parameters, returns: VOID, body })
      .call({ at, value, field: name });
  },
};
