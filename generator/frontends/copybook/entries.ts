import { suggestion } from "../../suggest.js";
import { evaluated } from "./constants.js";
import { Cursor } from "./cursor.js";
import { CopybookFault, type Token } from "./source-form.js";

/** `native` is COMP-5, `compact` COMP-X and `bcd` COMP-6. An `address` is a pointer or an index. */
export type Usage =
  | "display"
  | "binary"
  | "native"
  | "compact"
  | "packed"
  | "bcd"
  | "single"
  | "double"
  | "address"
  | "national"
  | "dbcs";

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
  usage?: { kind: Usage; word: string; unsigned: boolean };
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
  ["FLOAT-SHORT", "single"],
  ["FLOAT-LONG", "double"],
  ["COMP-6", "bcd"],
  ["COMP-X", "compact"],
  ["NATIONAL", "national"],
  ["DISPLAY-1", "dbcs"],
  ...["BINARY-CHAR", "BINARY-SHORT", "BINARY-LONG", "BINARY-DOUBLE"].map((word): [string, Usage] => [word, "native"]),
  ...["INDEX", "POINTER", "POINTER-32", "PROCEDURE-POINTER", "PROGRAM-POINTER", "FUNCTION-POINTER"].map(
    (word): [string, Usage] => [word, "address"],
  ),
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
/** Words that only some compilers reserve, and that may so be the name of an item. */
const NEWER_WORDS = /^(NATIONAL|INDEX|(\w+-)?POINTER(-32)?|BINARY-\w+|FLOAT-\w+)$/;
const OTHER_USAGES = /^(COMP-[7-9N]|UTF-8)$/;
const OTHER_CLAUSES = /^(DYNAMIC|TYPEDEF|TYPE|SAME|LIKE|DATE|OBJECT|BIT|UNBOUNDED)$/;
const OTHER_STATEMENTS = /^(EXEC|SELECT|\$SET)$/;
export const LEVEL = /^\d\d?$/;

/** What entries may refer to. */
export interface Definitions {
  /** By their names in capitals. Undefined for one that cannot be worked out, which is a fault only if it is used. */
  constants: Map<string, Literal | undefined>;
  /** The bytes of an earlier item, if they are known. */
  lengthOf(item: Reference): number | undefined;
}

export class EntryParser extends Cursor {
  private readonly definitions: Definitions;

  constructor(tokens: Token[], definitions: Definitions) {
    super(tokens);
    this.definitions = definitions;
  }

  /** Whether such a word is a name here: where one is referred to, or before a clause that says what the item is. */
  private get isNamePlace(): boolean {
    const [before, after, level] = [-1, 1, 2].map((step) => this.tokens[this.at + step]);
    const isGroup = after?.kind === "stop" && Number(level?.text) > Number(before?.text) && Number(level?.text) < 50;
    if (!LEVEL.test(before?.text ?? ""))
      return /^(REDEFINES|RENAMES|THRU|THROUGH|DEPENDING|ON|OF|IN|KEY|IS|BY)$/i.test(before?.text ?? "");
    return (
      isGroup ||
      before?.text === "88" ||
      /^(PIC|PICTURE|USAGE|REDEFINES|RENAMES|OCCURS|VALUE|SIGN|COMP.*)$/i.test(after?.text ?? "")
    );
  }

