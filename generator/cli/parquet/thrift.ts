// Thrift's compact protocol, in which Parquet writes its footer. Only what has to be changed is understood; the rest
// stays as its bytes.

const I16 = 4;
export const I64 = 6;
const [TRUE, FALSE, BYTE, I32, DOUBLE, BINARY] = [1, 2, 3, 5, 7, 8];
const [LIST, STRUCT] = [9, 12];

export interface Member {
  type: number;
  bytes: Uint8Array;
}

/** By the number of each member. */
export type Struct = Map<number, Member>;

class Cursor {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  private byte(): number {
    const byte = this.bytes[this.at++];
    if (byte === undefined) throw new Error("a Parquet footer is cut short");
    return byte;
  }

  private unsigned(): number {
    for (let value = 0, weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  integer(): number {
    const value = this.unsigned();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  private value(type: number): Uint8Array {
    const start = this.at;
    if (type === STRUCT) this.struct();
    else if (type === LIST) this.list();
    else if (type === I16 || type === I32 || type === I64) this.unsigned();
    else if (type === BYTE || type === DOUBLE) this.at += type === BYTE ? 1 : 8;
    else if (type === BINARY) {
      const size = this.unsigned();
      this.at += size;
    } else if (type !== TRUE && type !== FALSE) throw new Error(`a Parquet footer holds the unknown type ${type}`);
    return this.bytes.subarray(start, this.at);
  }

  list(): Uint8Array[] {
    const head = this.byte();
    const type = head & 15;
    const length = head >> 4 === 15 ? this.unsigned() : head >> 4;
    return Array.from({ length }, () => this.value(type === TRUE || type === FALSE ? BYTE : type));
  }

  struct(): Struct {
    const members: Struct = new Map();
    for (let id = 0, head; (head = this.byte()) !== 0;) {
      id = head >> 4 === 0 ? this.integer() : id + (head >> 4);
      members.set(id, { type: head & 15, bytes: this.value(head & 15) });
    }
    return members;
  }
}

export const readStruct = (bytes: Uint8Array): Struct => new Cursor(bytes).struct();
export const readList = ({ bytes }: Member): Uint8Array[] => new Cursor(bytes).list();
export const readInteger = ({ bytes }: Member): number => new Cursor(bytes).integer();

/** Division, as offsets pass the 32 bits of a shift. */
function unsignedBytes(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...unsignedBytes(Math.floor(value / 128))];
}

/** `value` is not negative. */
export function integerOf(type: number, value: number): Member {
  return { type, bytes: Uint8Array.from(unsignedBytes(2 * value)) };
}

export function structOf(members: Struct): Member {
  const parts: Uint8Array[] = [];
  let last = 0;
  for (const [id, { type, bytes }] of members) {
    const head = id > last && id - last < 16 ? [((id - last) << 4) | type] : [type, ...unsignedBytes(2 * id)];
    parts.push(Uint8Array.from(head), bytes);
    last = id;
  }
  // A copy of its own: a small Buffer would keep its whole pool alive.
  return { type: STRUCT, bytes: new Uint8Array(Buffer.concat([...parts, Uint8Array.of(0)])) };
}

export function listOf(structs: readonly Member[]): Member {
  const { length } = structs;
  const head = length < 15 ? [(length << 4) | STRUCT] : [0xf0 | STRUCT, ...unsignedBytes(length)];
  return { type: LIST, bytes: Buffer.concat([Uint8Array.from(head), ...structs.map(({ bytes }) => bytes)]) };
}
