import { FlatFileError } from "../errors.js";
import type { Output } from "../output.js";

// A record may be read back as another type: its data spells that type's identifier, or that type is due first.

function isEncodedAt({ codes, wide, encoding }: Output, at: number, text: string): boolean {
  const sought = encoding.encode(text);
  const there = Array.from(sought ?? [], (_, index) => [...(wide.get(at + index) ?? [codes[at + index] ?? 32])]).flat();
  return sought?.every((code, index) => code === there[index]) ?? false;
}

/** Whether the record being written has a text at a column. Blanks follow the record. */
export function writtenAt(out: Output, column: number, text: string): boolean {
  const { codes, start } = out;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return isEncodedAt(out, start + column, text);
    if ((codes[start + column + index] ?? 32) !== code) return false;
  }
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

/** The condition of another type, whose fault is not that of the record being written. */
export function holdsOrFails(condition: () => boolean): boolean {
  try {
    return condition();
  } catch (error) {
    if (error instanceof FlatFileError) return true;
    throw error;
  }
}

const OWN_TYPE = "a record that is read back as its own type";

export function warnOfRival(out: Output, rival: string, condition?: string): void {
  out.warnOnce({
    code: "IRREGULAR",
    expected: OWN_TYPE,
    hint: condition ? `it is taken for "${rival}" when ${condition}` : `its data spells the identifier of "${rival}"`,
  });
}

/** Warns of a record that only its place tells from a rival. With `sparesLast`, not before another has followed it. */
export function warnOfPlace(out: Output, rival: string, sparesLast = false): void {
  const { line, recordType, input } = out;
  const warn = (): void => {
    const current = { line: out.line, recordType: out.recordType, input: out.input };
    const hint = `it looks like "${rival}", which the structure has first at this place`;
    Object.assign(out, { line, recordType, input }).warnOnce({ code: "IRREGULAR", expected: OWN_TYPE, hint });
    Object.assign(out, current);
  };
  // A check that is added while a record closes runs when the next one does.
  if (sparesLast) out.checks.push(() => out.checks.push(warn));
  else warn();
}
