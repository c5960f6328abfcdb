import { groupedBy, shareOf } from "../counting.js";
import { LONGEST_CODE, overreaches, fallsShort, widened } from "./code-width.js";
import { labelledEnds } from "./labelled-ends.js";
import { codeOf, type RowType } from "./row-type.js";
import { columnContrast, joinedShape, type Shape, shapeOfColumns } from "./shapes.js";
import { type Candidate, type Choice, choose, doubtOf, MOST_TYPES, type Place, sampleOf, weigh } from "./weighing.js";

// Finds the columns that tell the record types of a fixed layout apart.

const LAST_START = 400;
/** Further right than this, only a few codes are believed. */
const LAST_USUAL_START = 40;

function columnsNamed({ from, to }: Place): string {
  return to - from === 1 ? `column ${to}` : `columns ${from + 1}-${to}`;
}

/** The code of each row, unless what stands in the place can be no record type. */
function codesAt(rows: readonly string[], place: Place): string[] | undefined {
  const most = place.from > LAST_USUAL_START ? 8 : MOST_TYPES;
  const [codes, seen] = [[] as string[], new Set<string>()];
  for (const row of rows) {
    const code = codeOf(row, place);
    if (!seen.has(code) && (!/^[!-~]+$/.test(code) || seen.add(code).size > most)) return undefined;
    codes.push(code);
  }
  const isLower = (code: string): boolean => /[a-z]/.test(code);
  const isInWord = (row: string): boolean => /^[A-Za-z][a-z]{2}/.test(row.slice(place.from, place.from + 3));
  const isTooVaried = rows.length > 16 && seen.size > rows.length * 0.8;
  if (seen.size < 2 || isTooVaried || ([...seen].some(isLower) && ![...seen].every(isLower))) return undefined;
  return shareOf(rows, isInWord) > 0.5 ? undefined : codes;
}

/** What speaks against a place whatever the rest of the records is like: width, distance and codes of uneven form. */
function costOf({ from, to }: Place, codes: readonly string[]): number {
  const forms = new Set(codes.map((code) => code.slice(1).replace(/\d/g, "9").replace(/[A-Z]/g, "A")));
  return 0.15 * (to - from) + Math.log2(1 + from / 8) / 2 + (forms.size > 1 ? 1 : 0);
}

/** Whether a column lies in a date or an amount. Sorted ones run from low digits to high ones, as codes do. */
function isInValue(rows: readonly string[], at: number): boolean {
  const isDate = (text: string): boolean => /^(19|20)\d\d-?(0[1-9]|1[0-2])-?[0-3]\d/.test(text);
  const isInAmount = (row: string): boolean =>
    /\d[.,]\d{1,2}$/.test(row.slice(Math.max(at - 3, 0), at + 1)) ||
    (at > 2 && /^\d{0,5}[.,]\d/.test(row.slice(at, at + 7)));
  return (
    rows.every(isInAmount) ||
    [2, 3, 4, 5, 6, 7, 8, 9].some((back) => back <= at && rows.every((row) => isDate(row.slice(at - back))))
  );
}

function candidatesIn(rows: readonly string[], shapes: readonly Shape[], [first, last]: [number, number]): Candidate[] {
  const candidates: Candidate[] = [];
  const isSorted = rows.every((row, at) => at === 0 || row >= rows[at - 1]!);
  for (let from = first; from < Math.min(last, rows[0]!.length); from++) {
    if (isInValue(rows, from)) continue;
    // The zero of 01 and 02 tells nothing apart, but it is where the code starts.
    const start = rows.every((row) => /^[0 ]{0,2}$/.test(row.slice(0, from))) ? 0 : from;
    let types = 1;
    for (let to = from + 1; to <= from + LONGEST_CODE + Number(from === 0); to++) {
      const codes = codesAt(rows, { from, to });
      const count = new Set(codes).size;
      // A further column that tells nothing more is left to `widened`.
      if (!codes || count === types) continue;
      types = count;
      const next = rows[0]!.slice(to, to + 4);
      const isSetOff = /^\w*[1-9A-Z]\w*$/.test(next) && rows.every((row) => row.startsWith(next, to));
      const { merit, surplus, isCustomary } = weigh(
        { from: start, to },
        {
          codes,
          shapes,
          contrast: columnContrast,
          isSetOff,
          isSorted,
          isLast: rows.every(({ length }) => length <= to),
        },
      );
      // Among many columns or few records, some place will fit by chance.
      const chance = from > LAST_USUAL_START || (from > 0 && rows.length < 5 && !isCustomary) ? 1.5 : 0;
      candidates.push({ from, to, merit: merit - costOf({ from, to }, codes), surplus: surplus - chance, isCustomary });
    }
  }
  return candidates;
}

function dividedAt(place: Place, rows: readonly string[], { identifiers, members }: RowType): RowType[] | undefined {
  const groups = [...groupedBy(members, (at) => codeOf(rows[at]!, place))];
  if (groups.length > 2 * MOST_TYPES || !groups.every(([code]) => /^[!-~][ -~]*$/.test(code))) return undefined;
  return groups.map(([code, inGroup]) => ({ identifiers: [...identifiers, { ...place, code }], members: inGroup }));
}

