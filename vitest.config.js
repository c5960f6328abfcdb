import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const runtime = fileURLToPath(new URL("./runtime/", import.meta.url));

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
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/{compatibility,corpus,system}/**"] },
      },
      { extends: true, test: { name: "compatibility", include: ["test/compatibility/**/*.test.ts"] } },
      { extends: true, test: { name: "corpus", include: ["test/corpus/**/*.test.ts"] } },
      { extends: true, test: { name: "system", include: ["test/system/**/*.test.ts"] } },
    ],
  },
});
