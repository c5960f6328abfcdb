import { quoteName } from "../../expression/syntax.js";
import type { SHORTHAND_KEYS } from "../../model/schema/shorthands.js";
import { placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed, outsideQuotes, withValue } from "../expression-text.js";
import { edited, keyword, type NamedField, only, storedName, withItem, without, worded } from "../rewriting.js";
import { isNumeric, literalFor, refuseBeside, scaleOf, type Subject, typeOf, withDefaults } from "./field-types.js";
import { type Conversion, scanned } from "./scan.js";
import { storedAs } from "./stored-apart.js";

// Shorthands that change a value on its way: `scan`, `multiplyBy` and `nullUnless` in that order, or `override`.

/** Keys that speak of the value in the record, not of the file. */
const OF_THE_VALUE = ["description", "hidden", "key", "load", "named", "assert", "set", "supply"];
const OF_BOTH = ["type", "scale", "as", "optional", "when"];

function unconverted({ field, format }: Subject): Conversion {
  const { nullIf, nullFill, invalid = "error" } = withDefaults(field, format);
  const nullable = (nullIf ?? nullFill) !== undefined || invalid !== "error";
  return {
    stored: without(field, OF_THE_VALUE),
    shown: edited(only(field, [...OF_THE_VALUE, ...OF_BOTH]), nullable ? { optional: true } : {}),
    read: "value",
    write: "value",
    checks: [],
    apart: false,
  };
}

/** Places that are read for a product which is rounded anyway. */
const SPARE_PLACES = 9;

function shortest(factor: string): string {
  return factor.includes(".") ? factor.replace(/\.?0*$/, "") : factor;
}

function digitsOf(factor: string): string {
  return shortest(factor).replace(/^[-0.]+|\./g, "");
}

/** How many places multiplying by these digits can take away: one for each two or five in them. */
function placesGained(digits: bigint): number {
  const times = (prime: bigint, rest = digits): number => (rest % prime === 0n ? 1 + times(prime, rest / prime) : 0);
  return Math.max(times(2n), times(5n));
}

/** Whether the file spells a number with a point and as many places as it likes. */
function hasFreePlaces({ field, keys, format, inGroup }: Subject): boolean {
  const own = withDefaults(field, format);
  const bound = ["storage", "picture", "scaleFrom", "equals", "values", "check", "overflow", "digits", "maxLength"];
  if (inGroup || bound.some((key) => own[key] !== undefined) || /overpunch/i.test(String(own.sign))) return false;
  if (field.hidden && field.supply !== undefined) return false;
  if (keys.scan) return true;
  const isFixed = keyword(format.layout ?? ((format.delimiter ?? format.header) ? "delimited" : "fixed")) === "fixed";
  return own.point === undefined ? !isFixed || typeOf(field) === "integer" : keyword(own.point) !== "implied";
}

/** The most places that a number has in the file, before it is multiplied. */
function placesInFile(subject: Subject): { read: number; written: number } {
  const { field, keys, format } = subject;
  const scale = scaleOf(field, format) ?? 0;
  if (!keys.multiplyBy || !keys.multiplyFirst || !hasFreePlaces(subject)) return { read: scale, written: scale };
  const digits = digitsOf(keys.multiplyBy);
  const written = scale + placesGained(BigInt(digits));
  const rounds = withDefaults(field, format).round !== undefined && (keys.scan !== undefined || !/^10*$/.test(digits));
  return { read: written + (rounds ? SPARE_PLACES : 0), written };
}

function multiplied(subject: Subject, before: Conversion, factor: string): Conversion {
  const { field, keys, format } = subject;
  const scale = scaleOf(field, format);
  if (!isNumeric(field) || scale === undefined) {
    keys.refuse("multiplyBy", "CONFLICT", "`multiplyBy` needs an integer, or a decimal with a `scale`");
    return before;
  }
  const exact = shortest(factor);
  const places = exact.split(".")[1]?.length ?? 0;
  const { round, point, width } = withDefaults(field, format);
  const mode = round === undefined ? "" : `, "${String(round).replace(/[^\w-]/g, "")}"`;
  const { read, written } = placesInFile(subject);
  const quotient = `round(value / ${exact}, ${written}${mode})`;
  const message = `a number that has at most ${written} places when divided by ${exact}`;
  // An assertion sees a value as it is read back, when its places are lost already.
  const isExact = withValue(`${quotient} * ${exact} == value`, `given(${quoteName(subject.name)})`);
  // Inside a group a field cannot name itself, so there the conversion has to refuse what would be lost.
  const isGuarded = subject.inGroup && round === undefined;
  const unrounded = `number(text(round(value / ${exact}, ${written + digitsOf(factor).length + 1})), ${written})`;
  const result = {
    ...before,
    shown: places ? edited(before.shown, { type: "decimal", scale: scale + places }) : before.shown,
    read: `${before.read} * ${exact}`,
    write: withValue(before.write, isGuarded ? unrounded : quotient),
    checks: round === undefined && !isGuarded ? [{ that: isExact, message, only: "writing" }] : [],
    apart: before.apart || places > 0,
  };
  if (read === scale) return result;

  const product = `${before.read} * ${exact}`;
  const rounded = `round(${product}, ${scale + places}${mode})`;
  const spelling = { type: "decimal", scale: read, minScale: scale, point: point ?? ".", as: undefined };
  let stored = keys.scan ? before.stored : edited(before.stored, spelling, keys.at("multiplyBy"));
  if (round === undefined && !/^10*$/.test(digitsOf(factor))) {
    const fits = `a number that has at most ${scale + places} places when multiplied by ${exact}`;
    stored = withItem(
      stored,
      "assert",
      { that: `${rounded} == ${product}`, message: fits, only: "reading" },
      keys.at("multiplyBy"),
    );
  }
  const isLong = typeOf(field) === "integer" && !places && Number(width) > 15;
  let shown = isLong ? edited(result.shown, { as: field.as ?? "bigint" }) : result.shown;
  if (field.default !== undefined && !result.apart) {
    // A default is the product, as it is where one field says it all.
    stored = edited(stored, { default: undefined, optional: true });
    shown = edited(shown, { default: field.default }, placeOf(field, "default"));
  }
  return { ...result, stored, shown, read: rounded, apart: true };
}

