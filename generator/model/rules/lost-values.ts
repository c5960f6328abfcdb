import { trimmedOf } from "../../../runtime/rules/functions.js";
import { matchMask, spellDate } from "../../../runtime/values/date.js";
import type { Diagnostics } from "../../diagnostics.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { patternFault } from "../context.js";
import { allFields, type Field, isScalar } from "../field.js";
import { blankValue, needsText } from "../fields/blanks.js";
import { roomOf } from "../fields/spellings.js";
import { isOverlaid } from "../fields/views.js";
import type { Format } from "../format.js";
import { maskWidth } from "../types/date.js";
import { paddedText, tidiedText, trimmedSides } from "../types/text.js";
import { standsAlone } from "./value-steps.js";

// Warns of keys that each make sense, and together write a value that is read back as another or not at all.

function blankClash(field: Field): string | undefined {
  const { optional, fallback, special, repeat } = field;
  const value = blankValue(field);
  if (value === undefined || special.some(([text]) => text.trim() === "")) return undefined;
  if (repeat?.kind === "trimmed" || repeat?.kind === "rest")
    return `writes ${value} as a blank, and reading drops the blank elements at the end of this repeat`;
  const isSame = fallback === value || (value === "0" && Number(fallback) === 0);
  if (isSame || (fallback === undefined && !optional)) return undefined;
  return `writes ${value} as a blank, which is read as ${fallback === undefined ? "null" : "its `default`"}`;
}

function spellingClash({ content }: Field): string | undefined {
  if (content.kind !== "text" || !content.values) return undefined;
  const firsts = new Map<string, [string, string]>();
  for (const [text, value] of content.values) {
    const read = tidiedText(content, trimmedOf(text, ...trimmedSides(content)));
    const first = firsts.get(read) ?? [text, value];
    if (first[1] !== value) return `reads "${text}" as "${first[0]}", since it is trimmed or tidied`;
    firsts.set(read, first);
  }
  return undefined;
}

function groupedPlaces({ content }: Field): string | undefined {
  if (!("style" in content) || content.editing || content.storage !== "display") return undefined;
  const { thousands, point, scale = 0 } = content.style;
  if (thousands === undefined || point !== undefined || (scale <= 0 && !content.varying)) return undefined;
  return "has an implied point, so `thousands` counts its places as digits too; set `point` if the file has one";
}

/** Rules cannot work out what reading will make of such a value, and see it whole. */
function cutUnseen({ content, read, write, referenced }: Field): string | undefined {
  const isCut = "style" in content ? content.style.wrap : content.kind === "text" && content.truncate;
  return isCut && referenced && read && write && ![read, write].every(standsAlone)
    ? "is cut on writing, and rules would see it whole, as its `read` or `write` goes by other values"
    : undefined;
}

function cutCheck({ content, write }: Field): string | undefined {
  if (!("check" in content) || !content.check) return undefined;
  if (write) return "is held to its `check` before `write` changes it, and after that on reading";
  const key = "style" in content ? content.style.wrap && "overflow" : content.truncate && "truncate";
  return key ? `fails its \`check\` on reading once \`${key}\` has cut it` : undefined;
}

function numericMarker({ content, nullMarkers, special }: Field): string | undefined {
  if (!("style" in content) || content.storage === "display") return undefined;
  const marker = [...nullMarkers, ...special.map(([text]) => text)].find((text) => /^[-+]?[\d.]+$/.test(text));
  return (
    marker &&
    `is ${content.storage}, and the marker ${marker} is read and written as text, not as that number; \`nullUnless\` tests the number`
  );
}

