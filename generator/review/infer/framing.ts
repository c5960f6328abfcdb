import type { Keys, Setting } from "./draft.js";
import { commonest } from "./tallies.js";

/** A file cut into records. */
export interface Framed {
  rows: string[];
  settings: Setting[];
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

export function lineEndSetting(text: string, isEbcdic: boolean): Setting {
  return { key: "lineEnd", value: LINE_ENDS[(isEbcdic ? /\r\n?|\n|\x85/ : /\r\n?|\n/).exec(text)?.[0] ?? ""] };
}

/** Every line, empty ones too. */
export function linesOf(text: string, isEbcdic: boolean): string[] {
  return text.replace(/\x1a$/, "").split(isEbcdic ? /\r\n?|\n|\x85/ : /\r\n?|\n/);
}

export function isEmptyLine(line: string): boolean {
  return /^[ \t\x1a]*$/.test(line);
}

/** 9 for a digit, a blank for a blank, . for a byte that is no text, and A for anything else. */
export function shapeOf(text: string): string {
  return text
    .replace(/[^\d \0-\x1f\x7f-\x9f]/g, "A")
    .replace(/\d/g, "9")
    .replace(/[^A9 ]/g, ".");
}

const LONGEST_RECORD = 32_760;

/** The length at which the changes between digits, letters and blanks come again. */
function recordLength(text: string, size: number, mustDivide: boolean): { length: number; fit: number } | undefined {
  const shape = shapeOf(text.slice(0, mustDivide ? 8 * LONGEST_RECORD : LONGEST_RECORD));
  const changes = [...shape.matchAll(/(?<=(.))(?!\1)./g)].map(({ index }) => index);
  const fits: { length: number; fit: number }[] = [];
  for (
    let length = 4;
    length <= Math.min(size / (mustDivide ? 2 : 5), LONGEST_RECORD / (mustDivide ? 1 : 8));
    length++
  ) {
    if (mustDivide && size % length !== 0) continue;
    const tried = changes.filter((at) => at + length < shape.length);
    const again = tried.filter((at) => shape[at] === shape[at + length] && shape[at - 1] === shape[at + length - 1]);
    fits.push({ length, fit: again.length / (tried.length + 1) });
  }
  const best = fits.reduce((one, other) => (other.fit > one.fit ? other : one), { length: 0, fit: 0 });
  const shortest = fits.find(({ length, fit }) => fit >= best.fit * (best.length % length === 0 ? 0.75 : 0.95));
  return shortest && shortest.fit > 0.15 ? shortest : undefined;
}

/** Records that follow each other directly, if that is what the text looks like. `size` is that of the whole file. */
export function unbrokenRecords(text: string, size: number, binary: boolean): Framed | undefined {
  const lines = linesOf(text, false).filter((line) => line !== "");
  const lengths = commonest(lines.map(({ length }) => length));
  if (lines.length > 1 && (!binary || lengths.share === 1)) return undefined;
  const body = binary ? text : (lines[0] ?? "");
  const whole = size - (text.length - body.length);
  const even = recordLength(body, whole, true);
  const any = binary ? recordLength(body, whole, false) : undefined;
  const found = any && any.fit > 2 * (even?.fit ?? 0) ? any : even;
  // One short line is more likely one record.
  if (!found || (!binary && body.length < 400 && found.fit < 0.7)) return undefined;
  const { length } = found;
  const rows = Array.from({ length: Math.floor(body.length / length) }, (_, at) =>
    body.slice(at * length, (at + 1) * length),
  );
  const skipEnd = whole % length;
  const framing: Setting =
    skipEnd === 0
      ? { key: "framing", value: "fixed" }
      : {
          key: "framing",
          value: { type: "fixed", skipEnd },
          doubt: `${skipEnd} bytes are left over and passed over; the file may be cut short, or have a header that needs \`skipStart\``,
        };
  const doubt = `there are no line ends; the pattern of the data comes again every ${length} columns`;
  return {
    rows,
    settings: [framing, { key: "recordLength", value: length, doubt }],
  };
}
