import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import type { FileContext } from "../../../runtime/index.js";
import type { Session } from "../command.js";
import { CommandError, fileError } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";
import { doubtReplacing, type Replaced } from "./earlier-outputs.js";
import { openInput, readWhole, statOf } from "./input.js";
import type { Chunk } from "./output.js";
import { wildcard } from "./wildcard.js";

export const FOLDER_FLAGS = {
  match: { type: "string", requiresArg: true, describe: 'In a folder, only files with such a name, as "*.txt"' },
  "base-url": { type: "string", requiresArg: true, describe: "The URL that stands for the folder, for fileUrl()" },
} as const;

export interface DataChoice {
  spec: string;
  match?: string | undefined;
  baseUrl?: string | undefined;
  /** Files that the command adds to, and so must not read. */
  outputs?: readonly (string | undefined)[];
  replaced?: readonly Replaced[];
}

/** It can be read once: by `chunks` or by `whole`, not by both. */
export interface OpenedFile {
  /** Only a file that is `stored` takes an offset. */
  chunks(offset?: number): AsyncIterable<Chunk> | Chunk[];
  whole(): Promise<Chunk>;
  context: FileContext;
  /** Of a regular file, which can be read from any place. */
  stored?: { path: string; size: number } | undefined;
}

/** Something to read in a format: a file, standard input or the data inside the spec. */
export interface DataFile {
  /** What messages call it. */
  name: string;
  open(): Promise<OpenedFile>;
}

interface Found {
  path: string | undefined;
  folders: string[];
}

/** In the order of their names. Hidden files and folders are left out, and a link to a folder above is not followed. */
function walk(
  folder: string,
  matches: (name: string) => boolean,
  folders: string[],
  above: readonly string[],
): Found[] {
  try {
    const real = realpathSync(folder);
    const names = above.includes(real) ? [] : readdirSync(folder).filter((name) => !name.startsWith("."));
    return names.sort().flatMap((name) => {
      const path = join(folder, name);
      // A link that leads nowhere is a fault only if it was asked for.
      if (!matches(name) && !isFolder(path)) return [];
      const stats = statOf(path);
      if (stats.isDirectory()) return walk(path, matches, [...folders, name], [...above, real]);
      return stats.isFile() ? [{ path, folders }] : [];
    });
  } catch (error) {
    throw fileError(error, "read", folder);
  }
}

function filesIn(
  folder: string,
  { spec, match = "*", outputs = [], replaced = [] }: DataChoice,
  { report }: Session,
): Found[] {
  const real = (path: string | undefined): string => (path && existsSync(path) ? realpathSync(path) : "");
  const own = [spec, ...outputs, ...replaced.map(({ path }) => path)].map(real);
  const all = walk(folder, wildcard(match), [], []).map((each) => ({ ...each, real: realpathSync(each.path!) }));
  const found = all.filter((each) => !own.includes(each.real));
  const others = found.map(({ path }) => path!);
  for (const output of replaced) {
    const target = real(output.path);
    const note = all.some((each) => each.real === target) && doubtReplacing(output, output.path!, others);
    if (note) report.note(note);
  }
  if (found.length > 0) return found;
  throw new CommandError("FILE_UNREADABLE", `the folder has no file${match === "*" ? "" : ` like ${match}`}`, {
    file: folder,
  });
}

export function isFolder(path: string | undefined): path is string {
  return path !== undefined && path !== "-" && existsSync(path) && statOf(path).isDirectory();
}

/** The files that paths stand for. With no path, that is the spec's own data if it has any, or standard input. */
export function dataFiles(
  paths: readonly string[],
  choice: DataChoice,
  outline: FormatOutline,
  session: Session,
): DataFile[] {
  const { data } = outline;
  if (paths.length === 0 && data !== undefined) {
    const opened = { chunks: () => [data], whole: async () => data, context: { id: 1, content: data } };
    return [{ name: `<data of ${choice.spec}>`, open: async () => opened }];
  }
  const found = (paths.length > 0 ? paths : ["-"]).flatMap((path) =>
    isFolder(path) ? filesIn(path, choice, session) : [{ path: path === "-" ? undefined : path, folders: [] }],
  );
  return found.map(({ path, folders }, index) => ({
    name: path ?? "<stdin>",
    async open() {
      const input = openInput(path, session);
      const context: FileContext = { id: index + 1 };
      if (input.file) {
        const name = basename(input.file.path);
        const tail = [...folders, name].map(encodeURIComponent).join("/");
        const url = choice.baseUrl?.replace(/\/?$/, () => `/${tail}`);
        Object.assign(context, { name, folders, modified: input.file.modified, url });
      }
      const stored = input.file?.size === undefined ? undefined : { path: input.file.path, size: input.file.size };
      if (!outline.usesContent) return { chunks: input.chunks, whole: () => readWhole(input), context, stored };
      const bytes = await readWhole(input);
      context.content = (await import("./file-text.js")).fileText(bytes, outline.encoding);
      return { chunks: () => [bytes], whole: async () => bytes, context };
    },
  }));
}
