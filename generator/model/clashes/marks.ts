import { matchesPattern } from "../context.js";
import { allFields, type Field, isScalar } from "../field.js";
import { blankValue } from "../fields/blanks.js";
import { roomOf } from "../fields/spellings.js";
import type { Format } from "../format.js";

// Marks that end, split or announce a field, and that its own text or its absence upsets.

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

function endMarksOf(extent: Field["extent"]): string[] {
  return extent.kind === "until" ? extent.marks : extent.kind === "width" ? (extent.until ?? []) : [];
}

function endedEarly(field: Field, { layout }: Format): string | undefined {
  const { extent, content } = field;
  if (
    layout.kind === "tagged" &&
    "style" in content &&
    (content.style.plus?.trim() === "" || /Z/.test(content.editing ?? "")) &&
    roomOf(field) === undefined
  )
    return "is written with a blank at one end, which a tagged value cannot have";
  const isBare = layout.kind === "delimited" && !layout.quote && !layout.segments && extent.kind === "cell";
  const marks = isBare ? [layout.delimiter] : endMarksOf(extent);
  const mark =
    layout.kind === "fixed" && layout.quote ? undefined : marks.find((each) => ownMarks(field).includes(each));
  return mark && `ends at "${mark}", which its own spelling has too, so some values cannot be written`;
}

function splitItem(field: Field): string | undefined {
  const mark = field.separators?.find((each) => ownMarks({ ...field, separators: undefined }).includes(each));
  return mark && `is split at "${mark}", which the spelling of an item has too, so some values cannot be written`;
}

function splitToken({ spec, name }: Field, { layout }: Format): string | undefined {
  return layout.kind === "tagged" && (spec.token ?? name).includes(layout.separator)
    ? `has "${layout.separator}" in its token, where reading takes that to end; set another \`delimiter\``
    : undefined;
}

function commentToken({ spec, name }: Field, { layout, framing }: Format): string | undefined {
  const comment = layout.kind === "tagged" && framing.kind === "lines" ? framing.skip.comment : undefined;
  return comment && (spec.token ?? name).startsWith(comment) ? "has a token that is read as a comment" : undefined;
}

function markInCharacter({ content, extent, pad, separators = [] }: Field, format: Format): string | undefined {
  const { encoding, widthUnit } = format;
  if (
    content.kind !== "text" ||
    widthUnit !== "bytes" ||
    !/^(shift.?jis|sjis|cp932|gb|big5|cp936|cp950)/i.test(encoding?.name ?? "")
  )
    return undefined;
  const mark = [...endMarksOf(extent), ...separators, pad].find((each) => /^[@-~]$/.test(each));
  return mark && `has the mark "${mark}", which in ${encoding!.name} is also the second byte of some characters`;
}

function taggedRepeat({ tag, optional, repeat, extent }: Field): string | undefined {
  if (tag === undefined || !repeat) return undefined;
  if (optional && repeat.min > 0)
    return "is read as an empty list where its `tag` is missing, and writing demands more elements";
  return !optional && repeat.min === 0 && extent.kind === "cell"
    ? "is written without its `tag` if it has no elements, which reading refuses unless it is `optional`"
    : undefined;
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

/** Lines are joined with a blank, and each is then held to the field's keys by itself. */
function wrappedLines(field: Field): string | undefined {
  const { content, wrap, extent, fallback, special, prefixes, nullMarkers } = field;
  if (!wrap || content.kind !== "text") return undefined;
  const key =
    ((content.removeBlanks || (content.characters && !matchesPattern(" ", content.characters.allowed))) &&
      "its rule against blanks") ||
    (content.removeLeadingZeros && "`removeLeadingZeros`") ||
    (extent.kind === "width" && extent.until?.includes(" ") && "`until`") ||
    (fallback && "`default`") ||
    (field.pad !== " " && "`pad`") ||
    (special.length + prefixes.length + nullMarkers.length > 0 && "a text with a meaning of its own");
  return key ? `is wrapped, and ${key} applies to each line, so the whole may not come back` : undefined;
}

export const MARK_CLASHES = [
  endedEarly,
  splitItem,
  splitToken,
  commentToken,
  markInCharacter,
  taggedRepeat,
  omittedElements,
  wrappedLines,
];
