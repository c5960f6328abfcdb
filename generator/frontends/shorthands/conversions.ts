import { quoteName } from "../../expression/syntax.js";
import type { SHORTHAND_KEYS } from "../../model/schema/shorthands.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { edited, enclosed, type NamedField, only, outsideQuotes, withItem, without, withValue } from "../rewriting.js";
import { isNumeric, literalFor, refuseBeside, scaleOf, type Subject, withDefaults } from "./context.js";
import { type Conversion, scanned } from "./scan.js";
import { storedAs, storedName } from "./stored-apart.js";

// Shorthands that change a value on its way: `scan`, `multiplyBy` and `nullUnless` in that order, or `override`.

/** Keys that speak of the value in the record, not of the file. */
const OF_THE_VALUE = ["description", "hidden", "key", "load", "named", "assert", "set"];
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

function multiplied(subject: Subject, before: Conversion, factor: string): Conversion {
  const { field, keys, format } = subject;
  const scale = scaleOf(field, format);
  if (!isNumeric(field) || scale === undefined) {
    keys.refuse("multiplyBy", "CONFLICT", "`multiplyBy` needs an integer, or a decimal with a `scale`");
    return before;
  }
  const exact = factor.includes(".") ? factor.replace(/\.?0*$/, "") : factor;
  const places = exact.split(".")[1]?.length ?? 0;
  const { round } = withDefaults(field, format);
  const quotient = `round(value / ${exact}, ${scale}${round === undefined ? "" : `, "${String(round).replace(/[^\w-]/g, "")}"`})`;
  const message = `a number that has at most ${scale} places when divided by ${exact}`;
  return {
    ...before,
    shown: places ? edited(before.shown, { type: "decimal", scale: scale + places }) : before.shown,
    read: `${before.read} * ${exact}`,
    write: withValue(before.write, quotient),
    checks: round === undefined ? [{ that: `${quotient} * ${exact} == value`, message }] : [],
    apart: before.apart || places > 0,
  };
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
  if (!key) return [[name, field]];
  const isFixed = key === "override" || key === "clear";
  if (isFixed && second) return refused(second, "CONFLICT", `\`${second}\` cannot go with \`${key}\``);
  const others = ["read", "write", "value", "constant", "identifies", "repeat", "separator", "fields", "inFile"];
  if (refuseBeside(subject, key, others)) return [[name, field]];

  let conversion = isFixed ? overridden(subject) : keys.scan ? scanned(subject, keys.scan) : unconverted(subject);
  if (!conversion) return [[name, field]];
  if (keys.multiplyBy) conversion = multiplied(subject, conversion, keys.multiplyBy);
  if (keys.nullUnless !== undefined) conversion = filtered(subject, conversion, keys.nullUnless);
  const { stored, shown, read, write, checks, apart, readsBack } = conversion;
  const place = keys.at(key);
  const checked = (node: SpecMapping): SpecMapping =>
    checks.reduce<SpecMapping>((result, check) => withItem(result, "assert", check, place), node);
  if (!apart) return [[name, checked(edited(field, { read, write, optional: shown.optional }, place))]];

  if (subject.inGroup)
    return refused(key, "UNSUPPORTED", `inside a group, say this \`${key}\` with \`read\` and \`write\``);
  if (refuseBeside(subject, key, ["equals", "supply"])) return [[name, field]];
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
