import type { Output } from "../output.js";

// A record's data may stand where another type has its identifier, and spell it.

/** Whether the record being written has an ASCII text at a column. Blanks follow the record. */
export function writtenAt({ codes, start }: Output, column: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if ((codes[start + column + index] ?? 32) !== text.charCodeAt(index)) return false;
  return true;
}

export function anyWrittenAt(out: Output, column: number, texts: readonly string[]): boolean {
  return texts.some((text) => writtenAt(out, column, text));
}

/** A cell of the record being written, without its blanks and any of these quotes. */
export function writtenCell({ cells }: Output, cell: number, quotes: string): string {
  const text = cells[cell] ?? "";
  return (text !== "" && quotes.includes(text[0]!) ? text.slice(1, -1) : text).trim();
}

export function warnOfRival(out: Output, rival: string, condition?: string): void {
  out.warnOnce({
    code: "IRREGULAR",
    expected: "a record that is read back as its own type",
    hint: condition ? `it is taken for "${rival}" when ${condition}` : `its data spells the identifier of "${rival}"`,
  });
}
