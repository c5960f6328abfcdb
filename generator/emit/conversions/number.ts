import { calleeOf } from "../../code/effects.js";
import { call, data, Embedded, literal, named, pure } from "../../code/nodes.js";
import { block, js, typeOf } from "../../code/template.js";
import type { Code, Type } from "../../code/tree.js";
import { BIGINT, NUMBER, STRING, VOID } from "../../code/types.js";
import type { Field } from "../../model/field.js";
import { keptDigits, type NumberType } from "../../model/types/number.js";
import type { Callee, Module } from "../module.js";
import { completed, verified } from "./check.js";
import {
  type Conversion,
  oneOf,
  OWN_NAME,
  OWN_SPAN,
  PUT_PARAMETERS,
  type Span,
  SPAN_PARAMETERS,
  spanCode,
  type Subject,
} from "./conversion.js";
import { demandListed, isListed, listedText, listType } from "./value-lists.js";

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

function styleOf({ module, type }: Subject<NumberType>): Code {
  const respell = type.lenient ? new Embedded(js`respellNumber`) : undefined;
  return module.constant(describe(type), data({ ...type.style, respell }), typeOf`NumberStyle`);
}

/** Code that gives the places that a value has, from the places that `scaleFrom` gives. */
export function valuePlaces({ varying }: NumberType, places: Code): Code {
  return varying?.least ? js`Math.max(${places}, ${varying.least})` : places;
}

/** Cuts minor units to the part that a field keeps, but for their sign. Undefined if it keeps all. */
export function keptPart({ extent }: Field, type: NumberType): ((units: Code) => Code) | undefined {
  const { wrap, dropSign, round, sign, scale = 0 } = type.style;
  const step = 10n ** BigInt(Math.max(-scale, 0));
  const rounds = round !== undefined && step > 1n;
  if (!wrap && !rounds) return undefined;
  const bound = (negative: boolean): bigint =>
    10n ** BigInt(keptDigits(type, "width" in extent ? extent.width : undefined, negative)) * step;
  return (whole) => {
    const units = rounds ? js`divide(${whole}, ${step}, ${round}) * ${step}` : whole;
    if (!wrap) return units;
    const [above, below] = [bound(false), bound(!dropSign && sign !== "none")];
    return above === below ? js`${units} % ${above}` : js`lowDigits(${units}, ${above}, ${below})`;
  };
}

/** A value as a record holds it, as a bigint of minor units. */
export function unitsCode(type: NumberType, code: Code): Code {
  if (type.as === "units" || type.as === "bigint") return code;
  if (type.as === "string") return js`toUnits(${code})`;
  return type.kind === "integer" ? js`BigInt(${code})` : js`toUnits(decimalOfNumber(${code}, ${placesOf(type)}))`;
}

/** As `unitsCode`, as a plain number. */
export function plainUnitsCode(type: NumberType, code: Code): Code {
  if (type.as === "units" || type.as === "bigint") return js`boundedUnits(${code})`;
  if (type.as === "string") return js`unitsOf(${code})`;
  return type.kind === "integer" ? code : js`unitsOf(${code}.toFixed(${placesOf(type)}))`;
}

/** The reverse of `unitsCode`. */
export function valueCode({ path }: Field, type: NumberType, units: Code, site: Code, scale = placesOf(type)): Code {
  if (type.as === "units" || type.as === "bigint") return units;
  if (type.as === "string") return js`fromUnits(${units}, ${scale})`;
  return type.kind === "integer"
    ? js`safeNumber(${site}, ${units})`
    : js`exactNumber(${site}, fromUnits(${units}, ${scale}), ${path})`;
}

function editingOf({ module, field, type }: Subject<NumberType>): Code {
  return module.constant(`${field.name} picture`, pure(js`editing(${type.editing!})`));
}

export function plainType({ as }: NumberType): Type {
  return as === "string" ? STRING : as === "number" ? NUMBER : BIGINT;
}

