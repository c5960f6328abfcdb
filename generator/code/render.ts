import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format as prettify } from "prettier/standalone";
import { Project, type StatementStructures, StructureKind, VariableDeclarationKind } from "ts-morph";
import { filledImport, filledList, type Imported } from "./long-lists.js";
import { reachable } from "./passes/drop-dead-code.js";
import { printBlock, printCode, widthOf } from "./print.js";
import { commentText, keyText } from "./spelling.js";
import { block } from "./template.js";
import type { Code, Declaration } from "./tree.js";
import { literalType, union } from "./types.js";
import { freeNames } from "./walk.js";

function docsOf(text: string | undefined): string[] {
  return text?.trim() ? [commentText(text)] : [];
}

/** A condition that fits into a line, as a constant with an arrow function. Other declarations stay as they are. */
function inOneLine(declaration: Declaration): Declaration {
  if (declaration.kind !== "function" || declaration.exported || declaration.returns.text !== "boolean")
    return declaration;
  const { name, docs, parameters, returns, body } = declaration;
  const value: Code = { kind: "arrow", parameters, returns, body };
  const fits = body.length === 1 && body[0]!.kind === "return" && widthOf(body[0]!) <= 124;
  return fits ? { kind: "constant", name, docs, type: undefined, value } : declaration;
}

function structureOf(declaration: Declaration): StatementStructures {
  const { name } = declaration;
  const shared = { name, isExported: declaration.exported === true, docs: docsOf(declaration.docs) };
  switch (declaration.kind) {
    case "interface": {
      const bases = declaration.extends?.map(({ text }) => text) ?? [];
      const properties = declaration.properties.map(({ name, type, optional = false, docs }) => ({
        name: keyText(name),
        type: type.text,
        hasQuestionToken: optional,
        docs: docsOf(docs),
      }));
      if (properties.length === 0)
        return { kind: StructureKind.TypeAlias, ...shared, type: bases.join(" & ") || "object" };
      return { kind: StructureKind.Interface, ...shared, extends: bases, properties };
    }
    case "class": {
      const parameters = declaration.parameters.map(({ name, type }) => ({ name, type: type!.text }));
      const isGiven = ({ value }: { value: Code }): boolean =>
        parameters.some(({ name }) => freeNames([value]).has(name));
      const properties = declaration.properties.map((each) => ({
        name: keyText(each.name),
        type: each.type.text,
        docs: docsOf(each.docs),
        ...(!isGiven(each) && { initializer: printCode(each.value) }),
      }));
      const statements = printBlock(
        declaration.properties.filter(isGiven).flatMap(({ name, value }) => block`this.${name} = ${value};`),
      );
      return { kind: StructureKind.Class, ...shared, properties, ctors: [{ parameters, statements }] };
    }
    case "choice":
      return { kind: StructureKind.TypeAlias, ...shared, type: union(declaration.values.map(literalType)).text };
    case "alias":
      return {
        kind: StructureKind.TypeAlias,
        ...shared,
        typeParameters: [...(declaration.parameters ?? [])],
        type: declaration.type.text,
      };
    case "constant": {
      const { type, value } = declaration;
      const declarations = [{ name, initializer: printCode(value), ...(type && { type: type.text }) }];
      return {
        kind: StructureKind.VariableStatement,
        ...shared,
        declarationKind: VariableDeclarationKind.Const,
        declarations,
      };
    }
    case "function": {
      const { returns, generator: isGenerator = false, body } = declaration;
      const parameters = declaration.parameters.map(({ name, type, fallback }) => ({
        name,
        ...(type && { type: type.text }),
        ...(fallback && { initializer: printCode(fallback) }),
      }));
      return {
        kind: StructureKind.Function,
        ...shared,
        isGenerator,
        parameters,
        returnType: returns.text,
        statements: printBlock(body),
      };
    }
  }
}

/** What a module may import, by specifier. Only what it uses is imported. */
export type Imports = Record<string, { values?: Iterable<string>; types?: Iterable<string> }>;

function importsOf(imports: Imports, used: ReadonlySet<string>): (StatementStructures | string)[] {
  return Object.entries(imports).flatMap(
    ([moduleSpecifier, { values = [], types = [] }]): (StatementStructures | string)[] => {
      const namedImports: Imported[] = [
        ...[...values].map((name) => ({ name })),
        ...[...types].map((name) => ({ name, isTypeOnly: true })),
      ]
        .filter(({ name }) => used.has(name))
        .sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
      if (namedImports.length === 0) return [];
      return [
        filledImport(namedImports, moduleSpecifier) ?? {
          kind: StructureKind.ImportDeclaration,
          moduleSpecifier,
          namedImports,
        },
      ];
    },
  );
}

/** Types first, as readers look for those; then constants, the code, and the functions that users call. */
function rank(declaration: Declaration): number {
  const { kind, exported } = declaration;
  if (kind === "function") return exported ? 6 : 4;
  if (kind === "constant") return declaration.follows ? 5 : declaration.value.kind === "arrow" ? 1.5 : 2;
  return kind === "class" ? 3 : exported ? 0 : 1;
}

/** The text of a module. */
export async function render(
  all: readonly Declaration[],
  imports: Imports,
  heading: string,
  unformatted = false,
): Promise<string> {
  const used = reachable(all);
  const declarations = all
    .filter(({ name }) => used.has(name))
    .map(inOneLine)
    .sort((a, b) => rank(a) - rank(b));
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const file = project.createSourceFile("module.ts", {
    statements: [...importsOf(imports, used), ...declarations.map((each) => filledList(each) ?? structureOf(each))],
  });
  const text = heading + file.getFullText();
  if (unformatted) return text;
  // Babel's parser gives the same text as TypeScript's, in two thirds of the time.
  return prettify(text, {
    parser: "babel-ts",
    plugins: [babel, estree],
    printWidth: 120,
  });
}
