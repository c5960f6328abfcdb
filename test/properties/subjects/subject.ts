import type { Choices } from "../choices.js";

// A subject is a random spec together with what its files must be. That is worked out here, from the manual, with no
// code of the product.

/** Stands for a value that the manual leaves open. */
export const OPEN = Symbol("open");

/** One field of one record, in each of its three states. A state that it does not have is undefined. */
export interface Cell {
  given?: unknown;
  text?: string;
  read?: unknown;
  /** What expressions take it for, if that is not `read`. */
  worth?: unknown;
  /** What a writer's expressions take it for, where the file drops its sign. */
  signed?: unknown;
  /** What its text is, for those who damage it. A field that `steers` changes how others are read. */
  kind?: "code" | "text" | "number" | "date" | "blank" | "steers" | "area" | "element";
  /** The places of a number, and whether the file has a point. */
  places?: number;
  hasPoint?: boolean;
  /** Whether it stands in quotes, whatever it holds. */
  isEnclosed?: boolean;
}

/** What a field sees when it makes its cell. */
export interface Turn {
  choose: Choices;
  line: Line;
  lines: Line[];
  /** Whether to give a value at the edge of what the field can hold, which writing may refuse. */
  dares: boolean;
}

export interface Field {
  name: string;
  keys: Record<string, unknown>;
  /** Fields of a lower rank are made first, in all lines. */
  rank?: number;
  /** A repeat has a text for each element. */
  cell(turn: Turn): Cell & { texts?: string[] };
}

export interface RecordType {
  /** Undefined if the format has only one. */
  name?: string;
  fields: Field[];
}

export interface Line {
  type?: RecordType;
  /** The number of its group. */
  group?: number;
  /** Why reading passes over it. */
  skip?: "comment" | "unknown" | "filtered" | "outside" | "filler" | "header";
  given: Record<string, unknown>;
  read: Record<string, unknown>;
  worth: Record<string, unknown>;
  cells: (Cell & { name?: string; text: string })[];
  /** Whether it stands in the file just as its one cell says. */
  isRaw?: boolean;
}

/** How lines become bytes. */
export interface Form {
  delimiter?: string;
  end: string;
  encoding: "utf8" | "latin1";
}

export interface Sample {
  /** What a writer is given. */
  given: Record<string, unknown>[];
  document?: Record<string, unknown>;
  /** What reading gives. */
  read: Record<string, unknown>[];
  /** The file, where the subject knows its text. */
  lines?: Line[];
  /** The file, where the subject knows its bytes and they are no plain lines. */
  file?: Buffer;
}

/**
 * `plain` values must be written. `daring` ones may be refused. A `foreign` file comes from another program, and has
 * lines that reading passes over.
 */
export type Mode = "plain" | "daring" | "foreign";

export interface Subject {
  path: string;
  text: string;
  /** The spec as data, if a hint can be followed by changing it. */
  keys?: Record<string, unknown>;
  form?: Form;
  /** What it combines. */
  features: string[];
  /** Why it may be unable to hold both ways. It may then be refused, or be warned of. */
  hazard?: string;
  /** What its files lack by design, so that what was read cannot be written back the same. */
  loss?: string;
  /** Whether blanks at the end of a line belong to its last field. */
  keepsBlanks?: boolean;
  /** A record that was read as a writer must be given it, where the spec asks for a check digit to be added. */
  asGiven?(record: Record<string, unknown>): Record<string, unknown>;
  /** The fields of a record that was read which the spec tells a writer to fill or to change. */
  restated?(record: Record<string, unknown>): string[];
  /** The control list over some lines, as fractions. */
  controlList?(lines: Line[]): Record<string, unknown>;
  sample(choose: Choices, mode: Mode): Sample;
}

export function lineOf(type: RecordType, group?: number): Line {
  const tag = type.name ? { $type: type.name } : {};
  return { type, group, given: { ...tag }, read: { ...tag }, worth: {}, cells: [] };
}

export function rawLine(text: string, skip: Line["skip"]): Line {
  return { skip, isRaw: true, given: {}, read: {}, worth: {}, cells: [{ text }] };
}

/** Makes every cell of the lines, of which one `dares` in the daring mode. Fields also see the `earlier` lines. */
export function fill(choose: Choices, lines: Line[], mode: Mode, earlier: Line[] = []) {
  const all = lines.flatMap((line) => line.type.fields.map((field) => ({ line, field, cell: undefined })));
  const data = all.filter(({ field }) => !field.rank && field.name !== "code");
  const daring = mode === "daring" && data.length > 0 ? choose.pick(data) : undefined;
  for (const rank of [0, 1, 2, 3]) {
    for (const entry of all.filter(({ field }) => (field.rank ?? 0) === rank)) {
      const { line, field } = entry;
      const cell = (entry.cell = field.cell({ choose, line, lines: [...earlier, ...lines], dares: entry === daring }));
      if (cell.given !== undefined) line.given[field.name] = cell.given;
      if (cell.read !== undefined) line.read[field.name] = cell.read;
      line.worth[field.name] = cell.worth ?? cell.read;
    }
  }
  for (const { line, field, cell } of all)
    for (const text of cell.texts ?? [cell.text])
      if (text !== undefined) line.cells.push({ ...cell, name: field.name, text });
}

export const recordsIn = (lines: Line[]) => lines.filter(({ skip }) => !skip).map(({ read }) => read);

export function textOfLine({ cells, isRaw }: Line, { delimiter, end }: Form) {
  if (isRaw || !delimiter) return cells.map(({ text }) => text).join("");
  const isQuoted = (text) => [delimiter, end, '"', "\n", "\r"].some((mark) => text.includes(mark));
  return cells
    .map(({ text, isEnclosed }) => (isEnclosed || isQuoted(text) ? `"${text.replaceAll('"', '""')}"` : text))
    .join(delimiter);
}

export function fileOf(lines: Line[], form: Form) {
  return Buffer.from(lines.map((line) => textOfLine(line, form) + form.end).join(""), form.encoding);
}

/** The file of a sample, where the subject knows it. */
export const knownFile = ({ lines, file }: Sample, form: Form) => (lines ? fileOf(lines, form) : file);

export function specOf(keys: Record<string, unknown>) {
  return { path: "sample.yaml", text: JSON.stringify(keys), keys };
}

export const keysOf = (fields: Field[]) => Object.fromEntries(fields.map(({ name, keys }) => [name, keys]));

/** A constant that tells the type of a record. */
export function codeField(code: string, keys: Record<string, unknown> = { identifies: code }): Field {
  return { name: "code", keys, cell: () => ({ text: code, read: code, kind: "code" }) };
}
