import { utf8 } from "../encodings/encoding.js";
import { filledCells } from "../layouts/cell-writing.js";
import type { Output } from "../output.js";
import { characterSetOf } from "./character-sets.js";
import {
  binaryCell,
  declaredIn,
  type SegmentSyntax,
  separatorFault,
  type Separators,
  undeclared,
} from "./separators.js";

/** What holds in one file at the point that writing has reached. */
interface InForce {
  separators: Separators;
  /** Characters that text can hold only after a release character. */
  special: RegExp;
  /** Whether UNA is the last segment that was written. */
  isDeclared: boolean;
  /** The character set that UNB names, if that is ASCII or a part of it. */
  asciiSet?: string | undefined;
}

function inForce(separators: Separators, isDeclared: boolean): InForce {
  const { delimiter, terminator, component, repetition, release } = separators;
  const marks = (delimiter + terminator + component + repetition + release).replace(/[\\\]^-]/g, "\\$&");
  return { separators, isDeclared, special: new RegExp(`[${marks}\r\n\x1a]|^\ufeff`, "g") };
}

/** Turns text into the cells of segments, and cells into segments, with the separators that the file declares. */
export class SegmentWriter {
  private readonly syntax: SegmentSyntax;
  private readonly files = new WeakMap<Output, InForce>();

  constructor(syntax: SegmentSyntax) {
    this.syntax = syntax;
  }

  private current(out: Output): InForce {
    return this.files.get(out) ?? this.adopt(out, this.syntax.separators, false);
  }

  /** Whether a segment is checked without the one that declares the separators. */
  private mayDeclareOthers(out: Output): boolean {
    return out.trial !== undefined && this.syntax.declaredBy !== undefined;
  }

  private adopt(out: Output, separators: Separators, isDeclared: boolean): InForce {
    const file = inForce(separators, isDeclared);
    this.files.set(out, file);
    return file;
  }

  /** One value, with a release character before each separator in it. */
  cell(out: Output, text: string, field: string): string {
    const { declaredBy, separators } = this.syntax;
    const { cells } = out;
    if (cells.length === 0 && text === "UNB" && declaredBy === "UNA" && !this.current(out).isDeclared)
      this.adopt(out, separators, false);
    const file = this.current(out);
    if (/[^\0-\x7f]/.test(text)) {
      out.encode(text, field);
      if (file.asciiSet)
        out.warnOnce({ code: "ENCODING", field, expected: `characters of ${file.asciiSet}`, hint: "UNOC has more" });
    }
    // The cells of a declaration are checked once all its separators are known.
    if (declaredBy && cells[0] === declaredBy) return text;
    if (declaredBy === "ISA" && cells.length === binaryCell(cells[0])) return this.binary(out, text, field);
    return text.search(file.special) < 0 ? text : this.released(out, file, text, field);
  }

  /** A decimal, with the mark that the file declares. */
  decimal(out: Output, text: string, field: string): string {
    return this.cell(out, text.replace(".", this.current(out).separators.point), field);
  }

  private released(out: Output, { separators, special }: InForce, text: string, field: string): string {
    return text.replace(special, (mark) => {
      if (separators.release && !(this.syntax.wrapped && /[\r\n]/.test(mark))) return separators.release + mark;
      const hint = /[\r\n\x1a\ufeff]/.test(mark) ? undefined : "it is a separator, and there is no release character";
      if (hint && this.mayDeclareOthers(out)) return "?";
      return out.fail("INVALID_TEXT", field, text, `text without ${JSON.stringify(mark)}`, hint);
    });
  }

  private binary(out: Output, text: string, field: string): string {
    const { length } = out.encode(text, field);
    const stated = out.cells.at(-1) ?? "";
    if (!/^\d{1,15}$/.test(stated) || Number(stated) !== length)
      out.fail("INVALID_LENGTH", field, stated, `the number of bytes in the data (${length})`);
    return text;
  }

  private join(out: Output, parts: string[], kind: "component" | "repetition", field: string): string {
    let { length } = parts;
    const separator = this.current(out).separators[kind];
    if (this.syntax.trimmed || !separator) while (length > 0 && !parts[length - 1]) length--;
    if (length > 1 && !separator && !this.mayDeclareOthers(out))
      out.fail("REPEAT_COUNT", field, length, "one value", `the file declares no ${kind} separator`);
    parts.length = length;
    return parts.join(separator);
  }

  components(out: Output, parts: string[], field: string): string {
    const { cells } = out;
    if (cells.length === 1 && cells[0] === "UNB" && this.syntax.declaredBy === "UNA")
      this.beginInterchange(out, parts[0] ?? "", parts[1]);
    return this.join(out, parts, "component", field);
  }

