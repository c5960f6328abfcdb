const encoder = new TextEncoder();

/**
 * Up to 12 capitals and digits that stand for a whole text, for an identifier that has no room for it: the 64-bit
 * FNV-1a hash of its UTF-8, in base 36. It tells texts apart, and is no defence against forgery.
 */
export function digest(text: string, length: number): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of encoder.encode(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36).toUpperCase().padStart(length, "0").slice(-length);
}
