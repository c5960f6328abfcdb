import { trimmedOf } from "../../../runtime/rules/functions.js";
import { matchesPattern } from "../context.js";
import type { Field } from "../field.js";
import { roomOf } from "../fields/spellings.js";
import { maskWidth } from "../types/date.js";
import { keepsPad, paddedText, trimmedSides } from "../types/text.js";

// Keys by which reading cannot tell a value from what fills its field.

/** A text that the spec lists, and that is another once it has been padded and trimmed. */
function paddedListing(field: Field): string | undefined {
  const { content, constant, extent, pad, align, special, prefixes } = field;
  const width = extent.kind === "width" && extent.until ? undefined : roomOf(field);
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

function paddedDate({ content: type, extent, align, pad }: Field): string | undefined {
  const content = "date" in type ? type.date : type;
  if (!("masks" in content) || content.storage !== "display" || pad === " ") return undefined;
  const width = "width" in extent ? extent.width : undefined;
  const own = maskWidth(content.masks[0]);
  // Zeros before a day or an hour are read as its own.
  const isTaken = own === undefined && pad === "0" && align === "right";
  return width && own !== width && !isTaken && content.masks.length === 1
    ? "is filled with its `pad`, which reading takes for a part of it"
    : undefined;
}

function paddedBoolean({ content, extent, align, pad }: Field): string | undefined {
  if (content.kind !== "boolean" || pad === " ") return undefined;
  const width = ("width" in extent && extent.width) || 0;
  const [yes, no] = [content.yes[0]!, content.no[0]!].map((text) => paddedText(text, width, align, pad));
  return yes === no ? "writes true and false alike once they are padded" : undefined;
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

function refusedPad(field: Field): string | undefined {
  const { content, pad, align } = field;
  if (content.kind !== "text" || !content.characters || roomOf(field) === undefined) return undefined;
  return keepsPad(content, align, pad) && !matchesPattern(pad, content.characters.allowed)
    ? "keeps its padding on reading, which its `characters` do not allow"
    : undefined;
}

function impossibleLength(field: Field): string | undefined {
  const { content } = field;
  return content.kind === "text" && !("form" in content) && content.minLength > (roomOf(field) ?? Infinity)
    ? "has a `minLength` above its width, so no text of it can be read"
    : undefined;
}

export const PADDING_CLASHES = [
  paddedListing,
  paddedMarker,
  paddedDate,
  paddedBoolean,
  padOnBothSides,
  untrimmedPad,
  refusedPad,
  impossibleLength,
];
