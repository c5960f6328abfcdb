import { CENTURY_START, type DateMask, type DatePart } from "../../../runtime/values/date.js";
import type { Field } from "../../model/field.js";
import { type DateType, maskWidth } from "../../model/types/date.js";
import { data, quote, Verbatim } from "../code.js";
import type { Module } from "../module.js";
import { positionCode } from "../scope.js";
import { type Conversion, SPAN_PARAMETERS, spanCode, type Subject } from "./conversion.js";

export function maskConstant(module: Module, mask: DateMask, otherwise?: string): string {
  const value = data({ ...mask, otherwise: otherwise && new Verbatim(otherwise) });
  return module.constant(`mask ${mask.text.toLowerCase()}`, value, "DateMask");
}

/** The constant that says how the digits of a date or of a digit string are stored as one number, if they are. */
export function storedDigitsOf(module: Module, { content: own, spec }: Field): string | undefined {
  if ("count" in own && own.storage === "packed") {
    const form = { storage: "packed", byteOrder: "big", style: { sign: "none" }, digits: own.count };
    return module.constant("packed digits", data(form), "StoredDigits");
  }
  const content = "date" in own ? own.date : own;
  if (!("masks" in content) || content.storage === "display") return undefined;
  const style = spec.sign === "none" || spec.sign === "unsigned" ? { sign: "none" } : {};
  const form = {
    storage: content.storage,
    byteOrder: spec.byteOrder ?? "big",
    style,
    digits: maskWidth(content.masks[0]),
  };
  return module.constant(`${content.storage} ${content.kind}`, data(form), "StoredDigits");
}

export function maskOf(
  { module, type: { masks, lenient } }: Pick<Subject<DateType>, "module" | "type">,
  respell = "respellDate",
): string {
  const [first, ...others] = masks;
  const last = lenient ? [respell] : [];
  const further = `[${others.map((mask) => maskConstant(module, mask)).join(", ")}]`;
  return maskConstant(
    module,
    first,
    others.length > 0 ? `/* @__PURE__ */ orMasks(${[further, ...last].join(", ")})` : last[0],
  );
}

interface PlainMask {
  width: number;
  parts: Map<DatePart, { offset: number; width: number }>;
  /** The code of each literal character, by its offset. */
  marks: [offset: number, code: number][];
}

/** The places in a mask of nothing but digits at fixed places and ASCII punctuation. */
function plainMask(mask: DateMask): PlainMask | undefined {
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
function datePlaces(mask: DateMask, { parts }: PlainMask, base: string): string {
  const places = (["year", "month", "day"] as const).map((part) =>
    positionCode({ base, offset: parts.get(part)!.offset }),
  );
  return [...places, ...(parts.get("year")!.width === 2 ? [mask.centuryStart ?? CENTURY_START] : [])].join(", ");
}

export const dates: Conversion<DateType> = {
  typeName: () => "string",
  literal: (_, value) => quote(value),

  read(subject, span) {
    const { module, type, name } = subject;
    const [mask] = type.masks;
    const plain = plainMask(mask);
    if (!plain) return `readDate(${spanCode(span)}, ${maskOf(subject)}, ${name})`;
    const column = (offset: number): string => positionCode({ base: "from", offset });
    const digits = (part: DatePart, absent: string): string => {
      const place = plain.parts.get(part);
      const code = place && `${place.width === 4 ? "four" : "two"}Digits(view, ${column(place.offset)})`;
      return code && part === "year" && place.width === 2
        ? `yearFrom(${code}, ${mask.centuryStart ?? CENTURY_START})`
        : (code ?? absent);
    };
    const date = plain.parts.has("day")
      ? `dateAt(view, ${datePlaces(mask, plain, "from")})`
      : `isoDate(${digits("year", "")}, ${digits("month", "")}, 1)`;
    const time = `isoTime(${digits("hour", "")}, ${digits("minute", "0")}, ${digits("second", "0")})`;
    const fits = [
      `to - from === ${plain.width}`,
      ...plain.marks.map(([offset, code]) => `view.getUint8(${column(offset)}) === ${code}`),
    ];
    const body = [
      "const { view } = row;",
      `const iso = ${fits.join(" && ")} ? ${{ date, time, datetime: `isoDateTime(${date}, ${time})` }[type.kind]} : undefined;`,
      `return iso ?? readDate(row, from, to, ${maskOf(subject)}, field);`,
    ];
    const parameters = { ...SPAN_PARAMETERS, field: "string" };
    return module
      .define(`read ${mask.text.toLowerCase()}`, { parameters, returns: "string", body })
      .call({ ...span, field: name });
  },

  take({ field, type, name }, value) {
    // A special value need not be in the calendar: 24:00:00.
    const exceptions = field.special.map(([, special]) => `${value} === ${quote(special)} ? ${quote(special)} : `);
    return `(${exceptions.join("")}takeDate(out, ${value}, "${type.kind}", ${name}))`;
  },

  spell: (subject, value) => `formatDate(out, ${value}, ${maskOf(subject)}, ${subject.name})`,

  readBack: (subject, value) =>
    subject.type.masks[0].truncate ? `truncatedDate(${value}, ${maskOf(subject)})!` : value,

  put(subject, value, at, width) {
    const { module, type, name } = subject;
    const [mask] = type.masks;
    const plain = plainMask(mask);
    if (type.kind !== "date" || plain?.width !== width || !plain.parts.has("day")) return undefined;
    if (isBasic(mask)) return `writeBasicDate(out, ${at}, ${value}, ${maskOf(subject)}, ${name})`;
    const spelled = `place(out, at, ${width}, formatDate(out, value, ${maskOf(subject)}, field), field);`;
    const body = [
      `if (!copyDate(out, value, ${datePlaces(mask, plain, "at")})) ${spelled}`,
      ...plain.marks.map(([offset, code]) => `out.codes[${positionCode({ base: "at", offset })}] = ${code};`),
    ];
    const parameters = { out: "Output", at: "number", value: "unknown", field: "string" };
    return module
      .define(`write ${mask.text.toLowerCase()}`, { parameters, returns: "void", body })
      .call({ at, value, field: name });
  },
};
