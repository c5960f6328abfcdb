import type { DiagnosticCode } from "../../diagnostics.js";

// Finds the code in the lines of a copybook, and cuts it into words.

/** Which margins of the punched card a copybook keeps: sequence numbers in 1-6, and a name in 73-80. */
export interface SourceForm {
  left: boolean;
  right: boolean;
}

/** In the order in which they are tried: a margin is cut only if the text makes no sense with it. */
export const SOURCE_FORMS: readonly SourceForm[] = [
  { left: false, right: false },
  { left: true, right: false },
  { left: true, right: true },
  { left: false, right: true },
];

export interface Token {
  /** `pseudo` is the `==` around the operands of REPLACING. */
  kind: "word" | "string" | "stop" | "pseudo" | "end";
  /** A word as it was typed, or a literal without its quotes. */
  text: string;
  index: number;
  /** The letters before a literal's quote, in capitals. */
  prefix?: string;
  /** Whether it follows the token before it without a blank. */
  joined?: boolean;
}

export class CopybookFault extends Error {
  readonly index: number;
  readonly code: DiagnosticCode;

  constructor(index: number, message: string, code: DiagnosticCode = "SPEC_SYNTAX") {
    super(message);
    this.index = index;
    this.code = code;
  }
}

export interface Words {
  tokens: Token[];
  /** Whether they are the data division of a whole program. */
  isProgram: boolean;
  /** Lines taken for comments, which a compiler of the fixed form would take for entries. */
  doubtful: number[];
  /** Lines taken for entries, whose star could have been meant to make them comments. */
  tagged: number[];
}

const INDICATOR = 6;
const RIGHT_MARGIN = 72;
const TAB_STOP = 8;
const CARD = /.{1,80}/gs;
/** Characters that took two bytes, and so two columns, where the copybook was written. */
const WIDE = /[\u2010-\u2312\u2460-\u266f\u3000-\u9fff\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\uffe0-\uffe6]/;
const LISTING_LINE =
  /^\s*(EJECT|SKIP[123]|TITLE\s+["'].*|>>\s*SOURCE\b.*|\$SET\s+SOURCEFORMAT\s*["'(]\w+["')])\.?\s*$/i;
/** From column 7 on: the start of an entry, a clause of one, or a continued literal. */
const CODE_LINE =
  /^- +["']|^ +\d\d? +[\w:-]+(\.(\s|$)|\s*$)|^ +(\d\d? +([\w:-]+ +)?)?(PIC|PICTURE|USAGE|COMP|COMPUTATIONAL|BINARY|PACKED-DECIMAL|OCCURS|DEPENDING|REDEFINES|RENAMES|SIGN|SYNC|SYNCHRONIZED|VALUES?)\b/i;
/** Code up to a comment, and then a literal that is still open. */
const CODE = /^((?:"[^"]*"|'[^']*'|(?!\*>)[^"'])*)(["'].*)?/;
const TOKEN =
  /==|(NX|BX|[XNGZHBU]?)("(?:[^"\n]|"")*"|'(?:[^'\n]|'')*')|(?:(?!==)[^\s"'.,;]|[.,](?=\S)(?!==)|,(?=\.))+|[.,;"']/gi;
const OPTIONS_LINE = /^[\d\s]*(CBL|PROCESS)\s+[A-Z]/i;
const PROGRAM_START = /(?<![\w-])(ID(ENTIFICATION)?\s+DIVISION|PROGRAM-ID)\s*\./i;
/** Literals are matched too, so that the words in one are not. */
const DIVISION = /"[^"\n]*"|'[^'\n]*'|(?<![\w-])(?:(DATA|PROCEDURE)\s+DIVISION|END\s+PROGRAM)(?![\w-])/gi;
const REPLACE_STATEMENT = /(?<![\w-])REPLACE\s+(?:OFF|(?:(?:LEADING|TRAILING|BY|==[^]*?==)[\s,;]*)+)\s*\./gi;

/** Text, with the index in the source of each of its characters. */
interface Columns {
  text: string;
  indexes: number[];
}

function columnsOf(line: string, start: number): Columns {
  const indexes: number[] = [];
  const text = line.replace(/[^]/g, (character, at: number) => {
    const size = character === "\t" ? TAB_STOP - (indexes.length % TAB_STOP) : 1;
    for (let left = size; left > 0; left--) indexes.push(start + at);
    return /[\s\0\x1a]/.test(character) ? " ".repeat(size) : character;
  });
  return { text, indexes };
}

