import { quoteName } from "../../expression/syntax.js";
import { entriesOf, isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed } from "../expression-text.js";
import { checkOwn, edited, made, mapValues, type NamedField, only, without, worded } from "../rewriting.js";
import { joinAlternatives, substitutesApart } from "./alternatives.js";
import { amountPart, withPartRules } from "./amount-parts.js";
import { type Contents, isAmountPart, isDatePart, isNumber } from "./contents.js";
import { withExpressions } from "./expressions.js";
import { FIELD } from "./keys.js";
import { asPrinted, popupOf, valuesOf } from "./popups.js";
import {
  conditionOf,
  conditionPlace,
  constantOf,
  contentsPlace,
  enclosing,
  meaningsIn,
  pointOf,
  type Setting,
  sourceOf,
  truthWords,
} from "./setting.js";
import { printedText } from "./substitutions.js";
import { isLabelled, withSources } from "./wording.js";

const PLACE_KEYS = "start end width line column element tag token until description optional pad when".split(" ");

function substitutes({ formats, alternatives }: Contents, setting: Setting): boolean {
  return (
    setting.options.substituteText === true ||
    formats.includes("#SUBSTITUTETEXT") ||
    (alternatives.some((each) => substitutes(each, setting)) && !substitutesApart(alternatives, setting))
  );
}

/** The keys that a type and its formats stand for. */
function typeKeys(contents: Contents, setting: Setting): SpecMapping {
  const { type, formats, isNative, field, keys } = contents;
  const { options, format, diagnostics } = setting;
  const on = (word: string): true | undefined => formats.includes(word) || undefined;
  // What is not printed is not shaped either.
  if (type === "text" && field.inFile === false) return {};
  if (type === "text") {
    const hasTable = (format.substitutions ?? format.transliterations) !== undefined;
    if (on("#SUBSTITUTETEXT") && !hasTable)
      diagnostics.warning(placeOf(field), "MISSING_KEY", "#SUBSTITUTETEXT does nothing without `substitutions`");
    return {
      case: on("#UPPERCASE") || options.capitalLettersOnly ? "upper" : undefined,
      removeBlanks: on("#REMOVEBLANKS"),
      removeLeadingZeros: on("#REMOVEPRECEDINGZEROS"),
      // Stripping the fill would take the zeros that `minLength` keeps.
      trimChars: on("#REMOVEPRECEDINGZEROS") && String(field.pad) === "0" ? " " : undefined,
      substitute: hasTable && !substitutes(contents, setting) ? false : undefined,
    };
  }
  if (type === "boolean") return truthWords(setting);
  if (!isNumber(contents)) return {};
  const number = { dropSign: on("#DELETESIGN"), pad: isNative ? " " : undefined };
  if (type === "integer" || isAmountPart(contents)) return number;
  const point = pointOf(setting);
  if (
    type === "amount" &&
    (options.decimal ?? field.point ?? point) === undefined &&
    (format.delimiter !== undefined || format.layout === "delimited")
  )
    diagnostics.warning(
      keys.at(),
      "MISSING_KEY",
      "without `decimal` amounts are in cents; say `decimal: none` if that is meant",
    );
  const isImplied = type === "amount" || (!isNative && options.decimal !== undefined && field.scale !== undefined);
  return {
    ...number,
    scale: type === "amount" ? 2 : undefined,
    point: point ?? (isImplied ? "implied" : isNative ? "." : undefined),
    thousands: options.thousandsSeparator,
  };
}

/** The field with the keys of its type, where neither it nor the format's `defaults` has them. */
function typed(contents: Contents, setting: Setting): SpecMapping {
  const { field } = contents;
  const type = contents.type === "amount" ? "decimal" : contents.type;
  const defaults = isMapping(setting.format.defaults) && type ? setting.format.defaults[type] : undefined;
  const isOpen = (key: string): boolean =>
    field[key] === undefined &&
    ((contents.formats.length > 0 && /^(case|remove|drop)/.test(key)) ||
      !isMapping(defaults) ||
      defaults[key] === undefined);
  const keys = Object.entries(typeKeys(contents, setting)).filter(([key]) => isOpen(key));
  const named = field.type === undefined && type === "text" ? undefined : (type ?? field.type);
  return edited(field, { type: named, ...Object.fromEntries(keys) });
}

/** An empty field. A filler would run no operations, and stand without the General Encloser. */
function unused({ field }: Contents, setting: Setting): SpecMapping {
  if ((field.set ?? setting.options.generalEncloser) === undefined)
    return edited(only(field, PLACE_KEYS), { type: "filler" });
  return edited(only(field, [...PLACE_KEYS, "set"]), { hidden: true, substitute: false, enclose: enclosing(setting) });
}

/** A constant that begins or ends with its fill character has all its fill, which reading could not tell from it. */
function withFill(field: SpecMapping, text: string): SpecMapping {
  const pad = String(field.pad ?? " ");
  const isRight = field.align === "right";
  const room = Number(field.width) - [...text].length;
  if (pad === " " || !(room >= 0) || !(isRight ? text.startsWith(pad) : text.endsWith(pad))) return { constant: text };
  return { constant: isRight ? pad.repeat(room) + text : text + pad.repeat(room), pad: undefined };
}

