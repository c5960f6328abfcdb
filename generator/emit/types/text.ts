import { trimmedOf } from "../../../runtime/rules/functions.js";
import type { TextType } from "../../model/types/text.js";
import { data, pattern, quote, Verbatim } from "../code.js";
import { encodingCode } from "../framing.js";
import type { Module } from "../module.js";
import { completed, verified } from "./check.js";
import { type Conversion, oneOf, type Span, SPAN_PARAMETERS, spanCode, type Subject } from "./conversion.js";

function substituted(module: Module, words: string, pairs: [string, string][], text: string): string {
  return pairs.length > 0 ? `${module.constant(words, `/* @__PURE__ */ substitution(${data(pairs)})`)}(${text})` : text;
}

function rulesOf({ module, field, type }: Subject<TextType>): string | undefined {
  const { minLength, maxLength } = type;
  if (!minLength && (maxLength ?? type.pattern) === undefined) return undefined;
  const whole = type.pattern === undefined ? undefined : new Verbatim(pattern(`^(?:${type.pattern})$`, "u"));
  const words = whole
    ? `${field.name} rules`
    : `length ${minLength} ${maxLength === undefined ? "or more" : `to ${maxLength}`}`;
  return module.constant(
    words,
    data({ minLength: minLength || undefined, maxLength, pattern: whole, expected: whole && field.spec.expected }),
    "TextRules",
  );
}

function charactersOf({ module, type: { characters } }: Subject<TextType>): string | undefined {
  if (!characters) return undefined;
  const parts = [pattern(`^(?:${characters.allowed})$`, "u"), quote(characters.expected), quote(characters.severity)];
  return module.constant("characters", `/* @__PURE__ */ new Characters(${parts.join(", ")})`);
}

/** How many digits are sure to meet a text's rules, if its pattern begins with such a choice. */
function digitCount({ pattern = "", minLength, maxLength = Infinity }: TextType): number | undefined {
  const count = Number(/^(?:\\d|\[0-9\])\{(\d+)\}(?:$|\|)/.exec(pattern)?.[1]);
  return count >= minLength && count <= maxLength ? count : undefined;
}

/** What is done to text whichever way it goes. */
function tidied(type: TextType, text: string): string {
  let code = type.trim === "collapse" ? `collapseBlanks(${text})` : text;
  if (type.removeBlanks) code = `removeBlanks(${code})`;
  if (type.removeLeadingZeros) code = `removeLeadingZeros(${code}, ${type.minLength})`;
  if (type.case === "keep") return code;
  const namesSharpS = [...type.substitutions, ...type.transliterations].some(([local]) => local.includes("ß"));
  if (type.case === "upper" && namesSharpS) return `upperKeepingSharpS(${code})`;
  return type.case === "capitalize"
    ? `capitalize(${code})`
    : `${code}.${type.case === "upper" ? "toUpperCase" : "toLowerCase"}()`;
}

export function trimmedSides({ trim, trimChars }: TextType): [leading: string, trailing: string] {
  return [trim === "none" || trim === "right" ? "" : trimChars, trim === "none" || trim === "left" ? "" : trimChars];
}

function readTrimmed({ type, name }: Subject<TextType>, span: Span): string {
  const [leading, trailing] = trimmedSides(type);
  if (leading + trailing === "") return `${span.row}.text(${span.from}, ${span.to}, ${name})`;
  if (leading === "" && trailing === " ") return `readText(${spanCode(span)}, ${name})`;
  return `readTrimmed(${spanCode(span)}, ${quote(leading)}, ${quote(trailing)}, ${name})`;
}

/** Listed text as reading will see it. */
function asRead(type: TextType, text: string): string {
  const kept = trimmedOf(text, ...trimmedSides(type));
  return type.case === "upper" ? kept.toUpperCase() : type.case === "lower" ? kept.toLowerCase() : kept;
}

function firstOfEach(pairs: [string, string][]): [string, string][] {
  return [...new Map(pairs.toReversed())].reverse();
}

function toLocal({ module, type }: Subject<TextType>, text: string): string {
  return substituted(
    module,
    "to local",
    firstOfEach(type.substitutions.map(([local, external]) => [external, local])),
    text,
  );
}

/** Transliterates text. What a substitution stands for is left to that. */
function transliterated({ module, type }: Subject<TextType>, text: string): string {
  const pairs = type.transliterations.filter(([from]) => !type.substitutions.some(([local]) => local === from));
  return substituted(module, "transliterate", pairs, text);
}

/** The function that substitutes text, and warns if reading would not give it back. */
function toFile(subject: Subject<TextType>, text: string): string {
  const { module, type, name } = subject;
  if (type.substitutions.length === 0) return text;
  const body = [
    `const spelled = ${substituted(module, "to file", type.substitutions, "text")};`,
    `checkReversal(out, text, ${toLocal(subject, "spelled")}, field);`,
    "return spelled;",
  ];
  const parameters = { out: "Output", text: "string", field: "string" };
  return module.define("substitute", { parameters, returns: "string", body }).call({ text, field: name });
}

function isPlain(subject: Subject<TextType>): boolean {
  return texts.spell(subject, "", false, 1) === `takeText(out, , ${subject.name})`;
}

