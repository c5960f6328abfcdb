import type { SourceFile } from "../../diagnostics.js";
import type { Cursor } from "./cursor.js";
import { type Definitions, type Entry, EntryParser, LEVEL, type Reference } from "./entries.js";
import { allItems, lineageOf, recordsOf, type Reporter } from "./items.js";
import type { Library, Member } from "./library.js";
import { itemsNamed } from "./naming.js";
import { readReplacements, replaced, type Replacement } from "./replacing.js";
import type { Settings } from "./settings.js";
import { CopybookFault, SOURCE_FORMS, type SourceForm, type Token, wordsOf } from "./source-form.js";
import { place } from "./storage.js";

/** An FD or an SD. */
export interface FileDescription {
  name: string;
  index: number;
  /** Whether it says that records vary in length, and else their length if it says that. */
  varies: boolean;
  length: number | undefined;
}

/** What a copybook and its members say, in order. A program may have faults in parts that are not wanted. */
export type Statement =
  | { kind: "entry"; entry: Entry }
  | { kind: "file"; file: FileDescription }
  | { kind: "section" }
  | { kind: "doubt"; index: number; message: string }
  /** `record` is the name of the 01 or 77 level that it spoils from its first entry on. */
  | { kind: "fault"; fault: CopybookFault; record?: string | undefined };

const SECTIONS = ["FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE", "SCREEN", "REPORT", "COMMUNICATION"];
const DOUBTFUL = "taken for a comment; put the * in column 7 if it is one, or remove it if this is an entry";
const TAGGED = "taken for code, as a compiler passes over columns 1 to 6; a comment has its * in column 7";

function fileDescription(parser: EntryParser): FileDescription {
  const { index } = parser.token;
  const name = parser.name();
  const words: string[] = [];
  for (; !parser.isFinished; parser.at++) {
    if (/^(COPY|PIC|PICTURE)$/.test(parser.word)) parser.fail("a full stop after the clauses of the file");
    words.push(parser.word);
  }
  const clauses = words.join(" ");
  const [, least, most] = /\bRECORD (?:CONTAINS )?(\d+)(?: TO (\d+))?/.exec(clauses) ?? [];
  const varies = (most ?? least) !== least || /\bVARYING\b|\bRECORDING (MODE )?(IS )?(V|S|VARIABLE)\b/.test(clauses);
  return { name, index, varies, length: (!varies && Number(least)) || undefined };
}

function memberName(cursor: Cursor): string {
  return cursor.word || cursor.token.kind === "string" ? cursor.next().text : cursor.fail("the name of a member");
}

/** Tokens after a REPLACE statement has worked on them. It ends at the next, and leaves COPY statements alone. */
function underReplace(tokens: readonly Token[], replacements: readonly Replacement[]): Token[] {
  if (replacements.length === 0) return [...tokens];
  const parts: Token[][] = [];
  let from = 0;
  for (let at = 0; at < tokens.length; at++) {
    const word = tokens[at]!.kind === "word" ? tokens[at]!.text.toUpperCase() : "";
    if (word !== "COPY" && word !== "REPLACE") continue;
    parts.push(replaced(tokens.slice(from, at), replacements));
    if (word === "REPLACE") return [...parts.flat(), ...tokens.slice(at)];
    const start = at;
    for (let isQuoted = false; at < tokens.length - 1 && (isQuoted || tokens[at]!.kind !== "stop"); at++)
      if (tokens[at]!.kind === "pseudo") isQuoted = !isQuoted;
    parts.push(tokens.slice(start, (from = at + 1)));
  }
  return [...parts.flat(), ...replaced(tokens.slice(from), replacements)];
}

/** A file that is being read, with the files and the REPLACING phrases that led to it, the innermost last. */
interface Inclusion {
  chain: readonly SourceFile[];
  replacings: readonly Replacement[][];
}

/** What reading a file in one source form gave, if that had faults. */
interface Attempt {
  state: { constants: Definitions["constants"]; replacements: Replacement[]; isProgram: boolean };
  added: Statement[];
  faults: CopybookFault[];
  isWhole: boolean;
}

