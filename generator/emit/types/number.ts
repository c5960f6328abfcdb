import type { Field } from "../../model/field.js";
import { keptDigits, type NumberType } from "../../model/types/number.js";
import { data, quote, Verbatim } from "../code.js";
import { completed, verified } from "./check.js";
import { type Conversion, oneOf, type Span, SPAN_PARAMETERS, spanCode, type Subject } from "./conversion.js";

/** The decimal places of a value in a record. */
export function placesOf({ style }: NumberType): number {
  return Math.max(style.scale ?? 0, 0);
}

function describe({ kind, storage, style }: NumberType): string {
  const form =
    storage !== "display"
      ? storage
      : style.sign?.endsWith("overpunch")
        ? "overpunched"
        : style.sign === "none"
          ? "unsigned"
          : "";
  return `${form} ${kind} ${style.scale && style.scale > 0 ? style.scale : ""}`;
}

function styleOf({ module, type }: Subject<NumberType>): string {
  return module.constant(
    describe(type),
    data({ ...type.style, respell: type.lenient ? new Verbatim("respellNumber") : undefined }),
    "NumberStyle",
  );
}

/** Code that gives the places that a value has, from the places that `scaleFrom` gives. */
export function valuePlaces({ varying }: NumberType, places: string): string {
  return varying?.least ? `Math.max(${places}, ${varying.least})` : places;
}

/** Cuts minor units to the part that a field keeps, but for their sign. Undefined if it keeps all. */
export function keptPart({ extent }: Field, type: NumberType): ((units: string) => string) | undefined {
  const { wrap, dropSign, round, sign, scale = 0 } = type.style;
  const step = 10n ** BigInt(Math.max(-scale, 0));
  const rounds = round !== undefined && step > 1n;
  if (!wrap && !rounds) return undefined;
  const bound = (negative: boolean): bigint =>
    10n ** BigInt(keptDigits(type, "width" in extent ? extent.width : undefined, negative)) * step;
  return (whole) => {
    const units = rounds ? `(divide(${whole}, ${step}n, "${round}") * ${step}n)` : whole;
    if (!wrap) return units;
    const [above, below] = [bound(false), bound(!dropSign && sign !== "none")];
    return above === below ? `(${units} % ${above}n)` : `lowDigits(${units}, ${above}n, ${below}n)`;
  };
}

/** A value as a record holds it, as a bigint of minor units. */
export function unitsCode(type: NumberType, code: string): string {
  if (type.as === "units" || type.as === "bigint") return code;
  if (type.as === "string") return `toUnits(${code})`;
  return type.kind === "integer" ? `BigInt(${code})` : `toUnits(${code}.toFixed(${placesOf(type)}))`;
}

/** The reverse of `unitsCode`. */
export function valueCode(type: NumberType, units: string, site: string, scale = placesOf(type)): string {
  if (type.as === "units" || type.as === "bigint") return units;
  if (type.as === "string") return `fromUnits(${units}, ${scale})`;
  return type.kind === "integer" ? `safeNumber(${site}, ${units})` : `Number(fromUnits(${units}, ${scale}))`;
}

function editingOf({ module, field, type }: Subject<NumberType>): string {
  return module.constant(`${field.name} picture`, `/* @__PURE__ */ editing(${quote(type.editing!)})`);
}

function plainType({ as }: NumberType): string {
  return as === "units" ? "bigint" : as;
}

/** Code that gives the minor units of the usual spelling, and NaN for any other. */
function unitsReader({ storage, style, lenient, editing }: NumberType): string | undefined {
  const { scale, point, sign = "leading", minus = "-" } = style;
  if (
    editing ||
    storage !== "display" ||
    scale === undefined ||
    scale < 0 ||
    scale > 14 ||
    sign === "leading-overpunch"
  )
    return undefined;
  const signed = sign === "leading" && minus === "-";
  if (sign === "trailing-overpunch")
    return point === undefined || scale === 0 ? "punchedUnits(row, from, to)" : undefined;
  if (point === undefined || scale === 0) return `plainUnits(row, from, to, ${signed})`;
  if (point > "~") return undefined;
  const pointed = `pointedUnits(row, from, to, ${scale}, ${point.charCodeAt(0)}, ${signed})`;
  // Three places could be thousands in a file that was saved with other conventions.
  return lenient && scale === 3 ? `row.input.otherDelimiter ? NaN : ${pointed}` : pointed;
}

