import type { Output } from "../output.js";
import { sniff } from "./sniff.js";

/** Warns if the first bytes that are written would make reading take the file for another kind or encoding. */
export function checkOpening(out: Output, bytes: Uint8Array): void {
  const { medium, encoding } = out;
  const found = sniff(bytes, true, medium.encoding, medium.binary === true);
  const mistaken = found?.foreign ?? (found?.encoding?.name === encoding.name ? undefined : found?.encoding?.name);
  if (mistaken === undefined || medium.bom) return;
  const hint = `its first bytes would be taken for ${mistaken.replace(/:.*/, "")}`;
  out.options.onWarning?.(out.error({ code: "IRREGULAR", expected: "a file that can be read back", hint }));
}
