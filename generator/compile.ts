import { basename } from "node:path";
import { type CheckedSpec, checkSpec, type SpecOverrides } from "./check-spec.js";
import type { SourceFile } from "./diagnostics.js";
import { emitModule } from "./emit/index.js";
import type { EmitOptions } from "./emit/module.js";

export type CompileOptions = SpecOverrides & EmitOptions;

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
  const { format, sources } = checked;
  const text = await emitModule(format, basename(sources[0]!.path), options);
  return { ...checked, files: [{ name: `${format.name}.ts`, text }] };
}
