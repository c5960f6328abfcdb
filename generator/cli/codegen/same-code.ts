import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";

/** Code in one layout, whatever settings of prettier it has been through. */
function normalised(code: string): Promise<string> {
  return format(code, { parser: "babel-ts", plugins: [babel, estree], objectWrap: "collapse", printWidth: 120 });
}

/** Whether a file holds the JSON that was generated, in whatever layout. */
export function isSameJson(file: string, generated: string): boolean {
  try {
    return JSON.stringify(JSON.parse(file)) === JSON.stringify(JSON.parse(generated));
  } catch {
    return false;
  }
}

/** Whether a file says what was generated, in the layout that a project's own formatter has given it. */
export async function isSameCode(file: string, generated: string): Promise<boolean> {
  // Most files that differ do so in their letters, and need not be parsed.
  const letters = (code: string): string => code.replace(/[^\p{L}\d]+/gu, "");
  if (letters(file) !== letters(generated)) return false;
  // Code under `prettier-ignore` may still have gained or lost its semicolon, so it is normalised too.
  const [one, other] = await Promise.all(
    [file, generated].map((code) => normalised(code.replace(/^\/\/ prettier-ignore$/gm, "")).catch(() => code)),
  );
  return one === other;
}