function unreadMonth({ content }: Field): string | undefined {
  const [mask] = "masks" in content ? content.masks : "date" in content ? content.date.masks : [];
  if (mask?.months?.length !== 12 || !mask.items.some((item) => item[0] === "monthName")) return undefined;
  const name = mask.months.find((_, at) => {
    const iso = `2000-${String(at + 1).padStart(2, "0")}-01${mask.kind === "date" ? "" : "T00:00:00"}`;
    return matchMask(spellDate(iso, mask), mask) === undefined;
  });
  return (
    name &&
    `cannot tell the month "${name}" as ${mask.text} spells it: that takes three letters or more, with which no other month starts`
  );
}

function omittedElements(field: Field, { layout }: Format): string | undefined {
  if (layout.kind !== "delimited" || !layout.trimmed || field.repeat?.kind !== "counted") return undefined;
  const mayBeEmpty = (each: Field): boolean =>
    !isScalar(each.content) ||
    each.optional ||
    blankValue(each) !== undefined ||
    (each.content.kind === "text" && !each.content.minLength && !each.content.values && each.constant === undefined);
  return allFields([field]).every(mayBeEmpty)
    ? "loses its empty elements at the end of a record by `trailingCells`, and reading then warns of its count"
    : undefined;
}

function paddedBoolean({ content, extent, align, pad }: Field): string | undefined {
  if (content.kind !== "boolean" || pad === " ") return undefined;
  const width = ("width" in extent && extent.width) || 0;
  const [yes, no] = [content.yes[0]!, content.no[0]!].map((text) => paddedText(text, width, align, pad));
  return yes === no ? "writes true and false alike once they are padded" : undefined;
}

function changedPrefix({ content, prefixes, read, write }: Field, { spec }: Format): string | undefined {
  return ("style" in content || spec.writePrefixes === undefined) && prefixes.length > 0 && read && write
    ? "has `prefixes`, which reading applies in place of `read`, and writing after `write`"
    : undefined;
}

function splitToken({ spec, name }: Field, { layout }: Format): string | undefined {
  return layout.kind === "tagged" && (spec.token ?? name).includes(layout.separator)
    ? `has "${layout.separator}" in its token, where reading takes that to end; set another \`delimiter\``
    : undefined;
}

function markInCharacter({ content, extent, pad, separators = [] }: Field, format: Format): string | undefined {
  const { encoding, widthUnit } = format;
  if (
    content.kind !== "text" ||
    widthUnit !== "bytes" ||
    !/^(shift.?jis|sjis|cp932|gb|big5|cp936|cp950)/i.test(encoding?.name ?? "")
  )
    return undefined;
  const marks = extent.kind === "until" ? extent.marks : extent.kind === "width" ? (extent.until ?? []) : [];
  const mark = [...marks, ...separators, pad].find((each) => /^[@-~]$/.test(each));
  return mark && `has the mark "${mark}", which in ${encoding!.name} is also the second byte of some characters`;
}

function commentToken({ spec, name }: Field, { layout, framing }: Format): string | undefined {
  const comment = layout.kind === "tagged" && framing.kind === "lines" ? framing.skip.comment : undefined;
  return comment && (spec.token ?? name).startsWith(comment) ? "has a token that is read as a comment" : undefined;
}

function changedCheck({ content, pad }: Field): string | undefined {
  if (content.kind !== "text" || !content.check || typeof content.check.rule === "string") return undefined;
  const { rule, padTo } = content.check;
  if (rule.fromLeft && !padTo && pad === "0" && content.trim === "left")
    return "loses its zeros before its `check` weighs it from the left; `type: digits` keeps them";
  const letters = Object.values(rule.map ?? {}).join("");
  const cased =
    content.case === "upper" ? letters.toUpperCase() : content.case === "lower" ? letters.toLowerCase() : letters;
  return cased === letters ? undefined : "has a letter in the `map` of its `check` that `case` changes";
}

function padOnBothSides({ content, pad, spec }: Field): string | undefined {
  return content.kind === "text" && /both|collapse/.test(content.trim) && /\d/.test(pad) && spec.trimChars === undefined
    ? `is trimmed of its pad on both sides, so "1${pad}" is read as "1"; leave \`trim\` out, or set \`trimChars\``
    : undefined;
}

