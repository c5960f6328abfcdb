import iconv from "iconv-lite";
import { type Encoding, singleByte, utf8 } from "./encodings/encoding.js";
import { latin1Text } from "./encodings/latin1.js";
import { FlatFileError } from "./errors.js";

type Name = Parameters<typeof iconv.getDecoder>[0];

const ASCII = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) => code);
const NOWHERE = { line: 0, column: 0, offset: 0, record: undefined };

/** Any encoding of iconv-lite, made strict: it would put U+FFFD or `?` in place of what it cannot convert. */
export function iconvEncoding(name: string): Encoding {
  const decodeLoosely = (bytes: Uint8Array): string => iconv.decode(bytes, name, { stripBOM: false });
  const encodeLoosely = (text: string): Uint8Array => new Uint8Array(iconv.encode(text, name, { addBOM: false }));
  const encode = (text: string): Uint8Array | undefined => {
    const bytes = encodeLoosely(text);
    return decodeLoosely(bytes) === text ? bytes : undefined;
  };
  // Codes below 128 are never decoded, so even one that means something else, as in VISCII, needs transcoding.
  if (decodeLoosely(ASCII) !== String.fromCharCode(...ASCII)) {
    const restore = (codes: Uint8Array): Uint8Array => {
      const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(codes);
      // U+FFFD stands for bytes that were read and refused.
      const bytes = text.includes("\ufffd") ? encodeLoosely(text) : encode(text);
      if (bytes) return bytes;
      const hint = "it lacks a character of ASCII that the text has";
      throw new FlatFileError(NOWHERE, { code: "ENCODING", expected: `text in ${name}`, hint });
    };
    return {
      ...utf8,
      name,
      // Transcoding cannot tell U+FFFD from a bad byte, so it would not be read back.
      encode: (text) => (text.includes("\ufffd") ? undefined : encode(text) && utf8.encode(text)),
      transcoder: { start: () => startTranscoding(name), restore },
    };
  }
  if ("decodeBuf" in iconv.getCodec(name as Name)) {
    return singleByte(name, (code) => decodeLoosely(Uint8Array.of(code)));
  }
  const decode = (codes: Uint8Array): string | undefined => {
    const text = decodeLoosely(codes);
    // GB18030 has bytes for U+FFFD itself.
    return text.includes("\ufffd") && latin1Text(encodeLoosely(text)) !== latin1Text(codes) ? undefined : text;
  };
  return { name, singleByte: false, decode, encode };
}

function startTranscoding(name: string): (bytes: Uint8Array, final: boolean) => Uint8Array {
  // The mark that starts a file would take a column of its first record.
  const decoder = iconv.getDecoder(name as Name, { stripBOM: true });
  return (bytes, final) => {
    // Some decoders want a Buffer, which a browser has only inside iconv-lite.
    const text = decoder.write(iconv.encode(latin1Text(bytes), "binary")) + (final ? (decoder.end() ?? "") : "");
    const codes = new TextEncoder().encode(text);
    for (let at = codes.indexOf(0xef); at >= 0; at = codes.indexOf(0xef, at + 1))
      if (codes[at + 1] === 0xbf && codes[at + 2] === 0xbd) codes[at] = 0xff;
    return codes;
  };
}
