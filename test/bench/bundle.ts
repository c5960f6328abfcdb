import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { FIXED_SPEC } from "./accounts.js";
import { builtPath, DIST } from "./built.js";

const module = await builtPath(FIXED_SPEC, { runtime: join(DIST, "runtime/index.js") });
console.log("\nBundle of the 10-field format with its runtime, minified and gzipped");
for (const names of ["parse", "parse, parseStream", "parse, parseStream, serialize"]) {
  const stdin = { contents: `export { ${names} } from ${JSON.stringify(module)};`, resolveDir: DIST };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  console.log(
    `  ${names.padEnd(44)}${String(gzipSync(outputFiles[0].contents, { level: 9 }).length).padStart(9)} bytes`,
  );
}
