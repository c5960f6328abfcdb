import { cp037 } from "../../runtime/encodings/ebcdic-pages.js";
import { type Encoding, permute, utf8, windows1252 } from "../../runtime/encodings/encoding.js";
import { latin1Text } from "../../runtime/encodings/latin1.js";
import { sniff } from "../../runtime/encodings/sniff.js";
import { iconvEncoding } from "../../runtime/iconv.js";

export interface DecodedSource {
  text: string;
  /** The encoding that was guessed, if the file is not Unicode. */
  takenFor?: string;
}

/** Two kana or common kanji in a row. In windows-1252 their first bytes are rare marks. */
const JAPANESE = /(?:[\x81-\x98][\x40-\xfc]){2}/;

/** Every spec has blanks. Those of EBCDIC are 0x40, and it has no use for 0x20. */
function isEbcdic(bytes: Uint8Array): boolean {
  return !bytes.includes(0x20) && bytes.includes(0x40);
}

function candidatesFor(bytes: Uint8Array): Encoding[] {
  if (isEbcdic(bytes)) return [cp037];
  const shiftJis = iconvEncoding("shift_jis");
  return JAPANESE.test(latin1Text(bytes)) ? [shiftJis, windows1252] : [windows1252, shiftJis];
}

/** A mainframe's line end becomes LF. A transfer to ASCII may have kept it too, and is then without other line ends. */
function codesIn({ ebcdic, singleByte }: Encoding, bytes: Uint8Array): Uint8Array {
  const codes = ebcdic ? permute(bytes, ebcdic.toCodes) : bytes;
  const hasNel = singleByte && (ebcdic !== undefined || !codes.some((code) => code === 0x0a || code === 0x0d));
  return hasNel ? codes.map((code) => (code === 0x85 ? 0x0a : code)) : codes;
}

/** The text of a spec as an editor may have saved it, or as it came from a mainframe. */
export function decodeSource(bytes: Uint8Array): DecodedSource {
  const { encoding = utf8, mark = 0, foreign } = sniff(bytes, true, undefined, false) ?? {};
  if (foreign && !(foreign.startsWith("EBCDIC") && isEbcdic(bytes)))
    throw new Error(`it is ${foreign.replace(/:.*/, "")}`);
  const body = bytes.subarray(mark);
  const codes = encoding.transcoder?.start()(body, true) ?? body;
  const unicode = utf8.decode(codes);
  if (unicode !== undefined) return { text: unicode.replace(/\x1a$/, "") };
  for (const guess of candidatesFor(codes)) {
    const text = guess.decode(codesIn(guess, codes));
    if (text !== undefined) return { text: text.replace(/\x1a$/, ""), takenFor: guess.name };
  }
  throw new Error("it is not text in UTF-8, UTF-16, windows-1252, Shift-JIS or EBCDIC; save it as UTF-8");
}