/** `trim: none` and zeros that are not trimmed ask for the padding. Any other is left in by mistake. */
function untrimmedPad({ content, extent, align, pad, spec }: Field): string | undefined {
  if (content.kind !== "text" || "form" in content || content.values || content.trim === "none") return undefined;
  if (!("width" in extent && extent.width) || spec.constant !== undefined) return undefined;
  if (content.trim === align) return `is padded on one side and trimmed on the other, so reading keeps its padding`;
  return pad !== "0" && !content.trimChars.includes(pad)
    ? `is padded with "${pad}", which its \`trimChars\` lacks, so reading keeps its padding`
    : undefined;
}

function paddedDate({ content, extent, align, pad }: Field): string | undefined {
  if (!("masks" in content) || content.storage !== "display" || pad === " ") return undefined;
  const width = "width" in extent ? extent.width : undefined;
  const own = maskWidth(content.masks[0]);
  // Zeros before a day or an hour are read as its own.
  const isTaken = own === undefined && pad === "0" && align === "right";
  return width && own !== width && !isTaken && content.masks.length === 1
    ? "is filled with its `pad`, which reading takes for a part of it"
    : undefined;
}

/** A field inside a group is worked out again by each rule that names it. */
function calledTwice({ supply, referenced, path, name }: Field): string | undefined {
  return referenced && path !== name && supply && allNodes(supply.expression).some(({ op }) => op === "supplied")
    ? "is inside a group, so each rule that names it calls its function again, and may see another value than is written"
    : undefined;
}

/** A text that the spec lists, and that is another once it has been padded and trimmed. */
function paddedListing({ content, constant, extent, pad, align, special, prefixes }: Field): string | undefined {
  const width = extent.kind === "cell" || (extent.kind === "width" && !extent.until) ? extent.width : undefined;
  if (content.kind !== "text" || "form" in content || width === undefined) return undefined;
  const { values = [] } = content;
  const padded = (text: string): string => paddedText(text, width, align, pad);
  const kept = (text: string): string => trimmedOf(text, ...trimmedSides(content));
  const isFilled = pad !== " ";
  if ((content.maxLength ?? width) < width && kept(padded("x")) !== "x")
    return "keeps its padding on reading, and is then longer than its `maxLength`";
  const lost =
    values.find(([text]) => kept(padded(text)) !== kept(text))?.[0] ??
    (isFilled && values.length === 0 && constant !== undefined && kept(padded(constant)) !== constant
      ? constant
      : undefined) ??
    special.find(([text]) => isFilled && padded(text) !== text)?.[0] ??
    prefixes.find(([text]) => isFilled && text !== "" && !padded(text).startsWith(text))?.[0];
  return lost === undefined ? undefined : `writes "${lost}" as "${padded(lost)}", which reading does not take for it`;
}

function hiddenBlank(field: Field, format: Format): string | undefined {
  const { hidden, supply, equals, constant, counts, measures, overlap, redefined } = field;
  if (!hidden || (supply ?? equals ?? constant ?? counts) !== undefined || measures || overlap || redefined)
    return undefined;
  return needsText(field) && !isOverlaid(format, field)
    ? "is hidden, and so is written blank, which reading refuses; give it a `default` or a `supply`"
    : undefined;
}

/** A pattern with a fault has its own error. */
function matchesPattern(text: string, pattern: string | undefined): boolean {
  return !text || !pattern || patternFault(pattern) !== undefined || new RegExp(`^(?:${pattern})$`, "u").test(text);
}

