import { jsonText } from "./output.js";

// What the code of printer-code.ts calls. Each writes a value at `at`, as `jsonText` spells it, and returns the end.
// None checks for room: past the end of `bytes`, a write is lost or throws a RangeError, and the caller starts again.

const encoder = new TextEncoder();
const QUOTE = 34;
const BACKSLASH = 92;

export function putAny(bytes: Uint8Array, at: number, value: unknown): number {
  if (value === null || typeof value === "boolean") return putAscii(bytes, at, String(value));
  const spelled = encoder.encode(jsonText(value));
  bytes.set(spelled, at);
  return at + spelled.length;
}

function putAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
  return at + text.length;
}

export function putText(bytes: Uint8Array, at: number, value: unknown): number {
  if (typeof value !== "string") return putAny(bytes, at, value);
  const { length } = value;
  bytes[at] = QUOTE;
  for (let index = 0; index < length; index++) {
    const code = value.charCodeAt(index);
    if (code < 32 || code > 127 || code === QUOTE || code === BACKSLASH) return putWideText(bytes, at, value);
    bytes[at + 1 + index] = code;
  }
  bytes[at + 1 + length] = QUOTE;
  return at + length + 2;
}

function putWideText(bytes: Uint8Array, start: number, text: string): number {
  let at = start + 1;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 32 || (code >= 0xd800 && code < 0xe000)) return putAny(bytes, start, text);
    if (code === QUOTE || code === BACKSLASH) bytes[at++] = BACKSLASH;
    if (code >= 0x800) {
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 63);
    } else if (code >= 0x80) bytes[at++] = 0xc0 | (code >> 6);
    bytes[at++] = code < 0x80 ? code : 0x80 | (code & 63);
  }
  bytes[at] = QUOTE;
  return at + 1;
}

export function putNumber(bytes: Uint8Array, at: number, value: unknown): number {
  if (typeof value !== "number" || !Number.isFinite(value)) return putAny(bytes, at, value);
  if ((value & 0x7fffffff) !== value) return putAscii(bytes, at, String(value));
  let end = at + 1;
  for (let bound = 10; bound <= value; bound *= 10) end++;
  for (let rest = value | 0, digit = end; digit > at; rest = (rest / 10) | 0) bytes[--digit] = 48 + (rest % 10);
  return end;
}

export function putBigint(bytes: Uint8Array, at: number, value: unknown): number {
  return putText(bytes, at, typeof value === "bigint" ? String(value) : value);
}
