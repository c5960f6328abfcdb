import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const runtime = fileURLToPath(new URL("./runtime/", import.meta.url));

/** What `npm test` leaves to `npm run test:long`, as it needs SQLite or takes long. */
const LONG = [
  "test/docs.test.ts",
  "test/{load,properties,review}/**/*.test.ts",
  "test/frontends/{collect,load-definition,maconomy,zid}*.test.ts",
  "test/cli/{codegen,convert,jobs*,module-cache,output,parquet,write}.test.ts",
  "test/emit/input-schema.test.ts",
  "test/inputs/limits.test.ts",
  "test/runtime/ranges.test.ts",
  "test/specs/{edi,samples}.test.ts",
];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^flatwright\/runtime$/, replacement: `${runtime}index.ts` },
      { find: /^flatwright\/runtime\/(.*)$/, replacement: `${runtime}$1.ts` },
    ],
  },
  test: {
    maxWorkers: "100%",
    globalSetup: "test/harness/scratch.ts",
    // Loading the compiler anew for each file would take longer than most files' tests.
    isolate: false,
    unstubEnvs: true,
    silent: "passed-only",
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{compatibility,corpus,system}/**", ...LONG],
        },
      },
      { extends: true, test: { name: "long", include: LONG } },
      { extends: true, test: { name: "compatibility", include: ["test/compatibility/**/*.test.ts"] } },
      { extends: true, test: { name: "corpus", include: ["test/corpus/**/*.test.ts"] } },
      { extends: true, test: { name: "system", include: ["test/system/**/*.test.ts"] } },
    ],
  },
});