/** The field with the rule that says where its value comes from. */
function filled(name: string, contents: Contents, setting: Setting): SpecMapping {
  const { kind, keys, reference, alternatives } = contents;
  const place = contentsPlace(contents);
  if (kind === "unused") return unused(contents, setting);
  if (isDatePart(contents)) {
    const outer = { ...contents, type: "text" as const, field: without(contents.field, ["type", "format"]) };
    const part = {
      ...contents,
      field: only(contents.field, ["format"]),
      keys: checkOwn(FIELD.own, only(keys.node, ["contents"]), setting.diagnostics),
    };
    const width =
      outer.field.width ??
      (outer.field.end === undefined ? String(contents.field.format).replace(/\[(.)\]/g, "$1").length : undefined);
    return joinAlternatives(
      edited(typed(outer, setting), { width, enclose: enclosing(setting) }),
      [part],
      false,
      setting,
    );
  }
  const field = typed(contents, setting);
  if (alternatives.length > 0) return joinAlternatives(field, alternatives, keys.firstMatch ?? false, setting);
  if (kind === "constant") {
    const constant = constantOf(contents, setting, substitutes(contents, setting));
    return edited(field, contents.type === "text" ? withFill(field, constant) : { constant }, place);
  }
  if (isAmountPart(contents)) return amountPart(name, field, contents, setting);

  const popup = popupOf(contents, setting.options);
  const { entry, references } = setting;
  if (reference && entry?.echoes.get(reference) === name)
    return edited(field, { supply: references.inherited(reference, entry) }, place);
  const isOwn =
    !reference || entry?.holders.get(reference) === name || (kind === "remittance" && (keys.noOfRepeats ?? 1) > 1);
  if (!isOwn)
    return edited(
      field,
      { [reference.startsWith("#VARIABLE.") ? "equals" : "supply"]: sourceOf(contents, popup, setting) },
      place,
    );
  if (!popup) return field;
  if (contents.type !== "text")
    return (
      keys.refuse("codeType", "MISSING_KEY", "a field that is no text needs `contents` that give the pop-up's value") ??
      field
    );
  const printed = asPrinted(popup, (text) =>
    printedText(text, contents.formats, substitutes(contents, setting), setting),
  );
  const values = valuesOf(printed);
  // The pop-up's values are keys, which the format's capitals must not change.
  if (values) return edited(field, { values, case: undefined }, keys.at("codeType"));
  setting.diagnostics.warning(
    keys.at("codeType"),
    "CONFLICT",
    "two values of the pop-up are written alike, so reading gives the file's text, which cannot be written again",
  );
  return edited(
    field,
    {
      write: sourceOf({ ...contents, reference: "#VARIABLE.0" }, printed, setting),
      case: undefined,
      removeBlanks: undefined,
      substitute: false,
    },
    worded(keys.at("codeType"), { expression: keys.codeType }),
  );
}

function withLengthLimits(field: SpecMapping, contents: Contents, setting: Setting): SpecMapping {
  const { keys, formats, type } = contents;
  const isEntireNumber = isNumber(contents) && !isAmountPart(contents);
  const hasLimit = (field.minLength ?? field.maxLength) !== undefined;
  if (type === "boolean" && hasLimit) {
    const [least, most] = [Number(field.minLength ?? 0), Number(field.maxLength ?? Infinity)];
    const words = [field.yes ?? "true", field.no ?? "false"].map((word) => String([word].flat()[0]));
    const misfit = words.find(({ length }) => length < least || length > most);
    if (misfit !== undefined && keys.verifyFieldLength !== false)
      setting.diagnostics.error(placeOf(field), "CONFLICT", `"${misfit}" is not of a length that the field allows`);
    return without(field, ["minLength", "maxLength"]);
  }
  if (keys.verifyFieldLength !== false)
    return isEntireNumber && hasLimit ? edited(field, { lengthUnit: field.lengthUnit ?? "characters" }) : field;
  return without(field, formats.includes("#REMOVEPRECEDINGZEROS") ? ["maxLength"] : ["minLength", "maxLength"]);
}

/** A Modulus Principle never adds digits. */
function withVerifiedCheck(field: SpecMapping): SpecMapping {
  if (!isLabelled(field, "check", "modulusPrinciple")) return field;
  const check = isMapping(field.check) ? field.check : made({ rule: field.check }, placeOf(field, "check"));
  return edited(field, { check: edited(check, { write: check.write ?? "verify" }) });
}

function tagged(field: SpecMapping, { keys }: Contents, { format }: Setting): SpecMapping {
  const { fieldIdentification, mandatoryCompletion } = keys;
  if (format.layout === "xml" && field.tag !== undefined)
    return edited(field, { element: field.tag, tag: undefined }, placeOf(field, "tag"));
  if (mandatoryCompletion !== undefined && (fieldIdentification ?? field.tag) === undefined)
    keys.refuse("mandatoryCompletion", "MISSING_KEY", "`mandatoryCompletion` needs `fieldIdentification`");
  if ((fieldIdentification ?? mandatoryCompletion) === undefined) return field;
  return edited(
    field,
    { tag: fieldIdentification ?? field.tag, optional: mandatoryCompletion ? undefined : true },
    keys.at("fieldIdentification"),
  );
}

