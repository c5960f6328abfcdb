import { type Dirent, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GENERATED_MARK } from "../../code/heading.js";
import { fileError } from "../exit.js";
import { RUNTIME_FOLDER } from "./standalone.js";

// What is in an output folder now, and which of it `codegen` wrote.

const MARKDOWN_MARK = GENERATED_MARK.replace("//", "<!--");

/** JSON has no comments, so a schema has the mark in its first key. */
const SCHEMA_START = /^\{\s*"\$comment":\s*"/;

export function isGenerated(text: string): boolean {
  return text.replace(SCHEMA_START, "// ").startsWith(GENERATED_MARK) || text.startsWith(MARKDOWN_MARK);
}

/** The first line of a module, as the first line of a page about it. */
export function markdownHeading(module: string): string {
  return `${module.slice(0, module.indexOf("\n")).replace(GENERATED_MARK, MARKDOWN_MARK)} -->\n\n`;
}

/** The name of the spec's file, as the first line of a generated file gives it. */
export function originOf(text: string): string | undefined {
  return /^.*? from (.+)\. Do not edit/.exec(text.replace(SCHEMA_START, ""))?.[1];
}

/** The text of a file, without what git or an editor may have added. Undefined if there is none. */
export function currentText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8")
      .replace(/^\ufeff/, "")
      .replaceAll("\r\n", "\n");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, "read", path);
  }
}

export function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be listed holds nothing that could be removed.
    return [];
  }
}

function generatedIn(folder: string, isDeep: boolean): [path: string, text: string][] {
  return entriesIn(folder).flatMap((entry): [string, string][] => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isDeep ? generatedIn(path, true) : [];
    const text = entry.isFile() && /\.(ts|md|schema\.json)$/.test(entry.name) ? currentText(path) : undefined;
    return text !== undefined && isGenerated(text) ? [[path, text]] : [];
  });
}

/** Generated modules, pages and schemas. Other folders below may be the output of other runs, and are left alone. */
export function generatedModules(out: string): Map<string, string> {
  return new Map(generatedIn(out, false));
}

export function generatedRuntime(out: string): string[] {
  return generatedIn(join(out, RUNTIME_FOLDER), true).map(([path]) => path);
}
