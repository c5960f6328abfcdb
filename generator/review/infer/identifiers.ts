import { shapeOf } from "./framing.js";
import { groupedBy, longest, spread } from "./tallies.js";

// Finds the columns that tell the record types of a fixed layout apart: their text goes with the shape of the rest.

export interface Identifier {
  from: number;
  to: number;
}

const MOST_TYPES = 40;
const LAST_START = 24;

/** For each column the kinds of character that it holds. */
function kindsOf(rows: readonly string[], width: number): string[] {
  const shapes = spread(rows, 200).map((row) => shapeOf(row.padEnd(width)));
  return Array.from({ length: width }, (_, at) => [...new Set(shapes.map((shape) => shape[at]))].join(""));
}

/** How unlike two sets of rows are, from 0 to 1. Letters against blanks say little: text varies in length. */
function unlikeness(ones: readonly string[], others: readonly string[]): number {
  const lengthOf = (rows: readonly string[]): number | undefined =>
    rows.every(({ length }) => length === rows[0]!.length) ? rows[0]!.length : undefined;
  const width = Math.min(Math.max(longest(ones), longest(others)), 1000);
  const [these, those] = [kindsOf(ones, width), kindsOf(others, width)];
  let [clashes, used] = [0, 0];
  these.forEach((kinds, at) => {
    const both = kinds + those[at]!;
    if (both !== "  ") used++;
    if (![...kinds].some((kind) => those[at]!.includes(kind)))
      clashes += /[9.]/.test(both) ? (/A/.test(both) || !/ /.test(both) ? 1 : 0.6) : 0.1;
  });
  const [one, other] = [lengthOf(ones), lengthOf(others)];
  const differsInLength = one && other && one !== other && Math.max(ones.length, others.length) > 2;
  return clashes < 2.5 && !differsInLength ? 0 : clashes / used + (differsInLength ? 0.1 : 0);
}

function groupsAt(rows: readonly string[], { from, to }: Identifier): Map<string, string[]> {
  return groupedBy(rows, (row) => row.slice(from, to));
}

/** Whether some of the groups are unlike the largest. The fewer rows there are, the more that takes. */
function areUnlike(groups: Iterable<string[]>, least: number): boolean {
  const [largest = [], ...others] = [...groups].sort((a, b) => b.length - a.length);
  return others.some((other) => unlikeness(largest, other) >= (largest.length > 2 ? least : 2 * least));
}

function tellsApart(rows: readonly string[], span: Identifier): boolean {
  const groups = groupsAt(rows, span);
  const keys = [...groups.keys()];
  if (keys.length > MOST_TYPES || !keys.every((key) => /^[!-~][ -~]*$/.test(key))) return false;
  if (rows.length > 8 && keys.length > rows.length * 0.8) return false;
  // The first letters of words are no identifiers.
  if (rows.filter((row) => /^[A-Za-z][a-z]{2}/.test(row.slice(span.from))).length > rows.length * 0.8) return false;
  if (span.from === 0) return areUnlike(groups.values(), 0.14);
  // Further in, any code may go with the shape of the data, so there must be a header too.
  return (
    keys.length < 9 &&
    rows.length > 3 &&
    groups.get(rows[0]!.slice(span.from, span.to))!.length === 1 &&
    areUnlike(groups.values(), 0.25)
  );
}

/** Whether the next column belongs to the identifier: it tells more types apart, or it ends a word or a round number. */
function goesOn(rows: readonly string[], { from, to }: Identifier): boolean {
  const groups = [...groupsAt(rows, { from, to }).values()].sort((a, b) => b.length - a.length);
  const longer = groupsAt(rows, { from, to: to + 1 });
  const keys = [...longer.keys()];
  if (
    to - from === 4 ||
    keys.length > MOST_TYPES ||
    !keys.every((key) => /^[!-~]+$/.test(key) && key.length > to - from)
  )
    return false;
  if (keys.length === groups.length) {
    const isWord = groups[0]!.length > 1 && rows.every((row) => /^[A-Z]{3}/.test(row.slice(from)));
    return (
      (isWord && to - from < 3) || (keys.every((key) => /^\d0$/.test(key)) && !rows.every((row) => row[to + 1] === "0"))
    );
  }
  const splits = groups.map((group) => areUnlike(groupsAt(group, { from, to: to + 1 }).values(), 0.2));
  return (
    keys.every((key) => /^(\d+|[A-Z]+)$/.test(key)) &&
    to - from < 3 &&
    (splits[0] === true || splits.filter(Boolean).length > 1)
  );
}

export function findIdentifier(rows: readonly string[]): Identifier | undefined {
  // Rare types, such as a trailer, must be in the sample.
  const sample =
    rows.length > 3000
      ? [...rows.slice(0, 1000), ...spread(rows.slice(1000, -1000), 1000), ...rows.slice(-1000)]
      : rows;
  const spans = [
    ...[1, 2, 3, 4].map((to) => ({ from: 0, to })),
    ...Array.from({ length: LAST_START }, (_, at) => ({ from: at + 1, to: at + 2 })),
  ];
  let found = spans.find((span) => tellsApart(sample, span));
  while (found && goesOn(sample, found)) found = { ...found, to: found.to + 1 };
  const keys = found ? [...groupsAt(rows, found).keys()] : [];
  return keys.length <= 2 * MOST_TYPES && keys.every((key) => /^[!-~][ -~]*$/.test(key)) ? found : undefined;
}
