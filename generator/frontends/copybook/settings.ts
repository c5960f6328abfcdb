import { fileBytes } from "../../../runtime/encodings/encoding.js";
import type { Diagnostics } from "../../diagnostics.js";
import { encodingOf, resolveEncoding } from "../../model/file/encodings.js";
import { type Checked, checkKeys } from "../../model/schema/checked.js";
import { COPYBOOK_KEYS } from "../../model/schema/copybook.js";
import { isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import type { SpecOverrides } from "../overrides.js";

export const DEFAULT_ENCODING = "cp037";
export const DEFAULT_FRAMING = "fixed";

/** What decides the bytes of a record and is not in its copybook. */
export interface Settings {
  keys: Checked<typeof COPYBOOK_KEYS>;
  framing: string;
  /** Whether the spec or the caller gives the framing, and the spec a `recordLength`. */
  statesFraming: boolean;
  statesLength: boolean;
  isEbcdic: boolean;
  /** How the file's encoding has double-byte characters, if at all: between shifts, or among the others. */
  doubleBytes: "shifted" | "mixed" | undefined;
  /** Whether tables keep room for their most elements. */
  padded: boolean;
  point: "." | ",";
  /** Bytes as text in the file's encoding, if they are. */
  decode(bytes: Uint8Array): string | undefined;
  /** Text as bytes in the file's encoding, if it has the characters. */
  encode(text: string): Uint8Array | undefined;
}

export function settingsOf(spec: SpecMapping, overrides: SpecOverrides, diagnostics: Diagnostics): Settings {
  const place = placeOf(spec, "copybook");
  const given = isMapping(spec.copybook) ? spec.copybook : mapping([["file", spec.copybook]], place);
  const keys = checkKeys(COPYBOOK_KEYS, given, place, diagnostics);
  const stated = isMapping(spec.framing) ? spec.framing.type : spec.framing;
  const framing = String(overrides.framing ?? stated ?? DEFAULT_FRAMING).toLowerCase();
  const name = String(overrides.encoding ?? spec.encoding ?? DEFAULT_ENCODING);
  const encoding = encodingOf(resolveEncoding(name, placeOf(spec, "encoding"), diagnostics));
  const { ebcdic } = encoding;
  return {
    keys,
    framing,
    statesFraming: (overrides.framing ?? stated) !== undefined,
    statesLength: spec.recordLength !== undefined,
    isEbcdic: ebcdic !== undefined,
    doubleBytes: encoding.shifts
      ? "shifted"
      : encoding.singleByte || encoding.name.startsWith("utf")
        ? undefined
        : "mixed",
    padded: keys.occurs ? keys.occurs === "padded" : framing === "fixed",
    point: keys.decimalPoint === "comma" ? "," : ".",
    decode: (bytes) => encoding.decode(ebcdic ? bytes.map((byte) => ebcdic.toCodes[byte]!) : bytes),
    encode(text) {
      const codes = encoding.encode(text);
      return codes && fileBytes(encoding, codes);
    },
  };
}
