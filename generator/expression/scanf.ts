/**
 * A scanf pattern as regular expressions that are applied one after the other, each to the first group of the one
 * before. Each ends with one conversion, so that, as in C, nothing backtracks into an earlier one, and time is linear.
 */
export interface Scan {
  steps: string[];
  /** The letter of the conversion that gives the result; `[` for a scanset. */
  conversion: string;
  /** The plainest text that the pattern passes over before and after its result, as far as it says. */
  before: string;
  after: string;
  /** For a result that may be a number and has no set end: the pattern that gives the characters after it. */
  sequel?: string;
  /** Whether the result has a width. */
  isBounded?: boolean;
  /** For a result after `%*s` or a negated set, such as `%*[^0-9]`: the pattern that gives all the text after that. */
  remainder?: string;
}

const MOST_CONVERSIONS = 30;
const MOST_WIDTH = 9999;
const DIRECTIVE = /\s+|%%|%(\*?)(\d*)(?:hh|ll|[hlL])?(?:\[(\^?)(\][^\]]*|[^\]]*)(\]?)|([^]?))|[^]/gu;
/** Unlike `\s*`, this gives no blank back to a scanset. */
const BLANKS = String.raw`\s*(?!\s)`;

function escaped(character: string): string {
  return character.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&");
}

/** The class of a scanset. A `-` is itself where it stands first or last, or between characters in falling order. */
function classOf(members: string, negated: boolean): string {
  const one = (character: string): string => (character === "-" ? "\\-" : escaped(character));
  const body = members.replace(/([^])-([^])|[^]/gu, (all, low?: string, high?: string) =>
    low && high && low.codePointAt(0)! <= high.codePointAt(0)!
      ? `${one(low)}-${one(high)}`
      : [...all].map(one).join(""),
  );
  return `[${negated ? "^" : ""}${body}]`;
}

function numberOf(conversion: string, width: string): string | undefined {
  const run = (digit: string, least = 1): string => digit + (width ? `{${least},${width}}` : least ? "+" : "*");
  const hex = run("[\\da-fA-F]");
  if (/[du]/.test(conversion)) return `[-+]?${run("\\d")}`;
  if (conversion === "o") return `[-+]?${run("[0-7]")}`;
  if (/[xX]/.test(conversion)) return `[-+]?(?:0[xX])?${hex}`;
  if (conversion === "i") return `[-+]?(?:0[xX]${hex}|0${run("[0-7]", 0)}|${run("\\d")})`;
  return /[feEgG]/.test(conversion)
    ? `[-+]?(?:${run("\\d")}(?:\\.${run("\\d", 0)})?|\\.${run("\\d")})(?:[eE][-+]?${run("\\d")})?`
    : undefined;
}

/** Compiles a pattern with one result, or says what is wrong with it. */
export function compileScan(pattern: string): Scan | string {
  const scan: Scan = { steps: [], conversion: "", before: "", after: "" };
  let pending = "";
  let conversions = 0;
  const passes = (expression: string, text: string): void => {
    if (!pending.endsWith(BLANKS) || expression !== BLANKS) pending += expression;
    scan[scan.conversion ? "after" : "before"] += text;
  };
  const step = (expression: string): void => {
    // As in C, the result stands whether or not the rest of the pattern matches.
    if (!scan.conversion) scan.steps.push(`^${pending}${expression}`);
    pending = "";
  };

  for (const match of pattern.matchAll(DIRECTIVE)) {
    const [directive, skips, width = "", negated, members, closed, letter] = match;
    if (skips === undefined) {
      if (/^\s|^%%/.test(directive)) passes(BLANKS, directive === "%%" ? "" : directive);
      if (!/^\s/.test(directive)) passes(escaped(directive === "%%" ? "%" : directive), directive.replace("%%", "%"));
      continue;
    }
    if (members !== undefined && !closed) return `the scanset of "${directive}" is never closed`;
    if (width !== "" && !(Number(width) >= 1 && Number(width) <= MOST_WIDTH))
      return `the width of "${directive}" must be from 1 to ${MOST_WIDTH}`;
    if (++conversions > MOST_CONVERSIONS) return `a scanf pattern may have ${MOST_CONVERSIONS} conversions`;
    if (!skips && scan.conversion)
      return `a scanf pattern gives one result, and "${directive}" is a second; "%*${directive.slice(1)}" passes over text`;

    const some = width ? `{1,${width}}` : "+";
    let taken: string;
    if (members !== undefined) taken = classOf(members, negated === "^") + some;
    else if (letter === "c") taken = skips ? `[^]{${width || 1}}` : `[^]{1,${width || 1}}`;
    else {
      const number = letter === "s" ? undefined : numberOf(letter ?? "", width);
      if (letter !== "s" && !number) return `"${directive}" is no scanf conversion; "%%" matches a percent sign`;
      passes(BLANKS, "");
      // Signs and points count towards a width, which can only be measured from the start of a step.
      if (number && width) step("([^]*)");
      taken = number ? number + (width ? `(?<=^[^]{1,${width}})` : "") : `\\S${some}`;
    }
    step(skips ? `${taken}([^]*)` : `(${taken})`);
    const [head, tail] = [pattern.slice(0, match.index), pattern.slice(match.index + directive.length)];
    const isOpen = !/^[-.,']/.test(tail) && !(width && /^(%\*|\d)/.test(tail));
    if (!skips && isOpen && /[dufeEgGsc]/.test(letter ?? "d") && conversions < MOST_CONVERSIONS)
      scan.sequel = `${head}%*${directive.slice(1)}%12c`;
    if (!skips && /%\*\[\^[^\]]*\]\s*$/.test(head)) scan.remainder = `${head}%${MOST_WIDTH}c`;
    if (!skips && /%\*s\s*$/.test(head)) scan.remainder = `${head.trimEnd()} %${MOST_WIDTH}c`;
    if (!skips) scan.isBounded = width !== "";
    if (!skips) scan.conversion = letter ?? "[";
    else if (letter === "c") passes("", " ".repeat(Number(width || 1)));
  }
  return scan.conversion ? scan : "a scanf pattern needs one conversion that gives a result, such as %s";
}
