import { commonest, longest, shareOf, spread } from "../counting.js";
import type { DraftField } from "../draft.js";
import type { Identifier } from "../record-types/row-type.js";
import { guessType } from "../values/field-types.js";
import type { Guess } from "../values/guess.js";
import { findBoundaries, findRepetition } from "./boundaries.js";
import { isPacked } from "./column-grid.js";

const SAMPLE_ROWS = 1000;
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

/** Where the bytes start with which some long records end, such as the image of a cheque. */
function startOfPayload(rows: readonly string[], after: number): number | undefined {
  const shortest = rows.reduce((least, { length }) => Math.min(least, length), Infinity);
  if (longest(rows) < LONG_PAYLOAD) return undefined;
  const firstByte = rows.reduce((least, row) => Math.min(least, `${row}\x01`.search(/[\0-\x08\x0e-\x1f]/)), shortest);
  const isPayload =
    shareOf(rows, (row) => /[\x01-\x08\x0e-\x1f]/.test(row.slice(Math.max(firstByte, row.length - 100)))) === 1;
  return isPayload ? Math.max(firstByte, after) : undefined;
}

/** The fields of one record type. */
export function typeFields(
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
