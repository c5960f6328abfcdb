import { latin1, utf8 } from "../encodings/encoding.js";
import type { Input } from "../input.js";
import { characterSetOf } from "./character-sets.js";
import { declarationSpans, declaredIn, separatorFault, type Separators } from "./separators.js";

// Reads the segments by which a file says how to read it: ISA, UNA and UNB.

/** An ISA has 106 characters. This leaves room for wrapping, and for characters of several bytes. */
const LONGEST_DECLARATION = 512;

/** How far a declaration is looked for in a file that starts with other text. */
const LONGEST_PREFACE = 1 << 16;

const DECLARATIONS = { ISA: /(?<!\w)ISA([^\w\s])\d\d\1/, UNA: /(?<!\w)(?:UNA[^\w\s]{2}[.,]|UNB\+[A-Z]{4}:)/ };

export function isLineEnd(code: number | undefined): boolean {
  return code === 10 || code === 13;
}

function characterAt({ chars, encoding }: Input, at: number): string {
  const wide = encoding.singleByte
    ? null
    : /^(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf])[\x80-\xbf]/.exec(chars.slice(at, at + 3));
  return wide?.[0] ?? chars.charAt(at);
}

/**
 * Frames ISA or UNA with its terminator, and gives what it declares; undefined if that needs more input. The elements
 * of ISA are counted, as senders get their widths wrong.
 */
export function frameDeclaration(input: Input, usual: Separators): Separators | undefined {
  const { codes, start } = input;
  const limit = Math.min(codes.length, start + LONGEST_DECLARATION);
  let at = start;
  let found = "";
  const take = (): string => {
    while (isLineEnd(codes[at])) at++;
    const character = characterAt(input, at);
    at += character.length;
    found += character;
    return character;
  };
  const tag = take() + take() + take();
  if (tag === "ISA") {
    const delimiter = take();
    for (let count = 1; count < 16 && at < limit;) if (take() === delimiter) count++;
  }
  for (let count = tag === "ISA" ? 1 : 5; count > 0; count--) take();
  const [end, body] = [at, found];
  // A line end here is the terminator, unless the line was wrapped just before the real one.
  const endsLine = /^[\w \t\x1a]?$/.test(take()) && isLineEnd(codes[end]);
  if (at + 3 > codes.length && !input.final) return undefined;
  if (end >= limit) input.refuse({ code: "FRAMING", expected: `a whole ${tag} segment`, hint: "it is cut short" });

  const text =
    input.decode(latin1.encode(endsLine ? `${body}\n` : found)!) ??
    input.refuse({ code: "ENCODING", expected: `text in ${input.encoding.name}`, hint: "check `encoding`" });
  const cells = declarationSpans(text).map(([from, to]) => text.slice(from, to));
  const declared = declaredIn(cells, usual);
  const expected = declared.component ? separatorFault(declared) : "a component separator";
  if (expected) input.refuse({ code: "FRAMING", expected, hint: `${tag} declares others, or lacks an element` });
  input.end = endsLine ? end + 1 : at;
  return declared;
}

/** The length of the text before the first declaration, 0 if there is none, and undefined if that needs more input. */
export function prefaceLength({ chars, at, final }: Input, tag: "ISA" | "UNA"): number | undefined {
  const found = DECLARATIONS[tag].exec(chars.slice(at, at + LONGEST_PREFACE));
  return found?.index ?? (final || chars.length - at >= LONGEST_PREFACE ? 0 : undefined);
}

/** Has what is not UTF-8 read in the character set that UNB names, unless the spec names an encoding. */
export function adoptCharacterSet(input: Input, identifier: string): void {
  const named = characterSetOf(identifier);
  if (!named || input.medium.encoding || input.encoding.transcoder) return;
  // Senders write UTF-8 under any identifier, and text in another set is hardly ever valid UTF-8.
  input.medium.fallback = named;
  input.encoding = utf8;
  input.settled = false;
}
