import { findBoundaries, findRepetition } from "./boundaries.js";
import type { Draft, DraftField, Setting } from "./draft.js";
import type { Decoded } from "./encoding.js";
import { type Framed, isEmptyLine } from "./framing.js";
import type { Guess } from "./guess.js";
import { withMoneyDoubts } from "./money-doubts.js";
import { fieldNames, recordNames } from "./names.js";
import { findRowTypes } from "./record-types/in-columns.js";
import type { Identifier } from "./record-types/row-type.js";
import { isPacked } from "./column-grid.js";
import { commonest, longest, shareOf, spread } from "./counting.js";
import { guessType } from "./field-types.js";

const SAMPLE_ROWS = 1000;
const LONGEST_ROW = 32_760;
const LONGEST_AMOUNT = 15;
const LONG_PAYLOAD = 2000;

/** The bytes of text that has one character a byte; undefined in a text file. */
type BytesOf = ((text: string) => number[]) | undefined;

function guessBytes(values: string[], bytesOf: NonNullable<BytesOf>): Guess | undefined {
  if (!values.some((value) => /[\x01-\x08\x0b-\x1f\x7f-\x9f]|^\0+[^\0 ]/.test(value))) return undefined;
  if (values.every((value) => isPacked(bytesOf(value)))) {
    const sign = values.every((value) => (bytesOf(value).at(-1)! & 15) === 15) ? "none" : undefined;
    return {
      stem: "packed",
      form: { type: "integer", storage: "packed", sign },
      doubt: "`type: decimal` with a `scale`, if it has decimal places",
    };
  }
  return [2, 4, 8].includes(values[0]!.length)
    ? {
        stem: "binary",
        form: { type: "integer", storage: "binary" },
        doubt: "bytes that are not text, taken for one big-endian number",
      }
    : { stem: "bytes", form: {}, doubt: "bytes that are not text; `storage` reads packed and binary numbers" };
}

/** The fields of rows of one length. Boundaries come from a sample, and types from every row. */
function fieldsOf(rows: readonly string[], identifiers: readonly Identifier[], bytesOf: BytesOf): DraftField[] {
  const sample = spread(rows, SAMPLE_ROWS);
  const starts = findBoundaries(sample, identifiers, bytesOf);
  return starts.slice(0, -1).map((from, at): DraftField => {
    const to = starts[at + 1]!;
    const place = { start: from + 1, width: to - from };
    const values = new Set(rows.map((row) => row.slice(from, to)));
    const rank = identifiers.findIndex((identifier) => identifier.from === from);
    if (rank >= 0)
      return {
        name: rank === 0 ? "code" : "subcode",
        place: { ...place, identifies: identifiers[rank]!.code },
        form: {},
        examples: [],
      };
    const digitsMeetAt = (cut: number): boolean =>
      cut > 0 && shareOf(sample, (row) => /^\d\d/.test(row.slice(cut - 1, cut + 1))) > 0.2;
    const followsDigits = digitsMeetAt(from);
    const bytes = bytesOf && guessBytes([...values], bytesOf);
    const { stem, form, doubt, examples } = bytes
      ? { ...bytes, examples: [] }
      : guessType(values, { width: to - from, followsDigits });
    const isRun = stem === "code" && to - from > 12 && examples.every(({ length }) => length > 12);
    const isCut = (cut: number): boolean =>
      digitsMeetAt(cut) && !identifiers.some((each) => each.from === cut || each.to === cut);
    const isNumber = !bytes && (form.type === "integer" || form.type === "decimal");
    const doubts = [
      isRun && "these digits may be several fields",
      isNumber &&
        (isCut(from) || isCut(to)) &&
        "its digits touch others, and a wrong start or width gives a wrong amount",
      isNumber &&
        to - from > LONGEST_AMOUNT &&
        "it is long for an amount, so its first digits may belong to another field",
      doubt,
    ];
    return {
      name: `${stem}${from + 1}`,
      place,
      form,
      doubt: doubts.filter(Boolean).join("; "),
      examples,
    };
  });
}

