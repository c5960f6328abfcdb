import { looseName } from "../../../../runtime/layouts/header.js";
import { columnIndex } from "../../../model/fields/offsets.js";
import { commonest, longest, shareOf } from "../counting.js";
import type { Draft, DraftField, Setting } from "../draft.js";
import { fieldNames, recordNames } from "../names.js";
import { type CellTypes, findCellTypes } from "../record-types/in-cells.js";
import { guessType } from "../values/field-types.js";
import { withMoneyDoubts } from "../values/money-doubts.js";

const DELIMITERS = ["\t", "|", ";", ",", "\x1f", "\x1c", "\x01", "~", "^", "¦", "*", ":"];
const SAMPLE_CHARACTERS = 1 << 17;
const MOST_TITLE_ROWS = 20;
const TOTAL_LABEL = /^(grand )?(totals?|summ?[ae]?|gesamt|trailer|footer|trl):?$/i;

interface Row {
  cells: string[];
  /** As it stands in the file, and the number of lines before it. */
  text: string;
  line: number;
}

/** The rows that are not empty. Undefined if a quote is out of place. */
function split(text: string, delimiter: string, quote: boolean): Row[] | undefined {
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  // The groups are a quoted cell, a bare one and what ends it. `()(?!)` never matches, and keeps their numbers.
  const cell = new RegExp(
    `(?:${quote ? '"([^"]*(?:""[^"]*)*)"|(?!")' : "()(?!)|"}([^${mark}\\r\\n]*))(${mark}|\\r\\n?|\\n|$)`,
    "y",
  );
  const rows: Row[] = [];
  for (let line = 0; cell.lastIndex < text.length;) {
    const from = cell.lastIndex;
    const cells: string[] = [];
    for (let end = delimiter; end === delimiter;) {
      const match = cell.exec(text);
      if (!match) return undefined;
      cells.push(match[2] ?? match[1]!.replaceAll('""', '"'));
      end = match[3]!;
    }
    const whole = text.slice(from, cell.lastIndex);
    if (cells.length > 1 || /[^\s\x1a]/.test(whole)) rows.push({ cells, text: whole.replace(/[\r\n]+$/, ""), line });
    line += whole.match(/\r\n?|\n/g)?.length ?? 0;
  }
  return rows;
}

function widthOf(rows: readonly Row[]): { value: number; share: number } {
  return commonest(rows.map(({ cells }) => cells.length));
}

/** The record types of some rows, unless the first row is a header, which is unlike the others too. */
function typesOf(rows: readonly Row[]): CellTypes {
  const found = findCellTypes(rows.map(({ cells }) => cells));
  const { cells } = rows[0]!;
  const areAlike = found.types?.every(({ code }) => code.length === found.types![0]!.code.length);
  const isCode = areAlike && (widthOf(rows).share < 1 || /^F?H(DR?)?$/.test(found.types![0]!.code));
  const isHeader = !isCode && cells.length === widthOf(rows).value && cells.every(isLabel);
  return isHeader ? { column: 0, types: undefined, doubt: undefined } : found;
}

/** Whether the delimiter only happens to be in the text or the numbers of a fixed layout. */
function isIncidental(rows: readonly Row[], delimiter: string): boolean {
  if (!",;:*".includes(delimiter)) return false;
  const hasGap = shareOf(rows, ({ cells }) => cells.some((cell) => /\S {2,}\S/.test(cell)));
  const isEven = rows.length > 1 && commonest(rows.map(({ text }) => text.length)).share > 0.9;
  const inNumbers =
    shareOf(rows, ({ text }) => !/\D[,:]|[,:](?!\d\d)/.test(text)) === 1 && widthOf(rows).value < 4 && isEven;
  return (
    (hasGap > 0.6 && (isEven || widthOf(rows).value < 4)) ||
    (inNumbers && rows.some(({ cells }) => cells[0]!.length > 12))
  );
}

