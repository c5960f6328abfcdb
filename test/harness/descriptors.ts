// Files in the variable formats of z/OS, made without the code that is tested.

/** Bytes after a descriptor that counts itself. `code` says which segment of a spanned record they are. */
export function described(bytes: Uint8Array, code = 0) {
  return Buffer.concat([Uint8Array.of((bytes.length + 4) >> 8, (bytes.length + 4) & 255, code, 0), bytes]);
}

/** Blocks of `count` described records or segments each. */
export function blocked(pieces: Uint8Array[], count: number) {
  const blocks = Array.from({ length: Math.ceil(pieces.length / count) }, (_, at) =>
    described(Buffer.concat(pieces.slice(at * count, (at + 1) * count))),
  );
  return Buffer.concat(blocks);
}

/** A record as its first and its last segment. */
export function spanned(bytes: Uint8Array) {
  return [described(bytes.subarray(0, 1), 1), described(bytes.subarray(1), 2)];
}