/** Code that gives the minor units of the usual spelling, and NaN for any other. */
export function unitsReader({ storage, style, lenient, editing }: NumberType): Code | undefined {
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
    return point === undefined || scale === 0 ? js`punchedUnits(row, from, to)` : undefined;
  if (point === undefined || scale === 0) return js`plainUnits(row, from, to, ${signed})`;
  if (point > "~") return undefined;
  const pointed = js`pointedUnits(row, from, to, ${scale}, ${point.charCodeAt(0)}, ${signed})`;
  // Three places could be thousands in a file that was saved with other conventions.
  return lenient && scale === 3 ? js`row.input.otherDelimiter ? NaN : ${pointed}` : pointed;
}

/** Code that slices the usual spelling of a decimal string from the row, and gives undefined for any other. */
function slicer({ storage, style, as, lenient, capacity }: NumberType): Code | undefined {
  const { scale = 0, point, sign = "leading", minus = "-", pad = "0", digits } = style;
  if (storage !== "display" || as !== "string" || digits !== undefined || (sign !== "leading" && sign !== "none"))
    return undefined;
  const signed = sign === "leading" && minus === "-";
  if (point === undefined) return scale === 2 && pad === "0" ? js`plainCents(row, from, to, ${signed})` : undefined;
  const isUnpadded = point === "." && capacity === undefined;
  return isUnpadded && scale > 0 && !(lenient && scale === 3)
    ? js`exactDecimal(row, from, to, ${scale}, ${signed})`
    : undefined;
}

function readAnySpelling(subject: Subject<NumberType>, span: Span, name: Code): Code {
  const { storage, byteOrder, as, kind, editing } = subject.type;
  const at = spanCode(span);
  if (storage.endsWith("float")) return js`readFloat(${at}, ${storage.replace("-float", "")}, ${byteOrder}, ${name})`;
  const reader =
    storage === "packed"
      ? js`readPacked`
      : storage === "bcd"
        ? js`readBcd`
        : storage === "binary"
          ? js`readBinary`
          : editing
            ? js`${editingOf(subject)}.read`
            : js`readNumber`;
  const decimal = js`${reader}(${at}, ${styleOf(subject)}, ${storage === "binary" ? byteOrder : undefined}, ${name})`;
  if (as === "string") return decimal;
  return as === "number"
    ? js`toNumber(${at}, ${decimal}, ${name})`
    : call(kind === "integer" ? "BigInt" : "toUnits", [decimal]);
}

/** Turns a call that reads a decimal string into one that reads its minor units as a plain number, if there is one. */
export function readingUnits(module: Module, read: Code): Code | undefined {
  const reader = module.once<(() => Callee) | undefined>("units reader", calleeOf(read) ?? "", () => undefined);
  return reader && read.kind === "call" ? { ...read, callee: reader().name } : undefined;
}

function readUnlisted(subject: Subject<NumberType>, span: Span): Code {
  const { module, type, name } = subject;
  const reader = unitsReader(type);
  if (!reader && type.as === "string") return readAnySpelling(subject, span, name);
  const general = readAnySpelling(subject, OWN_SPAN, OWN_NAME);
  const { digits } = type.style;
  const scale = placesOf(type);
  const quick =
    type.as === "string"
      ? js`decimalFrom(units, ${scale})`
      : type.as !== "number"
        ? js`BigInt(units)`
        : scale
          ? js`units / ${10 ** scale}`
          : js`units`;
  const test = digits === undefined || digits > 15 ? js`!Number.isNaN(units)` : js`Math.abs(units) < ${10 ** digits}`;
  const body = reader
    ? block`const units = ${reader}; if (${test}) return ${quick}; return ${general};`
    : block`return ${general};`;
  const sliced = slicer(type);
  const shape = { parameters: SPAN_PARAMETERS, returns: plainType(type) };
  // The constant of its style is named for what sets that apart.
  const words = (verb: string): string[] =>
    [describe(type), (styleOf(subject) as { name: string }).name, `${describe(type)} as ${type.as}`].map(
      (each) => `${verb} ${each}`,
    );
  const usual = module.define(words(sliced ? "read any" : "read"), { ...shape, body });
  const reading = sliced
    ? module.define(words("read"), { ...shape, body: block`return ${sliced} ?? ${usual.call()};` })
    : usual;
  if (type.as === "string") {
    const inUnits = block`const units = ${reader}; return ${test} ? units : unitsOf(${general});`;
    module.once(
      "units reader",
      reading.name.name,
      () => () => module.define(words("read units of"), { ...shape, returns: NUMBER, body: inUnits }),
    );
  }
  return reading.call({ ...span, field: name });
}

