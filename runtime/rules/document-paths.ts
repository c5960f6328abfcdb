import type { Problem } from "../errors.js";
import { type Writer, writeAll } from "../writer.js";
import type { WrittenBytes } from "../output.js";
import type { PartShape } from "./document.js";
import { givenValue } from "./given-keys.js";

// Where in a document a fault lies. The tree is only walked for that once there is one.

/** A group or a record of a document, or the place of a record that was left out. */
interface Stop {
  path: string;
  value: unknown;
  part: PartShape | undefined;
  /** Whether the writer gets a record for it. */
  counts: boolean;
}

function joined(path: string, key: string | undefined): string {
  return path && key ? `${path}.${key}` : path || (key ?? "");
}

/** The stops of a group, in the order of writing. False if it met an iterable that may give its items only once. */
function* stopsOf(group: unknown, parts: readonly PartShape[], around: string): Generator<Stop, boolean> {
  for (const part of typeof group === "object" && group ? parts : []) {
    const given = givenValue(group as object, part.key);
    const items = part.repeats ? (given ?? []) : [given];
    if (!Array.isArray(items)) return false;
    for (const [index, value] of items.entries()) {
      const path = joined(around, part.repeats ? `${part.key}[${index}]` : part.key);
      yield { path, value, part, counts: !part.parts && Boolean(value || part.sure) };
      if (part.parts && !(yield* stopsOf(value, part.parts, path))) return false;
    }
  }
  return true;
}

class DocumentPaths {
  private readonly coming: Iterator<Stop>;
  private readonly stops: Stop[];
  /** For each record so far, its index among the stops. */
  private readonly records: number[] = [];

  constructor(document: unknown, parts: readonly PartShape[]) {
    this.stops = [{ path: "", value: document, part: undefined, counts: false }];
    this.coming = stopsOf(document, parts, "");
  }

  private advance(): boolean {
    const { done, value } = this.coming.next();
    if (done) return false;
    if (value.counts) this.records.push(this.stops.length);
    this.stops.push(value);
    return true;
  }

  ofObject(object: unknown): string | undefined {
    for (let at = 0; at < this.stops.length || this.advance(); at++)
      if (this.stops[at]!.value === object) return this.stops[at]!.path;
    return undefined;
  }

  /** A record of another type than the caller's is one that writing made: before that one, or after the last. */
  ofRecord(line: number, type: string | undefined, isPastLast: boolean): string | undefined {
    const { stops, records } = this;
    while (records.length <= line && this.advance());
    const at = records[line - 1] ?? (line === 0 ? 0 : -1);
    const own = stops[at];
    if (!own) return undefined;
    const ownType = (own.value as { $type?: string } | undefined)?.$type ?? own.part?.types?.[0];
    if (type === undefined || type === ownType) return own.path;
    const before = stops.slice((records[line - 2] ?? 0) + 1, at).reverse();
    const after = isPastLast && records.length === line ? stops.slice(at + 1) : [];
    return [...after, ...before].find(({ part }) => part?.types?.includes(type))?.path;
  }
}

/** Writes the records of a document, and gives each fault and warning its path. */
export function writeTree<Value>(
  writer: Writer<Value>,
  document: unknown,
  parts: readonly PartShape[],
  records: Iterable<Value>,
): WrittenBytes {
  const { out } = writer;
  let paths: DocumentPaths | undefined;
  out.pathOf = ({ field }: Problem) => {
    paths ??= new DocumentPaths(document, parts);
    const { line, recordType, input, isEnding } = out;
    const path = line === 0 && !recordType ? paths.ofObject(input) : paths.ofRecord(line, recordType, isEnding);
    return (path !== undefined && joined(path, field)) || undefined;
  };
  return writeAll(writer, records);
}