function recordFields(
  given: readonly string[],
  width: number,
  identifiers: readonly Identifier[],
  bytesOf: BytesOf,
): DraftField[] {
  const rows = given.map((row) => row.padEnd(width).slice(0, width));
  const repetition = findRepetition(spread(rows, SAMPLE_ROWS), identifiers.at(-1)?.to ?? 0);
  if (!repetition) return fieldsOf(rows, identifiers, bytesOf);
  const { from, size, count } = repetition;
  const elements = new Set<string>();
  for (const row of rows) for (let at = from; at < width; at += size) elements.add(row.slice(at, at + size));
  const fields = fieldsOf([...elements], [], bytesOf).map((field) => ({
    ...field,
    place: { width: field.place.width },
  }));
  const doubt = `the same ${size} columns seem to come ${count} times`;
  const items = { name: "items", place: { start: from + 1, repeat: count }, form: {}, examples: [], doubt, fields };
  return [
    ...(from > 0
      ? fieldsOf(
          rows.map((row) => row.slice(0, from)),
          identifiers,
          bytesOf,
        )
      : []),
    items,
  ];
}

/** In a binary file, where bytes of varying length start that end the records of a type, such as the image of a cheque. */
function startOfPayload(rows: readonly string[], after: number): number | undefined {
  const shortest = rows.reduce((least, { length }) => Math.min(least, length), Infinity);
  if (shortest === longest(rows) && shortest < LONG_PAYLOAD) return undefined;
  const firstByte = rows.reduce((least, row) => Math.min(least, `${row}\x01`.search(/[\0-\x08\x0e-\x1f]/)), shortest);
  const isPayload =
    shareOf(rows, (row) => /[\x01-\x08\x0e-\x1f]/.test(row.slice(Math.max(firstByte, row.length - 100)))) === 1;
  return isPayload && longest(rows) >= LONG_PAYLOAD ? Math.max(firstByte, after) : undefined;
}

function typeFields(
  rows: readonly string[],
  identifiers: readonly Identifier[],
  bytesOf: BytesOf,
  isDescribed: boolean,
): DraftField[] {
  const least = identifiers.at(-1)?.to ?? 1;
  const payload = isDescribed ? startOfPayload(rows, least) : undefined;
  if (payload !== undefined) {
    const doubt = "bytes that are not text, such as an image; they may start a few columns earlier";
    const rest = {
      name: `bytes${payload + 1}`,
      place: { start: payload + 1, width: "rest" },
      form: { type: "bytes" },
      examples: [],
      doubt,
    };
    return [...recordFields(rows, payload, identifiers, bytesOf), rest];
  }
  // Stray blanks after a few lines are no columns.
  const width = Math.max(
    commonest(rows.map(({ length }) => length)).value,
    longest(rows.map((row) => row.replace(/(?<! ) +$/, ""))),
    least,
  );
  return recordFields(rows, width, identifiers, bytesOf);
}

/** Takes away the rows of one character that fill the last block. */
function withoutFiller(rows: string[]): [rows: string[], setting: Setting[]] {
  const last = rows.at(-1)!;
  const isFiller = /^(\S)\1{19,}$/.test(last) && rows.every(({ length }) => length === last.length);
  const end = rows.findLastIndex((row) => row !== last) + 1;
  const records =
    isFiller &&
    end > 0 &&
    rows.indexOf(last) === end &&
    [10, 5, 20, 25, 50, 100].find((size) => rows.length % size === 0 && rows.length - end < size);
  if (!records) return [rows, []];
  return [
    rows.slice(0, end),
    [{ key: "blocking", value: { records, filler: last[0] }, doubt: "the last lines seem to fill a block" }],
  ];
}

