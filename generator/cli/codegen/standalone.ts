import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ts } from "ts-morph";
import { GENERATED_MARK } from "../../emit/render.js";
import { PACKAGE_ROOT } from "../../ready-formats.js";

/** Beside the modules. */
export const RUNTIME_FOLDER = "flatwright-runtime";

const HEADING = `${GENERATED_MARK}. Do not edit: this is part of its runtime, (c) the flatwright authors, MIT licence.\n\n`;

interface Link {
  specifier: string;
  names: string[];
}

function parsed(text: string): ts.SourceFile {
  return ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
}

/** The imports and re-exports of a module. */
function linksOf(text: string): Link[] {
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

function runtimeSource(file: string): string {
  return readFileSync(join(PACKAGE_ROOT, "runtime", file), "utf8");
}

export interface StandaloneRuntime {
  /** By their path under `RUNTIME_FOLDER`. */
  files: Map<string, string>;
  /** What those import from other packages. */
  packages: string[];
}

/** The files of the runtime that some modules need, with an index of just those. */
export function standaloneRuntime(modules: readonly string[]): StandaloneRuntime {
  if (modules.length === 0) return { files: new Map(), packages: [] };
  const needed = new Set<string>();
  const wanted = new Set<string>();
  const packages = new Set<string>();
  const sourceName = (specifier: string): string => posix.normalize(specifier).replace(/\.js$/, ".ts");
  const indexed = linksOf(runtimeSource("index.ts")).map(({ specifier }) => {
    const file = sourceName(specifier);
    return { specifier, file, names: exportedNames(runtimeSource(file)) };
  });

  const follow = (file: string, names: readonly string[]): void => {
    if (file === "index.ts") {
      for (const each of indexed.filter((each) => each.names.some((name) => names.includes(name)))) {
        wanted.add(each.specifier);
        follow(each.file, []);
      }
    } else if (!needed.has(file)) {
      needed.add(file);
      for (const { specifier, names } of linksOf(runtimeSource(file))) {
        if (specifier.startsWith(".")) follow(sourceName(posix.join(posix.dirname(file), specifier)), names);
        else if (!specifier.startsWith("node:")) packages.add(specifier);
      }
    }
  };
  const prefix = `./${RUNTIME_FOLDER}/`;
  for (const { specifier, names } of modules.flatMap(linksOf))
    if (specifier.startsWith(prefix)) follow(sourceName(specifier.slice(prefix.length)), names);

  const files = new Map([...needed].sort().map((file) => [file, HEADING + runtimeSource(file)]));
  const index = [...wanted].sort().map((specifier) => `export * from "${specifier}";\n`);
  if (index.length > 0) files.set("index.ts", HEADING + index.join(""));
  return { files, packages: [...packages] };
}