/** Code that slices the usual spelling of a decimal string from the row, and gives undefined for any other. */
function slicer({ storage, style, as, lenient, capacity }: NumberType): string | undefined {
  const { scale = 0, point, sign = "leading", minus = "-", pad = "0", digits } = style;
  if (storage !== "display" || as !== "string" || digits !== undefined || (sign !== "leading" && sign !== "none"))
    return undefined;
  const signed = sign === "leading" && minus === "-";
  if (point === undefined) return scale === 2 && pad === "0" ? `plainCents(row, from, to, ${signed})` : undefined;
  const isUnpadded = point === "." && capacity === undefined;
  return isUnpadded && scale > 0 && !(lenient && scale === 3)
    ? `exactDecimal(row, from, to, ${scale}, ${signed})`
    : undefined;
}

function readAnySpelling(subject: Subject<NumberType>, span: Span, name: string): string {
  const { storage, byteOrder, as, kind } = subject.type;
  const at = spanCode(span);
  if (storage.endsWith("float")) return `readFloat(${at}, "${storage.replace("-float", "")}", "${byteOrder}", ${name})`;
  const reader =
    storage === "packed"
      ? "readPacked"
      : storage === "binary"
        ? "readBinary"
        : subject.type.editing
          ? `${editingOf(subject)}.read`
          : "readNumber";
  const decimal = `${reader}(${at}, ${styleOf(subject)}, ${storage === "binary" ? `"${byteOrder}", ` : ""}${name})`;
  return as === "string"
    ? decimal
    : as === "number"
      ? `toNumber(${at}, ${decimal}, ${name})`
      : `${kind === "integer" ? "BigInt" : "toUnits"}(${decimal})`;
}

function readUnlisted(subject: Subject<NumberType>, span: Span): string {
  const { module, type, name } = subject;
  const reader = unitsReader(type);
  const general = readAnySpelling(subject, { row: "row", from: "from", to: "to" }, "field");
  if (!reader && type.as === "string") return readAnySpelling(subject, span, name);
  const { digits } = type.style;
  const scale = placesOf(type);
  const quick =
    type.as === "string"
      ? `decimalFrom(units, ${scale})`
      : type.as !== "number"
        ? "BigInt(units)"
        : scale
          ? `units / 1e${scale}`
          : "units";
  const test = digits === undefined || digits > 15 ? "!Number.isNaN(units)" : `Math.abs(units) < 1e${digits}`;
  const body = reader
    ? [`const units = ${reader};`, `return ${test} ? ${quick} : ${general};`]
    : [`return ${general};`];
  const parameters = { ...SPAN_PARAMETERS, field: "string" };
  const sliced = slicer(type);
  const shape = { parameters, returns: plainType(type) };
  const usual = module.define(`read ${sliced ? "any" : ""} ${describe(type)}`, { ...shape, body });
  const reading = sliced
    ? module.define(`read ${describe(type)}`, { ...shape, body: [`return ${sliced} ?? ${usual.call()};`] })
    : usual;
  return reading.call({ ...span, field: name });
}

/** A caller's value as something that the runtime's writers take: minor units become a decimal string. */
function written(subject: Subject<NumberType>, value: string): string {
  const { type, name } = subject;
  if (type.varying && !type.varying.pointed) return `toUnits(${numbers.take(subject, value)})`;
  const least = type.minScale ?? (type.varying && subject.places);
  if (least !== undefined) {
    const taken = numbers.take(subject, value);
    const decimal = type.as === "string" ? taken : `fromUnits(${unitsCode(type, taken)}, ${placesOf(type)})`;
    return `withoutEndZeros(${decimal}, ${least})`;
  }
  if (type.as === "units") return `fromUnits(takeBigInt(out, ${value}, ${name}), ${placesOf(type)})`;
  return type.values ? `listed(out, takeInteger(out, ${value}, ${name}), [${type.values.join(", ")}], ${name})` : value;
}

