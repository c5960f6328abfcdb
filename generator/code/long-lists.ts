import { printCode } from "./print.js";
import { commentText, literalText } from "./spelling.js";
import type { Declaration } from "./tree.js";

// Prettier gives each item of a long list a line. Lists of short items are easier to take in with their lines full.

const LEAST_FILLED = 10;
const LEAST_IMPORTED = 80;
const AS_PRINTED = "// prettier-ignore\n";

/** Pieces of text in as few lines as they fit, each line indented. */
function filled(pieces: readonly string[]): string {
  const lines: string[] = [];
  for (const piece of pieces) {
    if (lines.length > 0 && lines.at(-1)!.length + piece.length < 120) lines[lines.length - 1] += ` ${piece}`;
    else lines.push(`  ${piece}`);
  }
  return lines.join("\n");
}

/** A long list of literals, as text that prettier leaves alone. */
export function filledList(declaration: Declaration): string | undefined {
  const { name, docs, exported } = declaration;
  const start = `${docs ? `/** ${commentText(docs)} */\n` : ""}${AS_PRINTED}${exported ? "export " : ""}`;
  if (declaration.kind === "choice" && declaration.values.length >= LEAST_FILLED)
    return `${start}type ${name} =\n${filled(declaration.values.map((value) => `| ${literalText(value)}`))};`;
  if (declaration.kind !== "constant" || declaration.type || declaration.value.kind !== "cast") return undefined;
  const { value, type } = declaration.value;
  const items = value.kind === "array" ? value.items : [];
  return items.length >= LEAST_FILLED && items.every(({ kind }) => kind === "literal")
    ? `${start}const ${name} = [\n${filled(items.map((item) => `${printCode(item)},`))}\n] as ${type.text};`
    : undefined;
}

export interface Imported {
  name: string;
  isTypeOnly?: boolean;
}

/** A long import, by first letters, so that one more name changes one line. */
export function filledImport(names: readonly Imported[], specifier: string): string | undefined {
  if (names.length < LEAST_IMPORTED) return undefined;
  const lines = [...new Set(names.map(({ name }) => name[0]!.toLowerCase()))].map((letter) =>
    filled(
      names
        .filter(({ name }) => name[0]!.toLowerCase() === letter)
        .map(({ name, isTypeOnly }) => `${isTypeOnly ? "type " : ""}${name},`),
    ),
  );
  return `${AS_PRINTED}import {\n${lines.join("\n")}\n} from ${literalText(specifier)};\n\n`;
}
