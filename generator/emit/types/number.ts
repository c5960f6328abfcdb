import type { NumberType } from "../../model/types/number.js";
import { scaleVariable } from "../../model/varying-scales.js";
import { data, quote, Verbatim } from "../code.js";
import { slotProperty } from "../state-names.js";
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

/** Code that gives the places of a decimal with `scaleFrom`. */
function varyingPlaces({ module, field, name }: Subject<NumberType>, site: string): string | undefined {
  const variable = scaleVariable(module.format, field);
  return variable && `placesFrom(${site}, state.${slotProperty(module, variable)}, ${name})`;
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
  if (varyingPlaces(subject, "out")) return `toUnits(${numbers.take(subject, value)})`;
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
    const places = varyingPlaces(subject, span.row);
    if (places) return `fromUnits(toUnits(${value}), ${places})`;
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
    const decimal = `takeDecimal(out, ${value}, ${varyingPlaces(subject, "out") ?? scale}, ${name}${rounding})`;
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
    const style = styleOf(
      type.writePoint ? { ...subject, type: { ...type, style: { ...type.style, point: "." } } } : subject,
    );
    return `formatNumber(out, ${written(subject, value)}, ${style}, ${subject.name}${sizes})`;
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