/** Reads one copybook or program, with all that it copies. */
export class StatementReader implements Definitions {
  statements: Statement[] = [];
  constants: Definitions["constants"] = new Map();
  /** Whether it is a program or describes a file, and so may have entries that are no part of the file's records. */
  isProgram = false;
  private replacements: Replacement[] = [];
  private parser: EntryParser | undefined;
  private readonly library: Library;
  private readonly settings: Settings;

  constructor(library: Library, settings: Settings) {
    this.library = library;
    this.settings = settings;
  }

  /** Reads a file in the first source form in which it makes sense, or else in that in which it makes most. */
  read(source: SourceFile, { chain, replacings }: Inclusion = { chain: [], replacings: [] }): void {
    const base = this.library.include(source);
    const { statements, constants, replacements, isProgram } = this;
    const { length } = statements;
    const attempts: Attempt[] = [];
    for (const form of SOURCE_FORMS) {
      Object.assign(this, { constants: new Map(constants), replacements, isProgram });
      const isWhole = this.readAs(form, base, { chain: [...chain, source], replacings });
      // A member that is missing, or has faults, says nothing of this file's margins.
      const faults = statements
        .slice(length)
        .flatMap((each) => (each.kind === "fault" ? each.fault : []))
        .filter(({ index, code }) => /^(SPEC_SYNTAX|UNSUPPORTED)$/.test(code) && index - base < source.text.length + 2);
      if (faults.length === 0) return;
      const state = { constants: this.constants, replacements: this.replacements, isProgram: this.isProgram };
      attempts.push({ state, added: statements.splice(length), faults, isWhole });
    }
    // Without a program's entries to count, the form that got furthest is the one in which it was written.
    const rank = ({ faults, state, isWhole }: Attempt): number => {
      if (state.isProgram && isWhole) return 2 ** 41 - faults.length;
      return faults[0]!.code === "UNSUPPORTED" ? 2 ** 40 : faults[0]!.index;
    };
    const { state, added } = attempts.reduce((best, attempt) => (rank(attempt) > rank(best) ? attempt : best));
    Object.assign(this, state);
    for (const statement of added) statements.push(statement);
  }

  /** False if the text cannot even be cut into words. */
  private readAs(form: SourceForm, base: number, inclusion: Inclusion): boolean {
    const { statements } = this;
    let words;
    try {
      words = wordsOf(inclusion.chain.at(-1)!.text, form, this.settings.point, base);
    } catch (fault) {
      if (!(fault instanceof CopybookFault)) throw fault;
      statements.push({ kind: "fault", fault });
      return false;
    }
    this.isProgram ||= words.isProgram;
    for (const index of words.doubtful) statements.push({ kind: "doubt", index, message: DOUBTFUL });
    for (const index of words.tagged) statements.push({ kind: "doubt", index, message: TAGGED });
    const tokens = inclusion.replacings.reduceRight(replaced, words.tokens);
    const parser = new EntryParser(underReplace(tokens, this.replacements), this);
    const { length } = statements;
    while (parser.token.kind !== "end") {
      const { at } = parser;
      try {
        this.parser = parser;
        this.statement(parser, inclusion);
      } catch (fault) {
        if (!(fault instanceof CopybookFault)) throw fault;
        const [level, name] = parser.tokens.slice(at, at + 2).map(({ text }) => text);
        statements.push({ kind: "fault", fault, record: /^(0?1|77)$/.test(level!) ? name : undefined });
        if (!this.isProgram) return true;
        for (parser.at = Math.min(parser.at, parser.tokens.length - 1); !parser.isFinished;) parser.at++;
      }
    }
    if (
      inclusion.chain.length === 1 &&
      !statements.slice(length).some(({ kind }) => kind === "entry" || kind === "fault")
    )
      statements.push({
        kind: "fault",
        fault: new CopybookFault(parser.token.index, "expected a level number of an item, found the end"),
      });
    return true;
  }

