import { type Frame, type Input, Reader, type Row } from "../../../runtime/index.js";
import type { FormatOutline } from "../cache/format-outline.js";
import type { AnyRecord } from "../cache/generated-module.js";
import type { InputOptions } from "../files/input-medium.js";
import { type InputPlace, placed } from "../files/input-place.js";
import { unitsKeys, withExactNumbers } from "./numbers.js";
import { InputFault } from "../reports/report.js";

const MOST_DEPTH = 200;
const [LINE_FEED, QUOTE, COLON, BACKSLASH] = [10, 34, 58, 92];

/** Carries a line number into each object of a document, as `JSON.parse` tells no positions. */
const LINE_KEY = "\0line";

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countKeys(item);
  else for (const key in value) count += 1 + countKeys((value as AnyRecord)[key]);
  return count;
}

/** Parses JSON that is known to be valid, and notes the line of every object in it. */
function parseWithLines(json: string, firstLine: number): AnyRecord {
  let line = firstLine;
  const marked = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\n|\{(?=\s*(.))/g, (token, next: string | undefined) => {
    if (token === "\n") line++;
    return token === "{" ? `{${JSON.stringify(LINE_KEY)}:${line}${next === "}" ? "" : ","}` : token;
  });
  return JSON.parse(marked, (_key, value: unknown) => {
    if (typeof value !== "object" || value === null || !(LINE_KEY in value)) return value;
    const { [LINE_KEY]: line, ...fields } = value;
    return placed(fields, { line: line as number, column: 1 });
  }) as AnyRecord;
}

/**
 * Cuts a stream into JSON objects. They may follow each other, on one line each or on many, or stand in an array; so
 * an array too is read in constant memory.
 */
class JsonObjects {
  private column = 1;
  /** What came last in an open array. */
  private inArray: "[" | "," | "object" | undefined;
  /** The keys that the framed object spells. If it has fewer, one was there twice. */
  private keys = 0;
  private readonly redact: boolean;
  private readonly isDocument: boolean;
  private readonly units: ReadonlySet<string>;

  constructor(redact: boolean, isDocument: boolean, units: ReadonlySet<string>) {
    this.units = units;
    this.redact = redact;
    this.isDocument = isDocument;
  }

  private refuse(input: Input, detail: string): never {
    throw new InputFault({ line: input.line, column: this.column }, "INVALID_JSON", detail);
  }

  frame(input: Input): Frame {
    const character = input.chars[input.at]!;
    const { inArray } = this;
    if (character === "{" && inArray !== "object") return this.frameObject(input);
    if (character === "[" && !inArray) this.inArray = "[";
    else if (character === "," && inArray === "object") this.inArray = ",";
    else if (character === "]" && inArray && inArray !== ",") this.inArray = undefined;
    else if (!" \t\r\n\x1a".includes(character)) {
      const hint = input.line === 1 && this.column === 1 ? "; for CSV, add --from csv" : "";
      this.refuse(input, inArray === "object" ? "expected a comma or ]" : `expected a JSON object${hint}`);
    }
    input.next = input.at + 1;
    input.lines = character === "\n" ? 1 : 0;
    this.column = character === "\n" ? 1 : this.column + 1;
    return "empty";
  }

  private frameObject(input: Input): Frame {
    const { codes } = input;
    let [depth, lines, keys] = [0, 0, 0];
    for (let at = input.at; at < codes.length; at++) {
      const code = codes[at]!;
      if (code === QUOTE) {
        for (at++; at < codes.length && codes[at] !== QUOTE; at++) {
          if (codes[at] === BACKSLASH) at++;
          else if (codes[at] === LINE_FEED) this.refuse(input, "expected a closing quote before the end of the line");
        }
      } else if (code === COLON) keys++;
      else if (code === LINE_FEED) lines++;
      // With bit 5 set, the square brackets are the curly ones.
      else if ((code | 32) === 123 && ++depth > MOST_DEPTH) this.refuse(input, "expected a closing brace");
      else if ((code | 32) === 125 && --depth === 0) {
        input.start = input.at;
        input.end = input.next = at + 1;
        input.lines = lines;
        this.keys = keys;
        return "record";
      }
    }
    return input.final ? this.refuse(input, "expected a closing brace; the object is cut short") : "more";
  }

  read(row: Row): AnyRecord {
    const { input } = row;
    const text = row.text(row.start, row.end, "");
    const json = withExactNumbers(text, this.units);
    const place: InputPlace = { line: input.line, column: this.column };
    let value: AnyRecord;
    try {
      value = JSON.parse(json) as AnyRecord;
    } catch (error) {
      // The engine's message quotes the text.
      const { message } = error as Error;
      const before = json.slice(0, Number(/at position (\d+)/.exec(message)?.[1] ?? 0)).split("\n");
      const column = before.at(-1)!.length + (before.length > 1 ? 1 : place.column);
      const detail = `expected JSON${this.redact ? "" : `; ${message.replace(/ in JSON at position.*/s, "")}`}`;
      throw new InputFault({ line: place.line + before.length - 1, column }, "INVALID_JSON", detail);
    }
    if (countKeys(value) !== this.keys) this.refuse(input, "expected each key once; one is there twice");
    this.column = input.lines > 0 ? text.length - text.lastIndexOf("\n") : this.column + text.length;
    this.inArray &&= "object";
    return this.isDocument ? parseWithLines(json, place.line) : placed(value, place);
  }

  finish({ input }: Row): void {
    if (this.inArray) this.refuse(input, "expected ]; the array is cut short");
  }
}

/** Reads JSON Lines or a JSON array. In a document, the objects inside get their places too. */
export function jsonParser(options: InputOptions, outline: FormatOutline, isDocument: boolean): Reader<AnyRecord> {
  const objects = new JsonObjects(options.redact === true, isDocument, unitsKeys(outline));
  return new Reader(isDocument ? { ...options, limits: { recordBytes: Infinity } } : options, {
    ...options.medium,
    framer: (input) => objects.frame(input),
    read: (row) => objects.read(row),
    finish: (row) => objects.finish(row),
  });
}
