import { commonest } from "../counting.js";
import type { Setting } from "../draft.js";
import { meritOfTypes } from "../record-types/in-columns.js";
import { type Framed, linesOf, characterKinds } from "./framing.js";

// Finds the length of records that have no line ends.

const LONGEST_RECORD = 32_760;

/** The length at which the changes between digits, letters and blanks come again. */
export function recordLength(
  text: string,
  size: number,
  mustDivide: boolean,
): { length: number; fit: number } | undefined {
  const shape = characterKinds(text.slice(0, mustDivide ? 8 * LONGEST_RECORD : LONGEST_RECORD));
  const changes = [...shape.matchAll(/(?<=(.))(?!\1)./g)].map(({ index }) => index);
  const fits: { length: number; fit: number }[] = [];
  for (
    let length = 4;
    length <= Math.min(size / (mustDivide ? 2 : 5), LONGEST_RECORD / (mustDivide ? 1 : 8));
    length++
  ) {
    if (mustDivide && size % length !== 0) continue;
    const tried = changes.filter((at) => at + length < shape.length);
    const again = tried.filter((at) => shape[at] === shape[at + length] && shape[at - 1] === shape[at + length - 1]);
    fits.push({ length, fit: again.length / (tried.length + 1) });
  }
  const best = fits.reduce((one, other) => (other.fit > one.fit ? other : one), { length: 0, fit: 0 });
  const shortest = fits.find(({ length, fit }) => fit >= best.fit * (best.length % length === 0 ? 0.75 : 0.95));
  return shortest && shortest.fit > 0.15 ? shortest : undefined;
}

const MOST_TYPED_RECORDS = 300;

function cut(text: string, length: number): string[] {
  return Array.from({ length: Math.floor(text.length / length) }, (_, at) =>
    text.slice(at * length, (at + 1) * length),
  );
}

/**
 * The length that divides `multiple` and at which records start with codes. Where types take turns, the pattern comes
 * again only after several records, and in a short file it need not come again at all.
 */
function lengthByTypes(text: string, multiple: number): number | undefined {
  const lengths = Array.from({ length: 1000 }, (_, at) => at + 20).filter(
    (length) => multiple % length === 0 && text.length / length >= 2 && text.length / length <= MOST_TYPED_RECORDS,
  );
  const [best] = lengths
    .map((length) => ({ length, merit: meritOfTypes(cut(text, length)) }))
    .filter(({ merit }) => merit > 2)
    // Two records taken for one differ from the next two twice as much.
    .sort((a, b) => b.merit - a.merit + 2 * Math.log2(a.length / b.length));
  return best?.length;
}

/** Records that follow each other directly, if that is what the text looks like. `size` is that of the whole file. */
export function unbrokenRecords(text: string, size: number, binary: boolean): Framed | undefined {
  const lines = linesOf(text, false).filter((line) => line !== "");
  const lengths = commonest(lines.map(({ length }) => length));
  if (lines.length > 1 && (!binary || lengths.share === 1)) return undefined;
  const body = binary ? text : (lines[0] ?? "");
  const whole = size - (text.length - body.length);
  const even = recordLength(body, whole, true);
  const any = binary ? recordLength(body, whole, false) : undefined;
  const found = any && any.fit > 2 * (even?.fit ?? 0) ? any : even;
  // One short line is more likely one record.
  const isBelieved = found && (binary || body.length >= 400 || found.fit >= 0.7);
  const byTypes =
    whole > body.length ? undefined : lengthByTypes(body, found && found.fit >= 0.7 ? found.length : whole);
  const length = byTypes ?? (isBelieved ? found.length : undefined);
  if (length === undefined) return undefined;
  const rows = cut(body, length);
  const skipEnd = whole % length;
  const framing: Setting =
    skipEnd === 0
      ? { key: "framing", value: "fixed" }
      : {
          key: "framing",
          value: { type: "fixed", skipEnd },
          doubt: `${skipEnd} bytes are left over and passed over; the file may be cut short, or have a header that needs \`skipStart\``,
        };
  const doubt = `there are no line ends; the data suggests that a record starts every ${length} columns`;
  return {
    rows,
    settings: [framing, { key: "recordLength", value: length, doubt }],
  };
}
