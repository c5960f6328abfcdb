import type { Input } from "../input.js";

// Signs that a file has descriptors which its `framing` does not expect. They are sought in the first record alone.

/** The length that a z/OS descriptor at `at` states; 0 if there is none before `end`. */
function stated({ raw }: Input, at: number, end: number, mostCode = 0): number {
  return at + 4 <= end && raw[at + 2]! <= mostCode && raw[at + 3] === 0 ? raw[at]! * 256 + raw[at + 1]! : 0;
}

/** Warns of a record that starts as z/OS starts one of `length`, or a block, or a shorter one with another after it. */
export function doubtDescriptor(input: Input, end: number, length: number): void {
  const { start } = input;
  const [first, second] = [stated(input, start, end), stated(input, start + 4, end)];
  const fits = (size: number): boolean => size > 4 && size <= length + 4;
  const isBlock = fits(second) && first >= second + 4;
  if (!isBlock && !(fits(first) && (start + first + 4 > end || fits(stated(input, start + first, end))))) return;
  const hint = "this looks like a descriptor; is the `framing` rdw or bdw?";
  input.warn({ code: "FRAMING", expected: "records of one length", hint });
}

/** Warns of a record that is made of nothing but records with descriptors of their own. */
export function doubtBlock(input: Input): void {
  const { start, end } = input;
  let at = start;
  // The segments of spanned records have a code of 1 to 3.
  while (stated(input, at, end, 3) > 4) at += stated(input, at, end, 3);
  if (at !== end || at === start) return;
  input.warn({
    code: "FRAMING",
    expected: "a record",
    hint: "this looks like a block of records; is the `framing` bdw?",
  });
}
