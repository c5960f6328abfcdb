import { trimmedOf } from "../../../runtime/rules/functions.js";
import { calleeOf } from "../../code/effects.js";
import { arm, data, Embedded, literal, named, pure, regularExpression, switchOn } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { STRING, VOID } from "../../code/types.js";
import { isSame } from "../../code/walk.js";
import { roomOf } from "../../model/fields/spellings.js";
import { isOverlaid } from "../../model/fields/views.js";
import {
  keepsPad,
  mayMatchBlank,
  stripsWhiteSpace,
  type TextType,
  tidiedText,
  trimmedSides,
} from "../../model/types/text.js";
import { encodingCode } from "../framing/medium.js";
import type { Module } from "../module.js";
import { checkConstant, completed, passesOnCodes, verified } from "./check.js";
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
import { isListed, listedText, listedValues, listType } from "./value-lists.js";

function substituted(module: Module, words: string, pairs: [string, string][], text: Code): Code {
  return pairs.length > 0 ? js`${module.constant(words, pure(js`substitution(${data(pairs)})`))}(${text})` : text;
}

/** What reading strips from the start and the end of a text, where that can make it too short or break its pattern. */
function strippedSides({ module, field, type }: Subject<TextType>): string[] | undefined {
  const { kind } = module.format.layout;
  const outer = kind === "tagged" ? " \t" : kind === "xml" && stripsWhiteSpace(type) ? " \t\r\n" : "";
  const sides = trimmedSides(type).map((side) => [...new Set(side + outer)].join(""));
  // Text that has its own pad at an end is warned of as such.
  if (sides.join("") === "" || (field.pad !== " " && field.spec.trimChars === undefined)) return undefined;
  const isWhite = sides.join("").trim() === "";
  const mayFail =
    type.pattern === undefined ? type.minLength > Number(isWhite) : !isWhite || mayMatchBlank(type.pattern);
  return mayFail ? sides : undefined;
}

function rulesOf(subject: Subject<TextType>): Code | undefined {
  const { module, field, type } = subject;
  const { minLength, maxLength } = type;
  if (!minLength && (maxLength ?? type.pattern) === undefined) return undefined;
  const whole = type.pattern === undefined ? undefined : new Embedded(regularExpression(`^(?:${type.pattern})$`, "u"));
  const words = whole
    ? `${field.name} rules`
    : `length ${minLength} ${maxLength === undefined ? "or more" : `to ${maxLength}`}`;
  const rules = {
    minLength: minLength || undefined,
    maxLength,
    pattern: whole,
    expected: whole && field.spec.expected,
    stripped: strippedSides(subject),
    mayBeEmpty: (minLength > 0 && field.fallback === "" && !field.spec.required) || undefined,
  };
  return module.constant(words, data(rules), typeOf`TextRules`);
}

function charactersOf({ module, type: { characters } }: Subject<TextType>): Code | undefined {
  if (!characters) return undefined;
  const { allowed, expected, severity } = characters;
  return module.constant(
    "characters",
    pure(js`new Characters(${regularExpression(`^(?:${allowed})$`, "u")}, ${expected}, ${severity})`),
  );
}

/** The n of a pattern that is `\d{n}` or begins `\d{n}|`, if any n digits also meet the other rules of the text. */
function digitCount({ pattern = "", minLength, maxLength = Infinity, characters }: TextType): number | undefined {
  const count = Number(/^(?:\\d|\[0-9\])\{(\d+)\}(?:$|\|)/.exec(pattern)?.[1]);
  const allowsDigits =
    !characters || [..."0123456789"].every((digit) => new RegExp(`^(?:${characters.allowed})$`, "u").test(digit));
  return count >= minLength && count <= maxLength && allowsDigits ? count : undefined;
}

/** What is done to text whichever way it goes. */
function tidied(type: TextType, text: Code): Code {
  let code = type.trim === "collapse" ? js`collapseBlanks(${text})` : text;
  if (type.removeBlanks) code = js`removeBlanks(${code})`;
  if (type.removeLeadingZeros) code = js`removeLeadingZeros(${code}, ${type.minLength})`;
  if (type.case === "keep") return code;
  const namesSharpS = [...type.substitutions, ...type.transliterations].some(([local]) => local.includes("ß"));
  if (type.case === "upper") return namesSharpS ? js`upperKeepingSharpS(${code})` : js`${code}.toUpperCase()`;
  return type.case === "capitalize" ? js`capitalize(${code})` : js`${code}.toLowerCase()`;
}

