import { basename } from "node:path";
import { type CheckedSpec, checkSpec } from "./check-spec.js";
import type { SourceFile } from "./diagnostics.js";
import { emitModule } from "./emit/index.js";
import { emitInputSchema } from "./emit/input-schema/index.js";
import { emitLoader } from "./emit/load/index.js";
import type { EmitOptions } from "./emit/module.js";
import type { SpecOverrides } from "./frontends/overrides.js";

export type CompileOptions = SpecOverrides &
  EmitOptions & {
    /** Also gives `<name>.schema.json`, the JSON Schema of the records that the module writes. */
    jsonSchema?: boolean | undefined;
  };

export interface GeneratedFile {
  name: string;
  text: string;
}

export interface Compilation extends CheckedSpec {
  /** The format's module first. */
  files: GeneratedFile[];
}

/** Generates the TypeScript of a spec. Throws a `SpecError` with every fault of the spec. */
export async function compile(spec: string | SourceFile, options: CompileOptions = {}): Promise<Compilation> {
  const checked = checkSpec(spec, options);
  const { format, loading, sources } = checked;
  const specName = basename(sources[0]!.path);
  const files = [{ name: `${format.name}.ts`, text: await emitModule(format, specName, options) }];
  // A loader needs whole records, and the serializer.
  if (loading && !options.select && !options.columns)
    files.push({ name: `${format.name}.load.ts`, text: await emitLoader(format, loading, specName, options) });
  if (options.jsonSchema && !options.select)
    files.push({ name: `${format.name}.schema.json`, text: await emitInputSchema(format, specName) });
  return { ...checked, files };
}
