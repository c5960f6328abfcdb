import type { SeenGroup, SeenRecord } from "./inspection.js";

/** Counts for a handful of names. A file may open a group for each record, and a `Map` for each costs too much. */
class Counts {
  readonly names: string[] = [];
  readonly numbers: number[] = [];
  size = 0;

  add(name: string, count: number): number {
    for (let at = 0; at < this.size; at++) if (this.names[at] === name) return (this.numbers[at]! += count);
    this.names[this.size] = name;
    return (this.numbers[this.size++] = count);
  }
}

/** A group that is open. The next one at its depth uses it again. */
class Level {
  key = "";
  /** Its number among those with its key in the group around it; 0 for the file. */
  ordinal = 0;
  firstLine = 0;
  lastLine = 0;
  errors = 0;
  first: SeenRecord | undefined;
  groups: SeenGroup[] | undefined;
  omitted = 0;
  readonly records = new Counts();
  readonly inner = new Counts();

  begin(key: string, ordinal: number): void {
    this.key = key;
    this.ordinal = ordinal;
    this.firstLine = this.lastLine = this.errors = this.omitted = this.records.size = this.inner.size = 0;
    this.first = this.groups = undefined;
  }

  seen(): SeenGroup {
    const { firstLine, lastLine, errors, first, groups = [], omitted, records } = this;
    const counts = new Map(records.names.slice(0, records.size).map((name, at) => [name, records.numbers[at]!]));
    return { label: labelOf([this.key, this.ordinal]), firstLine, lastLine, counts, errors, first, groups, omitted };
  }
}

export type GroupName = readonly [key: string, ordinal: number];

export function labelOf([key, ordinal]: GroupName): string {
  return ordinal > 0 ? `${key} ${ordinal}` : key;
}

/** Follows the groups of a file, and keeps those that have a record which is shown. */
export class GroupTree {
  private readonly levels = [new Level()];
  private depth = 0;

  constructor(fileName: string) {
    this.levels[0]!.begin(fileName, 0);
  }

  /** The open groups inside the file, the outermost first. */
  names(): GroupName[] {
    const names: GroupName[] = [];
    for (let at = 1; at <= this.depth; at++) names.push([this.levels[at]!.key, this.levels[at]!.ordinal]);
    return names;
  }

  open(key: string): void {
    const ordinal = this.levels[this.depth]!.inner.add(key, 1);
    (this.levels[++this.depth] ??= new Level()).begin(key, ordinal);
  }

  close(): void {
    if (this.depth === 0) return;
    const level = this.levels[this.depth--]!;
    const parent = this.levels[this.depth]!;
    if (level.first) (parent.groups ??= []).push(level.seen());
    else parent.omitted++;
  }

  count(type: string, line: number): void {
    for (let at = 0; at <= this.depth; at++) {
      const level = this.levels[at]!;
      level.firstLine ||= line;
      level.lastLine = line;
      level.records.add(type, 1);
    }
  }

  countError(line: number): void {
    for (const level of this.levels.slice(0, this.depth + 1))
      if (level.firstLine <= line && level.firstLine > 0) level.errors++;
  }

  show(record: SeenRecord): void {
    for (const level of this.levels.slice(0, this.depth + 1))
      if (!level.first || level.first.from > record.from) level.first = record;
  }

  /** Closes what is open, and gives the file as a group. */
  finish(): SeenGroup {
    while (this.depth > 0) this.close();
    return this.levels[0]!.seen();
  }
}
