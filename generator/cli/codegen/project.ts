import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { ts } from "ts-morph";
import type { ImportExtension } from "../../emit/import-paths.js";

// What the project around an output folder expects of its source files.

/** The nearest file with one of some names, in a folder or above it. */
function nearest(folder: string, names: readonly string[]): string | undefined {
  const found = names.map((name) => join(folder, name)).find(existsSync);
  return found ?? (dirname(folder) === folder ? undefined : nearest(dirname(folder), names));
}

/** A fault in a tsconfig is for TypeScript to report. Its folders are not searched, as the output may not exist yet. */
function readTsconfig(path: string): ts.ParsedCommandLine | undefined {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(path, undefined, host);
}

/** The options under which a folder is compiled. A tsconfig may leave that to one of its references, as Vite's does. */
function optionsFor(out: string, path: string): ts.CompilerOptions {
  const top = readTsconfig(path);
  const referred = top?.projectReferences?.map((each) => readTsconfig(ts.resolveProjectReferencePath(each))) ?? [];
  const covering = [top, ...referred].find((config) =>
    Object.keys(config?.wildcardDirectories ?? {}).some((folder) => !relative(folder, out).startsWith("..")),
  );
  return (covering ?? top)?.options ?? {};
}

function manifestAt(path: string | undefined): { type?: string; version?: string } {
  return (path !== undefined && ts.parseConfigFileTextToJson(path, readFileSync(path, "utf8")).config) || {};
}

function isCommonJsPackage(out: string): boolean {
  const path = nearest(out, ["package.json"]);
  return path !== undefined && manifestAt(path).type !== "module";
}

/** Whether package.json decides between ES modules and CommonJS. */
function followsPackage(module: ts.ModuleKind): boolean {
  return module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

function importExtensionUnder(options: ts.CompilerOptions, out: string): ImportExtension {
  if (options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions) return "ts";
  const { module = ts.ModuleKind.NodeNext, moduleResolution, noEmit } = options;
  // Jest and webpack do not look for a .ts file behind a .js path. Node needs that path where tsc writes ES modules.
  if (module === ts.ModuleKind.CommonJS || (noEmit && !followsPackage(module))) return "none";
  const isBundled = module === ts.ModuleKind.Preserve || moduleResolution === ts.ModuleResolutionKind.Bundler;
  return (followsPackage(module) || isBundled) && isCommonJsPackage(out) ? "none" : "js";
}

/**
 * Whether the project's type checker would refuse bigint literals or newer methods, though they run. Where tsc would
 * write ES5, which loops wrongly over a Set, its errors must stay.
 */
function hasOldTarget({ target, module, noEmit }: ts.CompilerOptions, out: string, hasConfig: boolean): boolean {
  if (target !== undefined) return target < ts.ScriptTarget.ES2022 && (target >= ts.ScriptTarget.ES2015 || !!noEmit);
  // Without a target, ts-jest takes ES2015, and TypeScript before 6 takes ES5.
  if (module !== ts.ModuleKind.CommonJS && !isCommonJsPackage(out)) return false;
  const { version } = manifestAt(nearest(out, ["node_modules/typescript/package.json"]));
  return !hasConfig || !!noEmit || (module !== undefined && followsPackage(module)) || parseInt(version ?? "") >= 6;
}

/** What the files in a folder need so that the tools of the project around it take them. */
export function needsOfProject(folder: string): { importExtension: ImportExtension; unchecked: boolean } {
  const out = resolve(folder);
  const config = nearest(out, ["deno.json", "deno.jsonc", "tsconfig.json"]);
  if (config !== undefined && !config.endsWith("tsconfig.json")) return { importExtension: "ts", unchecked: false };
  const options = config === undefined ? {} : optionsFor(out, config);
  return {
    importExtension: importExtensionUnder(options, out),
    unchecked: hasOldTarget(options, out, config !== undefined),
  };
}
