interface NodeBuffers {
  isAscii(bytes: Uint8Array): boolean;
  Buffer: { from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: "latin1"): string } };
}

// Node does both jobs natively. It is asked for, not imported, so that browsers and bundlers never meet it.
const node = (globalThis as { process?: { getBuiltinModule?(name: string): unknown } }).process?.getBuiltinModule?.(
  "buffer",
) as NodeBuffers | undefined;

/** One character a byte. `TextDecoder("latin1")` will not do: it is windows-1252. */
export function latin1Text(bytes: Uint8Array): string {
  if (node) return node.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[]);
  }
  return text;
}

/** The index of the first byte above 127 from `from` on, or the length. The bytes must start their buffer. */
export function firstHighByte(bytes: Uint8Array, from: number): number {
  if (from === 0 && node?.isAscii(bytes)) return bytes.length;
  let at = from;
  while (at & 3 && bytes[at]! < 128) at++;
  if ((at & 3) === 0) {
    const words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
    let word = at >> 2;
    while (word < words.length && (words[word]! & 0x80808080) === 0) word++;
    at = word << 2;
  }
  while (at < bytes.length && bytes[at]! < 128) at++;
  return at;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether some bytes hold a common character of UTF-8, which text of one byte a character hardly ever spells. */
export function hasUtf8Character(codes: Uint8Array): boolean {
  return /[\xc2\xc3\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]/.test(latin1Text(codes));
}
