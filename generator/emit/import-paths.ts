export const IMPORT_EXTENSIONS = ["js", "ts", "none"] as const;

/** How the path of a relative import ends. */
export type ImportExtension = (typeof IMPORT_EXTENSIONS)[number];

/** The specifier of a file, from its path without an extension. */
export function importPath(stem: string, extension: ImportExtension = "js"): string {
  return extension === "none" ? stem : `${stem}.${extension}`;
}

export function stemOf(specifier: string): string {
  return specifier.replace(/\.[jt]s$/, "");
}
