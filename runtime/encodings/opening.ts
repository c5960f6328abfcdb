import type { Problem } from "../errors.js";
import type { Medium } from "../input.js";
import type { Encoding } from "./encoding.js";
import { sniff } from "./sniff.js";

/**
 * What to warn of, if the first bytes that are written would make reading take the file for another kind or encoding.
 */
export function doubtOpening(medium: Medium, encoding: Encoding, bytes: Uint8Array): Problem | undefined {
  const found = sniff(bytes, true, medium.encoding, medium.binary === true);
  const mistaken = found?.foreign ?? (found?.encoding?.name === encoding.name ? undefined : found?.encoding?.name);
  if (mistaken === undefined || (medium.bom && !found?.foreign)) return undefined;
  const hint = `its first bytes would be taken for ${mistaken.replace(/:.*/, "")}`;
  return { code: "IRREGULAR", expected: "a file that can be read back", hint };
}
