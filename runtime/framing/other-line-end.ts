import { viewOf } from "../encodings/latin1.js";
import type { Input } from "../input.js";
import { rewind } from "./lines.js";

/** More than a pattern for the start of a record looks at. */
const LOOKAHEAD = 64;

/** A mark that stands for a line end in some files, and is text in the others. */
export class OtherLineEnd {
  private readonly mark: string;
  /** The mark before the start of a record, which shows that a file uses it. */
  readonly telltale: RegExp;
  /** The files that use the mark, each with the last window that was translated. */
  private readonly windows = new WeakMap<Input, Uint8Array | undefined>();

  constructor(mark: string, telltale: RegExp) {
    this.mark = mark;
    this.telltale = telltale;
  }

  /** Whether this line is the first to show that the file uses the mark. */
  appearsIn(input: Input, line: string, isWhole: boolean): boolean {
    if (!line.includes(this.mark) || this.windows.has(input)) return false;
    const found = this.telltale.exec(line);
    if (!found || (!isWhole && found.index + LOOKAHEAD > line.length)) return false;
    input.next = input.at;
    input.tolerate(`a line end, not ${JSON.stringify(this.mark)}`);
    this.windows.set(input, undefined);
    return true;
  }

  /** Puts a line end of the same length in the place of each mark, so that offsets stay. The raw bytes stay too. */
  translate(input: Input): void {
    if (!this.windows.has(input) || this.windows.get(input) === input.codes) return;
    const { mark } = this;
    const lineEnd = "\r\n".slice(-mark.length);
    const codes = input.codes.slice();
    input.chars =
      input.chars.slice(0, input.at) +
      input.chars.slice(input.at).replaceAll(mark, (_, index: number) => {
        codes.set([13, 10].slice(-mark.length), input.at + index);
        return lineEnd;
      });
    input.view = viewOf((input.codes = codes));
    this.windows.set(input, codes);
    rewind(input);
  }
}
