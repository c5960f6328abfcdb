import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { typeErrors } from "../harness/type-check.js";
import type { Checkout } from "../properties/checkout.js";
import { sourceBelow } from "./sources.js";

// Samples cannot reach all that an emitter can write. So each signature that a release's emitters name is printed as
// it was, and today's export must fit it.

const ENTRIES = {
  "runtime/index.ts": "flatwright/runtime",
  "runtime/iconv.ts": "flatwright/runtime/iconv",
  "runtime/load.ts": "flatwright/runtime/load",
  "generator/index.ts": "../generator/index.js",
};

function promisesOf(release: Checkout) {
  const paths = Object.keys(ENTRIES).map((path) => join(release.root, path));
  const options = {
    strict: true,
    exactOptionalPropertyTypes: true,
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.NodeNext,
    types: [],
  };
  const program = ts.createProgram(paths, options);
  const checker = program.getTypeChecker();
  const emitted = new Set(sourceBelow(release.root, "generator/emit").match(/\w+/g));
  // No emitter gives anything but an `Output` for the type parameter `Out`.
  const printed = (symbol) =>
    checker
      .typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation)
      .replace("<Out,", "<Out extends Output,");
  const isPublic = ({ valueDeclaration }) =>
    valueDeclaration &&
    !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const [imports, checks] = [[], []];
  Object.values(ENTRIES).forEach((specifier, at) => {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(paths[at])))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const { name, flags } = symbol;
      const isPublished = specifier.includes("generator") || /(Error|Options|Result|Limits|Context)$/.test(name);
      imports.push(`import { ${flags & ts.SymbolFlags.Value ? "" : "type "}${name} } from "${specifier}";`);
      if (!isPublished && !emitted.has(name)) continue;
      if (flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable))
        checks.push(`${name} satisfies ${printed(symbol)};`);
      if (!(flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) continue;
      const declared = checker.getDeclaredTypeOfSymbol(symbol);
      const holder = `${name}${declared.typeParameters?.length ? `<${declared.typeParameters.map(() => "any")}>` : ""}`;
      for (const member of declared.getProperties().filter((each) => isPublic(each) && /^\w+$/.test(each.name))) {
        const use = `({} as ${holder}).${member.name}`;
        const isMethod = member.flags & ts.SymbolFlags.Method;
        if (isPublished || emitted.has(member.name))
          checks.push(isMethod ? `${use}! satisfies ${printed(member)};` : `${use};`);
      }
    }
  });
  return { imports: [...new Set(imports)], checks };
}

export function typesRemain(release: Checkout) {
  test("every exported type remains, and what emitters and programs name has its signature", () => {
    const { imports, checks } = promisesOf(release);
    expect(checks.length).toBeGreaterThan(300);
    // A type that was never exported has no name here, and then stands for any.
    const isNoise = (error) => /^Cannot find name|is declared but|^All imports in/.test(error);
    expect(
      typeErrors({ "promises.ts": [...imports, ...checks].join("\n") }).filter((error) => !isNoise(error)),
    ).toEqual([]);
  });
}
