import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { FormatOutline } from "./format-outline.js";
import type { GeneratedModule } from "./generated-module.js";

/** Where a format's modules lie. It is plain data, so it can be sent to another thread. */
export interface CachedFormat {
  folder: string;
  /** The format's module first. */
  files: string[];
  outline: FormatOutline;
}

export interface LoadedFormat {
  module: GeneratedModule;
  outline: FormatOutline;
  /** Imports a further module of the spec: `part("load")` is `<name>.load.ts`. Undefined if the spec gives none. */
  part<Exports>(name: string): Promise<Exports | undefined>;
  cached: CachedFormat;
}

export async function importFormat(cached: CachedFormat): Promise<LoadedFormat> {
  const { folder, files, outline } = cached;
  const load = <Exports>(name: string): Promise<Exports> =>
    import(/* @vite-ignore */ pathToFileURL(join(folder, name)).href);
  return {
    module: await load<GeneratedModule>(files[0]!),
    outline,
    async part<Exports>(name: string) {
      const file = `${outline.name}.${name}.js`;
      return files.includes(file) ? load<Exports>(file) : undefined;
    },
    cached,
  };
}