/** The rows with one character a column: bytes, if only those give them one length. */
function inColumns(rows: string[], { encoding, binary }: Decoded): [rows: string[], setting: Setting[]] {
  const characters = rows.map((row) => row.replace(/[\ud800-\udbff][^]/g, "¤"));
  if (binary || encoding.singleByte || encoding.transcoder) return [characters, []];
  const bytes = rows.map((row) =>
    row.replace(/[^\0-\x7f]/gu, (character) => character[0]!.repeat(encoding.encode(character)?.length ?? 1)),
  );
  const evenness = (list: string[]): number => commonest(list.map(({ length }) => length)).share;
  return evenness(bytes) > evenness(characters) ? [bytes, [{ key: "widthUnit", value: "bytes" }]] : [characters, []];
}

export function fixedDraft(framed: Framed, decoded: Decoded): Draft | undefined {
  const { encoding, binary } = decoded;
  const [columns, unit] = inColumns(framed.rows, decoded);
  if (columns.length === 0 || longest(columns) > LONGEST_ROW) return undefined;
  const [rows, blocking] = withoutFiller(columns);
  const toByte = (character: string): number =>
    encoding.ebcdic?.toBytes[character.charCodeAt(0)] ?? character.charCodeAt(0);
  const bytesOf = binary ? (text: string) => [...text].map(toByte) : undefined;
  const { types, doubt: typeDoubt } = findRowTypes(rows);
  const names = recordNames(
    types.map(({ identifiers, members }) => ({ code: identifiers.map(({ code }) => code).join(""), members })),
  );
  const records = types.map(({ identifiers, members, doubt }, at) => ({
    name: types.length > 1 ? names[at] : undefined,
    count: members.length,
    doubt,
    fields: withMoneyDoubts(
      typeFields(
        members.map((row) => rows[row]!),
        identifiers,
        bytesOf,
        framed.isDescribed ?? false,
      ),
    ),
  }));
  const doubt =
    "boundaries come from how the columns look; fields that touch may have been joined, and one may have been split";
  const settings = [{ key: "layout", value: "fixed", doubt }, ...unit, ...framed.settings, ...blocking];
  return { settings, records, doubt: typeDoubt };
}

/** A draft for a table under a line of headings, and perhaps a line of dashes, if that is what the lines are. */
export function headedDraft(lines: readonly string[], decoded: Decoded): Draft | undefined {
  const [headings = "", second = ""] = lines;
  const isRuled = /^[-= ]*[-=]{2}[-= ]*$/.test(second);
  const skipTop = isRuled ? 2 : 1;
  const rows = lines.slice(skipTop).filter((line) => !isEmptyLine(line));
  if (!isRuled && (/\d/.test(headings) || !/\S +\S/.test(headings) || shareOf(rows, (row) => /\d/.test(row)) < 0.9))
    return undefined;
  const draft = fixedDraft(
    { rows, settings: [{ key: "skipTop", value: skipTop, doubt: "the first line is taken for headings" }] },
    decoded,
  );
  if (draft?.records.length !== 1) return undefined;
  const { fields } = draft.records[0]!;
  const overlap = ({ place }: DraftField, from: number, to: number): number =>
    Math.min(to, Number(place.start) - 1 + Number(place.width)) - Math.max(from, Number(place.start) - 1);
  const filled = fields.filter(({ examples }) => examples.length > 0);
  const labels = new Map<DraftField, string>();
  for (const { index, 0: word } of headings.matchAll(/\S+/g)) {
    const [field] = filled.toSorted(
      (a, b) => overlap(b, index, index + word.length) - overlap(a, index, index + word.length),
    );
    if (field) labels.set(field, `${labels.get(field) ?? ""} ${word}`.trim());
  }
  // A header record has words too, but not one above nearly every field.
  if (!isRuled && labels.size < Math.max(filled.length * 0.75, 2)) return undefined;
  const names = fieldNames(fields.map((field) => labels.get(field) ?? field.name));
  fields.forEach((field, at) => (field.name = names[at]!));
  return draft;
}
