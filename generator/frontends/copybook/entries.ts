import type { Diagnostics, SourceFile } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import { CopybookFault, SOURCE_FORMS, type Token, wordsOf } from "./source-form.js";

export type Usage = "display" | "binary" | "native" | "packed" | "single" | "double";

/** A name, followed by those of groups around it. */
export interface Reference {
  names: string[];
  index: number;
}

export interface Literal {
  kind: "string" | "hex" | "number" | "space" | "zero" | "low" | "high" | "quote";
  text: string;
  /** Whether it is repeated to fill its field. */
  all: boolean;
  index: number;
}

/** A data description entry: a level number and its clauses. */
export interface Entry {
  level: number;
  /** Undefined for FILLER. */
  name: string | undefined;
  index: number;
  picture?: Token;
  usage?: { kind: Usage; word: string };
  sign?: { leading: boolean; separate: boolean };
  occurs?: { min: number; max: number; dependingOn: Reference | undefined; index: number };
  redefines?: Reference;
  renames?: { from: Reference; to: Reference | undefined };
  values?: { from: Literal; to: Literal | undefined }[];
  synchronized?: true;
  justified?: true;
  blankWhenZero?: true;
}

const USAGES = new Map<string, Usage>([
  ["DISPLAY", "display"],
  ["BINARY", "binary"],
  ["COMP", "binary"],
  ["COMP-0", "binary"],
  ["COMP-4", "binary"],
  ["COMP-5", "native"],
  ["COMP-3", "packed"],
  ["PACKED-DECIMAL", "packed"],
  ["COMP-1", "single"],
  ["COMP-2", "double"],
]);
const FIGURATIVES: [RegExp, Literal["kind"]][] = [
  [/^SPACES?$/, "space"],
  [/^ZERO(E?S)?$/, "zero"],
  [/^(LOW-VALUE|NULL)S?$/, "low"],
  [/^HIGH-VALUES?$/, "high"],
  [/^QUOTES?$/, "quote"],
  [/^[+-]?(\d+|\d*[.,]\d+)(E[+-]?\d+)?$/, "number"],
];
const CLAUSES = [
  ...USAGES.keys(),
  ...["PIC", "PICTURE", "USAGE", "SIGN", "LEADING", "TRAILING", "OCCURS", "REDEFINES", "RENAMES", "VALUE", "VALUES"],
  ...["SYNC", "SYNCHRONIZED", "SYNCHRONISED", "JUST", "JUSTIFIED", "BLANK", "EXTERNAL", "GLOBAL", "IS"],
  ...["ASCENDING", "DESCENDING", "INDEXED", "DEPENDING"],
];
const OTHER_USAGES =
  /^(COMP-[6-9XN]|INDEX|(\w+-)?POINTER(-32)?|NATIONAL|DISPLAY-1|UTF-8|BINARY-(CHAR|SHORT|LONG|DOUBLE)|FLOAT-(SHORT|LONG))$/;
const OTHER_CLAUSES =
  /^(GROUP-USAGE|DYNAMIC|VOLATILE|TYPEDEF|TYPE|SAME|LIKE|BASED|DATE|OBJECT|BIT|CONSTANT|UNBOUNDED)$/;
const OTHER_STATEMENTS = /^(COPY|REPLACE|EXEC|FD|SD|SELECT|ID|IDENTIFICATION|DATA|FILE|WORKING-STORAGE|LINKAGE|\$SET)$/;
const LEVEL = /^\d\d?$/;

class EntryParser {
  private at = 0;
  private readonly tokens: Token[];

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  private get token(): Token {
    return this.tokens[this.at]!;
  }

  private get word(): string {
    const { kind, text } = this.token;
    return kind === "word" ? text.toUpperCase().replace(/^COMPUTATIONAL(?=-\w$|$)/, "COMP") : "";
  }

  private get isFinished(): boolean {
    return this.token.kind === "stop" || this.token.kind === "end";
  }

  private accept(...words: string[]): boolean {
    return words.includes(this.word) && ++this.at > 0;
  }

  private fail(expected: string, hint = ""): never {
    const { kind, text, index } = this.token;
    throw new CopybookFault(index, `expected ${expected}, found ${kind === "end" ? "the end" : `"${text}"`}${hint}`);
  }

  private unsupported(what: string): never {
    throw new CopybookFault(this.token.index, `${what} is not supported`, "UNSUPPORTED");
  }

