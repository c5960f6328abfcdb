import {
  I64,
  integerOf,
  listOf,
  type Member,
  readInteger,
  readList,
  readStruct,
  type Struct,
  structOf,
} from "./thrift.js";

/** Takes the bytes of one Parquet file. */
interface ByteSink {
  write(bytes: Uint8Array): Promise<void> | void;
}

const MAGIC = Buffer.from("PAR1");
/** The footer's length, and the magic again. */
const TAIL_BYTES = 8;

// The numbers of members in parquet.thrift.
const FILE = { rows: 3, rowGroups: 4 };
const ROW_GROUP = { chunks: 1, offsets: [5], ordinal: 7 };
const CHUNK = { offsets: [2], metadata: 3, pageIndexes: [4, 5, 6, 7] };
const METADATA = { size: 7, dataPage: 9, dictionaryPage: 11, offsets: [9, 10, 11] };

/** An offset of 0 stands for none. */
function move(struct: Struct, offsets: readonly number[], shift: number): void {
  for (const id of offsets) {
    const offset = struct.has(id) ? readInteger(struct.get(id)!) : 0;
    if (offset > 0) struct.set(id, integerOf(I64, offset + shift));
  }
}

/**
 * One Parquet file from the row groups of many, which have the same schema. Pages are copied as they are, and only the
 * footer is made anew. So a file of any size is encoded a row group at a time, on any thread.
 */
export class JoinedFile {
  private rows = 0;
  private readonly sink: ByteSink;
  private readonly rowGroups: Member[] = [];
  private footer: Struct | undefined;
  private size = 0;

  constructor(sink: ByteSink) {
    this.sink = sink;
  }

  async append(part: Uint8Array): Promise<void> {
    const tail = part.length - TAIL_BYTES;
    const footerSize = new DataView(part.buffer, part.byteOffset).getUint32(tail, true);
    const footer = readStruct(new Uint8Array(part.subarray(tail - footerSize, tail)));
    const start = this.size === 0 ? 0 : MAGIC.length;
    const shift = this.size - start;
    let end = MAGIC.length;
    for (const rowGroup of readList(footer.get(FILE.rowGroups)!).map(readStruct)) {
      const chunks = readList(rowGroup.get(ROW_GROUP.chunks)!).map((bytes) => {
        const chunk = readStruct(bytes);
        const metadata = readStruct(chunk.get(CHUNK.metadata)!.bytes);
        const first = metadata.get(METADATA.dictionaryPage) ?? metadata.get(METADATA.dataPage)!;
        end = Math.max(end, readInteger(first) + readInteger(metadata.get(METADATA.size)!));
        move(metadata, METADATA.offsets, shift);
        move(chunk, CHUNK.offsets, shift);
        // These optional indexes lie after the pages, and hold offsets of their own. They are left behind.
        for (const id of CHUNK.pageIndexes) chunk.delete(id);
        return structOf(chunk.set(CHUNK.metadata, structOf(metadata)));
      });
      move(rowGroup, ROW_GROUP.offsets, shift);
      // Only encrypted files need it, and it would run out at 32,767.
      rowGroup.delete(ROW_GROUP.ordinal);
      this.rowGroups.push(structOf(rowGroup.set(ROW_GROUP.chunks, listOf(chunks))));
    }
    this.footer ??= footer;
    this.rows += readInteger(footer.get(FILE.rows)!);
    this.size += end - start;
    await this.sink.write(part.subarray(start, end));
  }

  /** Writes the footer. At least one part must have been appended, which may have no rows. */
  async end(): Promise<void> {
    const footer = this.footer!.set(FILE.rows, integerOf(I64, this.rows)).set(FILE.rowGroups, listOf(this.rowGroups));
    const { bytes } = structOf(footer);
    const size = Buffer.alloc(4);
    size.writeUInt32LE(bytes.length);
    await this.sink.write(Buffer.concat([bytes, size, MAGIC]));
  }
}
