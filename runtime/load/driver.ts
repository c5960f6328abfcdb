import { createRequire } from "node:module";
import { join } from "node:path";
import { LoadError } from "./load-error.js";

const PACKAGES = { "better-sqlite3": "better-sqlite3@12", pg: "pg" };

/** An optional peer, from beside this file or else from the project in which the program runs. */
export function requireDriver<Driver>(name: keyof typeof PACKAGES): Driver {
  for (const base of [import.meta.url, join(process.cwd(), "package.json")]) {
    const require = createRequire(base);
    try {
      require.resolve(name);
    } catch {
      continue;
    }
    return require(name) as Driver;
  }
  throw new LoadError("DRIVER_MISSING", `this database needs a driver; install it with: npm install ${PACKAGES[name]}`);
}
