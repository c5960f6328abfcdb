/** The characters that give a segment its shape. One that a format lacks is "". */
export interface Separators {
  delimiter: string;
  /** "\n" stands for any line end. */
  terminator: string;
  component: string;
  repetition: string;
  /** Makes the next character data. */
  release: string;
  /** The decimal mark. */
  point: string;
}

/** A delimited format whose records are segments. */
export interface SegmentSyntax {
  /** They hold until the file declares others. */
  separators: Separators;
  declaredBy?: "ISA" | "UNA";
  /** Whether line ends may fall anywhere, and are no data. */
  wrapped?: boolean;
  /** Whether empty cells, components and repetitions are left off at the end. */
  trimmed?: boolean;
  /** What is written after each terminator. */
  lineEnd?: string;
}

/** The place of the terminator among the cells of ISA, after its sixteen elements and its delimiter. */
const ISA_TERMINATOR = 18;

/** The cells of a declaration, from its text with the terminator. Each separator is one. */
export function declarationSpans(text: string): [from: number, to: number][] {
  const one = (at: number): [number, number] => [at, at + 1];
  if (text.startsWith("UNA")) return [[0, 3], ...[3, 4, 5, 6, 7, 8].map(one)];
  const spans: [number, number][] = [[0, 3]];
  for (let at = 4; spans.length < 16; at = spans.at(-1)![1] + 1) spans.push([at, text.indexOf(text[3]!, at)]);
  return [...spans, one(text.length - 2), one(3), one(text.length - 1)];
}

/** What the cells of ISA or UNA declare. `usual` stands in for those that are left out. */
export function declaredIn(cells: readonly (string | undefined)[], usual: Separators): Separators {
  const mark = (cell: number, otherwise: string): string => (cells[cell] || otherwise).replace(/^ $/, "");
  if (cells[0] === "UNA") {
    return {
      component: mark(1, usual.component),
      delimiter: mark(2, usual.delimiter),
      point: mark(3, usual.point),
      release: mark(4, usual.release),
      repetition: mark(5, ""),
      terminator: mark(6, usual.terminator),
    };
  }
  // Before version 00402 the eleventh element is the code U, and some later files still send that.
  const repeats = (cells[12] ?? "") >= "00402" && !/^[A-Za-z0-9 ]*$/.test(cells[11] ?? "");
  return {
    ...usual,
    repetition: repeats ? cells[11]! : "",
    component: mark(16, usual.component),
    delimiter: mark(17, usual.delimiter),
    terminator: mark(ISA_TERMINATOR, usual.terminator),
  };
}

/** What separators must be, if these are not. */
export function separatorFault(separators: Separators): string | undefined {
  const { delimiter, terminator, component, repetition, release, point } = separators;
  const marks = [delimiter, terminator, component, repetition, release].filter((mark) => mark !== "");
  if (!delimiter || !terminator || marks.some((mark) => mark.length > 1 || /[A-Za-z0-9 ]/.test(mark)))
    return "separators of one character each, which is no letter, digit or blank";
  if (/[\r\n]/.test(delimiter + component + repetition + release) || terminator === "\r")
    return "no line end as a separator, but for a line feed as the terminator";
  if (new Set(marks).size < marks.length) return "separators that differ from each other";
  return point === "." || point === "," ? undefined : "a point or a comma as the decimal mark";
}

/** The separators of an EDIFACT interchange without UNA. Version 4 of the syntax has repetitions. */
export function undeclared(usual: Separators, version: string | undefined): Separators {
  return version === "4" && !Object.values(usual).includes("*") ? { ...usual, repetition: "*" } : usual;
}

/** The cell of an X12 segment that holds any bytes, as many as the cell before it says. -1 if there is none. */
export function binaryCell(tag: string | undefined): number {
  return tag === "BIN" ? 2 : tag === "BDS" ? 3 : -1;
}