  private get seesName(): boolean {
    const { word } = this;
    const isName = /^[\p{L}\p{N}\p{Pd}_:#@$()−・]+$/u.test(word) && /\p{L}/u.test(word);
    return isName && !CLAUSES.includes(word) && !/^PIC(TURE)?[X9S]+\(/.test(word);
  }

  private name(): string {
    return this.seesName ? this.tokens[this.at++]!.text : this.fail("a name");
  }

  private reference(): Reference {
    const { index } = this.token;
    const names = [this.name()];
    while (this.accept("OF", "IN")) names.push(this.name());
    return { names, index };
  }

  private count(): number {
    if (this.word === "UNBOUNDED") this.unsupported("UNBOUNDED");
    return /^\d{1,9}$/.test(this.word) ? Number(this.tokens[this.at++]!.text) : this.fail("a number");
  }

  private literal(): Literal | undefined {
    const all = this.accept("ALL");
    const { kind, text, index } = this.token;
    if (/^(N|NX|G|U|Z|B|H)$/.test(this.word) && this.tokens[this.at + 1]!.kind === "string")
      this.unsupported(`a literal with the prefix ${this.word}`);
    if (kind === "hex" && !/^([\da-f]{2})+$/i.test(text)) this.fail("pairs of hexadecimal digits");
    const found = kind === "string" || kind === "hex" ? kind : FIGURATIVES.find(([form]) => form.test(this.word))?.[1];
    if (!found) return undefined;
    this.at++;
    return { kind: found, text, all, index };
  }

  private values(isCondition: boolean): NonNullable<Entry["values"]> {
    this.accept("IS", "ARE");
    const values: NonNullable<Entry["values"]> = [];
    for (let from; (isCondition || values.length === 0) && (from = this.literal());) {
      const isRange = isCondition && this.accept("THRU", "THROUGH");
      values.push({ from, to: isRange ? (this.literal() ?? this.fail("a literal")) : undefined });
    }
    if (values.length === 0) this.fail("a literal");
    // What SET ... TO FALSE stores is no value of the condition.
    if (isCondition && ["WHEN", "SET", "TO", "FALSE"].filter((word) => this.accept(word)).includes("FALSE")) {
      this.accept("IS");
      if (!this.literal()) this.fail("a literal");
    }
    return values;
  }

  private occurs(index: number): NonNullable<Entry["occurs"]> {
    const first = this.count();
    const last = this.accept("TO") ? this.count() : undefined;
    this.accept("TIMES");
    let dependingOn: Reference | undefined;
    for (;;) {
      if (!dependingOn && this.accept("DEPENDING")) {
        this.accept("ON");
        dependingOn = this.reference();
      } else if (this.accept("ASCENDING", "DESCENDING", "INDEXED")) {
        // Keys and indexes serve the program's SEARCH, and take no room in the record.
        for (const word of ["KEY", "IS", "BY"]) this.accept(word);
        do this.reference();
        while (this.seesName && !OTHER_USAGES.test(this.word));
      } else break;
    }
    if (last !== undefined && !dependingOn) this.fail("DEPENDING ON after a range of occurrences");
    return { min: last !== undefined || !dependingOn ? first : 0, max: last ?? first, dependingOn, index };
  }

  private clause(level: number): Partial<Entry> {
    const { index } = this.token;
    if (this.accept("PIC", "PICTURE")) {
      this.accept("IS");
      const picture = this.word ? { ...this.tokens[this.at++]! } : this.fail("a picture");
      while (this.word.startsWith("(")) picture.text += this.tokens[this.at++]!.text;
      return { picture };
    }
    if (this.accept("REDEFINES")) return { redefines: this.reference() };
    if (this.accept("OCCURS")) return { occurs: this.occurs(index) };
    if (this.accept("VALUE", "VALUES")) return { values: this.values(level === 88) };
    if (this.accept("RENAMES"))
      return { renames: { from: this.reference(), to: this.accept("THRU", "THROUGH") ? this.reference() : undefined } };
    if (this.accept("JUST", "JUSTIFIED")) {
      this.accept("RIGHT");
      return { justified: true };
    }
    if (this.accept("SYNC", "SYNCHRONIZED", "SYNCHRONISED")) {
      this.accept("LEFT", "RIGHT");
      return { synchronized: true };
    }
    if (this.accept("BLANK")) {
      this.accept("WHEN");
      return this.accept("ZERO", "ZEROS", "ZEROES") ? { blankWhenZero: true } : this.fail("ZERO");
    }
    if (this.accept("SIGN") || this.word === "LEADING" || this.word === "TRAILING") {
      this.accept("IS");
      const leading = this.word === "LEADING";
      if (!this.accept("LEADING", "TRAILING")) this.fail("LEADING or TRAILING");
      const separate = this.accept("SEPARATE");
      if (separate) this.accept("CHARACTER");
      return { sign: { leading, separate } };
    }
    const isUsage = this.accept("USAGE");
    this.accept("IS");
    if (!isUsage && this.accept("EXTERNAL", "GLOBAL")) return {};
    const { word } = this;
    const kind = USAGES.get(word);
    if (kind && this.accept(word)) return { usage: { kind, word } };
    if (OTHER_USAGES.test(word)) this.unsupported(`USAGE ${word}`);
    if (OTHER_CLAUSES.test(word)) this.unsupported(`the clause ${word}`);
    const hint = LEVEL.test(word) ? "; the entry before it lacks its full stop" : suggestion(word, CLAUSES);
    return this.fail(isUsage ? "a usage" : "a clause or a full stop", hint);
  }

  private entry(): Entry {
    if (OTHER_STATEMENTS.test(this.word)) this.unsupported(`a copybook holds data description entries; ${this.word}`);
    if (this.word === "78") this.unsupported("level 78");
    const level = LEVEL.test(this.word) ? Number(this.word) : 0;
    if (level === 0 || (level > 49 && ![66, 77, 88].includes(level))) this.fail("a level number: 01-49, 66, 77 or 88");
    let { index } = this.tokens[this.at++]!;
    let name: string | undefined;
    if (this.seesName && !this.accept("FILLER")) [index, name] = [this.token.index, this.name()];
    const entry: Entry = { level, name, index };
    while (!this.isFinished) {
      const start = this.token;
      const clause = this.clause(level);
      if (Object.keys(clause).some((key) => key in entry))
        throw new CopybookFault(start.index, `the entry has a clause like ${start.text} already`);
      Object.assign(entry, clause);
    }
    return entry;
  }

  /** Passes over a section's heading, or the table declaration that DCLGEN puts above its record. */
  private skipsHeading(): boolean {
    const { at } = this;
    if (this.accept("DATA") && this.accept("DIVISION")) return true;
    this.at = at;
    if (this.accept("FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE") && this.accept("SECTION")) return true;
    this.at = at;
    if (this.accept("EXEC") && this.accept("SQL") && this.accept("DECLARE")) {
      while (this.token.kind !== "end" && !this.word.endsWith("END-EXEC")) this.at++;
      if (this.token.kind !== "end") return ++this.at > 0;
    }
    this.at = at;
    return false;
  }

  entries(): Entry[] {
    const entries: Entry[] = [];
    while (this.token.kind !== "end") {
      if (this.token.kind === "stop") this.at++;
      else if (!this.skipsHeading()) entries.push(this.entry());
    }
    return entries.length > 0 ? entries : this.fail("a level number");
  }
}

/** The entries of a copybook, in the first source form in which it makes sense. */
export function readEntries(source: SourceFile, point: string, diagnostics: Diagnostics): Entry[] | undefined {
  const faults: CopybookFault[] = [];
  for (const form of SOURCE_FORMS) {
    try {
      const { tokens, doubtful, tagged } = wordsOf(source.text, form, point);
      const entries = new EntryParser(tokens).entries();
      for (const index of doubtful) {
        const message = "taken for a comment; put the * in column 7 if it is one, or remove it if this is an entry";
        diagnostics.warning({ source, index }, "SPEC_SYNTAX", message);
      }
      for (const index of tagged) {
        const message = "taken for code, as a compiler passes over columns 1 to 6; a comment has its * in column 7";
        diagnostics.warning({ source, index }, "SPEC_SYNTAX", message);
      }
      return entries;
    } catch (error) {
      if (!(error instanceof CopybookFault)) throw error;
      faults.push(error);
    }
  }
  // The form that got furthest is the one in which it was written.
  const { index, code, message } =
    faults.find((fault) => fault.code === "UNSUPPORTED") ??
    faults.reduce((best, fault) => (fault.index > best.index ? fault : best));
  return diagnostics.error({ source, index }, code, message);
}
