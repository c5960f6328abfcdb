import { groupedBy, spread } from "../counting.js";
import { type Contrast, joinedShape, type Shape } from "./shapes.js";

// Weighs a place as that of the record type: records with one code must look alike and unlike the others, and codes
// tend to stand at the left and to come in the order of header, details and trailer.

/** Columns or cells, from 0 and without `to`. */
export interface Place {
  from: number;
  to: number;
}

export interface Candidate extends Place {
  /** Ranks the places of one file. */
  merit: number;
  /** By how much the records differ more than those of one type might. Below 0, they are taken for one type. */
  surplus: number;
  isCustomary: boolean;
}

export const MOST_TYPES = 40;

/** The records that are weighed. Headers and trailers are rare, so both ends of the file are among them. */
export function sampleOf<Item>(records: readonly Item[]): Item[] {
  if (records.length <= 1200) return [...records];
  return [...records.slice(0, 400), ...spread(records.slice(400, -400), 400), ...records.slice(-400)];
}

/** Whether the first record's code is found only where a file or a batch begins. Reversed, the same of an end. */
function opens(codes: readonly string[]): boolean {
  const [first, last] = [codes[0], codes.at(-1)];
  return first !== last && codes.every((code, at) => at === 0 || code !== first || codes[at - 1] === last);
}

function isCounter(codes: readonly string[]): boolean {
  const steps = codes.slice(1).filter((code, at) => (Number(code) - Number(codes[at]) + 10) % 10 === 1);
  return steps.length >= 0.9 * (codes.length - 1);
}

/** Whether the first and the last code are those that formats usually give a header and a trailer. */
function isCustomary(codes: readonly string[]): boolean {
  const [first, last] = [codes[0]!, codes.at(-1)!];
  if (!opens(codes) && !opens(codes.toReversed())) return false;
  if (!/^\d+$/.test(first + last)) return /^(F?H|A$|VOL)/.test(first) && /^(F?T|[EFSZ]|UTL)/.test(last);
  const isBetween = codes.every((code) => code >= first && code <= last);
  return isBetween && /^0*(1?0*|11|3)$/.test(first) && /^0*[7-9]/.test(last) && !isCounter(codes);
}

/** A few records may agree in a column by chance. */
function trust(one: Shape, other: Shape): number {
  const [fewer, more] = [Math.min(one.records, other.records), Math.max(one.records, other.records)];
  return more === 1 ? 0.6 : more === 2 ? 0.8 : fewer < 3 ? 1 : 1.25;
}

export interface Evidence {
  /** Of each record in the sample. */
  codes: readonly string[];
  shapes: readonly Shape[];
  contrast: Contrast;
  /** Whether the same account or bank follows the code in every record, which shows where the code ends. */
  isSetOff?: boolean;
  /** Whether nothing follows the code, as on punched cards. */
  isLast?: boolean;
  /** Whether the records are in the order of their text. Any column at their left then runs from low to high. */
  isSorted?: boolean;
}

export function weigh(
  { from, to }: Place,
  { codes, shapes, contrast, isSetOff, isLast, isSorted }: Evidence,
): Candidate {
  const types = [...groupedBy([...codes.keys()], (at) => codes[at]).values()]
    .sort((a, b) => b.length - a.length)
    .map((members) => ({
      shape: joinedShape(members.map((at) => shapes[at]!)),
      isLone: members.length === 1,
      isAtEdge: members.every((at) => at < 2 || at >= codes.length - 2),
    }));
  const usual = types[0]!.shape;
  const customary = isCustomary(codes);
  const difference = (larger: Shape, smaller: Shape): number => {
    const byLength = larger.records > 1 && larger.length && smaller.length && larger.length !== smaller.length;
    const points = contrast(larger, smaller, 0, from) + contrast(larger, smaller, to, Infinity) + (byLength ? 1 : 0);
    return points * trust(larger, smaller);
  };

  // Each code earns up to a point for a layout of its own, and costs something if it has that of a more frequent one.
  let [layouts, strongest, before] = [0, 0, 0];
  for (const [at, { shape, isLone, isAtEdge }] of types.entries()) {
    if (at === 0) continue;
    const differences = types.slice(0, at).map((larger) => difference(larger.shape, shape));
    const credit = isLone && !isAtEdge && !customary ? 0.6 : 1;
    const isApart = isAtEdge && usual.records > 1 && differences[0]! >= 1;
    const least = isApart ? 0.1 : customary && usual.records === 1 ? -0.1 : -0.5;
    layouts += Math.max(Math.min((Math.min(...differences) * credit - 0.8) / 1.6, 1), least);
    strongest = Math.max(strongest, differences[0]! * credit);
    if (!(isLast && customary)) before = Math.max(before, contrast(usual, shape, 0, from));
  }

  // Where no code comes twice, the first and the last are always alone.
  const ends = usual.records > 1 || customary ? [codes, codes.toReversed()].filter(opens).length : 0;
  const isMixed = /\d/.test(codes.map((code) => code[0]).join("")) && codes.some((code) => /^\D/.test(code));
  const signs = ends / 2 + (customary ? 1 : 0) + (from === 0 ? 1 : 0);
  // The fields before a record type are those that all types share.
  const objections = Math.min(before, 3) + (isMixed ? 0.5 : 0) + (isCounter(codes) ? 1 : 0);
  // Codes in their usual order need next to no difference in layout: some trailers are all digits, like the details.
  const isAscending = types.length > 5 && from > 0 && codes.every((code, at) => at === 0 || code > codes[at - 1]!);
  const mayBeKeys = isSorted && usual.records < 0.3 * codes.length;
  const isPlain = customary && ends === 2 && !mayBeKeys && (usual.records > 2 || isSetOff || isAscending);
  const demanded = before + (isPlain ? 0.4 : Math.max(5 - 1.5 * signs, 1.5) + (from > 0 && ends === 0 ? 2 : 0));
  return {
    from,
    to,
    isCustomary: customary,
    merit: layouts + signs - objections,
    surplus: Math.min(
      strongest + (from === 0 ? Math.max(layouts - 1, 0) : 0) - demanded,
      2 * (layouts + signs - objections / 2 - (isPlain ? 1 : 1.4)),
    ),
  };
}

/** The place that is taken for the record type, if any is, and those that come near it. */
export interface Choice {
  best: Candidate | undefined;
  rivals: Candidate[];
}

export function choose(candidates: readonly Candidate[]): Choice {
  const ranked = candidates.toSorted((a, b) => b.merit - a.merit);
  const best = ranked.find(({ surplus }) => surplus >= 0);
  const near = ranked.filter((other) =>
    best
      ? other.surplus >= 0 && other.merit > best.merit - 0.75 && (other.to <= best.from || other.from >= best.to)
      : other.surplus > -0.75,
  );
  const rivals = near.filter((one, at) => near.slice(0, at).every(({ from, to }) => to <= one.from || from >= one.to));
  return { best, rivals: rivals.slice(0, 2) };
}

/** What is unsure about a choice, if anything. `named` gives a place in words. */
export function doubtOf({ best, rivals }: Choice, named: (place: Place) => string): string | undefined {
  const others = rivals.map(named).join(" or ");
  if (!best)
    return others ? `all records are read as one type, but they differ somewhat by the code in ${others}` : undefined;
  const reasons = [
    others && `${others} would tell the records apart about as well`,
    best.surplus < 1 && "the records are too few or too alike to be sure that they are of several types",
  ].filter(Boolean);
  return reasons.length > 0 ? `the record type is taken from ${named(best)}; ${reasons.join("; ")}` : undefined;
}
