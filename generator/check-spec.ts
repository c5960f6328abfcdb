import { type Diagnostic, Diagnostics, type SourceFile, SpecError } from "./diagnostics.js";
import { loadSpec } from "./frontends/load.js";
import type { SpecOverrides } from "./frontends/overrides.js";
import { buildFormat } from "./model/build.js";
import type { Format } from "./model/format.js";
import { buildLoading } from "./model/load/build.js";
import type { Loading } from "./model/load/loading.js";
import { isMapping, type SpecMapping } from "./model/spec-tree.js";

export interface CheckedSpec {
  format: Format;
  /** Undefined unless the spec has keys or `load`. */
  loading: Loading | undefined;
  /** The spec as the tree of its YAML, after every front end and dialect. */
  tree: SpecMapping;
  /** Every file that was read, the spec's own first. */
  sources: SourceFile[];
  warnings: Diagnostic[];
}

function overridden(tree: SpecMapping, { encoding, framing }: SpecOverrides): SpecMapping {
  const framed = isMapping(tree.framing) ? { ...tree.framing, type: framing } : framing;
  const lineEnds = framing === "lines" && tree.lineEnd === "none" && { lineEnd: undefined };
  return {
    ...tree,
    ...lineEnds,
    ...(encoding !== undefined && { encoding }),
    ...(framing !== undefined && { framing: framed }),
  };
}

/** Checks a spec, given as a path, the name of a ready format or its text. Throws a `SpecError` with every fault. */
export function checkSpec(spec: string | SourceFile, overrides: SpecOverrides = {}): CheckedSpec {
  const diagnostics = new Diagnostics(overrides.limits);
  const loaded = loadSpec(spec, diagnostics, overrides);
  const { sources } = loaded;
  if (!loaded.tree) throw new SpecError(diagnostics.all);
  const tree = overridden(loaded.tree, overrides);
  const format = buildFormat(tree, { source: sources[0]!, index: 0 }, diagnostics);
  diagnostics.throwIfFailed();
  const loading = buildLoading(format, diagnostics);
  diagnostics.throwIfFailed();
  return { format, loading, tree, sources, warnings: diagnostics.all };
}
