import iconv from "iconv-lite";
import * as pages from "../../../runtime/encodings/ebcdic-pages.js";
import { ascii, type Encoding, latin1, utf8, windows1252 } from "../../../runtime/encodings/encoding.js";
import { utf16be, utf16le } from "../../../runtime/encodings/utf16.js";
import { iconvEncoding } from "../../../runtime/iconv.js";
import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import type { EncodingName } from "../format.js";
import { SEPARATE_PAGES } from "./code-pages.js";

const BUILT_IN: Record<string, Encoding> = {
  ascii,
  latin1,
  utf8,
  utf16be,
  utf16le,
  windows1252,
  ...pages,
  ...SEPARATE_PAGES,
};

const ALIASES = new Map([
  ["usascii", "ascii"],
  ["iso88591", "latin1"],
  ["cp1252", "windows1252"],
  ["win1252", "windows1252"],
  ["utf16", "utf16le"],
  ["ucs2", "utf16le"],
  ["utf32", "utf32le"],
  ["ebcdic", "cp037"],
]);

export function resolveEncoding(given: string, place: SourcePlace, diagnostics: Diagnostics): EncodingName | undefined {
  const folded = given.toLowerCase().replace(/[^a-z0-9]/g, "");
  const page = /^(?:ebcdic)?(?:cp|ibm|ccsid)?0*(\d+)$/.exec(folded)?.[1]?.padStart(3, "0");
  const key = ALIASES.get(folded) ?? (Object.hasOwn(BUILT_IN, `cp${page}`) ? `cp${page}` : folded);
  const builtIn = Object.hasOwn(BUILT_IN, key) ? key : undefined;
  const name = builtIn ? BUILT_IN[builtIn]!.name : (ALIASES.get(folded) ?? given.toLowerCase());
  if (!builtIn && (!iconv.encodingExists(name) || ["hex", "base64"].includes(folded))) {
    const known = [...Object.values(BUILT_IN).map((encoding) => encoding.name), "shift_jis"];
    // A page with a near number is another alphabet, and would give wrong text.
    const numbers = Object.keys({ ...pages, ...SEPARATE_PAGES }).map((each) => each.slice(2));
    const hint = page
      ? `; the EBCDIC pages are ${numbers.sort((a, b) => +a - +b).join(", ")}`
      : suggestion(given, known);
    return diagnostics.error(place, "UNKNOWN_NAME", `unknown encoding "${given}"${hint}`);
  }
  const { ebcdic, transcoder, singleByte } = encodingOf({ name, builtIn });
  return {
    name,
    builtIn,
    family: ebcdic ? "ebcdic" : transcoder ? "transcoded" : singleByte ? "single-byte" : "multi-byte",
  };
}

/** The runtime's encoding, for measuring text of the spec. */
export function encodingOf(encoding: Pick<EncodingName, "name" | "builtIn"> | undefined): Encoding {
  return encoding ? (encoding.builtIn ? BUILT_IN[encoding.builtIn]! : iconvEncoding(encoding.name)) : utf8;
}
