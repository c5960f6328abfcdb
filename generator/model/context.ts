import type { Diagnostics } from "../diagnostics.js";
import type { Layout } from "./format.js";
import type { FormatSpec } from "./schema/format.js";

/** What the passes over fields know of the format around them. */
export interface FieldContext {
  diagnostics: Diagnostics;
  format: FormatSpec;
  layout: Layout;
}

/** Why JavaScript does not take a regular expression; undefined if it does. */
export function patternFault(pattern: string): string | undefined {
  try {
    new RegExp(pattern, "u");
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Whether a text of the spec meets a `pattern`. One with a fault has its own error. */
export function matchesPattern(text: string, pattern: string | undefined): boolean {
  return !text || !pattern || patternFault(pattern) !== undefined || new RegExp(`^(?:${pattern})$`, "u").test(text);
}