function readTrimmed({ module, field, type, name }: Subject<TextType>, span: Span): Code {
  const [leading, trailing] = trimmedSides(type);
  if (leading + trailing === "") return js`${span.row}.text(${span.from}, ${span.to}, ${name})`;
  if (leading === "" && trailing === " ") return js`readText(${spanCode(span)}, ${name})`;
  // Where fields overlap, another one keeps the bytes.
  if (leading === "" && trailing === " \0" && !isOverlaid(module.format, field))
    return js`readNulPadded(${spanCode(span)}, ${name})`;
  return js`readTrimmed(${spanCode(span)}, ${leading}, ${trailing}, ${name})`;
}

/** Listed text as reading will see it. */
function asRead(type: TextType, text: string): string {
  return tidiedText(type, trimmedOf(text, ...trimmedSides(type)));
}

function firstOfEach(pairs: [string, string][]): [string, string][] {
  return [...new Map(pairs.toReversed())].reverse();
}

function toLocal({ module, type }: Subject<TextType>, text: Code): Code {
  return substituted(
    module,
    "to local",
    firstOfEach(type.substitutions.map(([local, external]) => [external, local])),
    text,
  );
}

/** Transliterates text. What a substitution stands for is left to that. */
function transliterated({ module, type }: Subject<TextType>, text: Code): Code {
  const pairs = type.transliterations.filter(([from]) => !type.substitutions.some(([local]) => local === from));
  return substituted(module, "transliterate", pairs, text);
}

/** Substitutes text, and warns if reading would not give it back. */
function toFile(subject: Subject<TextType>, text: Code): Code {
  const { module, type, name } = subject;
  if (type.substitutions.length === 0) return text;
  const body = block`
    const spelled = ${substituted(module, "to file", type.substitutions, js`text`)};
    checkReversal(out, text, ${toLocal(subject, js`spelled`)}, field);
    return spelled;`;
  return module
    .define("substitute", { parameters: signature`out: Output, text: string, field: string`, returns: STRING, body })
    .call({ text, field: name });
}

/** Statements that return what one of these texts stands for. */
function mapping(
  { module, field }: Subject<TextType>,
  pairs: [string, string][],
  text: Code,
  refusal: Code,
): Statement[] {
  const spellings = pairs.map(([from]) => from);
  if (pairs.every(([from, to]) => from === to))
    return block`if (${isListed(module, field, spellings, text)}) return ${text}; return ${refusal};`;
  return [
    switchOn(text, [
      ...pairs.map(([from, to]) => arm([from], block`return ${to};`)),
      arm([], block`return ${refusal};`),
    ]),
  ];
}

/** Words for the function that converts text, by what it does besides. Fields that are alike share it. */
function wordsFor({ field, type }: Subject<TextType>, verb: string): string[] {
  if (type.values || type.pattern !== undefined || type.check) return [`${verb} ${field.name}`];
  const { minLength, maxLength, characters } = type;
  const traits = [
    minLength > 0 && "required",
    type.case !== "keep" && type.case,
    type.truncate && "cut",
    type.trim === "left" && "right aligned",
    characters && "allowed",
    type.substitutions.length + type.transliterations.length > 0 && "local",
  ].filter(Boolean);
  const words = `${verb} ${traits.join(" ") || "tidy"} text`;
  return maxLength === undefined ? [words] : [`${words} up to ${maxLength}`];
}

