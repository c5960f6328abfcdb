import { compile } from "../../generator/index.js";
import { transpile } from "../../generator/transpile.js";

const RUNTIME = new URL("../../runtime/", import.meta.url).href;

/** As `moduleOf` of the harness, for a script that runs under tsx and not under vitest. */
export async function importSpec(text: string, path = "sample.yaml") {
  const [{ text: source }] = (await compile({ path, text })).files;
  const linked = transpile(source).replace(
    /from "flatwright\/runtime\/?(\w*)"/g,
    (_, part) => `from "${RUNTIME}${part || "index"}.ts"`,
  );
  return { ...(await import(`data:text/javascript,${encodeURIComponent(linked)}`)), source };
}
