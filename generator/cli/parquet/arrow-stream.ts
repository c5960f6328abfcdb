import { Builder } from "flatbuffers";
import type { ColumnShape } from "../../model/columns/column-types.js";
import type { ArrowArray } from "./columns/column.js";

// Arrow's streaming format, in which the encoder takes columns.
// The numbers are those of Arrow's Schema.fbs and Message.fbs.

const METADATA_VERSION = 4;
const SCHEMA = 1;
const RECORD_BATCH = 3;
/** What a decimal's 128 bits need. */
const ALIGNMENT = 16;
const PREFIX_BYTES = 8;

type Slot = ["Int8" | "Int16" | "Int32" | "Offset", number] | ["Int64", bigint] | undefined;

function aligned(size: number): number {
  return Math.ceil(size / ALIGNMENT) * ALIGNMENT;
}

function objectOf(builder: Builder, slots: readonly Slot[]): number {
  builder.startObject(slots.length);
  slots.forEach((slot, index) => {
    if (slot?.[0] === "Int64") builder.addFieldInt64(index, slot[1], null);
    else if (slot?.[0] === "Offset") builder.addFieldOffset(index, slot[1], 0);
    else if (slot) builder[`addField${slot[0]}`](index, slot[1], null);
  });
  return builder.endObject();
}

/** The number of a type, and its settings. */
function arrowType(shape: ColumnShape): [number, ...Slot[]] {
  const unit: Slot = ["Int16", "places" in shape ? shape.places / 3 : 0];
  switch (shape.kind) {
    case "integer":
      return [2, ["Int32", shape.bits], ["Int8", 1]];
    case "double":
      return [3, ["Int16", 2]];
    case "bytes":
      return [4];
    case "text":
    case "numeral":
      return [5];
    case "boolean":
      return [6];
    case "decimal":
      return [7, ["Int32", shape.precision], ["Int32", shape.scale], ["Int32", 128]];
    case "date":
      return [8, unit];
    case "time":
      return [9, unit, ["Int32", 64]];
    case "timestamp":
      return [10, unit];
    case "list":
      return [12];
    case "struct":
      return [13];
  }
}

function fieldsOf(builder: Builder, shapes: readonly ColumnShape[]): number {
  const fields = shapes.map((shape) => {
    const [type, ...settings] = arrowType(shape);
    const children = shape.kind === "struct" ? shape.columns : shape.kind === "list" ? [shape.element] : [];
    return objectOf(builder, [
      ["Offset", builder.createString(shape.name)],
      ["Int8", Number(shape.nullable)],
      ["Int8", type],
      ["Offset", objectOf(builder, settings)],
      undefined,
      ["Offset", fieldsOf(builder, children)],
    ]);
  });
  builder.startVector(4, fields.length, 4);
  for (const field of fields.reverse()) builder.addOffset(field);
  return builder.endVector();
}

function pairsOf(builder: Builder, pairs: [number, number][]): number {
  builder.startVector(16, pairs.length, 8);
  for (const value of pairs.flat().reverse()) builder.addInt64(BigInt(value));
  return builder.endVector();
}

function messageOf(type: number, bodyLength: number, header: (builder: Builder) => Slot[]): Uint8Array {
  const builder = new Builder();
  const content = objectOf(builder, header(builder));
  builder.finish(
    objectOf(builder, [
      ["Int16", METADATA_VERSION],
      ["Int8", type],
      ["Offset", content],
      ["Int64", BigInt(bodyLength)],
    ]),
  );
  const metadata = builder.asUint8Array();
  const message = Buffer.alloc(aligned(PREFIX_BYTES + metadata.length));
  message.writeInt32LE(-1);
  message.writeInt32LE(message.length - PREFIX_BYTES, 4);
  message.set(metadata, PREFIX_BYTES);
  return message;
}

export function schemaMessage(shapes: readonly ColumnShape[]): Uint8Array {
  return messageOf(SCHEMA, 0, (builder) => [undefined, ["Offset", fieldsOf(builder, shapes)]]);
}

let scratch = new Uint8Array(0);

/** A stream of one batch. The bytes are valid until the next call. */
export function arrowStream(schema: Uint8Array, rows: number, arrays: readonly ArrowArray[]): Uint8Array {
  const buffers = arrays.flatMap((array) => array.buffers);
  let bodyLength = 0;
  const extents = buffers.map(({ byteLength }): [number, number] => {
    const start = bodyLength;
    bodyLength += aligned(byteLength);
    return [start, byteLength];
  });
  const nodes = arrays.map(({ length, nulls }): [number, number] => [length, nulls]);
  const header = messageOf(RECORD_BATCH, bodyLength, (builder) => [
    ["Int64", BigInt(rows)],
    ["Offset", pairsOf(builder, nodes)],
    ["Offset", pairsOf(builder, extents)],
  ]);
  const body = schema.length + header.length;
  if (scratch.length < body + bodyLength) scratch = new Uint8Array(2 * (body + bodyLength));
  scratch.set(schema);
  scratch.set(header, schema.length);
  buffers.forEach(({ buffer, byteOffset, byteLength }, index) =>
    scratch.set(new Uint8Array(buffer, byteOffset, byteLength), body + extents[index]![0]),
  );
  return scratch.subarray(0, body + bodyLength);
}
