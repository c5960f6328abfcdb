import { createHash } from "node:crypto";
import type { FlatFileError } from "../errors.js";
import type { RecordSource } from "../options.js";
import type { Parser } from "../reader.js";
import { Entry } from "./entry.js";
import type { LoadPlan, RecordRules } from "./plan.js";

type Chunk = Uint8Array | string;

/** A file, whole or as a stream. */
export type LoadSource = AsyncIterable<Chunk> | Iterable<Chunk> | Chunk;

/** Bounds the records that are held at once, however large the caller's chunks. */
const PIECE_BYTES = 1 << 14;

const REASONS = { filtered: "`keepIf` is false", unknown: "it is of no known type" };

/** Runs the parser, and turns what it reports into entries in the order of the file. */
export class Intake {
  /** A fault that no setting aside can mend. Nothing after it is taken. */
  fatal: FlatFileError | undefined;
  hasUnreadRecords = false;
  private entries: Entry[] = [];
  private last: Entry | undefined;
  private hasBegun = false;
  private readonly hash = createHash("sha256");
  private readonly parser: Parser<object>;
  private readonly controls: readonly string[];
  private readonly rulesOf: (type: string | undefined) => RecordRules | undefined;

  /** `heading` is given if the bytes of records are needed, and collects those above the first. */
  constructor(plan: LoadPlan, heading: Uint8Array[] | undefined) {
    const byName = new Map(plan.records.map((rules) => [rules.name, rules]));
    this.controls = plan.controls ?? [];
    this.rulesOf = (type) => (plan.typed ? byName.get(type!) : plan.records[0]);
    const entryOf = (source: RecordSource, type: string | undefined, record?: object): Entry => {
      const place = source.place();
      place.record = type;
      return new Entry(place, heading && source.bytes(), this.rulesOf(type), record);
    };
    this.parser = plan.createParser({
      onRecord: (record, source) => {
        const type = plan.typed ? (record as { $type: string }).$type : undefined;
        this.hasBegun = true;
        if (this.rulesOf(type)) this.add(entryOf(source, type, record));
      },
      onSkip: (reason, source, type) => {
        if (reason === "filtered" || reason === "unknown")
          this.add(Object.assign(entryOf(source, type), { action: "skipped" as const, reason: REASONS[reason] }));
        else if (!this.hasBegun) heading?.push(source.bytes());
      },
      onError: (fault, raw) => this.addFault(fault, raw),
    });
  }

  private add(entry: Entry): void {
    this.hasBegun = true;
    if (!this.fatal) this.entries.push((this.last = entry));
  }

  private addFault(fault: FlatFileError, raw: Uint8Array): void {
    const { line, column, offset, record, code } = fault;
    const { last } = this;
    const isAboutFile = code === "PARAMETER" || code.startsWith("COLUMN_") || code === "WRONG_FILE_TYPE";
    // Without bytes, it is a further fault of the record just rejected, or one of the whole file.
    const isFurther =
      last?.fault &&
      last.place.record === record &&
      code !== "MISSING_RECORD" &&
      Math.abs(offset - last.place.offset) < last.raw!.length;
    if (isAboutFile || this.controls.includes(record!) || (raw.length === 0 && !isFurther)) this.fatal ??= fault;
    else if (raw.length === 0) (last!.moreFaults ??= []).push(fault);
    else {
      this.hasUnreadRecords = true;
      this.add(Object.assign(new Entry({ line, column, offset, record }, raw, this.rulesOf(record)), { fault }));
    }
  }

  private async settle(again: () => void): Promise<void> {
    while (this.parser.waiting) {
      await this.parser.waiting;
      again();
    }
  }

  /** Gives batches of at least `size` entries, but for the last. */
  async *batches(source: LoadSource, size: number): AsyncGenerator<Entry[], void> {
    const { parser } = this;
    const take = (): Entry[] => {
      const { entries } = this;
      this.entries = [];
      return entries;
    };
    let bytes = 0;
    reading: for await (const chunk of typeof source === "string" || source instanceof Uint8Array ? [source] : source) {
      this.hash.update(chunk);
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const piece =
          typeof chunk === "string" ? chunk.slice(at, at + PIECE_BYTES) : chunk.subarray(at, at + PIECE_BYTES);
        parser.push(piece);
        await this.settle(() => parser.push(""));
        if (this.fatal) break reading;
        bytes += piece.length;
        // Long records fill a batch by their size.
        if (this.entries.length < size && bytes < size * 1024) continue;
        bytes = 0;
        yield take();
      }
    }
    if (!this.fatal) {
      parser.end();
      await this.settle(() => parser.end());
    }
    yield take();
  }

  /** The SHA-256 of everything that was read. */
  digest(): string {
    return this.hash.digest("hex");
  }
}
