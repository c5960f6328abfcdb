import { closeSync, fsyncSync, mkdirSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { extname, join, parse } from "node:path";
import { printable } from "../errors.js";
import { joinBytes } from "../writer.js";
import type { Entry } from "./entry.js";
import { loadedOwnerReason, markedReason, maySkipByOthers, reasonsPathOf } from "./mending.js";
import type { LoadPlan } from "./plan.js";

/** Puts the clock into a file's name. */
function stamped(name: string, at: Date): string {
  const digits = (...parts: number[]): string => parts.map((part) => String(part).padStart(2, "0")).join("");
  const day = digits(at.getFullYear(), at.getMonth() + 1, at.getDate());
  const time = digits(at.getHours(), at.getMinutes(), at.getSeconds());
  return name.replace(/(YY)?YYMMDD|hhmmss/g, (part) => (part === "hhmmss" ? time : day.slice(-part.length)));
}

interface OpenFile {
  path: string;
  descriptor: number;
}

/** Undefined if the name is taken. */
function createNew(path: string): OpenFile | undefined {
  try {
    return { path, descriptor: openSync(path, "wx") };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return undefined;
    throw error;
  }
}

/** What stands around the records, such as a header row or a footer. Without it, records would be taken for it. */
export interface Margins {
  above: Uint8Array[];
  below: Uint8Array[];
}

/** Of a record without a fault: one that was skipped, or an owner. */
function reasonOf(plan: LoadPlan, { action, raw, reason, record, place }: Entry): string {
  if (action !== "skipped") return loadedOwnerReason(raw!);
  const text = `skipped: ${reason}`;
  return !record && maySkipByOthers(plan, place.record) ? markedReason(text, raw!) : text;
}

/** The records that were not loaded, and the reasons in a file beside them. Neither is made before there is one. */
export class RejectsLog {
  readonly margins: Margins = { above: [], below: [] };
  private readonly places: readonly string[];
  private readonly plan: LoadPlan;
  private readonly name: string;
  private readonly source: string | undefined;
  private files: [records: OpenFile, reasons: OpenFile] | undefined;
  private isOpen = false;
  private readonly loggedTypes = new Set<Entry["rules"]>();

  /** A place is a folder, or a file if it has an extension. `source` names the loaded file, if it is one of several. */
  constructor(places: readonly string[], plan: LoadPlan, at: Date, source?: string) {
    const { format, rejectsName } = plan;
    this.plan = plan;
    this.places = places;
    this.name = rejectsName ? stamped(rejectsName, at) : format + stamped("-rejects-YYYYMMDD-hhmmss.txt", at);
    this.source = source;
  }

  get paths(): string[] {
    return this.files?.map(({ path }) => path) ?? [];
  }

  /** In the first place that takes them. */
  private create([place, ...others] = this.places): [OpenFile, OpenFile] {
    try {
      return this.createIn(place!);
    } catch (error) {
      if (others.length === 0) throw error;
      return this.create(others);
    }
  }

  private createIn(place: string): [OpenFile, OpenFile] {
    const isFile = extname(place) !== "" && !statSync(place, { throwIfNoEntry: false })?.isDirectory();
    const { dir, name, ext } = parse(isFile ? place : join(place, this.name));
    mkdirSync(dir || ".", { recursive: true });
    for (let number = 1; ; number++) {
      const records = createNew(join(dir, number === 1 ? name : `${name}-${number}`) + ext);
      const reasons = records && createNew(reasonsPathOf(records.path));
      if (reasons) return [records, reasons];
      if (!records) continue;
      closeSync(records.descriptor);
      rmSync(records.path);
    }
  }

  /**
   * The owners that must stand above a record, or it would go to another when the file is loaded again. Mending can
   * change a line's type, so an earlier owner in this file is also replaced, where a key makes that harmless.
   */
  private ownersAbove({ owner, possibleOwners, skipLine, rules, place }: Entry, keepsAll: boolean): Entry[] {
    if (!possibleOwners) return owner && skipLine === undefined ? [owner] : [];
    if (keepsAll && !rules && place.record === undefined) return possibleOwners;
    return possibleOwners.filter((each) => each === owner || (each.key && this.loggedTypes.has(each.rules)));
  }

  /** `keepsAll` is false for the log of skipped lines that a spec asks for. */
  write(entries: readonly Entry[], keepsAll: boolean): void {
    if (entries.length === 0) return;
    const records = this.files ? [] : [...this.margins.above];
    const reasons = this.files || this.source === undefined ? [] : [`from ${printable(this.source)}\n`];
    const add = (entry: Entry, lines: readonly string[]): void => {
      const { skipLine, raw, place } = entry;
      for (const above of this.ownersAbove(entry, keepsAll))
        if (!above.isLogged) add(above, [reasonOf(this.plan, above)]);
      entry.isLogged = true;
      this.loggedTypes.add(entry.rules);
      // A run of such lines would else be kept in memory, each by the next.
      entry.possibleOwners = undefined;
      records.push(skipLine === undefined ? raw! : new TextEncoder().encode(`${skipLine.replace(/[\r\n]+/g, " ")}\n`));
      for (const line of lines) reasons.push(`line ${place.line}: ${printable(line)}\n`);
    };
    for (const entry of entries) {
      const faults = entry.fault && [entry.fault, ...(entry.moreFaults ?? [])];
      add(entry, faults?.map(({ code, detail }) => `rejected: ${code}: ${detail}`) ?? [reasonOf(this.plan, entry)]);
    }
    const [recordsFile, reasonsFile] = (this.files ??= this.create());
    this.isOpen = true;
    writeFileSync(recordsFile.descriptor, joinBytes(records));
    writeFileSync(reasonsFile.descriptor, reasons.join(""));
  }

  /** Has the disk take the files, since after the commit they are all that is left of these records. */
  keep(): void {
    if (this.files) writeFileSync(this.files[0].descriptor, joinBytes(this.margins.below));
    for (const { descriptor } of this.files ?? []) fsyncSync(descriptor);
    this.close();
  }

  discard(): void {
    this.close();
    for (const path of this.paths) rmSync(path, { force: true });
  }

  private close(): void {
    if (this.isOpen) for (const { descriptor } of this.files!) closeSync(descriptor);
    this.isOpen = false;
  }
}
