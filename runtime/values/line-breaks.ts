import type { Output } from "../output.js";

const LINE_END = /\r\n?|\n\r?/;

/** Text with an LF for each `mark`. A mark that is a line end stands for any. */
export function readLineBreaks(text: string, mark: string): string {
  return text.split(/^[\r\n]+$/.test(mark) ? LINE_END : mark).join("\n");
}

/** The reverse of `readLineBreaks`. */
export function spellLineBreaks(out: Output, text: string, mark: string, field: string): string {
  const lines = text.split(LINE_END);
  const spelled = lines.join(mark);
  if (readLineBreaks(spelled, mark) !== lines.join("\n"))
    out.fail("INVALID_TEXT", field, text, `text without ${JSON.stringify(mark)}`);
  return spelled;
}

/** A caller's text, or lines of text, as one text. */
export function takeBrokenText(out: Output, value: unknown, field: string): string {
  const lines: unknown[] = Array.isArray(value) ? value : [value];
  return lines.every((line) => typeof line === "string")
    ? lines.join("\n")
    : out.fail("WRONG_TYPE", field, value, "a string, or lines of text");
}
