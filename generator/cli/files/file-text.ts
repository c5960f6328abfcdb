import { readAll, Reader } from "../../../runtime/index.js";
import { encodingOf } from "../../model/file/encodings.js";
import type { EncodingName } from "../../model/format.js";

/** A whole file as text, decoded as its records will be. */
export function fileText(bytes: Uint8Array, name: EncodingName | undefined): string {
  const options = { limits: { recordBytes: Infinity } };
  const parser = new Reader(options, {
    ...(name && { encoding: encodingOf(name) }),
    widthUnit: "units",
    framer(input) {
      input.start = input.at;
      input.end = input.next = input.chars.length;
      return input.final ? "record" : "more";
    },
    read: (row) => row.text(row.start, row.end, ""),
  });
  return readAll(parser, bytes).join("");
}
