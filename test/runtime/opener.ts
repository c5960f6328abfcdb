/** What `parseRange` opens a file with: from any offset, in chunks of `size` bytes. */
export function opener(file: Uint8Array, size: number) {
  return function* (offset: number) {
    for (let at = offset; at < file.length; at += size) yield file.subarray(at, at + size);
  };
}
