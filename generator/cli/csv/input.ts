import { Cells, quotedLines, Reader, type Row } from "../../../runtime/index.js";
import { headingLikeness } from "../../../runtime/layouts/header.js";
import { suggestion } from "../../suggest.js";
import { type Columns, columnsOf, headingsOf, undefused } from "./columns.js";
import { CsvNumbers } from "./numbers.js";
import type { FormatOutline } from "../cache/format-outline.js";
import type { AnyRecord } from "../cache/generated-module.js";
import type { InputOptions } from "../files/input-medium.js";
import { placed } from "../files/input-place.js";
import { unitsKeys, withExactNumbers } from "../json/numbers.js";
import { InputFault } from "../reports/report.js";

const DELIMITERS = [",", ";", "\t"];

function refuse({ input }: Row, code: string, detail: string): never {
  throw new InputFault({ line: input.line, column: 1 }, code, detail);
}

/** The one heading that a text is, but for its case and its blanks; otherwise the text itself. */
function headingAmong(known: ReadonlySet<string>, text: string): string {
  if (known.has(text)) return text;
  const [only, other] = [...known].filter((heading) => headingLikeness(heading, text) > 0);
  return only !== undefined && other === undefined ? only : text;
}

/** Gathers the cells of each row into a record, undoing what `parse --to csv` did. */
class CsvRecords {
  readonly cells = new Cells(",", '"');
  private readonly types: Map<string, { columns: Columns[]; headings: Set<string> }>;
  private readonly typed: boolean;
  private readonly fallbackType: string | undefined;
  private indexes: Map<string, number> | undefined;
  private width = 0;
  private readonly numbers = new CsvNumbers();
  private readonly units: ReadonlySet<string>;
  private readonly restored: (text: string) => string;

  constructor(outline: FormatOutline, fallbackType: string | undefined, isPlain: boolean) {
    const { records, typed } = outline;
    this.units = unitsKeys(outline);
    this.restored = isPlain ? (text) => text : undefused;
    this.cells.candidates = DELIMITERS;
    this.typed = typed;
    this.fallbackType = typed ? fallbackType : records[0]!.name;
    this.types = new Map(
      records.map(({ name, fields, groupKeys }) => {
        const columns = columnsOf([...fields, ...groupKeys]);
        return [name, { columns, headings: new Set([...(typed ? ["$type"] : []), ...headingsOf(columns)]) }];
      }),
    );
  }

  private text(row: Row, index: number | undefined): string {
    return index === undefined ? "" : row.text(this.cells.from(index), this.cells.to(index), "");
  }

  private readHeader(row: Row): undefined {
    const { cells } = this;
    const bare = row.text(row.start, row.end, "").replace(/"[^"]*"/g, "");
    if (/^(sep=.)?[\s,;]*$/i.test(row.text(row.start, row.end, ""))) return;
    cells.use(DELIMITERS.find((delimiter) => bare.includes(delimiter)) ?? ",");
    cells.split(row);
    const known = new Set([...this.types.values()].flatMap(({ headings }) => [...headings]));
    const indexes = (this.indexes = new Map());
    this.width = cells.count;
    while (this.width > 0 && this.text(row, this.width - 1) === "") this.width--;
    for (let index = 0; index < this.width; index++) {
      const heading = headingAmong(known, this.restored(this.text(row, index)));
      // If the file lacks its header row, this cell is data, which --redact must not show.
      const shown = row.input.options.redact ? String(index + 1) : `"${heading}"`;
      if (!known.has(heading)) refuse(row, "UNKNOWN_FIELD", `unknown column ${shown}${suggestion(heading, known)}`);
      if (indexes.has(heading)) refuse(row, "COLUMN_DUPLICATE", `the column "${heading}" is there twice`);
      indexes.set(heading, index);
    }
  }