function isGivenByCaller(field: SpecMapping): boolean {
  return (
    field.type !== "filler" &&
    ["constant", "equals", "parts", "wholeOf", "centsOf"].every((key) => field[key] === undefined)
  );
}

/** A field that is not printed does not run its operations either. */
function conditional(name: string, field: SpecMapping, contents: Contents, setting: Setting): NamedField[] {
  const given = conditionOf(contents, setting);
  if (given === undefined) return [[name, field]];
  const isNative = contents.keys.conditionalExpression !== undefined;
  const place = conditionPlace(contents);
  const unwanted = field.unwanted ?? (isNative && isGivenByCaller(field) ? "drop" : undefined);
  const absent = field.absent ?? (isNative && setting.format.layout !== "xml" ? "omit" : undefined);
  const { set } = field;
  if (!isMapping(set)) return [[name, edited(field, { when: given, absent, unwanted }, place)]];
  // The condition is worked out first where the operations change what it tests.
  const conditionName = entriesOf(set).some(([variable]) => given.includes(variable))
    ? `${name} is printed`
    : undefined;
  const when = conditionName ? quoteName(conditionName) : enclosed(given, place, setting.diagnostics);
  const guarded = mapValues(set, (operation, variable) => {
    const changed = enclosed(String(operation), placeOf(set, variable), setting.diagnostics);
    return `if(${when}, ${changed}, ${quoteName(variable)})`;
  });
  const own: NamedField = [name, edited(field, { when, absent, unwanted, set: withSources(guarded, set) }, place)];
  return conditionName ? [[conditionName, made({ type: "boolean", hidden: true, value: given }, place)], own] : [own];
}

function repeated(name: string, field: SpecMapping, { keys, kind }: Contents): NamedField[] {
  const count = keys.noOfRepeats || 1;
  const place = keys.at("noOfRepeats");
  if (kind === "remittance text" && (field.width ?? field.maxLength) !== undefined)
    return [[name, edited(field, { repeat: { max: count }, wrap: true }, place)]];
  if (count === 1) return [[name, field]];
  if (kind === "remittance text")
    keys.refuse("noOfRepeats", "MISSING_KEY", "repeated text needs a `fixedLength` or a `maxLength` to be broken at");
  if (kind === "remittance" || kind === "remittance text")
    return [[name, edited(field, { repeat: { max: count } }, place)]];
  if (kind !== "value")
    return [[name, edited(field, { repeat: count, hidden: kind === "constant" || undefined }, place)]];
  if (count > 1000)
    return keys.refuse("noOfRepeats", "SPEC_LIMIT", "a value may be repeated 1000 times") ?? [[name, field]];
  const rules = ["start", "end", "column", "set", "assert", "key", "load", "accumulate", "supply", "default", "parts"];
  const copy = edited(
    without(field, rules),
    { hidden: true, equals: quoteName(name) },
    worded(place, { expression: "the same in each repeat" }),
  );
  return [[name, field], ...Array.from({ length: count - 1 }, (_, at): NamedField => [`${name} ${at + 2}`, copy])];
}

function attributesOf(name: string, field: SpecMapping, { keys }: Contents, setting: Setting): NamedField[] {
  const { capitalLettersOnly, substituteText = false } = setting.options;
  const shaping = { case: capitalLettersOnly ? "upper" : undefined, substitute: substituteText ? undefined : false };
  return entriesOf(keys.attributes ?? {}).map(([attribute, value]) => {
    const rule = /^#\p{L}/u.test(String(value))
      ? { equals: `concat(${String(value)})`, ...shaping }
      : { constant: printedText(String(value), [], substituteText, setting) };
    const node = made(
      { ...rule, element: `${String(field.element ?? name)}/@${attribute}` },
      placeOf(keys.attributes!, attribute),
    );
    return [`${name} ${attribute}`, edited(withExpressions(node, meaningsIn(setting)), { when: field.when })];
  });
}

export function lowerField(name: string, given: Contents, setting: Setting): NamedField[] {
  const contents = { ...given, field: withExpressions(given.field, meaningsIn(setting)) };
  if (contents.keys.firstMatch && contents.alternatives.length === 0)
    contents.keys.refuse("firstMatch", "MISSING_KEY", "`firstMatch` needs `alternatives`");
  const limited = withLengthLimits(filled(name, contents, setting), contents, setting);
  const field = tagged(withVerifiedCheck(limited), contents, setting);
  const fields = conditional(name, field, contents, setting);
  const [, own] = fields.pop()!;
  const [[, printed], ...rules] = withPartRules(name, own, contents) as [NamedField];
  return [...fields, ...repeated(name, printed, contents), ...rules, ...attributesOf(name, own, contents, setting)];
}
