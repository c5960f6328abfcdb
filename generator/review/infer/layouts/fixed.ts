import { commonest, longest, shareOf } from "../counting.js";
import type { Draft, DraftField, Setting } from "../draft.js";
import type { Decoded } from "../file/encoding.js";
import { type Framed, isEmptyLine } from "../file/framing.js";
import { fieldNames, recordNames } from "../names.js";
import { findRowTypes } from "../record-types/in-columns.js";
import { withMoneyDoubts } from "../values/money-doubts.js";
import { typeFields } from "./fixed-fields.js";

const LONGEST_ROW = 32_760;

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
  if (columns.length === 0 || (longest(columns) > LONGEST_ROW && !framed.isDescribed)) return undefined;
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
