import { extname } from "node:path";
import type { SourceFile } from "../../diagnostics.js";

/** An entry with a clause that gives it bytes, or what a member or a program has in place of one. */
const COBOL =
  /(?<![\w-])(\d\d?\s+([^\s.]+\s+){0,12}?(PIC|PICTURE|USAGE|COMP(UTATIONAL)?-[12]|POINTER)(?![\w-])|COPY\s+\S+\s*(\.|REPLACING|OF|IN)|DATA\s+DIVISION)/i;
/** The keys of which every YAML or JSON spec has one. */
const SPEC_KEY = /(^ *|[{,]\s*)["']?(fields|records|copybook|extends|dialect)["']? *:(?![\w-])/m;

/** Whether a file is COBOL, whatever it is called: members of a library often have no extension at all. */
export function looksLikeCopybook({ path, text }: SourceFile): boolean {
  if (/^\.(ya?ml|json)$/i.test(extname(path))) return false;
  return !SPEC_KEY.test(text.replace(/^( *|.{6})\*.*/gm, "")) && COBOL.test(text);
}
