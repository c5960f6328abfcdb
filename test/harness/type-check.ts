import { join } from "node:path";
import ts from "typescript";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [join(PACKAGE_ROOT, "node_modules/@types")],
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noFallthroughCasesInSwitch: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  paths: {
    "flatwright/formats/*": [join(PACKAGE_ROOT, "generated/*.ts")],
    "flatwright/runtime": [join(PACKAGE_ROOT, "runtime/index.ts")],
    "flatwright/runtime/*": [join(PACKAGE_ROOT, "runtime/*.ts")],
  },
};

const parsed = new Map();

/** What the type checker says of files that exist only here, by name, under the flags that we promise. */
export function typeErrors(files: Record<string, string>) {
  const given = new Map(Object.entries(files).map(([name, text]) => [join(PACKAGE_ROOT, "generated", name), text]));
  const disk = ts.createCompilerHost(OPTIONS);
  const host = {
    ...disk,
    fileExists: (path) => given.has(path) || disk.fileExists(path),
    directoryExists: (path) => [...given.keys()].some((file) => file.startsWith(path)) || ts.sys.directoryExists(path),
    getSourceFile(path, version) {
      if (given.has(path)) return ts.createSourceFile(path, given.get(path), version);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  };
  // Node's declarations double the time, and generated modules must do without them.
  const needsNode = Object.values(files).some(
    (text) => !text.startsWith("// Generated") || text.includes("runtime/load"),
  );
  const program = ts.createProgram([...given.keys()], needsNode ? OPTIONS : { ...OPTIONS, types: [] }, host);
  return [...given.keys()].flatMap((path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) => {
        const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
        return `${ts.flattenDiagnosticMessageText(messageText, " ")} in: ${line.trim()}`;
      },
    );
  });
}
