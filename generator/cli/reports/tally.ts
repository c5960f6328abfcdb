import { counted } from "../../counted.js";

/** What became of the records of the input. Each is in exactly one of the three. */
export interface RecordTally {
  read: number;
  skipped: number;
  rejected: number;
}

export function addTally(sum: RecordTally, { read, skipped, rejected }: RecordTally): void {
  sum.read += read;
  sum.skipped += skipped;
  sum.rejected += rejected;
}

export function describeTally({ read, skipped, rejected }: RecordTally): string {
  return `${counted(read, "record")} read, ${skipped} skipped, ${rejected} rejected`;
}
