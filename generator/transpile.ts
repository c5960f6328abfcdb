import { ts } from "ts-morph";

/** A generated module as JavaScript. */
export function transpile(text: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
  return ts.transpileModule(text, { compilerOptions }).outputText;
}

/** A file of the runtime or of the build, with other paths in its imports. */
export function withSpecifiers(text: string, change: (specifier: string) => string): string {
  // `pos` is that of the opening quote.
  return ts
    .preProcessFile(text)
    .importedFiles.reduceRight(
      (code, { fileName, pos }) => code.slice(0, pos + 1) + change(fileName) + code.slice(pos + 1 + fileName.length),
      text,
    );
}
