import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { Diagnostics, type SourceFile } from "../../diagnostics.js";
import { IMPORT_EXTENSIONS } from "../../emit/import-paths.js";
import { readSource } from "../../frontends/source.js";
import { readYaml } from "../../frontends/yaml.js";
import { checkKeys } from "../../model/schema/checked.js";
import { choice, flag, nonEmptyText, texts } from "../../model/schema/values.js";
import { inheritPlaces, mapping, placeOf } from "../../model/spec-tree.js";
import { readyFormatPath } from "../../ready-formats.js";
import { CommandError, usageError } from "../exit.js";
import { SPEC_FLAGS } from "../flags/shared-flags.js";
import { CONFIG_FILE, type Request, type Settings } from "./request.js";

const SETTING_KEYS = {
  out: nonEmptyText,
  standalone: flag,
  importExtension: choice(...IMPORT_EXTENSIONS),
  docs: flag,
  jsonSchema: flag,
  encoding: nonEmptyText,
  framing: choice(...SPEC_FLAGS.framing.choices),
  select: texts,
};

const CONFIG_KEYS = {
  ...SETTING_KEYS,
  specs: z.unknown().refine((specs) => Array.isArray(specs) && specs.length > 0, { error: "a list of specs" }),
};

function sourceAt(path: string): SourceFile {
  if (path === CONFIG_FILE && !existsSync(path))
    throw usageError(`name some specs and --out, or list them in ${CONFIG_FILE}; flatwright init makes one`);
  try {
    return readSource(path);
  } catch (error) {
    const reason = existsSync(path) ? (error as Error).message : "there is no such file";
    throw new CommandError("FILE_UNREADABLE", `cannot read it: ${reason}`, { file: path });
  }
}

/** What a config file lists. A setting comes from `flags`, else from its spec's entry, else from the file's top. */
export function readConfig(path: string, flags: Settings): Request[] {
  const source = sourceAt(path);
  const diagnostics = new Diagnostics();
  const tree = readYaml(source, { diagnostics, overrides: {}, read: () => undefined });
  diagnostics.throwIfFailed();
  inheritPlaces(tree, { source, index: 0 });
  const top = checkKeys(CONFIG_KEYS, tree, { source, index: 0 }, diagnostics);
  if (top.node.specs === undefined) top.refuse(undefined, "MISSING_KEY", "`specs` must list the specs");
  const beside = (relative: string): string => (isAbsolute(relative) ? relative : join(dirname(path), relative));

  const requests = ((top.specs ?? []) as unknown[]).flatMap((item, index, items): Request | never[] => {
    const place = placeOf(items, index);
    const node = typeof item === "string" ? mapping([["spec", item]], place) : item;
    const own = checkKeys({ ...SETTING_KEYS, spec: nonEmptyText }, node, place, diagnostics);
    const configured = own.out ?? top.out;
    const out = flags.out ?? (configured && beside(configured));
    if (own.node.spec === undefined) own.refuse(undefined, "MISSING_KEY", "`spec` must name a spec");
    if (out === undefined) top.refuse(undefined, "MISSING_KEY", "`out` must name the folder for the modules");
    if (own.spec === undefined || out === undefined) return [];
    const setting = <Key extends keyof Settings>(key: Key): Settings[Key] =>
      flags[key] ?? (own as Settings)[key] ?? (top as Settings)[key];
    return {
      spec: readyFormatPath(own.spec) ? own.spec : beside(own.spec),
      out,
      standalone: setting("standalone"),
      importExtension: setting("importExtension"),
      docs: setting("docs"),
      jsonSchema: setting("jsonSchema"),
      encoding: setting("encoding"),
      framing: setting("framing"),
      limits: flags.limits,
      select: setting("select"),
    };
  });
  diagnostics.throwIfFailed();
  return requests;
}