  private get seesName(): boolean {
    const { word } = this;
    const isName = /^[\p{L}\p{N}\p{Pd}_:#@$()−・]+$/u.test(word) && /\p{L}/u.test(word);
    const isReserved = CLAUSES.includes(word) && !(NEWER_WORDS.test(word) && this.isNamePlace);
    return isName && !isReserved && !/^PIC(TURE)?[X9S]+\(/.test(word);
  }

  name(): string {
    return this.seesName ? this.tokens[this.at++]!.text : this.fail("a name");
  }

  private reference(): Reference {
    const { index } = this.token;
    const names = [this.name()];
    while (this.accept("OF", "IN")) names.push(this.name());
    return { names, index };
  }

  /** The value of the constant with this name, if there is one. */
  private constantNamed(name: string, index: number): Literal | undefined {
    const { constants } = this.definitions;
    const value = constants.get(name.toUpperCase());
    if (value || !constants.has(name.toUpperCase())) return value;
    throw new CopybookFault(index, `the way in which ${name} is defined is not supported`, "UNSUPPORTED");
  }

  private count(): number {
    if (this.word === "UNBOUNDED") this.unsupported("UNBOUNDED");
    const text = this.constantNamed(this.word, this.token.index)?.text ?? this.word;
    if (!/^\+?\d{1,9}$/.test(text)) this.fail("a number");
    this.at++;
    return Number(text);
  }

  /** A literal in quotes, by what its prefix says. */
  private quoted(): Pick<Literal, "kind" | "text"> {
    const { text, prefix } = this.token;
    const demand = (form: RegExp, expected: string): string => (form.test(text) ? text : this.fail(expected));
    switch (prefix) {
      case "X":
        return { kind: "hex", text: demand(/^([\da-f]{2})+$/i, "pairs of hexadecimal digits") };
      case "NX": {
        const units = demand(/^([\da-f]{4})+$/i, "four hexadecimal digits for each character");
        return { kind: "string", text: units.replace(/.{4}/g, (unit) => String.fromCharCode(parseInt(unit, 16))) };
      }
      case "H":
      case "BX":
        return { kind: "number", text: String(BigInt(`0x${demand(/^[\da-f]+$/i, "hexadecimal digits")}`)) };
      case "B":
        return { kind: "number", text: String(BigInt(`0b${demand(/^[01]+$/, "binary digits")}`)) };
      default:
        return { kind: "string", text: prefix === "Z" ? `${text}\0` : text };
    }
  }

  private literal(): Literal | undefined {
    const all = this.accept("ALL");
    const { kind, text, index } = this.token;
    const figurative = FIGURATIVES.find(([form]) => form.test(this.word))?.[1];
    const found =
      kind === "string"
        ? this.quoted()
        : figurative
          ? { kind: figurative, text }
          : this.constantNamed(this.word, index);
    if (!found) return undefined;
    this.at++;
    const literal = { all, ...found, ...(all && { all }), index };
    while (this.accept("&")) {
      const more = this.token.kind === "string" ? this.quoted() : this.fail("a literal in quotes");
      if (more.kind !== literal.kind || more.kind === "number") this.unsupported("& between literals of two kinds");
      literal.text += more.text;
      this.at++;
    }
    return literal;
  }

  /** What level 78 or CONSTANT gives a name: a literal, or arithmetic on whole numbers, constants and lengths. */
  private constantValue(hasPrecedence: boolean): Literal | undefined {
    const { constants, lengthOf } = this.definitions;
    const { at, token } = this;
    const isUnknown = constants.has(this.word) && !constants.get(this.word);
    const literal = isUnknown ? undefined : this.literal();
    if (literal && this.isFinished) return literal;
    this.at = at;
    if (this.isFinished) this.fail("a literal");
    const parts: (bigint | string)[] = [];
    while (!this.isFinished) {
      if (/^(PIC|PICTURE)$/.test(this.word)) this.fail("a full stop", "; the constant before it lacks its own");
      if (this.accept("LENGTH", "BYTE-LENGTH")) {
        this.accept("OF");
        const length = this.seesName && !/[()]/.test(this.word) ? lengthOf(this.reference()) : undefined;
        parts.push(length === undefined ? "?" : BigInt(length));
        continue;
      }
      const words = this.word.match(/[()]|[^()]+/g) ?? ["?"];
      const texts = words.map((word) => (constants.get(word)?.kind === "number" ? constants.get(word)!.text : word));
      // A number after a number is the level of the next entry, or a name in the margin.
      if (typeof parts.at(-1) === "bigint" && /^\d/.test(this.word)) this.fail("an operator or a full stop");
      parts.push(...texts.map((text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : text)));
      this.at++;
    }
    const value = evaluated(parts, hasPrecedence);
    return value === undefined ? undefined : { kind: "number", text: String(value), all: false, index: token.index };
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
        while (this.seesName && !OTHER_USAGES.test(this.word) && !USAGES.has(this.word));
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
      picture.text = picture.text.replace(
        /(?<=\()[^()]+(?=\))/g,
        (count) => this.constantNamed(count, picture.index)?.text.replace("+", "") ?? count,
      );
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
    const isUsage = this.accept("USAGE", "GROUP-USAGE");
    this.accept("IS");
    if (!isUsage && this.accept("EXTERNAL", "GLOBAL", "VOLATILE", "BASED")) return {};
    const { word } = this;
    const kind = USAGES.get(word);
    if (kind && this.accept(word)) {
      const unsigned = word.startsWith("BINARY-") && !this.accept("SIGNED") && this.accept("UNSIGNED");
      return { usage: { kind, word, unsigned } };
    }
    if (word === "COPY") this.unsupported("COPY inside an entry");
    if (OTHER_USAGES.test(word)) this.unsupported(`USAGE ${word}`);
    if (OTHER_CLAUSES.test(word)) this.unsupported(`the clause ${word}`);
    const hint = LEVEL.test(word) ? "; the entry before it lacks its full stop" : suggestion(word, CLAUSES);
    return this.fail(isUsage ? "a usage" : "a clause or a full stop", hint);
  }

  /** The next entry. Undefined if it defines a constant, which takes no room. */
  entry(): Entry | undefined {
    if (OTHER_STATEMENTS.test(this.word)) this.unsupported(`a copybook holds data description entries; ${this.word}`);
    const level = LEVEL.test(this.word) ? Number(this.word) : 0;
    if (level === 0 || (level > 49 && ![66, 77, 78, 88].includes(level)))
      this.fail("a level number: 01-49, 66, 77, 78 or 88");
    let { index } = this.tokens[this.at++]!;
    let name: string | undefined;
    if (this.seesName && !this.accept("FILLER")) [index, name] = [this.token.index, this.name()];
    if (level === 78 || (level === 1 && this.accept("CONSTANT"))) {
      for (const word of ["IS", "GLOBAL", "VALUE", "IS", "AS"]) this.accept(word);
      this.definitions.constants.set((name ?? this.fail("a name")).toUpperCase(), this.constantValue(level === 1));
      return undefined;
    }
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
}
