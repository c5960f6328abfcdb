import * as runtime from "../../runtime/index.js";
import type { EncodingName } from "../model/format.js";

async function encodingOf({ name, builtIn }: EncodingName): Promise<runtime.Encoding> {
  if (builtIn) return runtime[builtIn as keyof typeof runtime] as runtime.Encoding;
  return (await import("../../runtime/iconv.js")).iconvEncoding(name);
}

/** A whole file as text, decoded as its records will be. */
export async function fileText(bytes: Uint8Array, name: EncodingName | undefined): Promise<string> {
  const options = { limits: { recordBytes: Infinity } };
  const parser = new runtime.Reader(options, {
    ...(name && { encoding: await encodingOf(name) }),
    widthUnit: "units",
    framer(input) {
      input.start = input.at;
      input.end = input.next = input.chars.length;
      return input.final ? "record" : "more";
    },
    read: (row) => row.text(row.start, row.end, ""),
  });
  return runtime.readAll(parser, bytes).join("");
}