function unwritableDefault({ content, extent, fallback, special, write, prefixes }: Field): string | undefined {
  if (fallback === undefined || write || prefixes.length > 0 || special.some(([, value]) => value === fallback))
    return undefined;
  const width = extent.kind === "width" ? extent.width : Infinity;
  let fits = true;
  if (content.kind === "text" && (!("form" in content) || content.form === "digits"))
    fits =
      ("form" in content || Boolean(content.values) || content.truncate || [...fallback].length <= width) &&
      [...fallback].every((each) => content.characters?.severity === "warning" || matchesPattern(each, content.characters?.allowed)) &&
      (Boolean(content.values) || [...fallback.trim()].length >= content.minLength) &&
      matchesPattern(fallback, content.pattern);
  else if ("masks" in content && content.kind !== "datetime" && !content.masks[0].truncate) {
    const [mask] = content.masks;
    const size = mask.kind === "date" ? 10 : 8;
    fits =
      matchMask(spellDate(fallback, mask), mask)?.slice(0, size) === fallback.slice(0, size) ||
      fallback.startsWith("24:");
  } else if ("style" in content && content.storage === "display" && !content.style.wrap) {
    const { sign, dropSign, scale = 0 } = content.style;
    const whole = /^-?0*(\d*)/.exec(fallback)![1]!;
    fits =
      (whole === "" || whole.length + scale <= width) &&
      (sign !== "none" || Boolean(dropSign) || !fallback.startsWith("-"));
  }
  return fits
    ? undefined
    : "cannot hold its `default`, so a record that was read with that cannot be written; `special` can spell it";
}

function hiddenGroup(field: Field): string | undefined {
  if (!field.hidden || field.content.kind !== "group" || field.overlap || field.redefined) return undefined;
  const filled = allFields([field]).find(
    (each) => each.stored && (each.supply ?? each.equals ?? each.constant) !== undefined,
  );
  return filled && `is hidden, and so is written blank, without the value of "${filled.name}"; hide its fields instead`;
}

/** Each gives what is wrong with a field, in words that follow its name, or undefined. */
/** A text that the spec gives for a blank, a marker or a prefix, and that writing would change or refuse. */
function untidyResult(field: Field): string | undefined {
  const { content, fallback, special, prefixes, read } = field;
  if (content.kind !== "text" || content.values || read) return undefined;
  if (content.trim === "none" && fallback && !("form" in content) && fallback.length < (roomOf(field) ?? 0))
    return "has a `default` that is read back with padding, as `trim` is none";
  const results = [...(special.some(([, value]) => value === fallback) ? [] : [fallback ?? ""]), ...[...special, ...prefixes].map(([, value]) => value)];
  const result = results.find((text) => tidiedText(content, text) !== text);
  return result && `can be read as "${result}", which is written as "${tidiedText(content, result)}"`;
}

/** A prefix is written in place of a value, and so passes none of the field's own rules. */
function checkedPrefix({ content, prefixes, characters }: Field, { spec }: Format): string | undefined {
  if (prefixes.length === 0 || spec.writePrefixes !== undefined) return undefined;
  if ("style" in content && prefixes.some(([prefix]) => /^[-\d]/.test(prefix)) && prefixes.every(([prefix]) => prefix))
    return "has a digit among its `prefixes`, so other numbers that start with it are not read back; `special` maps whole texts";
  const isHeld = characters ?? ("check" in content ? content.check : undefined) ?? ("pattern" in content ? content.pattern : undefined);
  return isHeld === undefined ? undefined : "has `prefixes`, whose texts and values need not meet its other rules";
}

function paddedMarker(field: Field): string | undefined {
  const { content, pad, align, special, separators } = field;
  const room = roomOf(field);
  if (pad === " " || room === undefined) return undefined;
  if (separators) return `is a list, whose first or last item reading cannot tell from the pad "${pad}"`;
  const text = special.find(([each]) => each.length < room)?.[0];
  const isListing = content.kind === "text" && !("form" in content) && field.extent.kind !== "until";
  return text === undefined || isListing
    ? undefined
    : `writes "${text}" as "${paddedText(text, room, align, pad)}", which reading does not take for it`;
}

