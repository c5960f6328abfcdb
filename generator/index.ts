export { type Compilation, compile, type CompileOptions, type GeneratedFile } from "./compile.js";
export { type Diagnostic, type DiagnosticCode, formatDiagnostic, type SourceFile, SpecError } from "./diagnostics.js";
export { SPEC_LIMITS, type SpecLimits } from "./limits.js";
