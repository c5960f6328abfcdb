import { type Encoding, fileBytes, utf8 } from "../../../runtime/encodings/encoding.js";
import { sniff } from "../../../runtime/encodings/sniff.js";
import { joinBytes } from "../../../runtime/writer.js";
import type { FormatOutline } from "../cache/format-outline.js";
import type { Session } from "../command.js";
import type { Chunk, Sink } from "./output.js";

function lineEnds(encoding: Encoding): Uint8Array[] {
  return (encoding.ebcdic ? [0x85, 10, 13] : [10, 13]).map((code) => fileBytes(encoding, Uint8Array.of(code)));
}

/** Read again without them, the file's first or last records could be passed over in their place. */
export function noteMissingHeader({ hasMargins }: FormatOutline, report: Session["report"]): void {
  if (hasMargins)
    report.note("The rejects lack the header or footer that reading them again needs; --rejects-header copies it.");
}

/** The bytes of rejected records on their way to a file. */
export class Rejects {
  private readonly sink: Sink;
  private readonly isLines: boolean;
  private readonly encoding: FormatOutline["encoding"];
  private waiting: Uint8Array[] = [];
  private above: Uint8Array[] = [];
  /** What was added last from the current file. */
  private last: Uint8Array | undefined;

  constructor(sink: Sink, { framing, encoding }: FormatOutline) {
    this.sink = sink;
    this.isLines = framing === "lines";
    this.encoding = encoding;
  }

  /** Holds what stands above the records until one is rejected, so that a clean run leaves an empty file. */
  addAbove(raw: Uint8Array): void {
    this.above.push(raw);
  }

  add(raw: Uint8Array): void {
    for (const line of this.above) this.waiting.push(line);
    this.above = [];
    this.waiting.push((this.last = raw));
  }

  /** Keeps the last line of one file, if that has no line end, apart from the first of the next. */
  async nextFile(): Promise<void> {
    const { last } = this;
    this.last = undefined;
    if (!last || !this.isLines) return;
    const named = this.encoding && (await import("../../model/file/encodings.js")).encodingOf(this.encoding);
    // A file may turn out to be UTF-16, whatever the spec says.
    const ends = lineEnds(sniff(last, true, named, false)?.encoding ?? named ?? utf8);
    if (!ends.some((end) => Buffer.compare(last.subarray(-end.length), end) === 0)) await this.sink.write(ends[0]!);
  }

  async flush(): Promise<void> {
    if (this.waiting.length === 0) return;
    const bytes = joinBytes(this.waiting);
    this.waiting = [];
    await this.sink.write(bytes);
  }

  /** Flushes between chunks, since a run of bad records gives no batch at which to do so. */
  async *along(source: AsyncIterable<Chunk> | Iterable<Chunk>): AsyncGenerator<Chunk> {
    for await (const chunk of source) {
      yield chunk;
      await this.flush();
    }
  }
}
