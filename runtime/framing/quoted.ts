import type { Input } from "../input.js";
import type { Cells } from "../layouts/cells.js";
import type { Framer } from "./framer.js";
import { classifyLine, findLineEnd, indexOrEnd, rewind } from "./lines.js";
import { asCodes, countLines, findRecordEnd } from "./terminated.js";

export interface DelimitedRules {
  lineEnd: string;
  /** Ends records in place of line ends. */
  recordEnd?: string;
  /** Whether an empty line is a record. */
  keepEmpty?: boolean;
  /** Whether a line of blanks is a record, as it is where there is a single column. */
  keepBlank?: boolean;
}

/** Delimited records, whose quoted cells may hold line ends. */
export function quotedLines(cells: Cells, rules: DelimitedRules): Framer {
  const findEnd = rules.recordEnd === undefined ? findLineEnd : findRecordEnd(rules.recordEnd);

  const opensCell = (input: Input, at: number): boolean => {
    const from = cells.spaced && input.codes[at - 1] === 32 ? at - 1 : at;
    return (
      at === input.start || cells.candidates.some((delimiter) => input.chars.endsWith(asCodes(input, delimiter), from))
    );
  };

  const endsCell = (input: Input, at: number): boolean =>
    at >= input.end || cells.candidates.some((delimiter) => input.chars.startsWith(asCodes(input, delimiter), at));

  const findQuote = (input: Input, from: number): number => {
    const { chars } = input;
    const [usual, other] = [asCodes(input, cells.quote), asCodes(input, cells.otherQuote)];
    if (!other) return indexOrEnd(chars, usual, from);
    // Two searches would each time run to the end of the window for a quote that the file never uses.
    let at = from;
    while (at < chars.length && !chars.startsWith(usual, at) && !chars.startsWith(other, at)) at++;
    return at;
  };

  /** Moves the record's end past every quoted cell. */
  const passQuotes = (input: Input): boolean => {
    const { chars } = input;
    const firstEnd = input.end;
    while (input.nextQuote < input.end) {
      let close = input.nextQuote;
      const usual = asCodes(input, cells.quote);
      const quote = chars.startsWith(usual, close) ? usual : asCodes(input, cells.otherQuote);
      if (opensCell(input, close)) {
        close = chars.indexOf(quote, close + quote.length);
        while (close >= 0 && chars.startsWith(quote, close + quote.length)) {
          close = chars.indexOf(quote, close + 2 * quote.length);
        }
        if (close < 0 && !input.final && input.pending <= input.recordLimit) return false;
        const opened = input.nextQuote;
        const spansLines = close >= input.end;
        if (spansLines && !findEnd(input, close)) return false;
        if (
          close < 0 ||
          close - input.start > input.recordLimit ||
          (spansLines && !endsCell(input, close + quote.length))
        ) {
          // Never closed: only its own line is framed, so that the fault is reported there and reading can go on.
          // A quote further down that ends no cell is the start of another.
          rewind(input);
          findEnd(input, opened);
          break;
        }
      }
      input.nextQuote = findQuote(input, close + quote.length);
    }
    if (input.end > firstEnd) input.lines = countLines(chars, input.start, input.end) + 1;
    return true;
  };

  return (input) => {
    const start = (input.start = input.at);
    if (!findEnd(input, start)) return "more";
    if (!cells.splitLine(input) && cells.quote !== "") {
      if (input.nextQuote < start) input.nextQuote = findQuote(input, start);
      if (input.nextQuote < input.end && !passQuotes(input)) return "more";
    }
    if (rules.keepEmpty) return "record";
    if (rules.recordEnd !== undefined) return input.end > start ? "record" : "empty";
    const keepsBlanks = rules.keepBlank === true || (input.codes[start]! <= 32 && cells.occurIn(input));
    return classifyLine(input, rules.lineEnd, keepsBlanks);
  };
}