/** Whether a field that is read as a number has room for a value that reading would refuse. */
function mayOutgrowNumber({ as, capacity = Infinity, style }: NumberType): boolean {
  return as === "number" && capacity - Math.min(style.scale ?? 0, 0) > 15;
}

/** A caller's value as something that the runtime's writers take: minor units become a decimal string. */
function written(subject: Subject<NumberType>, value: Code, taken: boolean): Code {
  const { module, field, type, name } = subject;
  if (type.varying && !type.varying.pointed) return js`toUnits(${numbers.take(subject, value)})`;
  const least = type.minScale ?? (type.varying && subject.places);
  if (least !== undefined) {
    const whole = numbers.take(subject, value);
    const spelled = (): Code =>
      type.style.scale === undefined
        ? js`takeDecimal(out, ${whole}, undefined, ${name})`
        : js`fromUnits(${unitsCode(type, whole)}, ${placesOf(type)})`;
    const decimal = type.as === "string" ? whole : spelled();
    // Reading counts the digits of a value with all its places.
    const { digits, scale, wrap } = type.style;
    const isBounded = digits !== undefined && scale !== undefined && !wrap;
    return js`withoutEndZeros(${isBounded ? js`demandDigits(out, ${decimal}, ${digits}, ${name})` : decimal}, ${least})`;
  }
  if (type.as === "units")
    return js`fromUnits(takeMinorUnits(out, ${value}, ${placesOf(type)}, ${name}), ${placesOf(type)})`;
  if (type.values && !(field.read && field.write))
    return demandListed(module, field, js`out`, taken ? value : js`takeInteger(out, ${value}, ${name})`, name);
  return !taken && (mayOutgrowNumber(type) || type.check) ? numbers.take(subject, value) : value;
}

/** In XML 8.5, 8.50 and 8.500 are one number, which `minScale` gives one spelling. */
function isTrimmedToPlaces({ module, type }: Subject<NumberType>): boolean {
  const isFree = type.as === "string" && type.style.scale === undefined && !type.varying;
  return module.format.layout.kind === "xml" && isFree && type.minScale !== undefined;
}

