import type { Place } from "../errors.js";
import type { Hold, Output } from "../output.js";
import type { Row } from "../row.js";

type Step = (site: never, where: never, state: never, a: never, b: never, c: never) => void;

/** Something that waits, with its place and the values that it needs. Slots are used again, so a record makes none. */
class Slot {
  kind: "check" | "patch" | "record" = "check";
  step: Step | undefined;
  site: Row | Output | undefined;
  a: unknown;
  b: unknown;
  c: unknown;
  /** On writing, its offset is where the record starts, as `Output.passed` counts. */
  readonly place: Place = { line: 0, column: 0, offset: 0, record: undefined };
  input: unknown;
  /** On writing: the record's columns, and its characters that take more than one code. */
  length = 0;
  wide: [column: number, size: number][] | undefined;
}

/** What waits for the end of a group, as it needs the group's totals. */
export class Waiting<State> implements Hold {
  private slots: Slot[] = [];
  /** Whether slots may be needed again after they are settled. */
  private isMarked = false;
  private count = 0;
  heldFrom = -1;

  private add(kind: Slot["kind"], site: Row | Output, step: Step, a: unknown, b: unknown, c: unknown): Slot {
    const slot = (this.slots[this.count++] ??= new Slot());
    slot.kind = kind;
    slot.site = site;
    slot.step = step;
    slot.a = a;
    slot.b = b;
    slot.c = c;
    return slot;
  }

  /** Keeps a check of the value at a column. */
  check<A, B, C>(
    row: Row,
    column: number,
    step: (row: Row, statedAt: Place, state: State, a: A, b: B, c: C) => void,
    a?: A,
    b?: B,
    c?: C,
  ): void {
    row.locate(column, this.add("check", row.head ?? row, step, a, b, c).place);
  }

  /** Keeps the current record in the buffer, until `step` has filled the columns that are still blank. */
  patch<A, B, C>(
    out: Output,
    step: (out: Output, at: number, state: State, a: A, b: B, c: C) => void,
    a?: A,
    b?: B,
    c?: C,
  ): void {
    const slot = this.add("patch", out, step, a, b, c);
    const { start, wide } = out;
    const { place } = slot;
    place.line = out.line;
    place.record = out.recordType;
    place.offset = out.passed + start;
    slot.input = out.input;
    slot.length = out.size - start;
    slot.wide = wide.size > 0 ? Array.from(wide, ([at, codes]) => [at - start, codes.length]) : undefined;
    if (this.heldFrom < 0) this.heldFrom = place.offset;
    if (!out.holds.includes(this)) out.holds.push(this);
  }

  /** Keeps the place of a record that `write` writes as a whole. */
  postpone(out: Output, write: () => void): void {
    this.add("record", out, out.postpone(write), undefined, undefined, undefined);
  }

  /** Returns what puts back the checks that wait at this moment, for a record that is read again. */
  mark(): () => void {
    const { slots, count } = this;
    this.isMarked = true;
    return () => Object.assign(this, { slots, count });
  }

  settle(state: State): void {
    const { count, slots } = this;
    if (this.isMarked) this.slots = [];
    this.count = 0;
    for (let index = 0; index < count; index++) {
      const slot = slots[index]!;
      if (slot.kind === "patch") runPatch(slot, state);
      else run(slot, slot.place, state);
    }
    this.heldFrom = -1;
  }
}

function run({ step, site, a, b, c }: Slot, where: unknown, state: unknown): void {
  (step as (...given: unknown[]) => void)(site, where, state, a, b, c);
}

function runPatch(slot: Slot, state: unknown): void {
  const out = slot.site as Output;
  const { line, recordType, input } = out;
  out.line = slot.place.line;
  out.recordType = slot.place.record;
  out.input = slot.input;
  if (slot.wide) patchAroundWide(out, slot, state);
  else run(slot, slot.place.offset - out.passed, state);
  out.line = line;
  out.recordType = recordType;
  out.input = input;
}

/**
 * Wide characters have moved the columns after them. So a blank record is patched, and its codes are moved likewise.
 */
function patchAroundWide(out: Output, slot: Slot, state: unknown): void {
  const at = out.open(slot.length);
  run(slot, at, state);
  out.retract(at).forEach((code, column) => {
    if (code === 32) return;
    const moved = slot.wide!.reduce((sum, [wide, size]) => (wide < column ? sum + size - 1 : sum), column);
    out.codes[slot.place.offset - out.passed + moved] = code;
  });
}
