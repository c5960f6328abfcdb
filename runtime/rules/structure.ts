import type { Place, Problem } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { isTolerated } from "../warnings.js";

/** Where a generated state machine stands: `after` names the place in the structure of the last record. */
export interface Progress {
  after: string;
  /** The place of a record that came out of order, in case the file goes on from there. */
  stray: string | undefined;
  /** Records lost so far, as of the record being read. */
  damage: number;
}

/**
 * Moves the state machine on by a record, or refuses the record. Whether a record out of order was an intruder or the
 * sign of a missing one shows only at the next, so that one may follow either. After a record that could not be
 * told, any may come: `reopen` then starts its group afresh, in case the lost one was the header. A header does that
 * even when it is refused, as the records after it are not those of the header before.
 */
export function advance<State extends Progress>(
  row: Row,
  state: State,
  enter: (state: State) => boolean,
  place: string,
  expectedAfter: (place: string) => string,
  reopen?: (state: State) => void,
  role?: "header",
): void {
  const { after, stray } = state;
  const { input } = row;
  const { untold } = input;
  state.damage = input.damage;
  state.stray = undefined;
  input.untold = false;
  if (enter(state)) return;
  if (stray !== undefined) {
    state.after = stray;
    if (enter(state)) {
      // So a record is missing, and later ones may depend on it.
      input.lostTypes.add(undefined);
      return;
    }
    state.after = after;
  }
  if (untold) {
    // No count of lost records is -1, so the totals of this group are not verified.
    state.damage = -1;
    reopen?.(state);
    state.after = place;
    return;
  }
  state.stray = place;
  if (role) reopen?.(state);
  row.refuse({ code: "RECORD_ORDER", expected: expectedAfter(after), hint: "this record cannot come here" });
}

/** Reports a fault that lets the record be read to its end, so that totals stay right and other faults are seen. */
export function report(row: Row, at: number | Place, problem: Problem, severity?: "warning"): void {
  const error = typeof at === "number" ? row.error(at, problem) : row.input.error(problem, at);
  const { options } = row.input;
  if ((severity && !options.strict) || isTolerated(options, problem)) options.onWarning?.(error);
  else if (typeof at === "number") ((row.head ?? row).faults ??= []).push(error);
  // The record at fault was handed out earlier; the one being read is not to blame.
  else (row.lateFaults ??= []).push(error);
}

/**
 * Warns, once, of a field or a record that depends on records of some types, if one of those may have been rejected.
 */
export function doubtCarried(row: Row, field: string, types: readonly string[]): void {
  const { lostTypes, warned, options } = row.input;
  if (lostTypes.size === 0 || !(lostTypes.has(undefined) || types.some((type) => lostTypes.has(type)))) return;
  const kind = `carried to ${row.recordType}.${field}`;
  if (warned.has(kind)) return;
  warned.add(kind);
  const expected = `the earlier records that ${field ? "this field" : "the reading of this record"} depends on`;
  const hint = "a rejected line may be one of them, so results may be wrong from here on";
  options.onWarning?.(row.error(row.start, { code: "MISSING_RECORD", field, expected, hint }));
}

/** Refuses a record that is being written, or lets it pass with a warning. */
export function reportWritten(out: Output, problem: Problem, severity?: "warning"): void {
  if (severity || isTolerated(out.options, problem)) out.options.onWarning?.(out.error(problem));
  else out.refuse(problem);
}

/** Moves the state machine to the end of the file, or reports the records that are missing. */
export function conclude<State extends Progress>(
  row: Row,
  state: State,
  enterEnd: (state: State) => boolean,
  expectedAfter: (place: string) => string,
): void {
  const { after, stray } = state;
  // A last line that was not read may well be the trailer, and has its error already.
  if (enterEnd(state) || row.input.afterUnread === row.input.line) return;
  state.after = stray ?? after;
  if (!enterEnd(state))
    report(row, row.start, { code: "MISSING_RECORD", expected: expectedAfter(after), hint: "the file ends here" });
}

/** `column` is where the first identifier stands, from 0. */
export function refuseUnknown(row: Row, expected: string, column = 0): never {
  const hint = "has the line shifted, or does the spec lack this type?";
  const at = row.start + column < row.end ? row.start + column : row.start;
  const found = row.chars.slice(at, Math.min(row.end, at + 20));
  throw row.error(at, { code: "UNKNOWN_RECORD", expected, found, hint });
}
