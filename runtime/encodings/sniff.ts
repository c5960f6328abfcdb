import { type Encoding, utf8 } from "./encoding.js";
import { latin1Text } from "./latin1.js";
import { utf16be, utf16le } from "./utf16.js";

const SAMPLE_BYTES = 64;

/** What the first bytes of a file say of it. */
export interface Sniffed {
  /** The encoding that a byte-order mark or a pattern of NULs shows. */
  encoding?: Encoding;
  /** The length of the byte-order mark. */
  mark?: number;
  /** What the file is, if it cannot be what the spec describes. */
  foreign?: string;
}

/**
 * Looks at the first line, at most 64 bytes of it, so that the answer does not depend on how the file is cut into
 * chunks. Undefined while more bytes are needed.
 */
export function sniff(
  bytes: Uint8Array,
  final: boolean,
  named: Encoding | undefined,
  binary: boolean,
): Sniffed | undefined {
  const head = latin1Text(bytes.subarray(0, SAMPLE_BYTES));
  const firstLine = /^[\r\n\0]*[^\r\n\0][^\r\n]*[\r\n]/.exec(head)?.[0];
  if (!firstLine && !final && head.length < SAMPLE_BYTES) return undefined;
  const sample = firstLine ?? head;

  if (/^\x1f\x8b\x08/.test(sample)) return { foreign: "gzip data: unpack it first" };
  if (/^PK\x03\x04/.test(sample))
    return { foreign: "a zip archive or an xlsx workbook: unpack it, or save it as text" };
  if (/^\xd0\xcf\x11\xe0/.test(sample)) return { foreign: "an xls workbook: save it as text" };
  if (/^%PDF-\d/.test(sample)) return { foreign: "a PDF document" };
  if (binary) return {};
  if (/^\xef\xbb\xbf/.test(sample)) return { encoding: utf8, mark: 3 };
  if (named?.transcoder && !named.name.startsWith("utf-16")) {
    const mark = named.name.endsWith("be") ? "\0\0\xfe\xff" : "\xff\xfe\0\0";
    return /^(utf-?32|ucs-?4)/.test(named.name) && sample.startsWith(mark) ? { mark: 4 } : {};
  }
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(sample)) return { foreign: "UTF-32: set `encoding`" };
  if (/^\xff\xfe/.test(sample)) return { encoding: utf16le, mark: 2 };
  if (/^\xfe\xff/.test(sample)) return { encoding: utf16be, mark: 2 };
  if (named?.ebcdic) {
    return /^[ -~\r\n]+$/.test(sample) && /[\n ,;0-9]/.test(sample) ? { foreign: "ASCII text: set `encoding`" } : {};
  }
  if (named?.transcoder) return {};
  if (
    /^([^\0][\0-\x04])*[^\0]\0([^\0][^])*[^\0]?$/.test(sample) &&
    /^([^\0][\0-\x04]){2}|^[^\0]\0[\r\n]/.test(sample)
  ) {
    return { encoding: utf16le };
  }
  if (/^[\0-\x04][^\0]\0[^\0]|^\0[^\0][\0-\x04][^\0]/.test(sample)) return { encoding: utf16be };
  // Other alphabets fill the bytes that EBCDIC uses for letters and digits.
  const western = !named || /^(utf-8|ascii|iso-8859-1|windows-1252)$/.test(named.name);
  return western && isLikeEbcdic(sample) ? { foreign: "EBCDIC: set `encoding`, such as cp037" } : {};
}

/** Whether bytes are mostly EBCDIC's letters, digits and blanks, and neither ASCII text nor the start of UTF-8. */
function isLikeEbcdic(sample: string): boolean {
  const letters = sample.match(/[\x81-\x89\x91-\x99\xa2-\xa9\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]/g)?.length ?? 0;
  const blanks = sample.split("@").length - 1;
  const utf8Start =
    /^([\0-\x7f]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})*([\xc2-\xf4][\x80-\xbf]{0,2})?$/;
  return (
    letters > 2 && 2 * (letters + blanks) >= sample.length && !/[\n ]|\d\d/.test(sample) && !utf8Start.test(sample)
  );
}
