import { type Encoding, latin1, singleByte } from "../encodings/encoding.js";

/** The part of ISO 8859 that each syntax identifier of EDIFACT stands for, by its last letter. */
const PARTS: Record<string, number> = { D: 2, E: 5, F: 7, G: 3, H: 4, I: 6, J: 8, K: 9, L: 15, Q: 15 };

const known = /* @__PURE__ */ new Map<number, Encoding>();

/** The encoding of one byte a character that an identifier such as UNOC names, if it names one. */
export function characterSetOf(identifier: string): Encoding | undefined {
  if (identifier === "UNOC") return latin1;
  const part = /^UNO[A-Z]$/.test(identifier) ? PARTS[identifier[3]!] : undefined;
  if (part === undefined) return undefined;
  if (!known.has(part)) {
    const decoder = new TextDecoder(`iso-8859-${part}`);
    const characterOf = (code: number): string =>
      code < 0xa0 ? String.fromCharCode(code) : decoder.decode(Uint8Array.of(code));
    known.set(part, singleByte(`iso-8859-${part}`, characterOf));
  }
  return known.get(part);
}
