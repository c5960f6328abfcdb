import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { isFilled } from "../values/text.js";

/** How the last block of a file is filled. */
export interface Blocking {
  records: number;
  length: number;
  filler: string;
}

export function isFiller(row: Row, { length, filler }: Blocking): boolean {
  return (
    row.end - row.start >= length &&
    isFilled(row, row.start, row.start + length, filler) &&
    isFilled(row, row.start, row.end, `${filler} `)
  );
}

/** At the end of a file of `count` records: warns if its last block is not full. */
export function checkBlock({ input }: Row, count: number, { records }: Blocking): void {
  if (count % records === 0 || input.damage > 0) return;
  input.warn({
    code: "IRREGULAR",
    expected: `whole blocks of ${records} records`,
    hint: "the filler does not complete the last",
  });
}

export function fillBlock(out: Output, count: number, { records, length, filler }: Blocking): void {
  for (let written = count; written % records !== 0; written++) {
    out.open(0);
    out.append(filler.repeat(length), "");
    out.close();
  }
}
