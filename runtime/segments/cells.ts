import type { Frame, Framer } from "../framing/framer.js";
import type { Input } from "../input.js";
import { Cells } from "../layouts/cells.js";
import type { Row } from "../row.js";
import { report } from "../rules/structure.js";
import { SegmentFramer } from "./framer.js";
import { loadTorn, OriginalRow } from "./reworked-row.js";
import { binaryCell, declarationSpans, type SegmentSyntax, type Separators } from "./separators.js";

// What a byte is to the quick scan. 0 is data.
const DELIMITER = 1;
const INNER = 2;
const TERMINATOR = 3;
const UNUSUAL = 4;

// The codes of the inner separators in a reworked row. Data with these codes gets another there.
const COMPONENT = 0x1f;
const REPETITION = 0x1e;

const tagCode = (tag: string): number => (tag.charCodeAt(0) << 16) | (tag.charCodeAt(1) << 8) | tag.charCodeAt(2);

/** Tags after which the usual rules do not find the terminator. */
const STEERING = { ISA: ["ISA", "BIN", "BDS"], UNA: ["UNA", "UNB"] };

/** The cells of the current segment. */
export class SegmentCells extends Cells {
  /** Whether a component or repetition separator stands in the segment, and their codes in its row. */
  isNested = false;
  componentCode = -1;
  repetitionCode = -1;
  readonly syntax: SegmentSyntax;
  readonly general: SegmentFramer;
  private readonly classes = new Uint8Array(256);
  private readonly steering: number[];
  /** The separators that `classes` stand for. */
  private classified: Separators | undefined;
  /** Set while the cells are those of the segment that the quick scan has just found in this window. */
  private scanned: DataView | undefined;
  private original: OriginalRow | undefined;
  private reworked: Row | undefined;

  constructor(syntax: SegmentSyntax) {
    super(syntax.separators.delimiter, "");
    this.syntax = syntax;
    this.general = new SegmentFramer(syntax);
    this.steering = syntax.declaredBy ? STEERING[syntax.declaredBy].map(tagCode) : [];
  }

  readonly framer: Framer = (input) => {
    if (this.reworked) this.restore();
    this.scanned = undefined;
    return (this.general.hasBegun && this.scan(input)) || this.general.frame(input);
  };

  private restore(): void {
    this.reworked!.parent = undefined;
    this.reworked = undefined;
  }

  private classify(separators: Separators): void {
    const { delimiter, terminator, component, repetition, release, point } = (this.classified = separators);
    const { classes } = this;
    classes.fill(0).fill(UNUSUAL, 128);
    const put = (marks: string, kind: number): void => {
      for (const mark of marks) if (mark < "\x80") classes[mark.charCodeAt(0)] = kind;
    };
    put(`\r\n${release}${point === "." ? "" : point}`, UNUSUAL);
    put(component + repetition, INNER);
    put(delimiter, DELIMITER);
    put(terminator === "\n" ? "\r\n" : terminator, TERMINATOR);
  }

  /** Frames and splits a segment of plain ASCII in one pass. Undefined for any other. */
  private scan(input: Input): Frame | undefined {
    const { general, classes, steering } = this;
    const { separators } = general;
    const { codes, at: start } = input;
    const tag = (codes[start]! << 16) | (codes[start + 1]! << 8) | codes[start + 2]!;
    if (tag === steering[0] || tag === steering[1] || tag === steering[2]) return undefined;
    if (separators !== this.classified) this.classify(separators);
    let isNested = false;
    let from = start;
    this.count = 0;
    for (let at = start; at < codes.length; at++) {
      const kind = classes[codes[at]!];
      if (kind === 0) continue;
      if (kind === INNER) isNested = true;
      else if (kind === DELIMITER) {
        this.add(from, at);
        from = at + 1;
      } else {
        if (kind === UNUSUAL || at === start) return undefined;
        if (!general.passGap(input, at + 1, 1, separators.terminator === "\n")) return "more";
        this.add(from, at);
        input.start = start;
        this.end = input.end = at;
        this.isNested = isNested;
        if (isNested) {
          this.componentCode = separators.component ? separators.component.charCodeAt(0) : -1;
          this.repetitionCode = separators.repetition ? separators.repetition.charCodeAt(0) : -1;
        }
        this.scanned = input.view;
        general.kind = "plain";
        general.tornEnd = -1;
        return "record";
      }
    }
    return undefined;
  }

  override split(row: Row): void {
    if (row.view !== this.scanned) this.rework(row);
  }

  /** Splits any segment, and takes its release characters and the line ends of wrapping out of the row. */
  private rework(row: Row): void {
    const { kind, tornEnd, separators } = this.general;
    if (tornEnd >= 0) loadTorn(row, tornEnd);
    const { chars, start, end } = row;
    const { delimiter, component, repetition, release } = separators;
    const isDeclaration = kind === "declaration";
    const binary = kind === "binary" ? binaryCell(chars.slice(start, start + 3)) : -1;
    const codes = new Uint8Array(end - start);
    const columns: number[] = [];
    let text = "";
    let from = 0;
    let isReleased = false;
    this.count = 0;
    this.isNested = false;
    for (let at = start; at < end; at++) {
      let character = chars[at]!;
      let code = Math.min(character.charCodeAt(0), 255);
      const isRaw = this.count === binary;
      if (code === 10 || code === 13) {
        if (isDeclaration && at === end - 1) character = "\n";
        else if (isDeclaration || (this.syntax.wrapped && !isRaw)) {
          row.input.tolerate("a segment without a line end in it");
          continue;
        } else if (!isRaw && !isReleased) {
          const hint = "it is read as data; is a terminator missing, or was the file cut into lines?";
          row.input.warn({ code: "IRREGULAR", expected: "a segment without a line end in it", hint });
        }
      }
      if (code === COMPONENT || code === REPETITION) code = 255;
      if (isReleased || isRaw || isDeclaration) isReleased = false;
      else if (character === release) {
        isReleased = true;
        continue;
      } else if (character === delimiter) {
        this.add(from, text.length);
        from = text.length + 1;
      } else if (character === component || character === repetition) {
        code = character === component ? COMPONENT : REPETITION;
        this.isNested = true;
      }
      codes[text.length] = code;
      columns.push(at);
      text += character;
    }
    if (isReleased)
      row.fail("QUOTE", end - 1, end, "", "a character after the release character", "the file ends here");
    if (isDeclaration) for (const span of declarationSpans(text)) this.add(...span);
    else this.add(from, text.length);
    this.end = text.length;
    this.componentCode = COMPONENT;
    this.repetitionCode = REPETITION;
    this.reworked = row;
    (this.original ??= new OriginalRow(row)).exchange(text, codes, columns);
  }

  override expect(row: Row, least: number, most: number): void {
    if (this.count === most || this.general.kind === "declaration") return;
    for (let cell = most; cell < this.count; cell++) {
      if (this.from(cell) < this.to(cell) || row.input.options.strict)
        row.fail("RECORD_TOO_LONG", this.from(cell), this.to(cell), "", `${most} cells, not ${this.count}`);
    }
    if (!this.syntax.trimmed) super.expect(row, least, most);
  }

  finish(row: Row): void {
    if (this.reworked) this.restore();
    if (this.syntax.declaredBy && !this.general.hasBegun)
      report(row, row.start, { code: "MISSING_RECORD", expected: "an interchange", hint: "the file is empty" });
  }
}
