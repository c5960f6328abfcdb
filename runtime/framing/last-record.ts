import { Suspension } from "../reader.js";
import type { Row } from "../row.js";

// A trailer that looks like any other record is known by what follows it. Until that is clear, it waits for more input.

function endsHere({ input }: Row): true {
  if (!input.final) throw new Suspension();
  return true;
}

/** Whether no more than `skipEnd` bytes follow the record. */
export function isLastRecord(row: Row, skipEnd: number): boolean {
  const { chars, next, medium } = row.input;
  const rest = chars.length - skipEnd - next;
  // Reading passes over a line end that an editor has put after the last record.
  const isOver = rest <= 0 || (rest <= 3 && !medium.binary && /^\r?\n?\x1a?$/.test(chars.slice(next, next + rest)));
  return isOver && endsHere(row);
}

/** Whether nothing follows the record but empty lines, comments and the `bottom` lines that are passed over. */
export function isLastLine(row: Row, bottom: number, comment?: string): boolean {
  const { chars, next, encoding, final } = row.input;
  const lines = encoding.ebcdic ? /[^\r\n\x85]+/g : /[^\r\n]+/g;
  const mark = comment && String.fromCharCode(...(encoding.encode(comment) ?? []));
  lines.lastIndex = next;
  for (let seen = 0, found; (found = lines.exec(chars));) {
    const [line] = found;
    if (!/[^ \t\x1a]/.test(line)) continue;
    const mayGoOn = !final && lines.lastIndex === chars.length;
    const isComment = mark && (line.startsWith(mark) || (mayGoOn && mark.startsWith(line)));
    if (seen >= bottom && !isComment) return false;
    seen++;
  }
  return endsHere(row);
}
