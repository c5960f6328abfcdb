import type { TableRow } from "./plan.js";
import type { RowStream } from "./row-stream.js";

type Next = [stream: RowStream, rows: TableRow[]];

function byOrigin([one]: TableRow[], [other]: TableRow[]): number {
  const by = (column: string): number => Number(one![column] ?? Infinity) - Number(other![column] ?? Infinity);
  return by("flatwright_load") || by("flatwright_line");
}

/** A run of streams whose rows are merged by their load and line. Most have one. */
export class Section {
  readonly streams: RowStream[];
  private readonly notify: (message: string) => void;
  /** The last row of each type, and whether it was written. */
  private readonly latest = new Map<string, { row: TableRow | undefined; isWritten: boolean }>();

  constructor(streams: RowStream[], notify: (message: string) => void) {
    this.streams = streams;
    this.notify = notify;
  }

  /** The next row that belongs to an owner outside the section, and its stream. */
  async next(owner: TableRow | undefined): Promise<Next | undefined> {
    let next: Next | undefined;
    let rival: Next | undefined;
    for (const stream of this.streams) {
      const rows = await stream.peek(owner);
      if (!rows) continue;
      const each: Next = [stream, rows];
      // Release 0.1.0 gave all records of a line the same number. There, the links tell what they can.
      const order = next ? byOrigin(rows, next[1]) : -1;
      const lead = order < 0 ? 1 : order > 0 ? -1 : this.depthOf(each) - this.depthOf(next!);
      if (lead > 0) [next, rival] = [each, undefined];
      else if (lead === 0) rival ??= each;
    }
    if (rival && rival[1][0]!.flatwright_line !== null)
      this.notify(
        `rows of ${next![0].rules.name} and of ${rival[0].rules.name} have the same "flatwright_line", so the tables do not tell their order; loading the file anew does`,
      );
    return next;
  }

  /** What has become of a row's owner, if the section holds such records. */
  ownerOf([{ rules }, rows]: Next): "written" | "left out" | "elsewhere" | undefined {
    const owner = rules.select?.tables[1];
    if (!owner || !this.streams.some((each) => each.rules.name === owner.name)) return undefined;
    const last = this.latest.get(owner.name);
    const isSame = owner.table.columns.every(({ name, readOnly }) => !readOnly || last?.row![name] === rows[1]![name]);
    return !last || !isSame ? "elsewhere" : last.isWritten ? "written" : "left out";
  }

  note([{ rules }, [row]]: Next, isWritten: boolean): void {
    if (this.streams.length > 1) this.latest.set(rules.name, { row, isWritten });
  }

  /** Of rows on one line, the deepest goes first, and one whose owner is still to come last. */
  private depthOf(next: Next): number {
    return this.ownerOf(next) === "elsewhere" ? 0 : next[1].length;
  }
}

export function sectionsOf(streams: RowStream[], notify: (message: string) => void): Section[] {
  const sections: Section[] = [];
  for (const stream of streams) {
    const { section } = stream.rules;
    const last = sections.at(-1)?.streams;
    if (section !== undefined && last?.[0]!.rules.section === section) last.push(stream);
    else sections.push(new Section([stream], notify));
  }
  return sections;
}
