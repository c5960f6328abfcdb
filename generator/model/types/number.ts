import type { NumberStyle } from "../../../runtime/values/number-style.js";
import { type CheckSpec, fieldCheck } from "./check-digits.js";
import type { FieldContext } from "../context.js";
import { withPicture } from "./pictures.js";
import type { FieldSpec } from "../schema/field.js";
import { listedValues } from "./text.js";

export interface NumberType {
  kind: "integer" | "decimal";
  as: "string" | "units" | "number" | "bigint";
  storage: "display" | "packed" | "bcd" | "binary" | "ieee-float" | "ibm-float";
  byteOrder: "big" | "little";
  /** Only what departs from the runtime's defaults is set. */
  style: Omit<NumberStyle, "respell">;
  lenient: boolean;
  /** Whether a point is written although reading takes the scale as implied. */
  writePoint: boolean;
  /** The symbols of its `picture`. */
  editing: string | undefined;
  values: string[] | undefined;
  /** The most digits that the field can hold, if it has a bound. */
  capacity: number | undefined;
  check: CheckSpec | undefined;
  /** Set if `scaleFrom` gives the places. A value has at least `least` of them, which its point sets apart. */
  varying: { least: number; pointed: boolean } | undefined;
  /** The places down to which writing drops zeros. */
  minScale: number | undefined;
}

const NEED_FIXED_SCALE = ["as", "default", "constant", "special", "named", "picture", "overflow"] as const;

/** The width that a number's digits need, where the spec gives those in its place. */
export function numberWidth({ storage, editing, style: { digits } }: NumberType): number | undefined {
  if (editing) return editing.replace("V", "").replace(/[CD]/, "CR").length;
  if (digits === undefined) return undefined;
  if (storage === "packed") return (digits >> 1) + 1;
  if (storage === "bcd") return (digits + 1) >> 1;
  return storage === "binary" ? (digits < 5 ? 2 : digits < 10 ? 4 : digits < 19 ? 8 : 16) : undefined;
}

function capacityOf(
  spec: FieldSpec,
  width: number | undefined,
  storage: NumberType["storage"],
  hasPoint: boolean,
): number | undefined {
  if (width === undefined) return spec.digits ?? spec.maxLength;
  if (storage === "binary") return Math.ceil(width * 8 * Math.log10(2));
  if (storage === "bcd") return Math.min(2 * width, spec.digits ?? Infinity);
  const room =
    storage === "packed"
      ? 2 * width - 1
      : width - Number(hasPoint) - Number(spec.sign === "trailing" && spec.plus !== "");
  return Math.min(room, spec.digits ?? Infinity);
}

/** How many digits `overflow: low-digits` keeps of a number: those that its sign and symbols leave room for. */
export function keptDigits(
  { storage, editing, style, capacity }: NumberType,
  width: number | undefined,
  negative: boolean,
): number {
  if (storage !== "display" || editing || width === undefined) return capacity!;
  const { sign = "leading", plus = "", minus = "-", currency = "", point, scale, barePoint } = style;
  const mark = sign === "leading" || sign === "trailing" ? (negative ? minus : plus) : "";
  const brackets = sign === "parentheses" && negative ? "()" : "";
  const separator = (scale ?? 0) > 0 || barePoint ? (point ?? "") : "";
  return Math.max(Math.min(capacity!, width - [...(mark + brackets + currency + separator)].length), 0);
}

/** Refuses marks by which a number would be read back with another sign or other digits. */
function refuseAmbiguousSign(spec: FieldSpec, pad: string): void {
  const { sign = "leading", plus, currency } = spec;
  if (sign.endsWith("overpunch") && /[{}A-Rp-y]/.test(pad))
    spec.refuse("pad", "CONFLICT", "that fill is a signed digit");
  if ((sign !== "leading" && sign !== "trailing") || spec.dropSign) return;
  const minus = (spec.minus ?? "-").trim();
  if (minus === "" || minus === plus?.trim() || [currency?.trim(), pad, spec.point].includes(minus))
    spec.refuse(
      undefined,
      "CONFLICT",
      "`minus` must differ from a blank, and from `plus`, `pad`, `point` and `currency`",
    );
  else if (spec.lenient && swapsSigns(spec))
    spec.refuse("lenient", "CONFLICT", "`lenient` takes + and - as they are usually meant");
}

