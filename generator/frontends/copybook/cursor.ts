import { CopybookFault, type Token } from "./source-form.js";

/** A place in the tokens of a copybook. The last of them is its end. */
export class Cursor {
  at = 0;
  tokens: Token[];

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  get token(): Token {
    return this.tokens[this.at]!;
  }

  /** The token in capitals and in its short spelling, if it is a word. */
  get word(): string {
    const { kind, text } = this.token;
    return kind === "word" ? text.toUpperCase().replace(/^COMPUTATIONAL(?=-\w$|$)/, "COMP") : "";
  }

  /** Whether the entry or the statement is over. */
  get isFinished(): boolean {
    return this.token.kind === "stop" || this.token.kind === "end";
  }

  next(): Token {
    return this.tokens[this.at++]!;
  }

  accept(...words: string[]): boolean {
    return words.includes(this.word) && ++this.at > 0;
  }

  /** Accepts one word of each choice in turn, or nothing. */
  acceptAll(...choices: (string | string[])[]): boolean {
    const { at } = this;
    if (choices.every((words) => this.accept(...[words].flat()))) return true;
    this.at = at;
    return false;
  }

  fail(expected: string, hint = ""): never {
    const { kind, text, index } = this.token;
    throw new CopybookFault(index, `expected ${expected}, found ${kind === "end" ? "the end" : `"${text}"`}${hint}`);
  }

  unsupported(what: string): never {
    throw new CopybookFault(this.token.index, `${what} is not supported`, "UNSUPPORTED");
  }
}
