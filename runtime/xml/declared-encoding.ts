import { ascii, type Encoding, latin1, singleByte, utf8, windows1252 } from "../encodings/encoding.js";

const BUILT_IN: Record<string, Encoding> = {
  utf8,
  usascii: ascii,
  ascii,
  iso88591: latin1,
  latin1,
  windows1252,
  cp1252: windows1252,
};

/** An encoding's name without the case and the punctuation in which its spellings differ. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

function decoderFor(label: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM: true });
  } catch {
    return undefined;
  }
}

/** The encoding that a declaration names. Undefined if the platform lacks it, or if its bytes can pass for markup. */
export function declaredEncoding(label: string): Encoding | undefined {
  if (Object.hasOwn(BUILT_IN, plainName(label))) return BUILT_IN[plainName(label)];
  const decoder = decoderFor(label);
  if (!decoder || /^(iso-2022|utf-16)/.test(decoder.encoding)) return undefined;
  const name = label.toLowerCase();
  const decode = (codes: Uint8Array): string | undefined => {
    try {
      return decoder.decode(codes);
    } catch {
      return undefined;
    }
  };
  return /^(big5|euc|gb|shift|utf)/.test(decoder.encoding)
    ? { name, singleByte: false, decode, encode: (text) => ascii.encode(text) }
    : singleByte(name, (code) => (code < 128 ? String.fromCharCode(code) : (decode(Uint8Array.of(code)) ?? "\ufffd")));
}
