import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ts } from "ts-morph";
import { stemOf } from "../../emit/import-paths.js";
import { PACKAGE_ROOT } from "../../ready-formats.js";

interface Link {
  specifier: string;
  names: string[];
}

function parsed(text: string): ts.SourceFile {
  return ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
}

/** The imports and re-exports of a module. */
export function linksOf(text: string): Link[] {
  const named = parsed(text)
    .statements.filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier, importClause }): Link => {
      const bindings = importClause?.namedBindings;
      const elements = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
      const names = elements.map(({ propertyName, name }) => (propertyName ?? name).text);
      return { specifier: (moduleSpecifier as ts.StringLiteral).text, names };
    });
  const all = ts.preProcessFile(text).importedFiles.map(({ fileName }) => ({ specifier: fileName, names: [] }));
  return [...named, ...all];
}

function exportedNames(text: string): string[] {
  return parsed(text).statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) {
      const clause = statement.exportClause;
      return clause && ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [];
    }
    const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
    if (!modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
    const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    return declarations.map((declaration) => (declaration as unknown as { name: ts.Identifier }).name.text);
  });
}

/** The TypeScript of a file under runtime/, which the package ships beside its build. */
export function runtimeSource(file: string): string {
  return readFileSync(join(PACKAGE_ROOT, "runtime", file), "utf8");
}

export function sourceName(specifier: string): string {
  return `${stemOf(posix.normalize(specifier))}.ts`;
}

/** For each name that the runtime's index exports, the specifier of the file that has it. */
export function runtimeIndex(): Map<string, string> {
  const specifiers = linksOf(runtimeSource("index.ts")).map(({ specifier }) => specifier);
  return new Map(
    specifiers.flatMap((specifier) =>
      exportedNames(runtimeSource(sourceName(specifier))).map((name) => [name, specifier]),
    ),
  );
}