/** The characters that writing puts into every value, or into some, whatever it is given. */
function ownMarks(field: Field): string {
  const { content, separators = [], nullMarkers, special } = field;
  const listed = [separators[0], nullMarkers[0], ...special.map(([text]) => text)];
  if ("masks" in content) listed.push(...content.masks[0].items.filter((item) => typeof item === "string"));
  if ("style" in content) {
    const { plus, minus, currency, thousands, point } = content.style;
    listed.push(plus, minus, currency, thousands, point, content.editing?.replace(/[ZB]/g, " ").replace(/[^ ]/g, ""));
  }
  return listed.join("\0");
}

function endedEarly(field: Field, { layout }: Format): string | undefined {
  const { extent, content } = field;
  if (layout.kind === "tagged" && "style" in content && (content.style.plus?.trim() === "" || /Z/.test(content.editing ?? "")) && roomOf(field) === undefined)
    return "is written with a blank at one end, which a tagged value cannot have";
  const isBare = layout.kind === "delimited" && !layout.quote && !layout.segments && extent.kind === "cell";
  const marks = extent.kind === "until" ? extent.marks : extent.kind === "width" ? (extent.until ?? []) : isBare ? [layout.delimiter] : [];
  const mark = layout.kind === "fixed" && layout.quote ? undefined : marks.find((each) => ownMarks(field).includes(each));
  return mark && `ends at "${mark}", which its own spelling has too, so some values cannot be written`;
}

function impossibleLength(field: Field): string | undefined {
  const { content } = field;
  return content.kind === "text" && !("form" in content) && content.minLength > (roomOf(field) ?? Infinity)
    ? "has a `minLength` above its width, so no text of it can be read"
    : undefined;
}

function refusedPad(field: Field): string | undefined {
  const { content, pad, align } = field;
  if (content.kind !== "text" || !content.characters || roomOf(field) === undefined) return undefined;
  const isKept = !trimmedSides(content)[align === "left" ? 1 : 0].includes(pad);
  return isKept && !matchesPattern(pad, content.characters.allowed)
    ? "keeps its padding on reading, which its `characters` do not allow"
    : undefined;
}

function pointOfWhole({ content }: Field): string | undefined {
  return "style" in content && content.writePoint && (content.style.scale ?? 0) < 0
    ? "is written whole by `writePoint`, and reading then multiplies it by its negative `scale`"
    : undefined;
}

function splitItem(field: Field): string | undefined {
  const mark = field.separators?.find((each) => ownMarks({ ...field, separators: undefined }).includes(each));
  return mark && `is split at "${mark}", which the spelling of an item has too, so some values cannot be written`;
}

function taggedRepeat({ tag, optional, repeat, extent }: Field): string | undefined {
  if (tag === undefined || !repeat) return undefined;
  if (optional && repeat.min > 0)
    return "is read as an empty list where its `tag` is missing, and writing demands more elements";
  return !optional && repeat.min === 0 && extent.kind === "cell"
    ? "is written without its `tag` if it has no elements, which reading refuses unless it is `optional`"
    : undefined;
}

/** Lines are joined with a blank, and each is then held to the field's keys by itself. */
function wrappedLines(field: Field): string | undefined {
  const { content, wrap, extent, fallback, special, prefixes, nullMarkers } = field;
  if (!wrap || content.kind !== "text") return undefined;
  const key =
    ((content.removeBlanks || (content.characters && !matchesPattern(" ", content.characters.allowed))) && "its rule against blanks") ||
    (content.removeLeadingZeros && "`removeLeadingZeros`") ||
    (extent.kind === "width" && extent.until?.includes(" ") && "`until`") ||
    (fallback && "`default`") ||
    (field.pad !== " " && "`pad`") ||
    (special.length + prefixes.length + nullMarkers.length > 0 && "a text with a meaning of its own");
  return key ? `is wrapped, and ${key} applies to each line, so the whole may not come back` : undefined;
}

