/**
 * `files`: a file that was read is now refused or read otherwise, or the same records are now written otherwise.
 * `code`: an app that compiled against the old module may not compile against the new one.
 */
export type Impact = "files" | "code" | "both" | "neither";

export interface Change {
  /** A sentence without a full stop. */
  message: string;
  breaks: Impact;
}

export function impactOf(files: boolean, code: boolean): Impact {
  return files ? (code ? "both" : "files") : code ? "code" : "neither";
}
