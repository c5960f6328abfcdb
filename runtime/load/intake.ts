import { createHash } from "node:crypto";
import { latin1Text } from "../encodings/latin1.js";
import { FlatFileError } from "../errors.js";
import type { RecordSource } from "../options.js";
import type { Parser } from "../reader.js";
import { consoleWarnings } from "../warnings.js";
import { Accounting } from "./accounting.js";
import { Entry } from "./entry.js";
import { excerptParser, ListedRecords, maySkipByOthers } from "./mending.js";
import type { LoadOptions } from "./options.js";
import type { LoadPlan, RecordRules } from "./plan.js";
import type { Margins } from "./rejects.js";

type Chunk = Uint8Array | string;

/** A file, whole or as a stream. */
export type LoadBytes = AsyncIterable<Chunk> | Iterable<Chunk> | Chunk;

/** Bounds the records that are held at once, however large the caller's chunks. */
const PIECE_BYTES = 1 << 14;

function skipReason({ filters, format, typed }: LoadPlan, reason: "filtered" | "unknown", type?: string): string {
  if (reason === "unknown") return "it is of no known type";
  return `${filters?.find(([name]) => name === (typed ? type : format))?.[1] ?? "`keepIf`"} is false`;
}

const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;

/** Runs the parser, and turns what it reports into entries in the order of the file. */
export class Intake {
  /** A fault that no setting aside can mend. Nothing after it is taken. */
  fatal: FlatFileError | undefined;
  hasUnreadRecords = false;
  readonly accounting: Accounting | undefined;
  private entries: Entry[] = [];
  /** The last record, if the parser rejected it. */
  private lastUnread: Entry | undefined;
  /** Since a rejected line of no known type: its number, and the types of the records after it. */
  private untold: { line: number; since: Set<string> } | undefined;
  private hasBegun = false;
  private lastOrder = 0;
  /** For each trailer, the owner whose group it ends. */
  private readonly closes: ReadonlyMap<string | undefined, string>;
  private readonly closed = new Set<string | undefined>();
  /** The first bytes of the file, until it is known whether they are a byte-order mark. */
  private opening: number[] | undefined = [];
  private readonly margins: Margins | undefined;
  private readonly hash = createHash("sha256");
  private readonly parser: Parser<object>;
  private readonly controls: readonly string[];
  private readonly rulesOf: (type: string | undefined) => RecordRules | undefined;

  /** `margins` is given if the bytes of records are needed, and collects those around them. */
  constructor(plan: LoadPlan, options: LoadOptions, margins: Margins | undefined) {
    const [loadedOwners, skippedBefore] = (["loaded", "skipped"] as const).map((as) =>
      options.reasons === undefined ? undefined : new ListedRecords(options.reasons, as),
    );
    this.margins = margins;
    const byName = new Map(plan.records.map((rules) => [rules.name, rules]));
    this.controls = plan.controls ?? [];
    this.closes = new Map(
      plan.records.flatMap(({ owner }) => owner?.closedBy?.map((type) => [type, owner.name] as const) ?? []),
    );
    this.rulesOf = (type) => (plan.typed ? byName.get(type!) : plan.records[0]);
    const entryOf = (source: RecordSource, type: string | undefined, record?: object): Entry => {
      const place = source.place();
      place.record = type;
      return new Entry(place, margins && source.bytes(), this.rulesOf(type), record);
    };
    // It reads the file a second time, and a function of the caller's must not be called twice for a record.
    const { functions } = options as { functions?: object };
    if (options.rejects && plan.controls && !loadedOwners && !functions)
      this.accounting = new Accounting(plan, options);
    const { onWarning = consoleWarnings() } = options;
    const hooks: Parameters<LoadPlan["createParser"]>[0] = {
      onWarning: (warning) => {
        this.accounting?.exclude(warning);
        onWarning(warning);
      },
      onRecord: (record, source) => {
        const type = plan.typed ? (record as { $type: string }).$type : undefined;
        const entry = this.rulesOf(type) && entryOf(source, type, record);
        if (loadedOwners) {
          if (entry) entry.wasLoaded = loadedOwners.take(source.bytes());
          if (!entry?.wasLoaded) this.refuseInExcerpt(plan, source, type);
        }
        if (plan.numbersRecords) options.context!.id!++;
        if (entry && this.untold && !this.followsTrailer(entry)) this.doubtOwner(entry, onWarning);
        if (entry) this.add(entry);
        else this.pass(source.place().offset);
        if (this.closes.has(type)) this.closed.add(this.closes.get(type));
      },
      onSkip: (reason, source, type) => {
        if (reason === "filtered" || reason === "unknown") {
          if (skippedBefore && maySkipByOthers(plan, type) && !skippedBefore.take(source.bytes()))
            this.refuseAsExcerpt(source, type, "whether it is skipped may depend on other records");
          this.add(
            Object.assign(entryOf(source, type), {
              action: "skipped" as const,
              reason: skipReason(plan, reason, type),
            }),
          );
        } else if (!this.hasBegun) {
          this.noteMark(source.place().offset);
          margins?.above.push(source.bytes());
        } else if (reason === "outside") margins?.below.push(source.bytes());
      },
      onError: (fault, raw) => this.addFault(fault, raw),
    };
    const parser = plan.createParser(hooks);
    this.parser = loadedOwners ? excerptParser(parser, { ...options, ...hooks }) : parser;
  }

