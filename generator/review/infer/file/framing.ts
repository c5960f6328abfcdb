import type { Keys, Setting } from "../draft.js";

/** A file cut into records. */
export interface Framed {
  rows: string[];
  settings: Setting[];
  /** Whether descriptor words give the length of each. */
  isDescribed?: boolean;
}

/** Records after descriptor words, as ranges of bytes. */
export interface Described {
  ranges: [from: number, to: number][];
  framing: Keys[string];
}

interface Form {
  byteOrder: "little" | undefined;
  lengthAt: 2 | undefined;
  inclusive: false | undefined;
}

const FORMS = ([undefined, "little"] as const).flatMap((byteOrder) =>
  ([undefined, 2] as const).flatMap((lengthAt) =>
    ([undefined, false] as const).map((inclusive): Form => ({ byteOrder, lengthAt, inclusive })),
  ),
);

/** What the descriptors in a range describe, if they fill it exactly. In a `partial` one the last may be cut off. */
function walk(
  bytes: Uint8Array,
  [from, to]: [number, number],
  form: Form,
  partial: boolean,
): Described["ranges"] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const { byteOrder, lengthAt = 0, inclusive = true } = form;
  const ranges: Described["ranges"] = [];
  let at = from;
  while (at + 4 <= to) {
    const end = at + view.getUint16(at + lengthAt, byteOrder === "little") + (inclusive ? 0 : 4);
    if (view.getUint16(at + 2 - lengthAt) !== 0 || end <= at + 4) return undefined;
    if (end > to) break;
    ranges.push([at + 4, (at = end)]);
  }
  return ranges.length > 0 && (at === to || (partial && ranges.length > 100)) ? ranges : undefined;
}

export function findDescriptors(bytes: Uint8Array, partial: boolean): Described | undefined {
  const isUsual = (form: Form): boolean => form === FORMS[0];
  for (const outer of FORMS) {
    const ranges = walk(bytes, [0, bytes.length], outer, partial);
    if (!ranges) continue;
    const inner = FORMS.find((form) => ranges.every((range) => walk(bytes, range, form, false)));
    if (!inner) return { ranges, framing: isUsual(outer) ? "rdw" : { type: "rdw", ...outer } };
    return {
      ranges: ranges.flatMap((range) => walk(bytes, range, inner, false)!),
      framing:
        isUsual(outer) && isUsual(inner)
          ? "bdw"
          : { type: "bdw", ...inner, block: isUsual(outer) ? undefined : { ...outer } },
    };
  }
  return undefined;
}

const LINE_ENDS: Record<string, string> = { "\r\n": "crlf", "\r": "cr", "\x85": "nel" };

function lineEndPattern(isEbcdic: boolean): RegExp {
  return isEbcdic ? /\r\n?|\n|\x85/ : /\r\n?|\n/;
}

export function lineEndSetting(text: string, isEbcdic: boolean): Setting {
  return { key: "lineEnd", value: LINE_ENDS[lineEndPattern(isEbcdic).exec(text)?.[0] ?? ""] };
}

/** Every line, empty ones too. */
export function linesOf(text: string, isEbcdic: boolean): string[] {
  return text.replace(/\x1a$/, "").split(lineEndPattern(isEbcdic));
}

export function isEmptyLine(line: string): boolean {
  return /^[ \t\x1a]*$/.test(line);
}

/** 9 for a digit, a blank for a blank, . for a byte that is no text, and A for anything else. */
export function characterKinds(text: string): string {
  return text
    .replace(/[^\d \0-\x1f\x7f-\x9f]/g, "A")
    .replace(/\d/g, "9")
    .replace(/[^A9 ]/g, ".");
}