/** The statements of a function that reads text, which takes several steps. */
function readingSteps(subject: Subject<TextType>): Statement[] {
  const { module, type } = subject;
  const { layout } = module.format;
  const trimmed = readTrimmed(subject, OWN_SPAN);
  const characters = charactersOf(subject);
  const allowed = characters ? js`${characters}.read(row, from, to, ${trimmed}, field)` : trimmed;
  let text = type.lineBreak ? js`readLineBreaks(${allowed}, ${type.lineBreak})` : allowed;
  if (layout.kind === "delimited" && layout.escapeFormulas) text = js`restoreFormula(${text})`;
  text = tidied(type, toLocal(subject, text));
  if (type.values) {
    const pairs = firstOfEach(type.values.map(([spelling, value]) => [asRead(type, spelling), value]));
    const expected = listedText(module, subject.field, oneOf(pairs.map(([spelling]) => spelling)));
    const refusal = js`row.fail("INVALID_VALUE", from, to, field, ${expected})`;
    return block`const text = ${text}; ${mapping(subject, pairs, named("text"), refusal)}`;
  }
  const rules = rulesOf(subject);
  const count = text === allowed && calleeOf(trimmed) === "readText" ? digitCount(type) : undefined;
  if (rules && !count && !type.check && text !== trimmed)
    return block`const text = ${text}; return checkText(row, from, to, text, ${rules}, field);`;
  if (rules) text = js`checkText(row, from, to, ${text}, ${rules}, field)`;
  const usual = type.check
    ? block`const text = ${text}; return ${verified(subject, OWN_SPAN, named("text"))};`
    : block`return ${text};`;
  const passes = count && type.check && passesOnCodes(type.check, count);
  if (!count) return usual;
  const areDigits = js`to - from === ${count} && areDigits(row.view, from, to)`;
  if (type.check && !passes)
    return block`const text = ${areDigits} ? row.text(from, to, field) : ${text}; ${usual.slice(1)};`;
  return block`
    const { codes } = row;
    if (${passes ? js`${areDigits} && ${passes}` : areDigits}) return row.text(from, to, field);
    ${usual};`;
}

/** Where reading keeps the padding, the rules and the check hold for the text with it. */
function heldWithPadding({ module, field, type, name }: Subject<TextType>, text: Code, rules: Code | undefined): Code {
  const { align, pad, extent, separators, optional, fallback } = field;
  const room = roomOf(field);
  const isKept = keepsPad(type, align, pad) && !/^(tagged|xml)$/.test(module.format.layout.kind);
  const isEnded = extent.kind === "width" && extent.until !== undefined;
  const isDropped = type.removeBlanks || type.trim === "collapse";
  if (room === undefined || !isKept || isEnded || isDropped || separators || "form" in type) return text;
  const matters = type.pattern !== undefined || (type.maxLength ?? room) < room;
  const check = type.check && checkConstant(module, type.check);
  if (!(rules && matters) && !check) return text;
  const form = data({ room, align, pad, mayBeBlank: optional || fallback !== undefined || undefined });
  return js`heldPadded(out, ${text}, ${form}, ${matters ? rules : literal(undefined)}, ${check ?? literal(undefined)}, ${name})`;
}

function spelled(subject: Subject<TextType>, value: Code, width: Code | undefined): Code {
  const { module, type, name } = subject;
  const { layout } = module.format;
  const rules = rulesOf(subject);
  let text = transliterated(subject, value);
  if (type.truncate && type.maxLength !== undefined) text = js`leading(${text}, ${type.maxLength})`;
  if (rules) text = js`demandText(out, ${text}, ${rules}, ${name})`;
  text = heldWithPadding(subject, text, rules);
  text = toFile(subject, text);
  if (type.lineBreak) text = js`spellLineBreaks(out, ${text}, ${type.lineBreak}, ${name})`;
  const characters = charactersOf(subject);
  if (characters) text = js`${characters}.write(out, ${text}, ${name})`;
  if (layout.kind === "delimited" && layout.escapeFormulas) text = js`defuseFormula(${text})`;
  return apartFromPad(subject, type.truncate && width ? js`truncated(out, ${text}, ${width}, ${name})` : text);
}

/** Reading cannot tell the `pad` from the same character in the text. With `trimChars`, the spec asks to drop that. */
function apartFromPad({ field, type, name }: Subject<TextType>, text: Code): Code {
  const { pad, spec, equals, fallback } = field;
  const [leading, trailing] = trimmedSides(type);
  if (pad === " " || equals || spec.trimChars !== undefined || leading + trailing === "") return text;
  if (type.removeLeadingZeros && leading + trailing === "0" && leading) return text;
  return js`unlikePad(out, ${text}, ${leading}, ${trailing}, ${name}, ${fallback})`;
}

