import { cp037 } from "../../../../runtime/encodings/ebcdic-pages.js";
import { type Encoding, latin1, permute, utf8, windows1252 } from "../../../../runtime/encodings/encoding.js";
import { latin1Text } from "../../../../runtime/encodings/latin1.js";
import { sniff } from "../../../../runtime/encodings/sniff.js";
import { iconvEncoding } from "../../../../runtime/iconv.js";
import { joinBytes } from "../../../../runtime/writer.js";
import type { Setting } from "../draft.js";
import type { Described } from "./framing.js";

/** A file as text. */
export interface Decoded {
  encoding: Encoding;
  /** One character a byte, if it is binary. */
  text: string;
  /** Whether it holds bytes that are not text. */
  binary: boolean;
  settings: Setting[];
}

/** Control characters that text files do not have. */
export const NOT_TEXT = /[\0-\x08\x0b\x0e-\x19\x7f-\x84\x86-\x9f]/;

const SNIFFED_BYTES = 1 << 16;
const RECORD_START = 100;

function countOf(pattern: RegExp, text: string): number {
  return text.match(new RegExp(pattern, "g"))?.length ?? 0;
}

function isEbcdic(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const codes = latin1Text(permute(sample, cp037.ebcdic!.toCodes));
  const ascii = latin1Text(sample);
  // Cyrillic or Greek text takes the bytes of EBCDIC's letters too, but has ASCII's blanks, digits and line ends.
  const hasAsciiLines = /^([^\n\0]{1,2000}\n){2}/.test(ascii) && /[ ,;\t0-9]/.test(ascii.slice(0, 2000));
  return (
    !hasAsciiLines &&
    countOf(/[A-Za-z0-9 ]/, codes) > 1.2 * countOf(/[A-Za-z0-9 ]/, ascii) &&
    utf8.decode(bytes) === undefined
  );
}

/** The encoding of a file that has no byte-order mark, and why it is not certain. */
function unmarkedEncoding(bytes: Uint8Array, isBinary: boolean): [Encoding, string?] {
  if (isEbcdic(bytes))
    return [cp037, "EBCDIC, whose pages differ in brackets and national letters: cp500, cp273, cp1047 and others"];
  if (isBinary) return [latin1];
  if (utf8.decode(bytes) !== undefined) return [utf8];
  const japanese = iconvEncoding("shift_jis");
  if (/[\u3041-\u30fa]{2}|[\uff66-\uff9f]{4}/.test(japanese.decode(bytes) ?? ""))
    return [japanese, "not UTF-8, and it reads as Japanese"];
  return [
    windows1252.decode(bytes) === undefined ? latin1 : windows1252,
    "not UTF-8; if letters look wrong, name another code page with --encoding",
  ];
}

/** The start of each record. An image after it would outweigh the text. */
function recordStarts(bytes: Uint8Array, { ranges }: Described): Uint8Array {
  return joinBytes(ranges.slice(0, 1000).map(([from, to]) => bytes.subarray(from, Math.min(to, from + RECORD_START))));
}

export function decodeFile(bytes: Uint8Array, named: Encoding | undefined, described: Described | undefined): Decoded {
  const isFramed = described !== undefined;
  const sniffed = isFramed ? undefined : sniff(bytes, true, named, false);
  const sample = latin1Text(bytes.subarray(0, SNIFFED_BYTES));
  // Binary numbers can start a file as UTF-16 would.
  const isMarked = sniffed?.encoding && (sniffed.mark || countOf(/\0\0/, sample) < sample.length / 100);
  const hasBytes = isFramed || countOf(/[\0-\x08\x0e-\x19]/, sample) > Math.max(sample.length / 200, 2);
  const [encoding, doubt] = isMarked
    ? [sniffed.encoding!]
    : named
      ? [named]
      : unmarkedEncoding(described ? recordStarts(bytes, described) : bytes, hasBytes);
  const body = bytes.subarray(isMarked ? sniffed.mark : 0);
  const codes = encoding.ebcdic
    ? permute(body, encoding.ebcdic.toCodes)
    : (encoding.transcoder?.start()(body, true) ?? body);
  const binary = !isMarked && (encoding.ebcdic ? isFramed || NOT_TEXT.test(latin1Text(codes)) : hasBytes);
  const isAscii = encoding === utf8 && !named && !isMarked && !/[\x80-\xff]/.test(latin1Text(codes));
  const settings: Setting[] = [
    { key: "encoding", value: isAscii ? undefined : encoding.name, doubt },
    { key: "bom", value: isMarked && sniffed.mark ? true : undefined },
  ];
  return { encoding, text: (binary ? undefined : encoding.decode(codes)) ?? latin1Text(codes), binary, settings };
}
