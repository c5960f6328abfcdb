import { ebcdic } from "./ebcdic.js";
import { type Encoding, utf8 } from "./encoding.js";

/** The characters of a page that takes two bytes for each. */
export interface PairTable {
  /** A pair of bytes, and the characters of the pairs from it on. */
  runs: readonly (readonly [first: number, characters: string])[];
  /** The first bytes of the characters that users define. They lie in order from U+E000 on. */
  userRows: readonly [first: number, last: number];
}

interface Pairs {
  characterOf: Map<number, string>;
  pairOf: Map<string, number>;
}

const [SHIFT_OUT, SHIFT_IN] = [0x0e, 0x0f];
const WIDE_BLANK = 0x4040;
const UNPACKED = /* @__PURE__ */ new WeakMap<PairTable, Pairs>();

/** Made on first use: many files of such a page hold no double-byte text at all. */
function pairsOf(table: PairTable): Pairs {
  let pairs = UNPACKED.get(table);
  if (pairs) return pairs;
  const characterOf = new Map<number, string>();
  for (const [first, characters] of table.runs)
    for (let at = 0; at < characters.length; at++) characterOf.set(first + at, characters[at]!);
  for (let row = table.userRows[0], point = 0xe000; row <= table.userRows[1]; row++)
    for (let cell = 0x41; cell < 0xff; cell++) characterOf.set(256 * row + cell, String.fromCharCode(point++));
  pairs = { characterOf, pairOf: new Map([...characterOf].map(([pair, character]) => [character, pair])) };
  UNPACKED.set(table, pairs);
  return pairs;
}

/**
 * An EBCDIC page in which double-byte text stands between a shift-out and a shift-in. The two must pair within a
 * field: the field after one that ends too early would be read as single bytes.
 */
export function shifting(name: string, table: PairTable, departures: string): Encoding {
  const single = ebcdic(name, departures);
  const { toCodes, toBytes } = single.ebcdic!;
  return {
    ...single,
    singleByte: false,
    shifts: true,
    decode(codes) {
      let text = "";
      for (let at = 0; at < codes.length; at++) {
        const shift = codes.indexOf(SHIFT_OUT, at);
        const plain = single.decode(codes.subarray(at, shift < 0 ? undefined : shift));
        if (plain === undefined || plain.includes("\x0f")) return undefined;
        text += plain;
        if (shift < 0) break;
        const { characterOf } = pairsOf(table);
        for (at = shift + 1; codes[at] !== SHIFT_IN; at += 2) {
          if (at + 1 >= codes.length) return undefined;
          const character = characterOf.get(256 * toBytes[codes[at]!]! + toBytes[codes[at + 1]!]!);
          if (character === undefined) return undefined;
          text += character;
        }
      }
      return text;
    },
    encode(text) {
      if (/[\x0e\x0f]/.test(text)) return undefined;
      const plain = single.encode(text);
      if (plain) return plain;
      const codes: number[] = [];
      let isShifted = false;
      for (const character of text) {
        const code = single.encode(character)?.[0];
        if (isShifted !== (code === undefined)) codes.push(isShifted ? SHIFT_IN : SHIFT_OUT);
        isShifted = code === undefined;
        if (code !== undefined) codes.push(code);
        else {
          const pair = pairsOf(table).pairOf.get(character);
          if (pair === undefined) return undefined;
          codes.push(toCodes[pair >> 8]!, toCodes[pair & 255]!);
        }
      }
      return Uint8Array.from(isShifted ? [...codes, SHIFT_IN] : codes);
    },
  };
}

/**
 * Double-byte text alone. Its blank and two NULs become those of ASCII, so that they pad a field as in any encoding.
 */
export function doubleByte(name: string, table: PairTable): Encoding {
  const pairFor = (character: string): number | undefined => {
    if (character === " " || character === "\0") return character === " " ? WIDE_BLANK : 0;
    return character === "\u3000" ? undefined : pairsOf(table).pairOf.get(character);
  };
  const start = () => {
    let held: number | undefined;
    return (bytes: Uint8Array, final: boolean): Uint8Array => {
      const { characterOf } = pairsOf(table);
      const codes: number[] = [];
      for (const byte of bytes) {
        if (held === undefined) {
          held = byte;
          continue;
        }
        const pair = 256 * held + byte;
        const character = pair === WIDE_BLANK ? " " : pair === 0 ? "\0" : characterOf.get(pair);
        // 0xFF is never UTF-8, so the text is refused.
        codes.push(...(character === undefined ? [0xff] : utf8.encode(character)!));
        held = undefined;
      }
      return Uint8Array.from(final && held !== undefined ? [...codes, 0xff] : codes);
    };
  };
  const restore = (codes: Uint8Array): Uint8Array =>
    Uint8Array.from(
      [...new TextDecoder().decode(codes)].flatMap((character) => {
        const pair = pairFor(character) ?? 0xfefe;
        return [pair >> 8, pair & 255];
      }),
    );
  return {
    ...utf8,
    name,
    encode: (text) => ([...text].every((each) => pairFor(each) !== undefined) ? utf8.encode(text) : undefined),
    transcoder: { start, restore },
  };
}
