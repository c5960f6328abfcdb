import type { Diagnostics } from "../../diagnostics.js";
import { patternFault } from "../context.js";
import type { Continuation, Descriptor, Framing, Layout } from "../format.js";
import { type Checked, checkKeys } from "../schema/checked.js";
import { CONTINUATION_KEYS, DESCRIPTOR_KEYS, type FormatSpec, FRAMING_KEYS } from "../schema/format.js";
import { isMapping, mapping } from "../spec-tree.js";

const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r", nel: "\x85", none: "" };

function descriptor({
  byteOrder,
  lengthAt = 0,
  inclusive = true,
}: Pick<Checked<typeof DESCRIPTOR_KEYS>, keyof typeof DESCRIPTOR_KEYS>): Descriptor {
  return { little: byteOrder === "little", lengthAt, inclusive };
}

function isZos({ little, lengthAt, inclusive }: Descriptor): boolean {
  return !little && lengthAt === 0 && inclusive;
}

function continuationOf(spec: FormatSpec, layout: Layout, diagnostics: Diagnostics): Continuation | undefined {
  if (!spec.continuation) return undefined;
  const keys = checkKeys(CONTINUATION_KEYS, spec.continuation, spec.at("continuation"), diagnostics);
  const { start, prefix, terminator, gap, otherLineEnd, openText, length } = keys;
  for (const key of ["start", "gap"] as const) {
    const fault = patternFault(keys[key] ?? "");
    if (fault) keys.refuse(key, "BAD_VALUE", fault);
  }
  if (start === undefined && (gap ?? otherLineEnd) !== undefined)
    keys.refuse(undefined, "MISSING_KEY", "`gap` and `otherLineEnd` need `start`");
  if (otherLineEnd !== undefined && otherLineEnd.length > 2)
    keys.refuse("otherLineEnd", "BAD_VALUE", "`otherLineEnd` must be one or two characters");
  if ((openText || length) && (layout.kind !== "delimited" || prefix === undefined || terminator === undefined))
    keys.refuse(undefined, "CONFLICT", "`openText` and `length` need a delimited layout, `prefix` and `terminator`");
  const variable = length && spec.variables?.[length];
  if (length && (isMapping(variable) ? variable.type : variable) !== "integer")
    keys.refuse("length", "UNKNOWN_NAME", `no integer variable "${length}"`);
  if (start === undefined && prefix === undefined)
    keys.refuse(undefined, "MISSING_KEY", "a continuation needs `start` or `prefix`");
  if (/[^\0-\x7f]/.test(`${start}${prefix}${terminator}${gap}${otherLineEnd}`))
    keys.refuse(undefined, "UNSUPPORTED", "the marks of a continuation must be ASCII");
  if (spec.recordEnd !== undefined || spec.header)
    keys.refuse(undefined, "CONFLICT", "a continuation cannot go with `recordEnd` or `header`");
  return { start, prefix, terminator, gap, otherLineEnd, openText, length };
}

/** `rawBytes` says that fields hold bytes which could look like line ends. */
export function buildFraming(spec: FormatSpec, layout: Layout, rawBytes: boolean, diagnostics: Diagnostics): Framing {
  const place = spec.at("framing");
  const given = isMapping(spec.framing) ? spec.framing : mapping([["type", spec.framing]], place);
  const keys = checkKeys(FRAMING_KEYS, given, place, diagnostics);
  const { skipStart = 0, skipEnd = 0, skipBefore = 0, skipAfter = 0 } = keys;
  const unended = rawBytes && (spec.lineEnd ?? "none") === "none" && spec.recordEnd === undefined;
  const kind = keys.type ?? (unended ? "fixed" : "lines");
  const { spanned = false, blockSize = 32_760 } = keys;
  if (spanned && !((kind === "rdw" || kind === "bdw") && isZos(descriptor(keys))))
    keys.refuse("spanned", "CONFLICT", "`spanned` needs rdw or bdw, with descriptors in the form of z/OS");

  if (kind === "lines") {
    if (skipStart || skipEnd)
      keys.refuse(undefined, "CONFLICT", "lines are passed over with `skipTop` and `skipBottom`");
    if (
      spec.lineEnd === "none" &&
      layout.kind !== "fixed" &&
      layout.kind !== "xml" &&
      (spec.recordEnd ?? spec.separatorsFrom) === undefined
    ) {
      spec.refuse("lineEnd", "CONFLICT", "only fixed records can do without a line end or a `recordEnd`");
    }
    const recordEnd = /^(\r\n?|\n)$/.test(spec.recordEnd ?? "") ? undefined : spec.recordEnd;
    const lineEnd = spec.lineEnd ? LINE_ENDS[spec.lineEnd] : recordEnd === spec.recordEnd ? "\n" : spec.recordEnd!;
    const skip = { top: spec.skipTop ?? 0, bottom: spec.skipBottom ?? 0, comment: spec.comment };
    const continuation = continuationOf(spec, layout, diagnostics);
    const count = recordEnd === undefined ? spec.recordLines : undefined;
    if (count && (continuation || !lineEnd))
      spec.refuse("recordLines", "CONFLICT", "`recordLines` needs plain line ends");
    if (spec.recordBreak && !spec.recordLines)
      spec.refuse("recordBreak", "MISSING_KEY", "`recordBreak` needs `recordLines`");
    const isPreferred = /[\r\n]/.test(spec.recordEnd ?? "") && (recordEnd !== undefined || lineEnd === spec.recordEnd);
    if (spec.lastLineEnd === false && layout.kind === "xml")
      spec.refuse("lastLineEnd", "CONFLICT", "XML always ends with a line end");
    return {
      kind,
      lineEnd,
      endsLast: spec.lastLineEnd ?? true,
      recordEnd,
      preferredEnd: isPreferred && !count && layout.kind !== "tagged" ? spec.recordEnd : undefined,
      recordLines: count ? { count, breaks: spec.recordBreak ?? [] } : undefined,
      continuation,
      keepEmpty: spec.emptyLines === "keep",
      skip,
      skipBefore,
      skipAfter,
    };
  }

  if (layout.kind !== "fixed") keys.refuse("type", "CONFLICT", `the framing ${kind} needs a fixed layout`);
  for (const key of ["skipTop", "skipBottom", "comment", "continuation"] as const) {
    if (spec[key]) spec.refuse(key, "CONFLICT", `\`${key}\` needs lines, and the framing is ${kind}`);
  }
  const skips = { skipStart, skipEnd, skipBefore, skipAfter };
  switch (kind) {
    case "rdw":
      return { ...skips, kind, record: descriptor(keys), spanned };
    case "bdw": {
      const block = descriptor(checkKeys(DESCRIPTOR_KEYS, keys.block ?? null, place, diagnostics));
      if ((spanned || blockSize > 32_760) && !isZos(block))
        keys.refuse("block", "CONFLICT", "`spanned` and a `blockSize` above 32760 need the block descriptor of z/OS");
      if (spanned && blockSize < 9)
        keys.refuse("blockSize", "BAD_VALUE", "a block with a segment has at least 9 bytes");
      return { ...skips, kind, record: descriptor(keys), block, blockSize, spanned };
    }
    case "length-field":
      if (keys.field === undefined) keys.refuse("type", "MISSING_KEY", "this framing needs `field`");
      return { ...skips, kind, field: keys.field ?? "", add: keys.add ?? 0 };
    case "fixed":
    case "self-delimiting":
      return { ...skips, kind };
  }
}
