import { suggestion } from "../../suggest.js";
import { usageError } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";

/** Leaves room for a pattern's own text in the 255 bytes of a name. */
const MOST_CHARACTERS = 48;

/** Data as part of a file's name: it cannot leave the folder, hide the file or pass for a flag. */
function namePart(value: unknown): string {
  const text = String(value ?? "").replace(/[^\p{L}\p{N}_.-]|^[.-]|\.$/gu, "_");
  return [...text].slice(0, MOST_CHARACTERS).join("") || "_";
}

function defaultName({ name, layout }: FormatOutline, keys: Readonly<Record<string, unknown>>): string {
  const extension = layout === "xml" ? "xml" : "txt";
  return `${namePart(name)}-${namePart(Object.values(keys).map(namePart).join("-"))}.${extension}`;
}

/** A name for each group's file, from a pattern with `{key}` and `{n}`. No two are the same, whatever their case. */
export function groupFileNames(
  groups: readonly { keys: Readonly<Record<string, unknown>> }[],
  pattern: string | undefined,
  outline: FormatOutline,
): string[] {
  if (pattern !== undefined && /[/\\]|^\.*$/.test(pattern)) throw usageError("--name takes a file's name, not a path");
  const known = [...new Set(["n", ...groups.flatMap(({ keys }) => Object.keys(keys))])];
  const taken = new Set<string>();
  return groups.map(({ keys }, index) => {
    const spelled =
      pattern?.replace(/\{([^{}]*)\}/g, (_, key: string) => {
        if (!known.includes(key))
          throw usageError(`--name has {${key}}${suggestion(key, known) || `; it can have ${known.join(", ")}`}`);
        return key === "n" && !Object.hasOwn(keys, key) ? String(index + 1) : namePart(keys[key]);
      }) ?? defaultName(outline, keys);
    // These are devices on Windows, whatever their extension.
    const wanted = spelled.replace(/^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, "_");
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = wanted.replace(/(\.[^.]*)?$/, `-${copy}$1`);
    taken.add(name.toLowerCase());
    return name;
  });
}
