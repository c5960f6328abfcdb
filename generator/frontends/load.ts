import { basename, dirname, extname, isAbsolute, join, resolve } from "node:path";
import type { Diagnostics, SourceFile, SourcePlace } from "../diagnostics.js";
import { inheritPlaces, placeOf, type SpecMapping } from "../model/spec-tree.js";
import { readyFormatNames, readyFormatPath, specFile } from "../ready-formats.js";
import { suggestion } from "../suggest.js";
import { fromCollect } from "./collect/index.js";
import { includeCopybook, readCopybook } from "./copybook/index.js";
import { looksLikeCopybook } from "./copybook/recognition.js";
import { extended } from "./extend.js";
import { expandFieldSets } from "./field-sets.js";
import { translateLoadDefinition } from "./load-definition/index.js";
import { fromMaconomy } from "./maconomy/index.js";
import type { SpecOverrides } from "./overrides.js";
import { lowerShorthands } from "./shorthands/index.js";
import { type Dialect, type FrontEnd, type FrontEndContext, readSource } from "./source.js";
import { readYaml } from "./yaml.js";
import { readZid } from "./zid/index.js";

/** By file extension. Anything else is YAML, unless its text is COBOL. */
const FRONT_ENDS: Record<string, FrontEnd> = {
  ".zid": readZid,
  ".cpy": readCopybook,
  ".cob": readCopybook,
  ".cbl": readCopybook,
};

/** By the name that `dialect` gives. */
const DIALECTS: Record<string, Dialect> = {
  maconomy: fromMaconomy,
  collect: fromCollect,
  "load-definition": translateLoadDefinition,
};

export interface LoadedSpec {
  /** Undefined if the diagnostics say why. */
  tree: SpecMapping | undefined;
  /** Every file that was read, the spec's own first. */
  sources: SourceFile[];
}

/** A spec in our own spelling. It loses its `dialect`, so that a printed tree is not translated twice. */
function translated(tree: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  const name = String(tree.dialect).toLowerCase();
  return Object.hasOwn(DIALECTS, name) ? { ...DIALECTS[name]!(tree, diagnostics), dialect: undefined } : tree;
}

/** Reads a spec with all that it names, and lowers it to the tree that the model is built from. */
export function loadSpec(
  spec: string | SourceFile,
  diagnostics: Diagnostics,
  overrides: SpecOverrides,
  read = readSource,
): LoadedSpec {
  const sources: SourceFile[] = [];
  const open = (path: string, from: SourcePlace): SourceFile | undefined => {
    try {
      const source = read(path, diagnostics.limits.specBytes);
      if (source.takenFor) {
        const place = { source, index: Math.max(source.text.search(/[^\0-\x7f]/), 0) };
        diagnostics.warning(place, "SPEC_UNREADABLE", `the file is not UTF-8, and is read as ${source.takenFor}`);
      }
      sources.push(source);
      return source;
    } catch (error) {
      if (error instanceof RangeError) return diagnostics.exceeded(from, "specBytes", "bytes in a file");
      const { code, message } = error as NodeJS.ErrnoException;
      const ready = /[./\\]/.test(path) ? "" : ` or ready format${suggestion(path, readyFormatNames())}`;
      const reason =
        code === "ENOENT" ? `there is no such file${ready}` : code === "EISDIR" ? "it is a folder" : message;
      return diagnostics.error(from, "SPEC_UNREADABLE", `cannot read ${path}: ${reason}`);
    }
  };
  const context: FrontEndContext = {
    diagnostics,
    overrides,
    read: (path, from) => open(isAbsolute(path) ? path : join(dirname(from.source.path), path), from),
  };

  const lower = (source: SourceFile, chain: string[]): SpecMapping | undefined => {
    const tree = (
      FRONT_ENDS[extname(source.path).toLowerCase()] ?? (looksLikeCopybook(source) ? readCopybook : readYaml)
    )(source, context);
    if (!tree) return undefined;
    inheritPlaces(tree, { source, index: 0 });
    const named = { ...tree, name: tree.name ?? basename(source.path, extname(source.path)) };
    if (tree.extends === undefined) return named;
    const place = placeOf(tree, "extends");
    if (typeof tree.extends === "object" || tree.extends === "")
      return diagnostics.error(place, "BAD_VALUE", "`extends` takes the path of one spec, or a ready format's name");
    const ready = readyFormatPath(String(tree.extends));
    const parent = ready ? open(ready, place) : context.read(String(tree.extends), place);
    if (parent && chain.includes(resolve(parent.path)))
      return diagnostics.error(place, "CYCLE", "the spec extends itself");
    const base = parent && lower(parent, [...chain, resolve(parent.path)]);
    return base && extended(base, named);
  };

  if (typeof spec !== "string") sources.push(spec);
  const source = typeof spec === "string" ? open(specFile(spec), { source: { path: spec, text: "" }, index: 0 }) : spec;
  const tree = source && lower(source, [resolve(source.path)]);
  const expanded = tree && expandFieldSets(tree, diagnostics);
  const whole = expanded && includeCopybook(expanded, context);
  return { tree: whole && lowerShorthands(translated(whole, diagnostics), diagnostics), sources };
}