/** A member that was copied in binary has no line ends: it is a run of cards of 80 columns. */
function linesOf(source: string): RegExpExecArray[] {
  const lines = [...source.matchAll(/[^\r\n\x85]+/g)];
  const cards = lines.length === 1 && lines[0]!.index === 0 ? [...lines[0]![0].matchAll(CARD)] : [];
  const isDeck =
    /^[\d ]{6}/.test(source) && cards.length > 1 && cards.every(([card]) => /^.{6}[ *\-/D]|^ *$/.test(card));
  return isDeck ? cards : lines;
}

/** The index in a line at which column 73 starts. */
function marginOf(text: string): number {
  // A dash or a quote from a word processor is no sign of a double-byte code page.
  if (!/[\u3000-\uff60]/.test(text)) return RIGHT_MARGIN;
  let at = 0;
  for (let column = 0; column < RIGHT_MARGIN; at++) column += WIDE.test(text[at] ?? "") ? 2 : 1;
  return at;
}

/** How the lines of a copybook use columns 1 to 6, those with a star there aside. Undefined if code stands in them. */
function numberingOf(source: string): "numbered" | "blank" | undefined {
  const lines = linesOf(source)
    .map(([raw]) => columnsOf(raw, 0).text)
    .filter((text) => !/^\s*\*/.test(text) && !LISTING_LINE.test(text));
  if (lines.some((text) => /^.{6}[^ *\-/dD]/.test(text) || /^\s*\d\d? +[a-z]/i.test(text.slice(0, INDICATOR + 1))))
    return undefined;
  return lines.some((text) => /\S/.test(text.slice(0, INDICATOR))) ? "numbered" : "blank";
}

/** Whether a star belongs to a line's sequence area, as in the change tag `*CR12`, and code follows it. */
function isTaggedCode(text: string, numbering: "numbered" | "blank" | undefined): boolean {
  const margin = text.slice(0, INDICATOR);
  const isTag = /^ *\*+[^\s*>]\S* *$/.test(margin) || (numbering === "numbered" && /^ *\*(?!>)/.test(margin));
  return numbering !== undefined && isTag && CODE_LINE.test(text.slice(INDICATOR, RIGHT_MARGIN));
}

