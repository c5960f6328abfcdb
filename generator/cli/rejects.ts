import { joinBytes } from "../../runtime/writer.js";
import type { FormatFacts } from "./facts.js";
import type { Chunk, Sink } from "./output.js";

/** The bytes of rejected records on their way to a file. */
export class Rejects {
  private readonly sink: Sink;
  private readonly isLines: boolean;
  private waiting: Uint8Array[] = [];
  private endsOpen = false;

  constructor(sink: Sink, { framing, encoding }: FormatFacts) {
    this.sink = sink;
    this.isLines = framing === "lines" && (!encoding || encoding.family.endsWith("-byte"));
  }

  add(raw: Uint8Array): void {
    this.waiting.push(raw);
  }

  /** Keeps the last line of one file, if that has no line end, apart from the first of the next. */
  async nextFile(): Promise<void> {
    if (this.endsOpen) await this.sink.write("\n");
    this.endsOpen = false;
  }

  async flush(): Promise<void> {
    if (this.waiting.length === 0) return;
    const bytes = joinBytes(this.waiting);
    this.waiting = [];
    this.endsOpen = this.isLines && ![0, 10, 13].includes(bytes.at(-1)!);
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