export const texts: Conversion<TextType> = {
  typeName: ({ module, field, type }) =>
    type.values && !field.read ? listType(module, field, listedValues(field)!) : STRING,
  literal: (_, value) => literal(value),

  read(subject, span) {
    const inner = { ...subject, name: OWN_NAME };
    const body = readingSteps(inner);
    if (isSame(body[0]!, block`return ${readTrimmed(inner, OWN_SPAN)};`[0]!)) return readTrimmed(subject, span);
    const shape = { parameters: SPAN_PARAMETERS, returns: this.typeName(subject), body };
    return subject.module.define(wordsFor(subject, "read"), shape).call({ ...span, field: subject.name });
  },

  take(subject, value) {
    const { field, type, name } = subject;
    const text = type.lineBreak ? js`takeBrokenText(out, ${value}, ${name})` : js`takeText(out, ${value}, ${name})`;
    if (type.values) return text;
    const width = "width" in field.extent ? (field.extent.width ?? type.maxLength) : type.maxLength;
    if (!type.check) return tidied(type, text);
    const inner = { ...subject, name: OWN_NAME };
    const unchecked = this.take({ ...inner, type: { ...type, check: undefined } }, named("value"));
    const body = block`return ${completed(inner, unchecked, width)};`;
    const parameters = signature`out: Output, value: unknown, field: string`;
    return subject.module
      .define(`take ${field.name}`, { parameters, returns: STRING, body })
      .call({ value, field: name });
  },

  spell(subject, value, taken, width) {
    const { module, field, type, name } = subject;
    const room = width ?? (field.extent.kind === "until" && !field.separators ? field.extent.padTo : undefined);
    if (!type.values)
      return spelled(
        subject,
        taken ? value : this.take(subject, value),
        room === undefined ? undefined : literal(room),
      );
    const pairs = firstOfEach(type.values.map(([spelling, each]) => [each, spelling]));
    const body = mapping(
      subject,
      pairs,
      named("value"),
      js`out.fail("INVALID_VALUE", field, value, ${listedText(module, field, oneOf(pairs.map(([each]) => each)))})`,
    );
    const parameters = signature`out: Output, value: unknown, field: string`;
    return module.define(`spell ${field.name}`, { parameters, returns: STRING, body }).call({ value, field: name });
  },

  tidy: ({ type }, text) => (type.values ? text : tidied(type, text)),

  readBack(subject, value, site) {
    const { module, field, type } = subject;
    if (type.values) return value;
    const width = type.truncate ? roomOf(field) : undefined;
    let text = transliterated(subject, value);
    if (type.truncate && type.maxLength !== undefined) text = js`leading(${text}, ${type.maxLength})`;
    text = substituted(module, "to file", type.substitutions, text);
    const encoding = field.encoding ? encodingCode(module, field.encoding) : js`${site}.encoding`;
    if (width !== undefined)
      text =
        module.format.widthUnit === "bytes"
          ? js`leadingBytes(${encoding}, ${text}, ${width})`
          : js`leading(${text}, ${width})`;
    const isChanged = text !== value;
    // Reading strips the blanks around a tagged value.
    if (module.format.layout.kind === "tagged") text = js`trimmedOf(${text}, " \t", " \t")`;
    if (module.format.layout.kind === "xml" && stripsWhiteSpace(type))
      text = js`trimmedOf(${text}, " \t\r\n", " \t\r\n")`;
    const [leading, trailing] = trimmedSides(type);
    if (leading + trailing !== "") text = js`trimmedOf(${text}, ${leading}, ${trailing})`;
    return isChanged ? tidied(type, toLocal(subject, text)) : text;
  },

  put(subject, value, at, width, taken) {
    const { module, field, type, name } = subject;
    if (field.align !== "left" || field.pad !== " " || type.values) return undefined;
    const inner = { ...subject, name: OWN_NAME };
    const plain = js`takeText(out, value, field)`;
    const text = spelled(inner, taken ? plain : this.take(inner, named("value")), named("width"));
    if (isSame(text, plain)) return js`writeText(out, ${at}, ${width}, ${value}, ${name})`;
    const characters = charactersOf(subject);
    if (characters && isSame(text, js`${characters}.write(out, ${plain}, field)`))
      return js`${characters}.put(out, ${at}, ${width}, ${value}, ${name})`;
    const usual = js`writeText(out, at, width, ${text}, field)`;
    const takesDigits =
      digitCount(type) === width &&
      !characters &&
      isSame(text, js`demandText(out, ${plain}, ${rulesOf(subject)}, field)`);
    const body = takesDigits ? block`if (!putDigits(out, at, width, value)) ${usual};` : block`${usual};`;
    return module
      .define(wordsFor(subject, "write"), { parameters: PUT_PARAMETERS, returns: VOID, body })
      .call({ at, width, value, field: name });
  },
};
