import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import { ts } from "ts-morph";
import { PACKAGE_ROOT } from "./ready-formats.js";
import { withSpecifiers } from "./transpile.js";

// A step of `npm run build`. It copies what the package exports from dist to dist/cjs, as CommonJS with its types.

const DIST = join(PACKAGE_ROOT, "dist");
const COMPILER_OPTIONS = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, esModuleInterop: true };

function write(file: string, text: string): void {
  const path = join(DIST, "cjs", file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function modulesIn(folder: string): string[] {
  const names = readdirSync(join(DIST, folder), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".js")).map((name) => `${folder}/${name.replaceAll(sep, "/")}`);
}

/** It grows as imports are found. */
const modules = new Set(["generator/index.js", ...modulesIn("runtime"), ...modulesIn("generated")]);

/** Under the package.json of dist/cjs, the package cannot import itself by name. */
function linked(file: string): string {
  const folder = posix.dirname(file);
  return withSpecifiers(readFileSync(join(DIST, file), "utf8"), (specifier) => {
    if (specifier.startsWith(".")) modules.add(posix.join(folder, specifier));
    const own = /^flatwright\/runtime(?:\/(.+))?$/.exec(specifier);
    return own ? posix.relative(folder, `runtime/${own[1] ?? "index"}.js`) : specifier;
  });
}

for (const file of modules) {
  const code = linked(file).replaceAll("import.meta.url", 'require("node:url").pathToFileURL(__filename).href');
  write(file, ts.transpileModule(code, { compilerOptions: COMPILER_OPTIONS, fileName: join(DIST, file) }).outputText);
  const types = file.replace(/\.js$/, ".d.ts");
  write(types, linked(types));
}
write("package.json", '{ "type": "commonjs" }\n');