  private cell(row: Row, each: Columns): unknown {
    const index = this.indexes!.get(each.name);
    if (index === undefined) return undefined;
    const { kind } = each.field;
    const text = kind === "text" ? this.text(row, index) : this.text(row, index).trim();
    if (text === "") {
      const isQuoted = row.chars[this.cells.from(index) - 1] === '"' && this.cells.from(index) > row.start;
      return each.kind === "cell" && kind === "text" && (isQuoted || each.isPlainText) ? "" : undefined;
    }
    if (each.kind === "json") {
      try {
        return JSON.parse(withExactNumbers(text, this.units, each.field.name));
      } catch {
        refuse(row, "INVALID_JSON", `${each.name}: expected a JSON array`);
      }
    }
    if (kind === "boolean" && /^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
    if (kind === "decimal" || kind === "integer") return this.numbers.read(row.input, each, text, this.cells.delimiter);
    return kind === "text" ? this.restored(text) : text;
  }

  /** Undefined where all the cells are empty. */
  private value(row: Row, each: Columns): unknown {
    if (each.kind === "group") return this.group(row, each.members);
    if (each.kind !== "array") return this.cell(row, each);
    const items = each.members.map((member) => this.value(row, member));
    const length = items.findLastIndex((item) => item !== undefined) + 1;
    if (length === 0 && (each.nullable || !this.has(each))) return undefined;
    const kept = each.field.array!.isExact ? items : items.slice(0, length);
    return kept.map((item, index) => item ?? this.blank(each.members[index]!));
  }

  private has(each: Columns): boolean {
    return "members" in each ? each.members.some((member) => this.has(member)) : this.indexes!.has(each.name);
  }

  /** What empty cells stand for. */
  private blank(each: Columns): unknown {
    if (!this.has(each)) return undefined;
    if (each.nullable) return null;
    if (each.kind === "array") return each.field.array!.isExact ? each.members.map((member) => this.blank(member)) : [];
    return each.kind === "group" ? this.filled(each.members, []) : undefined;
  }

  private filled(members: readonly Columns[], values: readonly unknown[]): AnyRecord {
    const entries = members.map((member, index) => [member.field.name, values[index] ?? this.blank(member)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as AnyRecord;
  }

  private group(row: Row, members: readonly Columns[]): AnyRecord | undefined {
    if (members.every((member) => this.isEmpty(row, member))) return undefined;
    return this.filled(
      members,
      members.map((member) => this.value(row, member)),
    );
  }

  private isEmpty(row: Row, each: Columns): boolean {
    return "members" in each
      ? each.members.every((member) => this.isEmpty(row, member))
      : this.cell(row, each) === undefined;
  }

  finish({ input }: Row): void {
    this.numbers.finish(input);
    if (!this.indexes) input.warn({ code: "MISSING_RECORD", expected: "a header row", hint: "the input is empty" });
  }

  read(row: Row): AnyRecord | undefined {
    const { cells, indexes } = this;
    if (!indexes) return this.readHeader(row);
    cells.split(row);
    // A row of empty cells is passed over. `parse` puts two quotes in a cell of a record that has no values.
    if (this.width > 1 && row.text(row.start, row.end, "").replaceAll(cells.delimiter, "").trim() === "") return;
    if (cells.count < this.width || cells.trimmedEnd(row, 0, cells.count) > this.width)
      refuse(
        row,
        cells.count < this.width ? "RECORD_TOO_SHORT" : "RECORD_TOO_LONG",
        `expected ${this.width} cells, not ${cells.count}`,
      );
    const $type = this.restored(this.text(row, indexes.get("$type"))) || this.fallbackType;
    const place = { line: row.input.line, column: 1 };
    const type = $type === undefined ? undefined : this.types.get($type);
    // Checking the record refuses a type that is missing or unknown.
    if (!type) return placed({ $type }, place);
    for (const [heading, index] of indexes) {
      if (!type.headings.has(heading) && this.text(row, index) !== "")
        refuse(row, "UNKNOWN_FIELD", `${$type} has no field "${heading}", so that cell must be empty`);
    }
    const fields = this.filled(
      type.columns,
      type.columns.map((each) => this.value(row, each)),
    );
    return placed(this.typed ? { $type, ...fields } : fields, place);
  }
}

/** Reads CSV whose first row names the fields. `type` is that of rows without a `$type`. */
export function csvParser(
  options: InputOptions,
  outline: FormatOutline,
  type?: string,
  isPlain = false,
): Reader<AnyRecord> {
  const records = new CsvRecords(outline, type, isPlain);
  return new Reader(options, {
    ...options.medium,
    framer: quotedLines(records.cells, { lineEnd: "\n", keepBlank: true }),
    read: (row) => records.read(row),
    finish: (row) => records.finish(row),
  });
}
