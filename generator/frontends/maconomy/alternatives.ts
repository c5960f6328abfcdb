import { quoteText } from "../../expression/syntax.js";
import { entriesOf, isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed } from "../expression-text.js";
import { edited, made, withItem, without, worded } from "../rewriting.js";
import { partOf } from "./amount-parts.js";
import { type Contents, isNumber } from "./contents.js";
import { withExpressions } from "./expressions.js";
import { popupOf } from "./popups.js";
import { conditionOf, constantOf, meaningsIn, pointOf, type Setting, sourceOf, truthWords } from "./setting.js";
import { pairsOf } from "./substitutions.js";

// Alternative fields share one place in the file, so each is spelled by an expression, not by a field of its own.

const KEYS = "type format scale as optional description width minLength maxLength align pad check when set".split(" ");
const OWN_KEYS = "fieldType table contents contentsType codeType conditionalExpression verifyFieldLength".split(" ");

/** The text of a number without its sign. */
function digitsOf(value: string, { type, formats, field }: Contents, setting: Setting): string {
  // Unlike rounding, `number` refuses places that an amount has no room for.
  const size = type === "amount" ? `number(text(abs(${value})), 2)` : `abs(${value})`;
  if (formats.includes("#DOLLARAMOUNT")) return `text(round(${size}, 0, "down"))`;
  if (formats.includes("#CENTAMOUNT")) return `padLeft(${partOf(size, false)}, 2, "0")`;
  const point = pointOf(setting) ?? (type === "amount" ? undefined : ".");
  if (point === undefined) return `text(round(${size} * 100, 0))`;
  // A real without a scale has the places that it needs, and at least two.
  const plain =
    type === "decimal" && field.scale === undefined
      ? `if(${size} == round(${size}, 2), text(round(${size}, 2)), text(${size}))`
      : `text(${size})`;
  const { thousandsSeparator } = setting.options;
  if (thousandsSeparator !== undefined && type !== "integer") {
    // Threes of digits from the point, as far as an amount goes; `join` passes over those that are not there.
    const part = (pattern: string): string => `extract(${plain}, ${quoteText(pattern)})`;
    const threes = [5, 4, 3, 2, 1, 0].map((after) =>
      part(`^${after === 5 ? "(\\d+)" : "\\d*?(\\d{1,3})"}\\d{${3 * after}}(?:\\.|$)`),
    );
    const units = `join(${quoteText(thousandsSeparator)}, ${threes.join(", ")})`;
    return `join(${quoteText(point)}, ${units}, ${part("\\.(\\d+)")})`;
  }
  return point === "." || type === "integer" ? plain : `replace(${plain}, ".", ${quoteText(point)})`;
}

function textOf(value: string, { type, formats, field }: Contents, setting: Setting): string {
  const { yes = "true", no = "false" } = truthWords(setting);
  if (type === "boolean") return `if(${value}, ${quoteText(yes)}, ${quoteText(no)})`;
  if (type === "date" || type === "time")
    return field.format === undefined ? `text(${value})` : `format(${value}, ${quoteText(String(field.format))})`;
  let text = value;
  if (formats.includes("#REMOVEBLANKS")) text = `replace(${text}, " ", "")`;
  if (formats.includes("#REMOVEPRECEDINGZEROS"))
    text = `coalesce(extract(${text}, "^0*([^]{${Number(field.minLength) || 0},})"), ${text})`;
  return formats.includes("#UPPERCASE") ? `upper(${text})` : text;
}

/** The text of a value, before and after it is filled to its fixed length. */
function spelled(
  value: string,
  contents: Contents,
  substitutes: boolean,
  setting: Setting,
): [bare: string, filled: string] {
  const { field, formats } = contents;
  const width = Number(field.width) || 0;
  const pad = quoteText(String(field.pad ?? " "));
  const isRight = field.align === undefined ? isNumber(contents) : field.align === "right";
  const fill = (text: string, room = width): string =>
    room > 0 ? `${isRight ? "padLeft" : "padRight"}(concat(${text}), ${room}, ${pad})` : text;
  const local = isNumber(contents) ? digitsOf(value, contents, setting) : textOf(value, contents, setting);
  const text = substitutes ? substituted(local, contents, setting) : local;
  if (isNumber(contents) && !isRight && pad === '"0"')
    setting.diagnostics.error(placeOf(field, "pad"), "CONFLICT", "that fill would change the number");
  if (!isNumber(contents) || formats.includes("#DELETESIGN") || formats.includes("#CENTAMOUNT"))
    return [text, fill(text)];
  const signed = `concat(if(${value} < 0, "-"), ${text})`;
  return [
    signed,
    pad === '"0"' ? `if(${value} < 0, concat("-", ${fill(text, width - 1)}), ${fill(text)})` : fill(signed),
  ];
}

function demandsOn(text: string, { field, keys }: Contents): [that: string, message: string][] {
  const { width, minLength, maxLength, check } =
    keys.verifyFieldLength === false ? without(field, ["minLength", "maxLength"]) : field;
  const most = Math.min(Number(width) || Infinity, Number(maxLength) || Infinity);
  const demands: [string, string][] = [];
  if (most < Infinity) demands.push([`length(concat(${text})) <= ${most}`, `at most ${most} characters`]);
  if (Number(minLength))
    demands.push([`length(concat(${text})) >= ${Number(minLength)}`, `at least ${Number(minLength)} characters`]);
  const rule = isMapping(check) && entriesOf(without(check, ["rule", "write"])).length === 0 ? check.rule : check;
  if (isMapping(rule))
    keys.refuse(undefined, "BAD_VALUE", "an alternative takes its check by name; declare it under `checks`");
  else if (rule !== undefined)
    demands.push([`passesCheck(${text}, ${quoteText(String(rule))})`, `a right ${String(rule)} check digit`]);
  return demands;
}

