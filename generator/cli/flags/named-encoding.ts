import type { Encoding } from "../../../runtime/encodings/encoding.js";
import { Diagnostics } from "../../diagnostics.js";
import { usageError } from "../exit.js";

/** The encoding that a flag names, where no spec is compiled with it. The decoders are loaded only if there is one. */
export async function namedEncoding(flag: string, name: string | undefined): Promise<Encoding | undefined> {
  if (name === undefined) return undefined;
  const { encodingOf, resolveEncoding } = await import("../../model/file/encodings.js");
  const diagnostics = new Diagnostics();
  const known = resolveEncoding(name, { source: { path: "", text: "" }, index: 0 }, diagnostics);
  if (!known) throw usageError(`--${flag}: ${diagnostics.all[0]!.message}`);
  return encodingOf(known);
}
