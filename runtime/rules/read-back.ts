import type { Encoding } from "../encodings/encoding.js";
import type { Output } from "../output.js";

// What reading will make of a value that is being written.

/** The longest start of a text that fits so many bytes. */
export function leadingBytes(encoding: Encoding, text: string, width: number): string {
  let [bytes, end] = [0, 0];
  for (const character of text) {
    if (encoding.shifts) bytes = encoding.encode(text.slice(0, end) + character)?.length ?? bytes + 1;
    else bytes += encoding.encode(character)?.length ?? 1;
    if (bytes > width) break;
    end += character.length;
  }
  return text.slice(0, end);
}

export function unlessBlank(text: string): string | null {
  return /[^ ]/.test(text) ? text : null;
}

function isEmpty(value: unknown, keepsBlanks = false): boolean {
  if (typeof value === "string") return keepsBlanks ? value === "" : unlessBlank(value) === null;
  return (
    value === undefined ||
    value === null ||
    (typeof value === "object" && Object.values(value).every((each) => isEmpty(each, keepsBlanks)))
  );
}

/** How many elements a repeat has without the empty ones at its end, which reading drops. */
export function filledLength(items: readonly unknown[], min: number): number {
  let { length } = items;
  while (length > min && isEmpty(items[length - 1])) length--;
  return length;
}

/** How many elements a repeat has where reading passes over all empty ones. */
export function filledCount(items: readonly unknown[], keepsBlanks = false): number {
  return items.filter((item) => !isEmpty(item, keepsBlanks)).length;
}

/** Warns of text that holds what a substitution puts in the file, and so is read back as other text. */
export function checkReversal(out: Output, text: string, readBack: string, field: string): void {
  if (readBack === text || readBack.toLowerCase() === text.toLowerCase()) return;
  const hint = "it holds what `substitutions` write for another character";
  out.options.onWarning?.(
    out.error({
      code: "INVALID_TEXT",
      field,
      expected: "text that is read back the same",
      computed: readBack,
      found: text,
      hint,
    }),
  );
}

/** Warns of text that has its pad character on a side from which reading strips that, unless it is the default. */
export function unlikePad(
  out: Output,
  text: string,
  leading: string,
  trailing: string,
  field: string,
  fallback?: string,
): string {
  if (text === fallback) return text;
  if ((leading !== "" && text.startsWith(leading)) || (trailing !== "" && text.endsWith(trailing))) {
    const pad = leading || trailing;
    const expected = `text without "${pad}" at its ${leading && trailing ? "ends" : leading ? "start" : "end"}`;
    const remedy = pad === "0" && !trailing ? "; `type: digits` keeps every zero" : "";
    out.warnOnce({ code: "INVALID_TEXT", field, expected, found: text, hint: `reading takes it for padding${remedy}` });
  }
  return text;
}
