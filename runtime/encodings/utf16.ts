import { type Encoding, utf8 } from "./encoding.js";

export const utf16le: Encoding = /* @__PURE__ */ utf16("utf-16le", 0);
export const utf16be: Encoding = /* @__PURE__ */ utf16("utf-16be", 1);

/**
 * TextDecoder would turn a lone surrogate into U+FFFD or give up on the file. Here it becomes three bytes of invalid
 * UTF-8, so that only its record is refused and its bytes can be restored.
 */
function utf16(name: string, low: 0 | 1): Encoding {
  const start = () => {
    let held: number[] = [];
    return (chunk: Uint8Array, final: boolean): Uint8Array => {
      const bytes = new Uint8Array(held.length + chunk.length);
      bytes.set(held);
      bytes.set(chunk, held.length);
      const unitAt = (at: number): number => bytes[at + low]! | (bytes[at + 1 - low]! << 8);
      const codes: number[] = [];
      let at = 0;
      for (; at + 1 < bytes.length; at += 2) {
        let point = unitAt(at);
        if (point >> 10 === 0x36) {
          if (at + 3 >= bytes.length && !final) break;
          if (unitAt(at + 2) >> 10 === 0x37) point = (point << 10) + unitAt((at += 2)) - 0x35fdc00;
        }
        let tail = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
        codes.push(tail ? (0xff80 >> tail) | (point >> (6 * tail)) : point);
        while (tail--) codes.push(0x80 | ((point >> (6 * tail)) & 63));
      }
      held = [...bytes.subarray(at)];
      // A last odd byte travels behind 0xFF, which is never UTF-8.
      if (final && held.length) codes.push(0xff, 0x80 | (held[0]! >> 6), 0x80 | (held[0]! & 63));
      return Uint8Array.from(codes);
    };
  };
  const restore = (codes: Uint8Array): Uint8Array => {
    const bytes: number[] = [];
    const add = (unit: number): number => (low ? bytes.push(unit >> 8, unit) : bytes.push(unit, unit >> 8));
    for (let at = 0; at < codes.length;) {
      const lead = codes[at++]!;
      let point = lead < 0x80 ? lead : lead & (lead < 0xe0 ? 31 : lead < 0xf0 ? 15 : 7);
      while (codes[at]! >> 6 === 2) point = (point << 6) | (codes[at++]! & 63);
      if (lead === 0xff) bytes.push(point);
      else if (point < 0x10000) add(point);
      else [0xd7c0 + (point >> 10), 0xdc00 | (point & 1023)].forEach(add);
    }
    return Uint8Array.from(bytes);
  };
  return { ...utf8, name, transcoder: { start, restore } };
}
