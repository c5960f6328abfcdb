import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { ImportExtension } from "../../emit/import-paths.js";
import type { SpecLimits } from "../../limits.js";
import { readyFormatPath, specFile } from "../../ready-formats.js";
import { isFolder } from "../files/data-files.js";
import { CommandError, fileError } from "../exit.js";
import { wildcard } from "../files/wildcard.js";

export const CONFIG_FILE = "flatwright.config.json";

const SPEC_NAME = /^[^.].*\.(ya?ml|json|zid|cpy|cob|cbl)$/i;

/** JSON files that often lie beside specs, and are not specs. */
const PROJECT_FILE = /^(flatwright\.config|package(-lock)?|[jt]sconfig(\..+)?|.*\.schema)\.json$/;

export interface Settings {
  out?: string | undefined;
  standalone?: boolean | undefined;
  importExtension?: ImportExtension | undefined;
  docs?: boolean | undefined;
  jsonSchema?: boolean | undefined;
  encoding?: string | undefined;
  framing?: string | undefined;
  limits?: Partial<SpecLimits> | undefined;
  select?: string[] | undefined;
}

/** A spec, a folder of specs or a pattern, with how to generate from it. */
export interface Request extends Settings {
  spec: string;
  out: string;
  /** Whether the spec was found in a folder or by a pattern, and not named. */
  isFound?: boolean;
  /** Whether the project targets too old a JavaScript to type-check the inside of a module. */
  unchecked?: boolean;
}

/** The file that a request names. */
export function pathOf({ spec }: Request): string {
  return resolve(specFile(spec));
}

/** The folder in which a request looks for specs, if it does. */
export function searchedFolder({ spec }: Request): string | undefined {
  if (readyFormatPath(spec)) return undefined;
  return isFolder(spec) ? spec : /[*?]/.test(basename(spec)) && !existsSync(spec) ? dirname(spec) : undefined;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw fileError(error, "read", folder);
  }
}

function expand(request: Request): Request[] {
  const folder = searchedFolder(request);
  if (folder === undefined) return [request];
  const matches = wildcard(folder === request.spec ? "*" : basename(request.spec));
  const names = namesIn(folder).filter((name) => matches(name) && SPEC_NAME.test(name) && !PROJECT_FILE.test(name));
  if (names.length === 0) throw new CommandError("SPEC_UNREADABLE", "there is no spec there", { file: request.spec });
  return names.map((name) => ({ ...request, spec: join(folder, name), isFound: true }));
}

/** One request for each spec. One that is named has the settings given there, also if a folder holds it too. */
export function singleSpecs(requests: readonly Request[]): Request[] {
  const all = requests.flatMap(expand);
  const named = new Set(all.filter(({ isFound }) => !isFound).map((each) => pathOf(each) + resolve(each.out)));
  return all.filter((each) => !each.isFound || !named.has(pathOf(each) + resolve(each.out)));
}
