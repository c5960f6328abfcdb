import { readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { SourceFile, SourcePlace } from "../../diagnostics.js";
import type { FrontEndContext } from "../source.js";
import { CopybookFault } from "./source-form.js";

/** What is tried after the name of a member, in this order. */
const EXTENSIONS = ["", ".cpy", ".cbl", ".cob", ".copy", ".cpb", ".dcl", ".inc"];

/** What COPY asks for. */
export interface Member {
  name: string;
  /** The name after OF or IN. */
  library: string | undefined;
  index: number;
}

/** A path in a folder, spelled as it is there: members come from systems that know no case. */
function pathIn(folder: string, path: string, isFolder = false): string | undefined {
  try {
    let found = isAbsolute(path) ? path : folder;
    for (const part of isAbsolute(path) ? [] : path.split(/[/\\]/)) {
      const names = readdirSync(found).sort();
      const alike = names.includes(part) ? part : names.find((name) => name.toUpperCase() === part.toUpperCase());
      found = join(found, alike ?? part);
    }
    return statSync(found)[isFolder ? "isDirectory" : "isFile"]() ? found : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The files that a spec's copybooks are made of. They share one range of indexes, in which each inclusion of a file has
 * a stretch of its own, so that one number is the place of a token and tells it from all others.
 */
export class Library {
  private readonly stretches: { source: SourceFile; base: number }[] = [];
  private readonly read = new Map<string, SourceFile | undefined>();
  private end = 0;
  private readonly context: FrontEndContext;
  private readonly searchPath: readonly string[];

  constructor(context: FrontEndContext, searchPath: readonly string[]) {
    this.context = context;
    this.searchPath = searchPath;
  }

  /** Gives a file its stretch, and returns the first index of that. */
  include(source: SourceFile): number {
    const base = this.end;
    this.stretches.push({ source, base });
    this.end += source.text.length + 2;
    return base;
  }

  placeOf(index: number): SourcePlace {
    const { source, base } = this.stretches.findLast((stretch) => stretch.base <= index)!;
    return { source, index: index - base };
  }

  /** Finds a member beside the files that are being read, the innermost first, or on the search path. */
  open({ name, library, index }: Member, chain: readonly SourceFile[]): SourceFile {
    const from = this.placeOf(index);
    const folders = [...new Set([...chain.toReversed().map(({ path }) => dirname(path)), ...this.searchPath])];
    const libraries = library === undefined ? [] : folders.flatMap((folder) => pathIn(folder, library, true) ?? []);
    const found = [...libraries, ...folders].flatMap((folder) =>
      EXTENSIONS.flatMap((extension) => pathIn(folder, name + extension) ?? []),
    );
    // A program may have the name of the member that it copies.
    const path = found.find((each) => !chain.some((open) => resolve(open.path) === resolve(each)));
    if (path === undefined && found.length > 0) throw new CopybookFault(index, `${name} copies itself`, "CYCLE");
    if (path === undefined) {
      const message = `there is no member ${name} in ${folders.join(" or ")}; a spec's \`copybook.searchPath\` names further folders`;
      throw new CopybookFault(index, message, "SPEC_UNREADABLE");
    }
    if (!this.read.has(path)) this.read.set(path, this.context.read(relative(dirname(from.source.path), path), from));
    const source = this.read.get(path);
    if (!source) throw new CopybookFault(index, `the member ${name} cannot be used`, "SPEC_UNREADABLE");
    // Members that each copy the next twice would never end. A short one counts as a page.
    const { specBytes } = this.context.diagnostics.limits;
    if (this.end + 1024 * this.stretches.length > specBytes) {
      const message = `a copybook may have ${specBytes} bytes with its members; the limit \`specBytes\` allows more`;
      throw new CopybookFault(index, message, "SPEC_LIMIT");
    }
    return source;
  }
}