function negatedWithoutSign({ content, read }: Field): string | undefined {
  const isNegative = (node: Expression): boolean =>
    (node.op === "operator" && node.operands.length === 1 && node.type.kind === "number") ||
    (node.op === "literal" && node.value.startsWith("-"));
  return "style" in content && content.style.dropSign && read && standsAlone(read) && allNodes(read.expression).some(isNegative)
    ? "is negated on reading, and `dropSign` keeps no sign for that to undo, so every value is read back as negative"
    : undefined;
}

const CLASHES = [
  untidyResult,
  checkedPrefix,
  paddedMarker,
  endedEarly,
  impossibleLength,
  refusedPad,
  pointOfWhole,
  splitItem,
  taggedRepeat,
  wrappedLines,
  negatedWithoutSign,
  paddedListing,
  hiddenBlank,
  unwritableDefault,
  hiddenGroup,
  paddedDate,
  calledTwice,
  padOnBothSides,
  untrimmedPad,
  cutUnseen,
  commentToken,
  changedCheck,
  markInCharacter,
  paddedBoolean,
  changedPrefix,
  splitToken,
  blankClash,
  spellingClash,
  groupedPlaces,
  cutCheck,
  numericMarker,
  unreadMonth,
  omittedElements,
];

/** Quotes keep the record end out of a cell, but not out of a delimiter and the cell beside it. */
function warnOfJoinedMarks({ layout, framing, spec }: Format, diagnostics: Diagnostics): void {
  const end = framing.kind === "lines" ? framing.recordEnd : undefined;
  if (layout.kind !== "delimited" || !layout.quote || end === undefined) return;
  // No cell starts with a line end without being quoted.
  if (/[\r\n]/.test(end) && !/[\r\n]/.test(layout.delimiter)) return;
  if (end.includes(layout.delimiter) || layout.delimiter.includes(end))
    diagnostics.warning(
      spec.at("recordEnd"),
      "CONFLICT",
      "a delimiter and the text beside it can spell this record end",
    );
}

/** A repeat `a` has the cells `a1` and `a2`, and so may meet a field `a1`. */
function warnOfTwinHeadings({ records, layout }: Format, diagnostics: Diagnostics): void {
  for (const { cells, place } of layout.kind === "delimited" ? records : []) {
    const seen = new Set<string | number>();
    const twin = cells.find(({ name, index }) => seen.has(index ?? name) || !seen.add(index ?? name));
    if (twin)
      diagnostics.warning(
        place,
        "CONFLICT",
        `two fields have the cell of "${twin.name}", so their values are not both read back`,
      );
  }
}

function warnOfUncountedLines({ layout, slots, spec }: Format, diagnostics: Diagnostics): void {
  if ((layout.kind === "tagged" || layout.kind === "xml") && slots.some(({ kind }) => kind === "lines"))
    diagnostics.warning(spec.at("layout"), "CONFLICT", "in this layout, lines() counts each record as one line");
}

function warnOfUnendedLines({ framing, spec }: Format, diagnostics: Diagnostics): void {
  if (framing.kind === "lines" && framing.lineEnd === "" && !framing.recordEnd && framing.skip.top + framing.skip.bottom > 0)
    diagnostics.warning(spec.at("lineEnd"), "CONFLICT", "lines are skipped, and records without line ends are not read back among them");
}

export function warnOfLostValues(format: Format, diagnostics: Diagnostics): void {
  warnOfUnendedLines(format, diagnostics);
  warnOfUncountedLines(format, diagnostics);
  warnOfTwinHeadings(format, diagnostics);
  warnOfJoinedMarks(format, diagnostics);
  for (const field of format.unreadable ? [] : format.records.flatMap(({ fields }) => allFields(fields))) {
    for (const clash of field.stored ? CLASHES : field.given ? [untidyResult] : []) {
      const message = clash(field, format);
      if (message) diagnostics.warning(field.place, "CONFLICT", `"${field.path}" ${message}`);
    }
  }
}
