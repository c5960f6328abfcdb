import { follows, hasRange, type Located } from "./locations.js";

/** The keys that say how a file is cut into records. */
export interface RecordEnds {
  lineEnd?: "crlf" | "none";
  recordEnd?: string;
  recordLines?: number;
  recordBreak?: string[];
}

const LINE_END = /^(\r\n?|\n)$/;
const FINAL_LINE_END = /(\r\n?|\n)$/;
const CONTROL = /[\0-\x08\v\f\x0e-\x1f]/;
/** The delimiters that are customary between records of several lines. */
const BREAKS = ["\f", "\x14"];

/** What stands in the file after a field's value, where that is always the same. */
function endingOf({ role, value, marks }: Located): string {
  return role === "literal" ? value! : marks.length === 1 ? marks[0]! : "";
}

function setEnding(field: Located, ending: string): void {
  if (field.role === "literal") field.value = ending;
  else field.marks = ending === "" ? [] : [ending];
}

/** The lines of a record, by the line ends that its fields pass. `lasts` are fields that no other follows. */
function countLines(stored: Located[], lasts: Located[]): number {
  const starts = new Map<Located, number>();
  let [line, most] = [1, 1];
  for (const field of stored) {
    if (!follows(field)) line = field.startAt ? starts.get(field.startAt)! : 1;
    starts.set(field, line);
    const passed = lasts.includes(field) ? endingOf(field).replace(FINAL_LINE_END, "") : endingOf(field);
    line += passed.match(/\r\n?|\n/g)?.length ?? 0;
    most = Math.max(most, line);
  }
  return most;
}

/** Whether the last field's UNTIL is the delimiter of records, and not only the end of that field. */
function isDelimiter(last: Located, stored: Located[], lines: number, data: string | undefined): boolean {
  const ending = endingOf(last);
  const own = ending.replace(FINAL_LINE_END, "");
  if (own === "" || last.role === "literal") return false;
  const isShared = stored.some((other) => other !== last && endingOf(other).includes(own));
  if (isShared) return LINE_END.test(own);
  if (lines > 1) return true;
  if (!CONTROL.test(own)) return false;
  if (data?.trim()) return data.includes(own);
  return own === ending || /^RICH/i.test(last.entry.options.TYPE!.text);
}

/**
 * Works out what a script shows of its records' ends, which the connector keeps outside it. Takes from the fields'
 * marks the line end that the framing reads and writes.
 */
export function settleRecordEnds(all: Located[], data: string | undefined): RecordEnds {
  const stored = all.filter(({ role }) => role !== "constant");
  const last = stored.at(-1);
  if (!last) return {};
  const lasts = stored.filter((_, at) => !stored[at + 1] || !follows(stored[at + 1]!));
  const lines = countLines(stored, lasts);
  const endings = stored.map(endingOf).join("");
  if (isDelimiter(last, stored, lines, data)) return { recordEnd: endingOf(last) };

  for (const field of lasts) {
    const ending = endingOf(field);
    // The last field keeps a plain line end, so that it still ends there under another spec's `recordEnd`.
    const keeps = field === last && field.role === "field" && /^\r?\n$/.test(ending) && (lines > 1 || !hasRange(field));
    if (FINAL_LINE_END.test(ending) && !keeps) setEnding(field, ending.replace(FINAL_LINE_END, ""));
  }
  const lineEnd = endings.includes("\r\n") && { lineEnd: "crlf" as const };
  const breaks = BREAKS.filter((mark) => !endings.includes(mark));
  if (lines > 1) return { ...lineEnd, recordLines: lines, ...(breaks.length > 0 && { recordBreak: breaks }) };
  const isTape = stored.some(({ entry }) => entry.options.EBCDIC) && stored.every(hasRange) && endings === "";
  return isTape ? { lineEnd: "none" } : { ...lineEnd };
}