  private statement(parser: EntryParser, inclusion: Inclusion): void {
    const { statements } = this;
    if (parser.token.kind === "stop") parser.at++;
    else if (parser.acceptAll("DATA", "DIVISION") || parser.acceptAll(SECTIONS, "SECTION"))
      statements.push({ kind: "section" });
    else if (parser.accept("FD", "SD")) {
      this.isProgram = true;
      statements.push({ kind: "file", file: fileDescription(parser) });
    } else if (parser.accept("COPY")) this.copy(parser, inclusion);
    else if (parser.accept("REPLACE")) {
      if (parser.word === "ALSO" || parser.word === "LAST") parser.unsupported(`REPLACE ${parser.word}`);
      this.replacements = parser.accept("OFF") ? [] : readReplacements(parser);
      this.replaceRest(parser);
    } else if (parser.acceptAll("EXEC", "SQL")) this.sql(parser, inclusion);
    else {
      const entry = parser.entry();
      if (entry) statements.push({ kind: "entry", entry });
    }
  }

  private replaceRest(parser: EntryParser): void {
    const { tokens, at } = parser;
    parser.tokens = [...tokens.slice(0, at + 1), ...underReplace(tokens.slice(at + 1), this.replacements)];
  }

  private copy(parser: EntryParser, inclusion: Inclusion): void {
    const { index } = parser.token;
    const name = memberName(parser);
    const library = parser.accept("OF", "IN") ? memberName(parser) : undefined;
    if (parser.accept("SUPPRESS")) parser.accept("PRINTING");
    const replacing = parser.accept("REPLACING") ? readReplacements(parser) : [];
    if (!parser.isFinished) parser.fail("REPLACING or a full stop");
    this.include({ name, library, index }, replacing, parser, inclusion);
  }

  private include(
    member: Member,
    replacing: Replacement[],
    parser: EntryParser,
    { chain, replacings }: Inclusion,
  ): void {
    const before = this.replacements;
    this.read(this.library.open(member, chain), { chain, replacings: [...replacings, replacing] });
    if (this.replacements === before) return;
    if (before.length > 0)
      throw new CopybookFault(
        member.index,
        "a REPLACE in a member, while another holds, is not supported",
        "UNSUPPORTED",
      );
    this.replaceRest(parser);
  }

  /** Only INCLUDE has entries to give. The table declaration that DCLGEN puts above its record has none. */
  private sql(parser: EntryParser, inclusion: Inclusion): void {
    const { index } = parser.tokens[parser.at - 2]!;
    const member = parser.accept("INCLUDE") && {
      index: parser.token.index,
      name: memberName(parser),
      library: undefined,
    };
    for (; !parser.word.endsWith("END-EXEC"); parser.at++)
      if (parser.token.kind === "end") throw new CopybookFault(index, "EXEC SQL lacks its END-EXEC");
    // The precompiler has these two itself.
    if (member && !/^SQL[CD]A$/i.test(member.name)) this.include(member, [], parser, inclusion);
    parser.at++;
  }

  readonly lengthOf = ({ names }: Reference): number | undefined => {
    const { statements, settings } = this;
    const isNamed = (each: Statement): boolean =>
      each.kind === "entry" && each.entry.name?.toUpperCase() === names.at(-1)!.toUpperCase();
    const startsRecord = (each: Statement): boolean => each.kind === "entry" && [1, 77].includes(each.entry.level);
    const named = statements.findLastIndex(isNamed);
    const from = Math.max(
      statements.findLastIndex((each, at) => at <= named && startsRecord(each)),
      0,
    );
    const to = statements.findIndex((each, at) => at > named && startsRecord(each));
    const own = statements.slice(from, to < 0 ? undefined : to);
    let isSound = named >= 0 && own.every(({ kind }) => kind !== "fault");
    const report: Reporter = { error: () => void (isSound = false), warning: () => undefined };
    const [record] = recordsOf(
      own.flatMap((each) => (each.kind === "entry" ? each.entry : [])),
      settings,
      report,
    );
    if (!record || !isSound) return undefined;
    place(record, 0, settings);
    const items = allItems([record]);
    const [item, other] = itemsNamed(names, items);
    // A group may go on after the constant, and then has no length yet.
    const { tokens, at } = this.parser!;
    const next = tokens.find(
      ({ text }, index) => index > at && tokens[index - 1]!.kind === "stop" && !/^[78]8$/.test(text),
    );
    const mayGoOn =
      next !== undefined &&
      (LEVEL.test(next.text) ? +next.text > (item?.entry.level ?? 0) && +next.text < 50 : /^COPY$/i.test(next.text));
    return !item || other || (to < 0 && mayGoOn && lineageOf(items.at(-1)!).includes(item)) ? undefined : item.size;
  };
}