/** How well a delimiter explains the start of a file, from 0. */
function merit(text: string, delimiter: string): number {
  const sample = text.length > SAMPLE_CHARACTERS ? text.slice(0, SAMPLE_CHARACTERS).replace(/[^\r\n]*$/, "") : text;
  if (!sample.includes(delimiter)) return 0;
  const quoted = split(sample, delimiter, true) ?? split(`${sample}"`, delimiter, true);
  const rows = (quoted ?? split(sample, delimiter, false)!).filter(({ text: row }) => !row.startsWith("#"));
  const parted = rows.filter(({ cells }) => cells.length > 1);
  const titles = Math.min(rows.indexOf(parted[0]!), MOST_TITLE_ROWS, parted.length);
  const coverage = parted.length / (rows.length - titles);
  if (!(coverage > 0.7) || isIncidental(parted, delimiter)) return 0;
  const { value, share } = widthOf(parted);
  const regularity = share < 1 && typesOf(rows).types ? 1 : share;
  const isRare = DELIMITERS.indexOf(delimiter) > DELIMITERS.indexOf("\x01");
  if (
    regularity < (isRare ? 0.95 : 0.4) ||
    (isRare && (value < 3 || /\d\d:\d\d/.test(delimiter === ":" ? sample : "")))
  )
    return 0;
  // Decimal commas are as regular as the semicolons between them, but a header has none, and a comma comes last.
  return (
    coverage * regularity * (quoted ? 1 : 0.8) * (isRare ? 0.7 : 1) * (delimiter === "," ? 0.97 : 1) +
    Math.min(value, 10) / 1000
  );
}

function filled({ cells }: Row): number {
  return cells.filter((cell) => cell.trim() !== "").length;
}

function isLabel(cell: string): boolean {
  return /\p{L}/u.test(cell) && cell.length < 200 && guessType(new Set([cell]), {}).stem === "text";
}

