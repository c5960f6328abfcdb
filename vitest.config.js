import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const runtime = fileURLToPath(new URL("./runtime/", import.meta.url));

/** Tests that need SQLite, run on random specs or on every ready format, or work through large inputs. They would triple the time of `npm test`. */
const LONG = [
  "test/docs.test.ts",
  "test/{load,properties}/**/*.test.ts",
  "test/frontends/{collect-loading,collect-storing,load-definition-writing}.test.ts",
  "test/emit/input-schema.test.ts",
  "test/cli/{jobs*,module-cache,parquet}.test.ts",
  "test/inputs/limits.test.ts",
  "test/review/{diff,infer,inspect}.test.ts",
  "test/specs/samples.test.ts",
  "test/runtime/ranges.test.ts",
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