export const numbers: Conversion<NumberType> = {
  typeName: ({ type }) => type.values?.join(" | ") ?? plainType(type),

  literal({ type }, value) {
    return type.as === "string"
      ? quote(value)
      : type.as === "number"
        ? String(Number(value))
        : `${BigInt(value.replace(".", ""))}n`;
  },

  read(subject, span) {
    const { module, field, type, name } = subject;
    const value = verified(subject, span, readUnlisted(subject, span));
    const rounding = type.style.round ? `, "${type.style.round}"` : "";
    if (type.varying?.pointed)
      return `readPlaces(${spanCode(span)}, ${value}, ${valuePlaces(type, subject.places!)}, ${name}${rounding})`;
    if (type.varying) return `fromUnits(toUnits(${value}), ${subject.places})`;
    if (!type.values || field.read) return value;
    const body = [
      `switch (value) { ${type.values.map((each) => `case ${each}:`).join(" ")} return value;`,
      `default: return row.fail("INVALID_VALUE", from, to, field, ${oneOf(type.values)}); }`,
    ];
    const parameters = { ...SPAN_PARAMETERS, value: "number", field: "string" };
    return module
      .define(`check ${field.name}`, { parameters, returns: this.typeName(subject), body })
      .call({ ...span, value, field: name });
  },

  take(subject, value) {
    const { type, name } = subject;
    const { scale, round } = type.style;
    const rounding = round ? `, "${round}"` : "";
    if (type.check) return completed(subject, this.take({ ...subject, type: { ...type, check: undefined } }, value));
    if (type.storage.endsWith("float")) return `takeFloat(out, ${value}, ${name})`;
    if (type.as === "units") return `takeBigInt(out, ${value}, ${name})`;
    const decimal = `takeDecimal(out, ${value}, ${type.varying ? valuePlaces(type, subject.places!) : scale}, ${name}${rounding})`;
    if (type.as === "string") return decimal;
    if (type.as === "bigint")
      return scale === 0 ? `takeBigInt(out, ${value}, ${name}${rounding})` : `BigInt(${decimal})`;
    return type.kind === "integer" && scale === 0
      ? `takeInteger(out, ${value}, ${name}${rounding})`
      : `Number(${decimal})`;
  },

  spell(subject, value, _, width) {
    if (subject.type.editing)
      return `${editingOf(subject)}.format(out, ${written(subject, value)}, ${styleOf(subject)}, ${subject.name})`;
    const sizes = subject.minDigits ? `, ${width}, ${subject.minDigits}` : width === undefined ? "" : `, ${width}`;
    const { type } = subject;
    const changed = { ...type.style, ...(type.writePoint && { point: "." }) };
    // The value has been brought to its scale, and then lost the zeros that are not to be written.
    if (type.minScale !== undefined) delete changed.scale;
    const style = styleOf({ ...subject, type: { ...type, style: changed } });
    return `formatNumber(out, ${written(subject, value)}, ${style}, ${subject.name}${sizes})`;
  },

  readBack({ field, type }, value, site) {
    const keep = type.style.wrap && type.style.scale !== undefined && keptPart(field, type);
    return keep ? valueCode(type, keep(unitsCode(type, value)), site) : value;
  },

  put(subject, value, at, width) {
    const { type, name } = subject;
    const { storage, byteOrder, style } = type;
    const start = `out, ${at}, ${width}`;
    if (storage.endsWith("float"))
      return `writeFloat(${start}, ${this.take(subject, value)}, "${storage.replace("-float", "")}", "${byteOrder}", ${name})`;
    const given = `${start}, ${written(subject, value)}, ${styleOf(subject)}`;
    if (storage !== "display")
      return storage === "packed" ? `writePacked(${given}, ${name})` : `writeBinary(${given}, "${byteOrder}", ${name})`;
    const { scale = -1, point, sign = "leading", digits = Infinity, ...others } = style;
    const direct =
      !type.editing &&
      type.minScale === undefined &&
      scale >= 0 &&
      !type.writePoint &&
      (point === undefined || scale === 0) &&
      digits >= width &&
      /^(leading|none|trailing-overpunch)$/.test(sign);
    if (!direct || Object.keys(others).some((key) => !/^(wrap|round|stated)$/.test(key))) return undefined;
    const usual = scale === 2 ? "writeCents" : scale === 0 && type.as === "number" ? "writeWhole" : "writeNumber";
    return `${sign === "trailing-overpunch" ? "writeNumber" : usual}(${given}, ${name})`;
  },
};