/** Whether the first row names the columns; undefined if nothing tells. */
function hasHeader([first, ...rest]: readonly Row[]): boolean | undefined {
  const labels = first!.cells.map((cell) => cell.trim());
  const below = (at: number): Set<string> => new Set(rest.slice(0, 1000).map(({ cells }) => cells[at]?.trim() ?? ""));
  const typed = labels.flatMap((label, at) =>
    /^(text|blank)$/.test(guessType(below(at), {}).stem) || label === "" ? [] : label,
  );
  const isData = (label: string): boolean => label !== "" && !isLabel(label) && !/^(19|20)\d\d$|^[#%]$/.test(label);
  if (typed.length > 0)
    return typed.some(isLabel) && !labels.some(isData) && !typed.every((label) => /^(na|n\/a|null)$/i.test(label));
  if (labels.some((label, at) => isData(label) || /@|\d{3}/.test(label) || (label !== "" && below(at).has(label))))
    return false;
  return undefined;
}

/** The number of rows above the header or the data. */
function titleCount(rows: readonly Row[]): number {
  const top = rows.slice(0, 1000);
  const usual = commonest(top.map(filled).filter((count) => count > 1)).value;
  const width = widthOf(top.filter(({ cells }) => cells.length > 1)).value;
  const isTitle = (row: Row): boolean =>
    /^"?sep=/i.test(row.text) ||
    (filled(row) <= 1 && usual > 1) ||
    (filled(row) < usual / 2 && row.cells.length < width);
  const count = top.findIndex((row) => !isTitle(row));
  // What could be a record is never passed over: only a header below it shows that it is none.
  const isSure = top.slice(0, count).every(({ cells, text }) => cells.length === 1 || /^"?sep=/i.test(text));
  return count > 0 && count <= MOST_TITLE_ROWS && (isSure || hasHeader(top.slice(count)) !== false) ? count : 0;
}

function cellFields(rows: readonly Row[], delimiter: string, labels: readonly string[] = []): DraftField[] {
  const count = Math.max(longest(rows.map(({ cells }) => cells)), labels.length);
  const names = fieldNames(Array.from({ length: count }, (_, at) => labels[at] ?? ""));
  const fields = names.map((name, at) => {
    const values = new Set(rows.map(({ cells }) => cells[at] ?? ""));
    const { form, doubt, examples } = guessType(values, { name: labels[at], delimiter });
    const isMissing = rows.some(({ cells }) => cells.length <= at);
    return { name, place: isMissing ? { optional: true } : {}, form, doubt, examples };
  });
  return withMoneyDoubts(fields);
}

/** Fields that are found by their headings, or by number where a heading is empty, there twice or like a number. */
function headedFields(fields: DraftField[], labels: readonly string[]): DraftField[] {
  return fields.flatMap((field, at) => {
    const label = labels[at] ?? "";
    if (label === "" && field.examples.length === 0) return [];
    const isUnique =
      looseName(label) !== "" && labels.filter((other) => looseName(other) === looseName(label)).length === 1;
    const column =
      isUnique && label === field.name
        ? undefined
        : isUnique && !(/^\d/.test(label) && columnIndex(label) !== undefined)
          ? label
          : at + 1;
    return { ...field, place: { column, ...field.place } };
  });
}

function tableDraft(all: Row[], delimiter: string, settings: Setting[]): Draft {
  const titles = titleCount(all);
  const rows = all.slice(titles);
  const verdict = hasHeader(rows);
  const labels = verdict === false ? undefined : rows[0]!.cells.map((cell) => cell.trim());
  const data = labels ? rows.slice(1).filter((row) => filled(row) > 0) : rows;
  const fields = cellFields(data, delimiter, labels);
  const isRagged = labels && fields.slice(labels.length).some(({ examples }) => examples.length > 0);
  const skipTop = isRagged ? rows[1]!.line : titles && rows[0]!.line;
  const doubt = isRagged
    ? "some rows have more cells than the header, so that is passed over and cells are counted; is a delimiter unquoted?"
    : verdict === undefined
      ? "the first row is text like the others; it may be a record"
      : undefined;
  const isHeaded = labels !== undefined && !isRagged;
  const isTotal =
    data.length > 1 &&
    (data.at(-1)!.cells.some((cell) => TOTAL_LABEL.test(cell.trim())) ||
      (data.length > 2 && data.slice(0, -1).every(({ cells }) => cells.length > data.at(-1)!.cells.length)));
  const totalDoubt = isTotal
    ? "the last row seems to be a total, and is read as one more record; `skipBottom: 1` leaves it out"
    : undefined;
  return {
    settings: [...settings, { key: "skipTop", value: skipTop || undefined }, { key: "header", value: isHeaded, doubt }],
    records: [
      {
        name: undefined,
        count: data.length,
        doubt: totalDoubt,
        fields: isHeaded ? headedFields(fields, labels) : fields,
      },
    ],
  };
}

function draftFor(text: string, delimiter: string): Draft {
  const quoted = split(text, delimiter, true);
  const all = quoted ?? split(text, delimiter, false)!;
  const isComment = ({ text: row, cells }: Row): boolean => row.startsWith("#") && cells.length !== usualWidth;
  const usualWidth = widthOf(all.filter(({ text: row }) => !row.startsWith("#"))).value;
  const hasComments =
    usualWidth > 0 && all.some(isComment) && all.every((row) => isComment(row) || !row.text.startsWith("#"));
  const rows = hasComments ? all.filter((row) => !isComment(row)) : all;
  const settings: Setting[] = [
    { key: "layout", value: "delimited" },
    { key: "delimiter", value: delimiter },
    {
      key: "quote",
      value: quoted ? undefined : false,
      doubt: quoted ? undefined : "a quote is out of place, so quotes are read as text",
    },
    { key: "comment", value: hasComments ? "#" : undefined },
  ];
  const { column, types, doubt } = typesOf(rows);
  if (!types) return { ...tableDraft(rows, delimiter, settings), doubt };
  const names = recordNames(types);
  const records = types.map(({ code, members }, at) => {
    const identifier = { name: "code", place: { identifies: code }, form: {}, examples: [] };
    const fields = cellFields(
      members.map((row) => rows[row]!),
      delimiter,
    );
    return { name: names[at], count: members.length, fields: fields.with(column, identifier) };
  });
  return { settings, records, doubt };
}

/** A draft for the delimiter that explains the text best, if any does. */
export function delimitedDraft(whole: string): Draft | undefined {
  const text = whole.replace(/\x1a$/, "");
  const [best] = DELIMITERS.map((delimiter) => ({ delimiter, merit: merit(text, delimiter) })).sort(
    (a, b) => b.merit - a.merit,
  );
  if (best!.merit > 0) return draftFor(text, best!.delimiter);
  // One column has no delimiter to show; a word above values of one type does.
  const rows = /^[\p{L}_"][^\r\n]{0,40}[\r\n]/u.test(text) && !/\S {2}/.test(text) ? split(text, ",", true) : undefined;
  return rows && longest(rows.map(({ cells }) => cells)) === 1 && hasHeader(rows) ? draftFor(text, ",") : undefined;
}