/**
 * Whether only some of the alternatives substitute text, and so do it each for itself. That replaces one character
 * after the other, which a table must allow.
 */
export function substitutesApart(alternatives: readonly Contents[], setting: Setting): boolean {
  const texts = alternatives.filter(({ type, kind }) => type === "text" && kind !== "unused");
  const asking = texts.filter(({ formats }) => formats.includes("#SUBSTITUTETEXT"));
  const table = pairsOf(setting.format);
  const isChained = table.some(([, external], at) => table.slice(at + 1).some(([local]) => external.includes(local)));
  const isSimple = table.length <= 40 && table.every(([local]) => local.length === 1) && !isChained;
  return !setting.options.substituteText && asking.length > 0 && asking.length < texts.length && isSimple;
}

function substituted(text: string, { formats }: Contents, setting: Setting): string {
  if (!formats.includes("#SUBSTITUTETEXT")) return text;
  return pairsOf(setting.format).reduce(
    (inner, [local, external]) => `replace(${inner}, ${quoteText(local)}, ${quoteText(external)})`,
    setting.options.capitalLettersOnly ? `upper(${text})` : text,
  );
}

function valueOf(contents: Contents, setting: Setting): string {
  const { kind, reference, keys, type } = contents;
  if (reference) return sourceOf(contents, popupOf(contents, setting.options), setting);
  if (kind === "value") keys.refuse(undefined, "MISSING_KEY", "an alternative needs `contents`");
  if (kind === "remittance text")
    keys.refuse("fieldType", "UNSUPPORTED", "an alternative takes #REMITTANCETEXT as a Remittance Field");
  if (kind !== "constant") return isNumber(contents) ? "0" : '""';
  const constant = constantOf(contents, setting, false);
  return isNumber(contents) || type === "boolean"
    ? enclosed(constant.toLowerCase(), keys.at("contents"), setting.diagnostics)
    : quoteText(constant);
}

/** A text field that is made of `alternatives`. */
export function joinAlternatives(
  given: SpecMapping,
  alternatives: Contents[],
  firstMatch: boolean,
  setting: Setting,
): SpecMapping {
  const { diagnostics } = setting;
  const substitutes = given.substitute === false && substitutesApart(alternatives, setting);
  let field = given;
  const items: SpecMapping[] = [];
  const earlier: string[] = [];
  for (const [index, alternative] of alternatives.entries()) {
    const place = placeOf(alternative.field);
    for (const node of [without(alternative.field, KEYS), without(alternative.keys.node, OWN_KEYS)])
      for (const [key] of entriesOf(node))
        diagnostics.error(placeOf(node, key, "key"), "CONFLICT", `\`${key}\` goes on the field, not on an alternative`);
    const value = valueOf(alternative, setting);
    const own = withExpressions(alternative.field, { ...meaningsIn(setting), current: value });
    const contents = { ...alternative, field: own, ...(alternative.kind === "unused" && { type: "text" as const }) };
    const condition = conditionOf(contents, setting);
    const when = condition === undefined ? undefined : enclosed(condition, place, diagnostics);
    const printed = [...(firstMatch ? earlier.map((each) => `not ${each}`) : []), ...(when ? [when] : [])].join(
      " and ",
    );
    if (when) earlier.push(when);

    const [bare, filled] = spelled(contents.kind === "unused" ? '""' : value, contents, substitutes, setting);
    items.push(made({ when, value: filled }, place));
    for (const [that, message] of demandsOn(bare, contents)) {
      const assertion = {
        that: printed ? `not (${printed}) or ${that}` : that,
        message: `${message} in alternative ${index + 1}`,
      };
      field = withItem(field, "assert", assertion, place);
    }
    for (const [variable, operation] of entriesOf(isMapping(own.set) ? own.set : {})) {
      const set = isMapping(field.set) ? field.set : made({}, place);
      if (set[variable] !== undefined)
        diagnostics.error(
          placeOf(own, "set"),
          "CONFLICT",
          "the field changes this variable already; say both in one operation",
        );
      const guarded = printed
        ? `if(${printed}, ${enclosed(String(operation), place, diagnostics)}, ${variable})`
        : operation;
      field = edited(field, { set: edited(set, { [variable]: guarded }, placeOf(own, "set")) });
    }
  }
  const cases =
    firstMatch &&
    items.reduceRight(
      (otherwise, { when, value }) => (when ? `if(${String(when)}, ${String(value)}, ${otherwise})` : String(value)),
      '""',
    );
  const expression = alternatives
    .map(({ keys, reference }) => reference ?? JSON.stringify(keys.contents ?? ""))
    .join(", ");
  const words = alternatives.length > 1 ? `what the alternatives ${expression} give` : expression;
  return edited(
    field,
    { parts: cases ? [cases] : items },
    worded(placeOf(given), { key: "alternatives", expression: words }),
  );
}