  repetitions(out: Output, parts: string[], field: string): string {
    return this.join(out, parts, "repetition", field);
  }

  private beginInterchange(out: Output, identifier: string, version: string | undefined): void {
    let file = this.current(out);
    if (!file.isDeclared) file = this.adopt(out, undeclared(file.separators, version), false);
    file.asciiSet = /^UNO[AB]$/.test(identifier) ? identifier : undefined;
    if (!out.medium.encoding) out.encoding = characterSetOf(identifier) ?? utf8;
  }

  /** Puts a caller's elements into the cells from `first` on, and returns the cell after the last. */
  elements(out: Output, first: number, elements: readonly unknown[], field: string): number {
    const text = (value: unknown): string =>
      typeof value === "string"
        ? this.cell(out, value, field)
        : out.fail("WRONG_TYPE", field, value, "text, a list of components, or { repeats }");
    const composite = (value: unknown): string =>
      Array.isArray(value) ? this.components(out, Array.from(value, text), field) : text(value);
    let cell = first;
    for (const element of elements) {
      if (typeof element !== "string" && this.syntax.declaredBy === "ISA" && cell === binaryCell(out.cells[0]))
        out.fail("WRONG_TYPE", field, element, "text");
      const { repeats } = (element ?? {}) as { repeats?: unknown };
      const isRepeated = Array.isArray(repeats) && Object.keys(element as object).length === 1;
      out.cells[cell++] = isRepeated
        ? this.repetitions(out, Array.from(repeats, composite), field)
        : composite(element);
    }
    return cell;
  }

  /** A component of a cell of the segment being written, without its release characters and blanks. */
  writtenComponent(out: Output, cell: number, component: number): string {
    const { separators } = this.current(out);
    const text = out.cells[cell] ?? "";
    const parts = [""];
    for (let at = 0; at < text.length; at++) {
      if (text[at] === separators.component) parts.push("");
      else parts[parts.length - 1] += text[text[at] === separators.release ? ++at : at]!;
    }
    return parts[component]?.trim() ?? "";
  }

  /** Refuses a segment of no particular type that reading would take for one. */
  refuseTags(out: Output, tags: readonly string[]): void {
    const tag = out.cells[0]?.trim() ?? "";
    if (tags.includes(tag))
      out.fail("INVALID_VALUE", "", tag, "a tag without a record type of its own", "give the record that type");
  }

  private declaration(out: Output): string {
    const { cells } = out;
    const declared = declaredIn(cells, this.syntax.separators);
    const { delimiter, terminator, component, repetition, release, point } = declared;
    const expected = component ? separatorFault(declared) : "a component separator";
    if (expected) out.refuse({ code: "INVALID_VALUE", expected });
    this.adopt(out, declared, true);
    if (cells[0] === "UNA") return `UNA${component}${delimiter}${point}${release || " "}${repetition || " "}`;
    const elements = Array.from({ length: 16 }, (_, cell) => cells[cell] ?? "");
    const clash = elements.find((text) => [delimiter, terminator, "\r", "\n"].some((mark) => text.includes(mark)));
    if (clash !== undefined) out.fail("INVALID_TEXT", "", clash, "text without a separator or a line end");
    return [...elements, component].join(delimiter);
  }

  private joined(out: Output, count: number): string {
    const { declaredBy, trimmed } = this.syntax;
    const { cells } = out;
    const file = this.current(out);
    const binary = declaredBy === "ISA" ? binaryCell(cells[0]) : -1;
    file.isDeclared = false;
    // The cell of the data stays even if it is empty, as reading looks for it.
    if (binary > 0 && count <= binary) {
      cells.length = binary;
      cells.push(this.binary(out, "", ""));
    } else cells.length = trimmed && count !== binary + 1 ? filledCells(out, count) : count;
    if (binary > 0 && cells.length > binary + 1)
      out.refuse({ code: "REPEAT_COUNT", expected: "nothing after the data" });
    const text = cells.join(file.separators.delimiter);
    if (declaredBy ? /^[\0\t ]|^$/.test(text) : text === "")
      out.refuse({ code: "INVALID_TEXT", expected: "a segment that starts with its tag" });
    return text;
  }

  /** Ends a segment of `count` cells. */
  close(out: Output, count: number): void {
    const { declaredBy, lineEnd = "" } = this.syntax;
    const text = declaredBy && out.cells[0] === declaredBy ? this.declaration(out) : this.joined(out, count);
    const { terminator } = this.current(out).separators;
    out.open(0);
    out.append(text + (terminator === "\n" ? lineEnd || terminator : terminator + lineEnd), "");
    out.close();
    out.cells.length = 0;
  }
}
