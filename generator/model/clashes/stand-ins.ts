import { trimmedOf } from "../../../runtime/rules/functions.js";
import { matchMask, spellDate } from "../../../runtime/values/date.js";
import { matchesPattern } from "../context.js";
import { allFields, type Field } from "../field.js";
import { blankValue, needsText } from "../fields/blanks.js";
import { roomOf } from "../fields/spellings.js";
import { isOverlaid } from "../fields/views.js";
import type { Format } from "../format.js";
import { tidiedText, trimmedSides } from "../types/text.js";

// Blanks, defaults, markers and prefixes that are not read back as what they stand for.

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

function hiddenBlank(field: Field, format: Format): string | undefined {
  const { hidden, supply, equals, constant, counts, measures, overlap, redefined } = field;
  if (!hidden || (supply ?? equals ?? constant ?? counts) !== undefined || measures || overlap || redefined)
    return undefined;
  return needsText(field) && !isOverlaid(format, field)
    ? "is hidden, and so is written blank, which reading refuses; give it a `default` or a `supply`"
    : undefined;
}

function hiddenGroup(field: Field): string | undefined {
  if (!field.hidden || field.content.kind !== "group" || field.overlap || field.redefined) return undefined;
  const filled = allFields([field]).find(
    (each) => each.stored && (each.supply ?? each.equals ?? each.constant) !== undefined,
  );
  return filled && `is hidden, and so is written blank, without the value of "${filled.name}"; hide its fields instead`;
}

function unwritableDefault({ content, extent, fallback, special, write, prefixes, spec }: Field): string | undefined {
  if (fallback === undefined || write || prefixes.length > 0 || special.some(([, value]) => value === fallback))
    return undefined;
  const width = extent.kind === "width" ? extent.width : Infinity;
  let fits = true;
  if (content.kind === "text" && (!("form" in content) || content.form === "digits"))
    fits =
      ("form" in content || Boolean(content.values) || content.truncate || [...fallback].length <= width) &&
      [...fallback].every(
        (each) => content.characters?.severity === "warning" || matchesPattern(each, content.characters?.allowed),
      ) &&
      (Boolean(content.values) ||
        (fallback === "" && !spec.required) ||
        [...fallback.trim()].length >= content.minLength) &&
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
      (whole === "" || whole.length + scale <= Math.min(width, content.style.digits ?? Infinity)) &&
      (sign !== "none" || Boolean(dropSign) || !fallback.startsWith("-"));
  }
  return fits
    ? undefined
    : "cannot hold its `default`, so a record that was read with that cannot be written; `special` can spell it";
}

/** A text that the spec gives for a blank, a marker or a prefix, and that writing would change or refuse. */
export function untidyResult(field: Field): string | undefined {
  const { content, fallback, special, prefixes, read } = field;
  if (content.kind !== "text" || content.values || read) return undefined;
  if (content.trim === "none" && fallback && !("form" in content) && fallback.length < (roomOf(field) ?? 0))
    return "has a `default` that is read back with padding, as `trim` is none";
  const results = [
    ...(special.some(([, value]) => value === fallback) ? [] : [fallback ?? ""]),
    ...[...special, ...prefixes].map(([, value]) => value),
  ];
  const result = results.find((text) => tidiedText(content, text) !== text);
  return result && `can be read as "${result}", which is written as "${tidiedText(content, result)}"`;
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

function numericMarker({ content, nullMarkers, special }: Field): string | undefined {
  if (!("style" in content) || content.storage === "display") return undefined;
  const marker = [...nullMarkers, ...special.map(([text]) => text)].find((text) => /^[-+]?[\d.]+$/.test(text));
  return (
    marker &&
    `is ${content.storage}, and the marker ${marker} is read and written as text, not as that number; \`nullUnless\` tests the number`
  );
}

/** A prefix is written in place of a value, and so passes none of the field's own rules. */
function checkedPrefix({ content, prefixes, characters }: Field, { spec }: Format): string | undefined {
  if (prefixes.length === 0 || spec.writePrefixes !== undefined) return undefined;
  if ("style" in content && prefixes.some(([prefix]) => /^[-\d]/.test(prefix)) && prefixes.every(([prefix]) => prefix))
    return "has a digit among its `prefixes`, so other numbers that start with it are not read back; `special` maps whole texts";
  const isHeld =
    characters ??
    ("check" in content ? content.check : undefined) ??
    ("pattern" in content ? content.pattern : undefined);
  return isHeld === undefined ? undefined : "has `prefixes`, whose texts and values need not meet its other rules";
}

function changedPrefix({ content, prefixes, read, write }: Field, { spec }: Format): string | undefined {
  return ("style" in content || spec.writePrefixes === undefined) && prefixes.length > 0 && read && write
    ? "has `prefixes`, which reading applies in place of `read`, and writing after `write`"
    : undefined;
}

export const STAND_IN_CLASHES = [
  blankClash,
  hiddenBlank,
  hiddenGroup,
  unwritableDefault,
  untidyResult,
  spellingClash,
  numericMarker,
  checkedPrefix,
  changedPrefix,
];
