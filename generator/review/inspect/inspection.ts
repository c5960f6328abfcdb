import type { FlatFileError, SkipReason } from "../../../runtime/index.js";
import { counted } from "../../counted.js";
import type { Glyph } from "./glyphs.js";

// What a tracing build saw of a file. Both the terminal and the page show this.

export interface SeenFault {
  severity: "error" | "warning";
  error: FlatFileError;
  /** Unless it lies outside every record that is shown. */
  record: SeenRecord | undefined;
}

export interface SeenField {
  /** With its indexes, as in `days[3].value`. */
  name: string;
  /** Without them. */
  path: string;
  /** As in `12-19`; with the line, in a record of several. Empty for a field that is worked out. */
  columns: string;
  /** Offsets in the file. */
  from: number;
  to: number;
  text: string;
  hex: string;
  /** As JSON has it; undefined if the text did not decode, and empty for a filler. */
  value: string | undefined;
  fault: SeenFault | undefined;
}

export interface SeenRecord {
  /** From 1, with the rejected records. What is skipped has none. */
  number: number | undefined;
  line: number;
  /** Offsets in the file. */
  from: number;
  to: number;
  type: string | undefined;
  outcome: "read" | "rejected" | SkipReason;
  /** The groups around it, as in `batches 2`. */
  groups: string[];
  /** How many records before it are not shown. */
  gap: number;
  lines: Glyph[][];
  /** Whether it is too long to be shown whole. */
  isCut: boolean;
  needsHex: boolean;
  fields: SeenField[];
  faults: SeenFault[];
}

export interface SeenTotal {
  name: string;
  rule: string;
  line: number;
  offset: number;
  stated: string;
  computed: string;
}

export interface SeenGroup {
  /** As in `batches 2`. */
  label: string;
  firstLine: number;
  lastLine: number;
  /** Records by type. */
  counts: Map<string, number>;
  errors: number;
  /** The first of its records that is shown. */
  first: SeenRecord | undefined;
  /** Those with a record that is shown, and the number of the others. */
  groups: SeenGroup[];
  omitted: number;
}

export interface Inspection {
  fileName: string;
  formatName: string;
  encoding: string;
  /** False if reading ended before the file did. */
  isComplete: boolean;
  /** An unreadable record is one that totals could not count. */
  counts: { records: number; unreadable: number; error: number; warning: number; totals: number };
  records: SeenRecord[];
  faults: SeenFault[];
  totals: SeenTotal[];
  file: SeenGroup;
}

/** Consecutive glyphs that belong together. */
export interface Run {
  glyphs: Glyph[];
  field: SeenField | undefined;
  fault: SeenFault | undefined;
}

/** A line as its fields and the gaps between them. Of fields that overlap, the first is seen, or one at fault. */
export function runsOf(line: readonly Glyph[], { fields, faults }: SeenRecord): Run[] {
  const runs: Run[] = [];
  const stored = fields.filter(({ from, to }) => to > from);
  const candidates = [...stored.filter(({ fault }) => fault), ...stored];
  // Text after the last field is a fault of no field.
  const surplus = faults.find(({ error }) => error.code === "RECORD_TOO_LONG" && !error.field);
  for (const glyph of line) {
    const field = candidates.find(({ from, to }) => glyph.offset >= from && glyph.offset < to);
    const fault = field ? field.fault : surplus && glyph.offset >= surplus.error.offset ? surplus : undefined;
    const last = runs.at(-1);
    if (last && last.field === field && last.fault === fault) last.glyphs.push(glyph);
    else runs.push({ glyphs: [glyph], field, fault });
  }
  return runs;
}

/** The record that holds an offset of the file, if it is shown. */
export function recordAt(records: readonly SeenRecord[], offset: number): SeenRecord | undefined {
  return records.find(({ from, to }) => offset >= from && offset < to);
}

/** What a reader of the totals must know: that some are not listed, or not verified. */
export function totalsRemarks({ totals, counts }: Inspection): string {
  return [
    totals.length < counts.totals && `the first of ${counts.totals}, and those that differ`,
    counts.unreadable > 0 && "one that counts an unreadable record is not verified",
  ]
    .filter(Boolean)
    .join("; ");
}

/** What is left out, in sentences. */
export function omissionOf({ counts, records, faults, isComplete }: Inspection): string {
  const shown = records.filter(({ number }) => number !== undefined).length;
  const unlisted = counts.error + counts.warning - faults.length;
  const which = `those at the start${records.some(({ gap }) => gap > 0) ? ", and those with faults" : ""}`;
  return [
    !isComplete && "A fault kept the rest of the file from being read.",
    shown < counts.records && `Showing ${shown} of ${counts.records} records: ${which}.`,
    unlisted > 0 && `${counted(unlisted, "further fault")} not listed.`,
  ]
    .filter(Boolean)
    .join(" ");
}
