import type { Cursor } from "./cursor.js";
import { CopybookFault, type Token } from "./source-form.js";

// The REPLACING phrase of COPY, and the REPLACE statement.

export interface Replacement {
  /** Set if it changes one end of a word. */
  part: "LEADING" | "TRAILING" | undefined;
  from: Token[];
  to: Token[];
}

/** Colons and brackets are words of their own to a replacement, which is how `:TAG:` can be a part of a name. */
function piecesOf(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) =>
    token.kind === "word"
      ? token.text.match(/[:()]|[^:()]+/g)!.map((text, at) => ({ ...token, text, joined: at > 0 || !!token.joined }))
      : token,
  );
}

function glued(pieces: readonly Token[]): Token[] {
  const tokens: Token[] = [];
  for (const piece of pieces) {
    const last = tokens.at(-1);
    if (piece.joined && piece.kind === "word" && last?.kind === "word") last.text += piece.text;
    else tokens.push({ ...piece });
  }
  return tokens;
}

function operand(cursor: Cursor): Token[] {
  const tokens: Token[] = [];
  if (cursor.isFinished) cursor.fail("a word, a literal or ==text==");
  const first = cursor.next();
  if (first.kind !== "pseudo") {
    tokens.push(first);
    while (cursor.word === "OF" || cursor.word === "IN") {
      tokens.push(cursor.next());
      tokens.push(cursor.word ? cursor.next() : cursor.fail("a name"));
    }
    return piecesOf(tokens);
  }
  for (let token; (token = cursor.next()).kind !== "pseudo"; tokens.push(token))
    if (token.kind === "end") throw new CopybookFault(first.index, "the == is never closed");
  return piecesOf(tokens);
}

/** The pairs up to the end of a statement. */
export function readReplacements(cursor: Cursor): Replacement[] {
  const replacements: Replacement[] = [];
  do {
    const { index } = cursor.token;
    const part = (["LEADING", "TRAILING"] as const).find((word) => cursor.accept(word));
    const from = operand(cursor);
    if (!cursor.accept("BY")) cursor.fail("BY");
    const to = operand(cursor);
    if (from.length === 0) throw new CopybookFault(index, "the text to replace is empty");
    if (
      part &&
      ![...from, ...to].every(({ kind, joined }, at) => kind === "word" && (joined || at === 0 || at === from.length))
    )
      throw new CopybookFault(index, `${part} replaces a part of one word by another, or by nothing`);
    replacements.push({ part, from, to });
  } while (!cursor.isFinished);
  return replacements;
}

const spelling = (pieces: readonly Token[]): string => pieces.map(({ text }) => text).join("");

function isSame(one: Token, other: Token | undefined): boolean {
  if (one.kind !== other?.kind) return false;
  return one.kind === "string"
    ? one.text === other.text && one.prefix === other.prefix
    : one.text.toUpperCase() === other.text.toUpperCase();
}

/** How many pieces from `at` on a replacement takes, and what it gives for them. */
function applied({ part, from, to }: Replacement, pieces: readonly Token[], at: number): [number, Token[]] | undefined {
  if (!part || from.length > 1)
    return from.every((piece, offset) => isSame(piece, pieces[at + offset])) ? [from.length, to] : undefined;
  const piece = pieces[at]!;
  const [word, sought] = [piece.text.toUpperCase(), spelling(from).toUpperCase()];
  if (piece.kind !== "word" || !(part === "LEADING" ? word.startsWith(sought) : word.endsWith(sought)))
    return undefined;
  const text =
    part === "LEADING"
      ? spelling(to) + piece.text.slice(sought.length)
      : piece.text.slice(0, -sought.length) + spelling(to);
  return [1, text ? [{ ...piece, text }] : []];
}

/** Tokens after one pass, in which the first replacement that fits counts. What it gives stands at the old place. */
export function replaced(tokens: readonly Token[], replacements: readonly Replacement[]): Token[] {
  if (replacements.length === 0) return [...tokens];
  const pieces = piecesOf(tokens);
  const result: Token[] = [];
  let mayJoin = true;
  for (let at = 0; at < pieces.length;) {
    const piece = pieces[at]!;
    const [size, given] = replacements.reduce<ReturnType<typeof applied>>(
      (found, replacement) => found ?? applied(replacement, pieces, at),
      undefined,
    ) ?? [1, [piece]];
    const joined: boolean = mayJoin && piece.joined === true;
    result.push(...given.map((each, offset) => ({ ...each, index: piece.index, ...(offset === 0 && { joined }) })));
    mayJoin = given.length > 0 || joined;
    at += size;
  }
  return glued(result);
}