function filtered({ keys, diagnostics, inGroup }: Subject, before: Conversion, given: string): Conversion {
  const condition = enclosed(given, keys.at("nullUnless"), diagnostics);
  let namesFields = condition.includes("`");
  outsideQuotes(condition, (code) => {
    namesFields ||= /(?<![\w.])(?!(value|and|or|not|in|null|true|false)\b)\p{L}[\p{L}\w]*(?![\p{L}\w(])/u.test(code);
    return code;
  });
  const read = before.read === "value" ? "value" : `(${before.read})`;
  return {
    ...before,
    stored: edited(before.stored, { optional: true }),
    shown: edited(before.shown, { optional: true }),
    read: `if(${withValue(condition, read)}, ${read})`,
    write: `if(${condition}, ${before.write})`,
    // `read` sees no field that comes later.
    apart: before.apart || (namesFields && !inGroup),
  };
}

function overridden(subject: Subject): Conversion {
  const { field, keys, diagnostics } = subject;
  const { stored, shown } = unconverted(subject);
  const value = keys.clear ? "null" : literalFor(field, keys.override!, keys.at("override"), diagnostics);
  return {
    stored: edited(stored, { invalid: "null", required: undefined, optional: keys.clear ?? stored.optional }),
    shown: edited(shown, { optional: keys.clear }),
    read: value,
    write: value,
    checks: [],
    apart: true,
  };
}

export function lowerConversions(subject: Subject): NamedField[] {
  const { name, field, keys, format, diagnostics } = subject;
  const [key, second] = (["override", "clear", "scan", "multiplyBy", "nullUnless"] as const).filter(
    (each) => keys[each] !== undefined && keys[each] !== false,
  );
  const refused = (at: keyof typeof SHORTHAND_KEYS, code: "CONFLICT" | "UNSUPPORTED", message: string): NamedField[] =>
    keys.refuse(at, code, message) ?? [[name, field]];
  if (keys.multiplyFirst && keys.node.multiplyBy === undefined)
    keys.refuse("multiplyFirst", "MISSING_KEY", "`multiplyFirst` needs `multiplyBy`");
  if (!key) return [[name, field]];
  const isFixed = key === "override" || key === "clear";
  if (isFixed && second) return refused(second, "CONFLICT", `\`${second}\` cannot go with \`${key}\``);
  const others = ["read", "write", "value", "constant", "identifies", "repeat", "separator", "fields", "inFile"];
  if (refuseBeside(subject, key, others)) return [[name, field]];

  let conversion = isFixed
    ? overridden(subject)
    : keys.scan
      ? scanned(subject, keys.scan, placesInFile(subject))
      : unconverted(subject);
  if (!conversion) return [[name, field]];
  if (keys.multiplyBy) conversion = multiplied(subject, conversion, keys.multiplyBy);
  if (keys.nullUnless !== undefined) conversion = filtered(subject, conversion, keys.nullUnless);
  const { stored, shown, read, write, checks, apart, readsBack } = conversion;
  const place = worded(keys.at(key), { expression: `${key}: ${String(keys[key])}`, ...keys.at(key).wording });
  const checked = (node: SpecMapping): SpecMapping =>
    checks.reduce<SpecMapping>((result, check) => withItem(result, "assert", check, place), node);
  if (!apart) return [[name, checked(edited(field, { read, write, optional: shown.optional }, place))]];

  if (subject.inGroup)
    return refused(key, "UNSUPPORTED", `inside a group, say this \`${key}\` with \`read\` and \`write\``);
  if (refuseBeside(subject, key, isFixed || field.hidden ? ["equals", "supply"] : ["equals"])) return [[name, field]];
  const value = withValue(read, quoteName(storedName(name)));
  if (readsBack)
    checks.push({
      that: `blank(value) or blank(${quoteName(storedName(name))}) or ${value} == value`,
      message: readsBack,
    });
  const supply = field.hidden || keys.clear ? undefined : withValue(write, quoteName(name));
  return [
    [storedName(name), edited(storedAs(name, stored, format, diagnostics), { hidden: true, supply }, place)],
    [name, checked(edited(shown, { value }, place))],
  ];
}
