import { latin1Text, viewOf } from "./latin1.js";

/**
 * Parsers and serializers work on "codes": bytes in which ASCII stands for itself. Most encodings are their own codes.
 * EBCDIC gets there by a permutation, and UTF-16 by conversion to UTF-8.
 */
export interface Encoding {
  readonly name: string;
  readonly singleByte: boolean;
  /** Codes to text; undefined if the encoding lacks one of them. */
  decode(codes: Uint8Array): string | undefined;
  /** Text to codes; undefined if the encoding lacks one of its characters. */
  encode(text: string): Uint8Array | undefined;
  readonly ebcdic?: Permutation;
  /** Whether shifts change what the codes between them mean, so that text is only ever converted as a whole. */
  readonly shifts?: boolean;
  readonly transcoder?: Transcoder;
}

export interface Permutation {
  readonly toCodes: Uint8Array;
  readonly toBytes: Uint8Array;
  /** For each code its overpunched digit, plus 10 when negative; -1 for none. */
  readonly punches: Int8Array;
}

export interface Transcoder {
  /** Starts a conversion of the file's bytes to UTF-8. What cannot be decoded becomes invalid UTF-8. */
  start(): (bytes: Uint8Array, final: boolean) => Uint8Array;
  /** Whole characters of UTF-8 back to the file's bytes. */
  restore(codes: Uint8Array): Uint8Array;
}

const utf8Decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const utf8Encoder = /* @__PURE__ */ new TextEncoder();

export const utf8: Encoding = {
  name: "utf-8",
  singleByte: false,
  decode(codes) {
    try {
      return utf8Decoder.decode(codes);
    } catch {
      return undefined;
    }
  },
  encode: (text) => (/\p{Surrogate}/u.test(text) ? undefined : utf8Encoder.encode(text)),
};

/** An encoding of one byte a character, from a function that gives each; U+FFFD marks a byte that it lacks. */
export function singleByte(name: string, characterOf: (code: number) => string): Encoding {
  const characters = Array.from({ length: 256 }, (_, code) => characterOf(code));
  const codeOf = new Map(characters.map((character, code) => [character, code]));
  codeOf.delete("\ufffd");
  return {
    name,
    singleByte: true,
    decode(codes) {
      const text = latin1Text(codes).replace(/[\x80-\xff]/g, (high) => characters[high.charCodeAt(0)]!);
      return text.includes("\ufffd") ? undefined : text;
    },
    encode(text) {
      const codes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) {
        const code = codeOf.get(text[at]!);
        if (code === undefined) return undefined;
        codes[at] = code;
      }
      return codes;
    },
  };
}

export const latin1: Encoding = /* @__PURE__ */ singleByte("iso-8859-1", (code) => String.fromCharCode(code));

export const ascii: Encoding = /* @__PURE__ */ singleByte("ascii", (code) =>
  String.fromCharCode(code < 128 ? code : 0xfffd),
);

export const windows1252: Encoding = /* @__PURE__ */ singleByte(
  "windows-1252",
  (code) => "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ"[code - 128] ?? String.fromCharCode(code),
);

/** Maps each byte through a table of 256. */
export function permute(
  bytes: Uint8Array,
  table: Uint8Array,
  result: Uint8Array = new Uint8Array(bytes.length),
): Uint8Array {
  let at = 0;
  if (bytes.length > 256) {
    const [from, to] = [viewOf(bytes), viewOf(result)];
    for (const end = bytes.length - 3; at < end; at += 4) {
      const word = from.getInt32(at, true);
      const low = table[word & 255]! | (table[(word >> 8) & 255]! << 8);
      to.setInt32(at, low | (table[(word >> 16) & 255]! << 16) | (table[word >>> 24]! << 24), true);
    }
  }
  for (; at < bytes.length; at++) result[at] = table[bytes[at]!]!;
  return result;
}

/** Codes as the bytes that stand for them in a file. */
export function fileBytes(encoding: Encoding, codes: Uint8Array): Uint8Array {
  return encoding.ebcdic ? permute(codes, encoding.ebcdic.toBytes) : (encoding.transcoder?.restore(codes) ?? codes);
}
