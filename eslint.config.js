import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  // Control characters are ordinary data in flat files.
  { rules: { "no-control-regex": "off" } },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { varsIgnorePattern: "^_$" }] } },
  { files: ["*.js"], languageOptions: { globals: { URL: "readonly" } } },
  {
    files: ["generator/**", "runtime/**", "generated/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["runtime/**"],
    ignores: ["runtime/node/**", "runtime/node.ts", "runtime/load/**", "runtime/load.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: ["node:*", "**/generator/**"] }] },
  },
);