export const numbers: Conversion<NumberType> = {
  typeName: ({ module, field, type }) =>
    type.values ? listType(module, field, type.values.map(Number)) : plainType(type),

  literal: ({ type }, value) =>
    literal(type.as === "string" ? value : type.as === "number" ? Number(value) : BigInt(value.replace(".", ""))),

  read(subject, span) {
    const { module, field, type, name, places } = subject;
    if (type.values && !field.read) {
      const value = verified(
        { ...subject, name: OWN_NAME },
        OWN_SPAN,
        readUnlisted({ ...subject, name: OWN_NAME }, OWN_SPAN),
      );
      const body = block`
        const value = ${value};
        if (${isListed(module, field, type.values.map(Number), named("value"))}) return value;
        return row.fail("INVALID_VALUE", from, to, field, ${listedText(module, field, oneOf(type.values))});`;
      return module
        .define(`read ${field.name}`, { parameters: SPAN_PARAMETERS, returns: this.typeName(subject), body })
        .call({ ...span, field: name });
    }
    const value = verified(subject, span, readUnlisted(subject, span));
    if (isTrimmedToPlaces(subject)) return js`withLeastPlaces(${value}, ${type.minScale})`;
    if (type.varying?.pointed)
      return js`readPlaces(${spanCode(span)}, ${value}, ${valuePlaces(type, places!)}, ${name}, ${type.style.round})`;
    return type.varying ? js`fromUnits(toUnits(${value}), ${places})` : value;
  },

  plainCell({ type }) {
    const [units, sliced] = [unitsReader(type), slicer(type)];
    if (type.values || type.check || type.varying || type.style.digits !== undefined) return undefined;
    if (sliced?.kind === "call" && calleeOf(sliced) === "exactDecimal")
      return js`line.decimal(${sliced.operands.slice(3)})`;
    const isWhole =
      units?.kind === "call" && calleeOf(units) === "plainUnits" && type.as === "number" && placesOf(type) === 0;
    return isWhole ? js`line.integer(${units.operands.slice(3)})` : undefined;
  },

  take(subject, value) {
    const { type, name, places } = subject;
    const { scale, round } = type.style;
    if (type.check) return completed(subject, this.take({ ...subject, type: { ...type, check: undefined } }, value));
    if (type.storage.endsWith("float")) return js`takeFloat(out, ${value}, ${name})`;
    if (type.as === "units") return js`takeMinorUnits(out, ${value}, ${placesOf(type)}, ${name})`;
    const ownPlaces = type.varying ? valuePlaces(type, places!) : literal(scale);
    const decimal = js`takeDecimal(out, ${value}, ${ownPlaces}, ${name}, ${round})`;
    if (type.as === "string") return decimal;
    if (type.as === "bigint")
      return scale === 0 ? js`takeBigInt(out, ${value}, ${name}, ${round})` : js`BigInt(${decimal})`;
    return type.kind === "integer" && scale === 0
      ? js`takeInteger(out, ${value}, ${name}, ${round})`
      : js`exactNumber(out, ${decimal}, ${name})`;
  },

  spell(subject, value, taken, width) {
    const { type, name, minDigits } = subject;
    const number = written(subject, value, taken);
    if (type.editing) return js`${editingOf(subject)}.format(out, ${number}, ${styleOf(subject)}, ${name})`;
    const style = { ...type.style, ...(type.writePoint && { point: "." }) };
    // The value has been brought to its scale, and then lost the zeros that are not to be written.
    if (type.minScale !== undefined) delete style.scale;
    const sizes = minDigits ? [literal(width), minDigits] : width;
    return js`formatNumber(out, ${number}, ${styleOf({ ...subject, type: { ...type, style } })}, ${name}, ${sizes})`;
  },

  readBack({ field, type }, value, site) {
    const keep = type.style.wrap && type.style.scale !== undefined && keptPart(field, type);
    return keep ? valueCode(field, type, keep(unitsCode(type, value)), site) : value;
  },

  put(subject, value, at, width, taken) {
    const { type, name } = subject;
    const { storage, byteOrder, style } = type;
    if (storage.endsWith("float"))
      return js`writeFloat(out, ${at}, ${width}, ${this.take(subject, value)}, ${storage.replace("-float", "")}, ${byteOrder}, ${name})`;
    const given = (): Code[] => [js`out`, at, literal(width), written(subject, value, taken), styleOf(subject)];
    if (storage === "bcd") return js`writeBcd(${given()}, ${name})`;
    if (storage !== "display")
      return storage === "packed"
        ? js`writePacked(${given()}, ${name})`
        : js`writeBinary(${given()}, ${byteOrder}, ${name})`;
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
    const writer = sign === "trailing-overpunch" ? "writeNumber" : usual;
    if (!type.values) return call(writer, [...given(), name]);
    const inner = { ...subject, name: OWN_NAME };
    const listed = written(inner, named("value"), false);
    const body = block`${call(writer, [js`out`, js`at`, js`width`, listed, styleOf(subject), OWN_NAME])};`;
    return subject.module
      .define(`write ${subject.field.name}`, { parameters: PUT_PARAMETERS, returns: VOID, body })
      .call({ at, width, value, field: name });
  },
};
