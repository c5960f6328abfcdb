import type { Output } from "../output.js";

export function takeBoolean(out: Output, value: unknown, field: string): boolean {
  return typeof value === "boolean" ? value : out.fail("WRONG_TYPE", field, value, "true or false");
}