function codeOf(source: string, form: SourceForm, base: number): Columns & Pick<Words, "doubtful" | "tagged"> {
  const numbering = numberingOf(source);
  const tagged: number[] = [];
  const characters: string[] = [];
  const indexes: number[] = [];
  const starred: number[] = [];
  let openQuote: string | undefined;
  let usesMargin = false;
  let cutStop: number | undefined;

  for (const { 0: raw, index: start } of linesOf(source)) {
    const index = base + start;
    const line = columnsOf(raw, index);
    const isTagged = isTaggedCode(line.text, numbering);
    const text = isTagged ? " ".repeat(INDICATOR) + line.text.slice(INDICATOR) : line.text;
    if (isTagged && numbering === "blank") tagged.push(index);
    if (/^\s*\*/.test(text)) {
      if (/^(?!\s*\*>)(?=.{0,5}\*).{6} +\d\d? +\S+.*\./.test(text)) starred.push(index);
      continue;
    }
    if (/^ {6}\//.test(text) || LISTING_LINE.test(text)) continue;
    if (characters.length === 0 && OPTIONS_LINE.test(text)) continue;
    const indicator = form.left ? (text[INDICATOR] ?? " ") : " ";
    if (form.left && (!/[ *\-/dD]/.test(indicator) || /^\s*\d\d? +[a-z]/i.test(text.slice(0, INDICATOR))))
      throw new CopybookFault(index, "the line starts in columns 1 to 7, which the other lines keep for numbering");
    const margin = marginOf(text);
    let from = form.left ? INDICATOR + 1 : 0;
    const area = text.slice(from, form.right ? margin : undefined);
    if (/[*/dD]/.test(indicator) || /^\s*(\*|$)/.test(area) || LISTING_LINE.test(area)) continue;
    usesMargin ||= !form.left && text.slice(0, INDICATOR).trim() !== "";

    let reopened = "";
    if (indicator === "-") {
      from += area.search(/\S/);
      if (openQuote && text[from++] !== openQuote)
        throw new CopybookFault(line.indexes[from - 1]!, `a continued literal goes on after a ${openQuote}`);
      reopened = openQuote ?? "";
    } else {
      characters.push("\n");
      indexes.push(index);
    }
    const [, closed = "", open] = CODE.exec(reopened + text.slice(from, form.right ? margin : undefined))!;
    openQuote = open?.[0];
    // The blanks up to the margin belong to a literal that goes on, whether or not an editor has kept them.
    const code = open ? text.padEnd(margin).slice(from, margin) : closed.slice(reopened.length).trimEnd();
    for (let at = 0; at < code.length; at++) {
      characters.push(code[at]!);
      indexes.push(line.indexes[from + at] ?? index);
    }
    const losesStop = form.right && !code.endsWith(".") && /\.\s*$/.test(text.slice(margin));
    cutStop = losesStop ? line.indexes[margin] : undefined;
  }
  // Only the last full stop may be missing, so only there could a clause be cut off unnoticed.
  if (cutStop !== undefined) throw new CopybookFault(cutStop, "the entry runs past column 72");
  return { text: characters.join(""), indexes, doubtful: usesMargin ? [] : starred, tagged };
}

function awaitsPicture(tokens: readonly Token[]): boolean {
  const last = tokens.at(tokens.at(-1)?.text.toUpperCase() === "IS" ? -2 : -1);
  return /^PIC(TURE)?$/i.test(last?.text ?? "");
}

/** Code with blanks for all of a program but its data division, and the REPLACE statements that hold there. */
function dataDivisionOf(code: string): string {
  const marks = [...code.matchAll(DIVISION)].filter(([all]) => !/^["']/.test(all));
  const data = marks[0]?.[1]?.toUpperCase() === "DATA" ? marks[0] : undefined;
  if (!data) return "";
  let heading = "";
  for (const { 0: statement, index } of code.slice(0, data.index).matchAll(REPLACE_STATEMENT))
    heading = heading.padEnd(index) + statement;
  return heading.padEnd(data.index) + code.slice(data.index, marks[1]?.index);
}

/** Whether a program says DECIMAL-POINT IS COMMA. */
export function hasDecimalComma(source: string): boolean {
  const code = linesOf(source)
    .map(([line]) => line.replace(/\*>.*/, ""))
    .filter((line) => !/^(\s*\*|.{6}[*/])/.test(line));
  const [heading = ""] = code.join("\n").split(/\bDATA\s+DIVISION/i);
  // Sequence numbers and names in the margins may stand between the words.
  return PROGRAM_START.test(heading) && /\bDECIMAL-POINT\s+(\w+\s+){0,5}COMMA\b/i.test(heading);
}

/** `point` is the decimal point: unless it is the comma, `1,2` is a list. `base` is added to every index. */
export function wordsOf(source: string, form: SourceForm, point: string, base: number): Words {
  const code = codeOf(source, form, base);
  const { indexes, doubtful, tagged } = code;
  const isProgram = PROGRAM_START.test(code.text.replace(/"[^"\n]*"|'[^'\n]*'/g, ""));
  const text = isProgram ? dataDivisionOf(code.text) : code.text;
  const tokens: Token[] = [];
  let end = -1;
  for (const { 0: all, 1: prefix = "", 2: quoted, index: at } of text.matchAll(TOKEN)) {
    if (/^[,;]$/.test(all)) continue;
    const place = { index: indexes[at]!, joined: at === end };
    end = at + all.length;
    if (quoted) {
      const quote = quoted[0]!;
      const inner = quoted.slice(1, -1).replaceAll(quote + quote, quote);
      tokens.push({ kind: "string", text: inner, prefix: prefix.toUpperCase(), ...place });
    } else if (/^["']$/.test(all)) throw new CopybookFault(place.index, "the literal is never closed");
    else if (point !== "," && /^[-+\d.]+(,[-+\d.]+)+$/.test(all) && !awaitsPicture(tokens))
      for (const { 0: text, index: offset } of all.matchAll(/[^,]+/g))
        tokens.push({ kind: "word", text, index: place.index + offset });
    else tokens.push({ kind: all === "." ? "stop" : all === "==" ? "pseudo" : "word", text: all, ...place });
  }
  tokens.push({ kind: "end", text: "", index: (indexes.at(-1) ?? base - 1) + 1 });
  const isData = (index: number): boolean =>
    !isProgram || (index > tokens[0]!.index && index < (tokens.at(-2)?.index ?? 0));
  return { tokens, isProgram, doubtful: doubtful.filter(isData), tagged: tagged.filter(isData) };
}
