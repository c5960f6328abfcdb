import iconv from "iconv-lite";
import { type Encoding, singleByte, utf8 } from "./encodings/encoding.js";

type Name = Parameters<typeof iconv.getDecoder>[0];

const ASCII_PROBE = "\r\n\t +-,;|\"'09AZaz{}";

/** Any encoding of iconv-lite, made strict: it would put U+FFFD or `?` in place of what it cannot convert. */
export function iconvEncoding(name: string): Encoding {
  const decodeLoosely = (bytes: Uint8Array): string => iconv.decode(bytes, name, { stripBOM: false });
  const encodeLoosely = (text: string): Uint8Array => new Uint8Array(iconv.encode(text, name, { addBOM: false }));
  const encode = (text: string): Uint8Array | undefined => {
    const bytes = encodeLoosely(text);
    return decodeLoosely(bytes) === text ? bytes : undefined;
  };
  if (String.fromCharCode(...encodeLoosely(ASCII_PROBE)) !== ASCII_PROBE) {
    const restore = (codes: Uint8Array): Uint8Array => encodeLoosely(new TextDecoder().decode(codes));
    return { ...utf8, name, transcoder: { start: () => startTranscoding(name), restore } };
  }
  if ("decodeBuf" in iconv.getCodec(name as Name)) {
    return singleByte(name, (code) => decodeLoosely(Uint8Array.of(code)));
  }
  const decode = (codes: Uint8Array): string | undefined => {
    const text = decodeLoosely(codes);
    return text.includes("\ufffd") ? undefined : text;
  };
  return { name, singleByte: false, decode, encode };
}

function startTranscoding(name: string): (bytes: Uint8Array, final: boolean) => Uint8Array {
  const decoder = iconv.getDecoder(name as Name, { stripBOM: false });
  return (bytes, final) => {
    const text = decoder.write(Buffer.from(bytes)) + (final ? (decoder.end() ?? "") : "");
    const codes = Buffer.from(text);
    for (let at = codes.indexOf("\ufffd"); at >= 0; at = codes.indexOf("\ufffd", at)) codes[at] = 0xff;
    return codes;
  };
}
