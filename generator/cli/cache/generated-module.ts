import type {
  ByteRange,
  GroupFile,
  OpenAt,
  Parser,
  RangeEnd,
  ReadOptions,
  RecordStream,
  Source,
  WriteOptions,
} from "../../../runtime/index.js";

export type AnyRecord = Record<string, unknown>;

/** What the options of a module may have besides those of the runtime. */
export interface Supplied {
  parameters?: AnyRecord | undefined;
  functions?: AnyRecord | undefined;
  onControlList?: ((list: AnyRecord) => void) | undefined;
}

export type ParseOptions = ReadOptions<AnyRecord> & Supplied;
export type SerializeOptions = WriteOptions & Supplied;

/** The exports of any generated module. Write-only XML has no parser, and a selection of fields no serializer. */
export interface GeneratedModule {
  createParser(options: ParseOptions): Parser<AnyRecord>;
  parse(input: Uint8Array | string, options: ParseOptions): AnyRecord[];
  parseBatches(source: Source, options: ParseOptions): AsyncGenerator<AnyRecord[], void>;
  parseRange?(open: OpenAt, range: ByteRange, options: ParseOptions): AsyncGenerator<AnyRecord[], RangeEnd>;
  findCuts?(source: Source, step: number, options: ParseOptions): AsyncGenerator<RangeEnd, void>;
  parseDocument?(input: Uint8Array | string, options: ParseOptions): AnyRecord;
  serialize(records: Iterable<AnyRecord>, options: SerializeOptions): Uint8Array;
  serializeStream(records: RecordStream<AnyRecord>, options: SerializeOptions): AsyncGenerator<Uint8Array, void>;
  serializeDocument?(document: AnyRecord, options: SerializeOptions): Uint8Array;
  serializeFiles?(records: Iterable<AnyRecord>, options: SerializeOptions): GroupFile[];
}
