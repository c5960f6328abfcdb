import type { Output } from "../output.js";

/** How a record of cells is laid out in physical records. */
export interface Folding {
  delimiter: string;
  /** The length of every physical record; 0 for any. */
  length: number;
  /** Whether the last cell is text that needs no terminator. */
  endsInText: boolean;
  /** Set for a record that may not be broken, as it has counted its lines already. */
  whole: boolean;
  /** How often the record was broken to fit. */
  added: number;
}

/** The lines of a record as they stand in the file, each with its prefix and its terminator. */
export function physicalRecords(
  out: Output,
  lines: readonly string[],
  { prefix = "", terminator = "" }: { prefix?: string; terminator?: string },
  folding: Folding | undefined,
): string[] {
  if (!folding) return lines.map((line, at) => (at > 0 ? prefix : "") + line + terminator);
  const { delimiter, length, endsInText, whole } = folding;
  const tooLong = (text: string): boolean => length > 0 && [...text].length > length;
  // Reading takes one terminator off, or else the blanks at the end. So text that ends in either needs one.
  const ended = (text: string): string =>
    endsInText && /[^ \t]$/.test(text) && !text.endsWith(terminator) ? text : text + terminator;

  const cells = Array.from(out.cells, (cell) => cell ?? "");
  const [last, ...further] = cells.pop()!.split("\n");
  const physical: string[] = [];
  let line: string | undefined;
  for (const [at, cell] of [...cells, last!].entries()) {
    const closed = at === cells.length ? ended(cell) : cell + terminator;
    if (line !== undefined && !whole && tooLong(line + delimiter + closed)) {
      physical.push(line + terminator);
      folding.added++;
      line = prefix;
    } else line = line === undefined ? "" : line + delimiter;
    line += at === cells.length ? closed : cell;
  }
  physical.push(line!, ...further.map((text) => prefix + ended(text)));

  const faulty = physical.find(tooLong);
  if (faulty !== undefined) {
    const expected = `a physical record of at most ${length} characters`;
    out.refuse({ code: "OVERFLOW", expected, found: faulty, hint: "a line end in a text starts another" });
  }
  return physical.map((text) => text + " ".repeat(Math.max(length - [...text].length, 0)));
}