export const texts: Conversion<TextType> = {
  typeName: ({ field, type }) =>
    type.values && !field.read ? [...new Set(type.values.map(([, value]) => quote(value)))].join(" | ") : "string",
  literal: (_, value) => quote(value),

  read(subject, span) {
    const { module, field, type, name } = subject;
    const { layout } = module.format;
    let text = readTrimmed(subject, span);
    const characters = charactersOf(subject);
    if (characters) text = `${characters}.read(${span.row}, ${span.from}, ${text}, ${name})`;
    if (type.lineBreak) text = `readLineBreaks(${text}, ${quote(type.lineBreak)})`;
    if (layout.kind === "delimited" && layout.escapeFormulas) text = `restoreFormula(${text})`;
    text = tidied(type, toLocal(subject, text));
    if (type.values) {
      const pairs = firstOfEach(type.values.map(([spelling, value]) => [asRead(type, spelling), value]));
      const cases = pairs.every(([spelling, value]) => spelling === value)
        ? [...pairs.map(([spelling]) => `case ${quote(spelling)}:`), "return text;"]
        : pairs.map(([spelling, value]) => `case ${quote(spelling)}: return ${quote(value)};`);
      const body = [
        "switch (text) {",
        ...cases,
        `default: return row.fail("INVALID_VALUE", from, to, field, ${oneOf(pairs.map(([spelling]) => spelling))});`,
        "}",
      ];
      const parameters = { ...SPAN_PARAMETERS, text: "string", field: "string" };
      return module
        .define(`read ${field.name}`, { parameters, returns: this.typeName(subject), body })
        .call({ ...span, text, field: name });
    }
    const rules = rulesOf(subject);
    const count = text === `readText(${spanCode(span)}, ${name})` ? digitCount(type) : undefined;
    if (count) text = `readDigits(${spanCode(span)}, ${count}, ${rules}, ${name})`;
    else if (rules) text = `checkText(${spanCode(span)}, ${text}, ${rules}, ${name})`;
    return verified(subject, span, text);
  },

  take(subject, value) {
    const { field, type, name } = subject;
    const text = `${type.lineBreak ? "takeBrokenText" : "takeText"}(out, ${value}, ${name})`;
    if (type.values) return text;
    const width = "width" in field.extent ? (field.extent.width ?? type.maxLength) : type.maxLength;
    return completed(subject, tidied(type, text), width);
  },

  spell(subject, value, taken, width) {
    const { module, field, type, name } = subject;
    if (type.values) {
      const pairs = firstOfEach(type.values.map(([spelling, each]) => [each, spelling]));
      const cases = pairs.every(([each, spelling]) => spelling === each)
        ? [...pairs.map(([each]) => `case ${quote(each)}:`), "return value;"]
        : pairs.map(([each, spelling]) => `case ${quote(each)}: return ${quote(spelling)};`);
      const body = [
        "switch (value) {",
        ...cases,
        `default: return out.fail("INVALID_VALUE", field, value, ${oneOf(pairs.map(([each]) => each))});`,
        "}",
      ];
      const parameters = { out: "Output", value: "unknown", field: "string" };
      return module.define(`spell ${field.name}`, { parameters, returns: "string", body }).call({ value, field: name });
    }
    const { layout } = module.format;
    const rules = rulesOf(subject);
    let text = transliterated(subject, taken ? value : this.take(subject, value));
    if (type.truncate && type.maxLength !== undefined) text = `leading(${text}, ${type.maxLength})`;
    if (rules) text = `demandText(out, ${text}, ${rules}, ${name})`;
    text = toFile(subject, text);
    if (type.lineBreak) text = `spellLineBreaks(out, ${text}, ${quote(type.lineBreak)}, ${name})`;
    const characters = charactersOf(subject);
    if (characters) text = `${characters}.write(out, ${text}, ${name})`;
    if (layout.kind === "delimited" && layout.escapeFormulas) text = `defuseFormula(${text})`;
    return type.truncate && width !== undefined ? `truncated(out, ${text}, ${width}, ${name})` : text;
  },

  tidy: ({ type }, text) => (type.values ? text : tidied(type, text)),

  readBack(subject, value, site) {
    const { module, field, type } = subject;
    if (type.values) return value;
    const width = type.truncate && "width" in field.extent ? field.extent.width : undefined;
    let text = transliterated(subject, value);
    if (type.truncate && type.maxLength !== undefined) text = `leading(${text}, ${type.maxLength})`;
    text = substituted(module, "to file", type.substitutions, text);
    const encoding = field.encoding ? encodingCode(module, field.encoding) : `${site}.encoding`;
    if (width !== undefined)
      text =
        module.format.widthUnit === "bytes"
          ? `leadingBytes(${encoding}, ${text}, ${width})`
          : `leading(${text}, ${width})`;
    const isChanged = text !== value;
    // Reading strips the blanks around a tagged value.
    if (module.format.layout.kind === "tagged") text = `trimmedOf(${text}, " \\t", " \\t")`;
    const [leading, trailing] = trimmedSides(type);
    if (leading + trailing !== "") text = `trimmedOf(${text}, ${quote(leading)}, ${quote(trailing)})`;
    return isChanged ? tidied(type, toLocal(subject, text)) : text;
  },

  put(subject, value, at, width) {
    const { field, type, name } = subject;
    const anyCharacters = { ...subject, type: { ...type, characters: undefined } };
    if (field.align !== "left" || field.pad !== " " || !isPlain(anyCharacters)) return undefined;
    return `writeText(out, ${at}, ${width}, ${type.characters ? this.spell(subject, value, false, width) : value}, ${name})`;
  },
};