  private followsTrailer({ rules }: Entry): boolean {
    return rules?.owner?.closedBy !== undefined && this.closed.has(rules.owner.name);
  }

  /** The line that could not be told may have been the owner of a record that goes by position. */
  private doubtOwner({ rules, place }: Entry, warn: (warning: FlatFileError) => void): void {
    const { line, since } = this.untold!;
    const { name, owner } = rules!;
    if (!owner || owner.key || since.has(owner.name)) return void since.add(name);
    this.untold = undefined;
    const hint = `line ${line} is of no known type; if it is one, records from here on are stored under the one before`;
    warn(new FlatFileError(place, { code: "OWNER_MISSING", expected: `its ${owner.name} before it`, hint }));
  }

  private refuseInExcerpt(plan: LoadPlan, source: RecordSource, type: string | undefined): void {
    const isDependent = plan.dependents?.includes(type ?? plan.format);
    const isControl = this.controls.includes(type!);
    if (!isControl && !isDependent && !plan.placed?.includes(type!)) return;
    const lack = isDependent ? "it takes values from other records" : "only its place in the file tells its type";
    this.refuseAsExcerpt(source, type, isControl ? "its totals cannot be verified in one" : lack);
  }

  private refuseAsExcerpt(source: RecordSource, type: string | undefined, cause: string): void {
    const hint = `${cause}, so make the file whole and load it without its reasons`;
    const problem = { code: "RECORD_ORDER", expected: "a record that can stand in a rejects file", hint } as const;
    this.fatal ??= new FlatFileError({ ...source.place(), record: type }, problem);
  }

  /** `offset` is that of a record or line. Bytes before the first are a mark that the parser has heeded. */
  private noteMark(offset: number): void {
    const opening = Uint8Array.from(this.opening ?? []);
    const length = BYTE_ORDER_MARK.exec(latin1Text(opening))?.[0].length;
    if (length && offset >= length) this.margins?.above.push(opening.subarray(0, length));
    this.opening = undefined;
  }

  private pass(offset: number): void {
    if (this.opening) this.noteMark(offset);
    if (this.margins?.below.length) this.margins.below.length = 0;
    this.hasBegun = true;
    this.lastUnread = undefined;
  }

  private add(entry: Entry): void {
    this.pass(entry.place.offset);
    entry.order = this.lastOrder = Math.max(entry.place.line, this.lastOrder + 1);
    if (this.closed.size > 0) {
      entry.followsTrailer = this.followsTrailer(entry);
      this.closed.delete(entry.place.record);
    }
    if (entry.fault) this.lastUnread = entry;
    if (!this.fatal) this.entries.push(entry);
  }

  private addFault(fault: FlatFileError, raw: Uint8Array): void {
    const { line, column, offset, record, code } = fault;
    const last = this.lastUnread;
    const isAboutFile = code === "PARAMETER" || code.startsWith("COLUMN_") || code === "WRONG_FILE_TYPE";
    // Without bytes, it is a further fault of the record just rejected, or one of the whole file.
    const isFurther =
      last &&
      last.place.record === record &&
      code !== "MISSING_RECORD" &&
      Math.abs(offset - last.place.offset) < last.raw!.length;
    if (isAboutFile || this.controls.includes(record!) || (raw.length === 0 && !isFurther)) this.fatal ??= fault;
    else if (raw.length === 0) (last!.moreFaults ??= []).push(fault);
    else {
      this.hasUnreadRecords = true;
      if (record === undefined) this.untold = { line, since: new Set() };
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
  async *batches(source: LoadBytes, size: number): AsyncGenerator<Entry[], void> {
    const { parser } = this;
    const take = (): Entry[] => {
      const { entries } = this;
      this.entries = [];
      return entries;
    };
    let bytes = 0;
    reading: for await (const chunk of typeof source === "string" || source instanceof Uint8Array ? [source] : source) {
      this.hash.update(chunk);
      if (typeof chunk !== "string") this.opening?.push(...chunk.subarray(0, 3 - this.opening.length));
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const piece =
          typeof chunk === "string" ? chunk.slice(at, at + PIECE_BYTES) : chunk.subarray(at, at + PIECE_BYTES);
        parser.push(piece);
        this.accounting?.read(piece);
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
      this.accounting?.read(undefined);
      await this.settle(() => parser.end());
    }
    yield take();
  }

  /** The SHA-256 of everything that was read. */
  digest(): string {
    return this.hash.digest("hex");
  }
}