/** A type as several, if a second code soon after the first goes with other layouts, as the segments of CNAB do. */
function subtypesOf(type: RowType, rows: readonly string[]): RowType[] {
  const after = type.identifiers[0]!.to;
  const sample = sampleOf(type.members).map((at) => rows[at]!);
  if (sample.length < 2) return [type];
  const shapes = sample.map(shapeOfColumns);
  const isLetter = ({ from, to }: Place): boolean => sample.every((row) => /^\d[A-Z]+$/.test(row.slice(from - 1, to)));
  // Any code in the data may go with an optional field, so it takes more than for the first.
  const [best] = candidatesIn(sample, shapes, [after, after + 12])
    .filter((place) => place.from === after || isLetter(place))
    .filter((place) => {
      const groups = [...groupedBy([...sample.keys()], (at) => codeOf(sample[at]!, place)).values()];
      const [usual, ...others] = groups.map((members) => joinedShape(members.map((at) => shapes[at]!)));
      const differences = others.map((other) => columnContrast(usual!, other, place.to, Infinity));
      const isEnough = isLetter(place) || groups.length <= sample.length / 2;
      return isEnough && Math.min(...differences) >= 2 && Math.max(...differences) >= (isLetter(place) ? 3 : 5);
    })
    .sort((a, b) => b.merit - a.merit);
  const subtypes = best && dividedAt(best, rows, type);
  if (!subtypes) return [type];
  subtypes[0]!.doubt = `records of this type differ in layout by ${columnsNamed(best)}, which is taken for a second code`;
  return subtypes;
}

function choiceIn(sample: readonly string[], lastStart: number): Choice {
  const candidates = candidatesIn(sample, sample.map(shapeOfColumns), [0, lastStart]);
  const sure = candidates.filter(({ isCustomary, surplus }) => isCustomary && surplus >= 1);
  const isOutranked = (other: Candidate): boolean =>
    candidates.some((wide) => wide.from === other.from && fallsShort(sample, other, wide)) ||
    sure.some((one) =>
      one.from === other.from
        ? one.to < other.to && overreaches(sample, other, one)
        : one.from < other.from && !other.isCustomary,
    );
  const { best, rivals } = choose(candidates.filter((candidate) => !isOutranked(candidate)));
  const otherWidth = candidates.find(
    (other) =>
      best?.from === other.from &&
      (other.to > best.to
        ? other.merit > best.merit
        : other.to < best.to && sure.includes(other) && !isOutranked(other) && other.merit > best.merit - 0.5),
  );
  return { best, rivals: otherWidth ? [otherWidth, ...rivals] : rivals };
}

/** How well the rows run from a header to a trailer, by codes near their start; 0 if they do not. */
export function meritOfTypes(rows: readonly string[], lastStart = 16): number {
  const { best } = choiceIn(sampleOf(rows), lastStart);
  return best?.isCustomary ? best.merit : 0;
}

/** Whether the first column has letters only at the ends of the file, and between them the digits of like records. */
function startsNumbers(sample: readonly string[], { from }: Place): boolean {
  const numbered = sample.filter((row) => /^\d/.test(row));
  const isVaried = new Set(numbered.map((row) => row[0])).size > 1;
  return from === 0 && /^[A-Z]/.test(sample[0]!) && isVaried && !choiceIn(numbered, 1).best;
}

/** A header or a trailer that is read as a detail would be counted as one. */
function doubtOfEnds(sample: readonly string[]): string | undefined {
  if (sample.length < 3) return undefined;
  const usual = joinedShape(sample.slice(1, -1).map(shapeOfColumns));
  const isOdd = (row: string): boolean =>
    columnContrast(usual, shapeOfColumns(row), 0, Infinity) >= (usual.records > 3 ? 3 : 4);
  const odd = [isOdd(sample[0]!) && "first", isOdd(sample.at(-1)!) && "last"].filter(Boolean);
  if (odd.length === 0) return undefined;
  return `the ${odd.join(" and the ")} record may be of another type, such as a header or a trailer, but no code for that was found`;
}

/** The types of a file's rows in the order in which they first come, and what is unsure about them. */
export function findRowTypes(rows: readonly string[]): { types: RowType[]; doubt: string | undefined } {
  const whole = { identifiers: [], members: [...rows.keys()] };
  const sample = sampleOf(rows);
  const { best, rivals } = choiceIn(sample, LAST_START);
  const ends = labelledEnds(rows);
  if (ends && (!best || best.merit < 2.5 || startsNumbers(sample, best))) return { types: ends, doubt: undefined };
  const place = best && widened(sample, best);
  const types = place && dividedAt(place, rows, whole);
  if (!types)
    return {
      types: [whole],
      doubt: doubtOf({ best: undefined, rivals: best ? [best] : rivals }, columnsNamed) ?? doubtOfEnds(sample),
    };
  const others = rivals.filter(
    ({ from, to }) => from < place.from || to > place.to || (from === best.from && to < best.to),
  );
  // 10 and 30 cannot be told from 1 and 3 before a zero-filled number, and another file may have a 31.
  if (place.to - place.from === 1 && sample.every((row) => /^\d0/.test(row.slice(place.from))))
    others.unshift({ ...best, from: place.from, to: place.to + 1 });
  return {
    types: types.flatMap((type) => subtypesOf(type, rows)),
    doubt: doubtOf({ best: { ...best, ...place }, rivals: others }, columnsNamed),
  };
}