function swapsSigns({ plus, minus }: FieldSpec): boolean {
  return plus?.trim() === "-" || minus?.trim() === "+";
}

export function buildNumber(
  kind: NumberType["kind"],
  given: FieldSpec,
  givenWidth: number | undefined,
  context: FieldContext,
): NumberType {
  const [spec, editing] = withPicture(given);
  const { storage = "display", byteOrder = "big", thousands, currency, digits } = spec;
  const fixed = context.layout.kind === "fixed";
  // XML is made by programs, so `1,234` in it is a fault and no other convention.
  const isTyped = !fixed && context.layout.kind !== "xml";
  const display = storage === "display";
  const float = storage.endsWith("float");
  const sign = spec.sign === "unsigned" || storage === "bcd" ? "none" : spec.sign;
  const pointed = display && spec.point !== undefined && spec.point !== "implied";
  const fixing = NEED_FIXED_SCALE.filter((key) => spec[key] !== undefined && spec[key] !== "string");
  // With a written point, `scale` is enough to read by, and serves where a key needs the places to be known.
  const varies = spec.scaleFrom !== undefined && !(pointed && spec.scale !== undefined && fixing.length > 0);
  const scale = varies
    ? pointed
      ? undefined
      : 0
    : kind === "integer"
      ? Math.min(spec.scale ?? 0, 0)
      : (spec.scale ?? (display || float ? undefined : 0));
  const implied =
    (varies && !pointed) ||
    spec.point === "implied" ||
    (spec.point === undefined && scale !== undefined && (fixed || sign?.endsWith("overpunch") === true));
  const point = implied || !display ? undefined : (spec.point ?? (thousands === "." ? "," : "."));
  const { minLength, maxLength } = spec.lengthUnit === "characters" ? ({} as Partial<FieldSpec>) : spec;
  const left = spec.align === "left";
  const pad = spec.pad ?? (left || thousands || currency ? " " : "0");

  if (kind === "integer" && (spec.scale ?? 0) > 0)
    spec.refuse("scale", "CONFLICT", "an integer has no places; use `type: decimal`");
  for (const key of varies ? fixing : []) spec.refuse(key, "CONFLICT", `\`${key}\` cannot go with \`scaleFrom\``);
  if (varies && !pointed && spec.scale !== undefined)
    spec.refuse("scale", "CONFLICT", "`scale` cannot go with `scaleFrom`, unless a `point` is written");
  // One from the format's `defaults` is meant for the fields that have a point.
  const isInherited = (context.format.defaults?.decimal as Partial<FieldSpec> | undefined)?.minScale !== undefined;
  const minScale = isInherited && spec.point === "implied" ? undefined : spec.minScale;
  if (minScale !== undefined && (point === undefined || editing))
    spec.refuse("minScale", "CONFLICT", "`minScale` needs a `point` that is written, and no `picture`");
  if (implied && scale === undefined) spec.refuse("point", "MISSING_KEY", "an implied point needs a `scale`");
  if (thousands !== undefined && thousands === point)
    spec.refuse("thousands", "CONFLICT", "the two separators are the same");
  if (spec.otherPoint !== undefined && (spec.otherPoint === thousands || (spec.lenient ?? isTyped)))
    spec.refuse("otherPoint", "CONFLICT", "`otherPoint` needs `lenient: false`, and cannot be the `thousands` too");
  if (/\d/.test(`${point}${spec.otherPoint}${thousands}${currency}${spec.plus}${spec.minus}`))
    spec.refuse(undefined, "BAD_VALUE", "a separator, symbol or sign cannot hold a digit");
  if (/[1-9+-]/.test(pad) || pad === point || (left && pad === "0"))
    spec.refuse("pad", "CONFLICT", "that fill would change the number");
  if (storage === "bcd" && !/^(none|unsigned)$/.test(spec.sign ?? "none"))
    spec.refuse("sign", "CONFLICT", "a bcd number has no sign");
  if (display && !editing) refuseAmbiguousSign(spec, pad);
  if (!display && !fixed) spec.refuse("storage", "CONFLICT", `${storage} numbers need a fixed layout`);
  if (!display && sign !== undefined && sign !== "none" && sign !== "leading")
    spec.refuse("sign", "CONFLICT", `a ${storage} number has its own sign, or \`sign: none\``);
  if (float && (kind === "integer" || scale !== undefined || (givenWidth !== 4 && givenWidth !== 8))) {
    spec.refuse("storage", "CONFLICT", "a float is a decimal of width 4 or 8, without a scale");
  }

  const style: NumberType["style"] = {
    ...(scale !== undefined && { scale }),
    ...(point !== undefined && { point }),
    ...(point !== undefined && spec.otherPoint !== undefined && { otherPoint: spec.otherPoint }),
    ...(spec.barePoint && { barePoint: true }),
    ...(thousands !== undefined && { thousands }),
    ...(currency !== undefined && { currency }),
    ...(spec.currencyAfter && { currencyAfter: true }),
    ...(sign !== undefined && sign !== "leading" && { sign }),
    ...((spec.plus ?? (sign === "trailing" && givenWidth !== undefined)) && {
      plus: spec.plus ?? (spec.minus ? " ".repeat(spec.minus.length) : "+"),
    }),
    ...(spec.minus !== undefined && { minus: spec.minus }),
    ...(spec.overpunch === "ascii" && { asciiPunch: true }),
    ...(spec.dropSign && { dropSign: true }),
    ...(pad !== "0" && { pad }),
    ...(left && { left }),
    ...((digits ?? maxLength) !== undefined && { digits: (digits ?? maxLength)! }),
    ...(minLength && { minDigits: minLength }),
    ...(spec.overflow === "low-digits" && { wrap: true }),
    ...(spec.round && { round: spec.round }),
  };
  const lenient =
    display && !sign?.endsWith("overpunch") && (spec.lenient ?? (isTyped && !implied && !swapsSigns(spec)));
  if (lenient && !implied && (spec.point !== undefined || thousands !== undefined)) style.stated = true;

  const type: NumberType = {
    kind,
    as: "string",
    storage,
    byteOrder,
    style,
    lenient,
    writePoint: spec.writePoint === true && display && implied,
    editing,
    values: undefined,
    capacity: undefined,
    varying: varies ? { least: Math.max(spec.scale ?? 0, 0), pointed } : undefined,
    minScale,
    check: kind === "integer" ? fieldCheck(spec, givenWidth, context) : undefined,
  };
  type.capacity = capacityOf(spec, givenWidth ?? numberWidth(type), storage, kind === "decimal" && point !== undefined);
  const large = (type.capacity ?? 0) - Math.min(scale ?? 0, 0) > 15;
  type.as = spec.as ?? (float ? "number" : kind === "decimal" ? "string" : large ? "bigint" : "number");
  if (kind === "integer" && type.as === "units") type.as = "bigint";
  if (
    kind === "decimal" &&
    (type.as === "bigint" || (type.as === "units" && (scale ?? -1) < 0) || (float && type.as !== "number"))
  ) {
    spec.refuse(
      "as",
      "CONFLICT",
      float ? "a float is a number" : "a decimal is a string, a number, or `units` of a scale of 0 or more",
    );
  }
  if (style.wrap && (type.capacity === undefined || (storage === "binary" && digits === undefined))) {
    spec.refuse("overflow", "MISSING_KEY", "keeping the low digits needs `digits`");
  }
  const listed = spec.identifies?.map((value) => [value, value] as const) ?? listedValues(spec, context);
  if (
    listed?.some(([text, value]) => kind !== "integer" || text !== value || !/^-?\d{1,15}$/.test(value)) ||
    (listed && type.as !== "number")
  ) {
    const key = spec.identifies ? "identifies" : "values";
    spec.refuse(key, "BAD_VALUE", `the \`${key}\` of a number are a list of integers`);
  } else type.values = listed && [...new Set(listed.map(([value]) => String(Number(value))))];
  return type;
}
