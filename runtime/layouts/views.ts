import { FlatFileError, type Problem } from "../errors.js";
import { MISFIT, type Row } from "../row.js";
import { report } from "../rules/structure.js";

/** One way to read an area of a record. */
export interface View<Value = unknown> {
  /** Null if it does not decode. */
  value: Value | null;
  /** A view that is `doubtful` decodes, but has something to warn of if it is the right one. */
  outcome: "sound" | "doubtful" | "failed";
  read(): Value;
}

/** Warns of something in this record. Inside a view, that waits until no other view is known to be sound. */
export function doubt(row: Row, at: number, problem: Problem): void {
  if (row.probing) row.doubts++;
  else report(row, at, problem, "warning");
}

export function tryView<Value>(row: Row, read: () => Value): View<Value> {
  const { probing, doubts } = row;
  row.probing = true;
  try {
    const value = read();
    return { value, outcome: row.doubts > doubts ? "doubtful" : "sound", read };
  } catch (error) {
    if (error === MISFIT) return { value: null, outcome: "failed", read };
    throw error;
  } finally {
    row.probing = probing;
    row.doubts = doubts;
  }
}

/**
 * Reads a view again with its warnings, and so with fields that say `invalid: warn`. Returns its fault, if it has one.
 */
function readAloud(row: Row, view: View): FlatFileError | undefined {
  const holder = row.head ?? row;
  const { faults } = holder;
  holder.faults = undefined;
  try {
    const value = view.read();
    const fault = (holder.faults as FlatFileError[] | undefined)?.[0];
    if (!fault) Object.assign(view, { value, outcome: "doubtful" });
    return fault;
  } catch (error) {
    if (error instanceof FlatFileError) return error;
    throw error;
  } finally {
    holder.faults = faults;
  }
}

type Placed = readonly [view: View, from: number, to: number];

/** Runs once all views of an area have been tried. Warns if none decodes, or if bytes lie only in views that do not. */
export function settleViews(row: Row, field: string, views: readonly Placed[]): void {
  if (!views.some(([{ outcome }]) => outcome === "sound")) {
    if (row.probing) return void row.doubts++;
    const faults = views.map(([view]) => readAloud(row, view));
    if (faults.every((fault) => fault)) {
      const { code, field: culprit = field, expected } = faults[0]!;
      const hint = `none does, and the first needs ${expected}${culprit && ` in ${culprit}`}`;
      return doubt(row, views[0]![1], { code, field, expected: "a view that decodes", hint });
    }
  }
  const at = firstUnread(row, views);
  if (at === undefined) return;
  const hint = "the only views that reach it do not decode";
  doubt(row, at, { code: "SKIPPED_TEXT", field, expected: "no data past the views that decode", hint });
}

/** The first column that is not blank or NUL, and lies in no view that decodes. */
function firstUnread({ codes }: Row, views: readonly Placed[]): number | undefined {
  const readTo = (at: number): number | undefined =>
    views.find(([{ outcome }, from, to]) => outcome !== "failed" && from <= at && at < to)?.[2];
  for (const [{ outcome }, from, to] of views) {
    for (let at = from; at < to && outcome === "failed";) {
      const next = codes[at] === 32 || codes[at] === 0 ? at + 1 : readTo(at);
      if (next === undefined) return at;
      at = next;
    }
  }
  return undefined;
}
