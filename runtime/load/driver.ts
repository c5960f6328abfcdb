import { createRequire } from "node:module";
import { join } from "node:path";
import { LoadError } from "./load-error.js";

const PACKAGES = { "better-sqlite3": "better-sqlite3@12", pg: "pg" };

function isInstalled(require: NodeJS.Require, name: string): boolean {
  try {
    return require.resolve(name) !== "";
  } catch {
    return false;
  }
}

/**
 * An optional peer, from beside this file or else from the project in which the program runs. Only `import()` looks
 * beside this file both in an ES module and in CommonJS.
 */
export async function importDriver<Driver>(name: keyof typeof PACKAGES): Promise<Driver> {
  try {
    const driver = (await import(/* @vite-ignore */ /* webpackIgnore: true */ name)) as { default?: Driver };
    return driver.default ?? (driver as Driver);
  } catch (error) {
    const fromProject = createRequire(join(process.cwd(), "package.json"));
    if (isInstalled(fromProject, name)) return fromProject(name) as Driver;
    const { code, message } = error as { code?: string; message: string };
    if (!code?.startsWith("ERR_VM_") && !(/cannot find|not found/i.test(message) && message.includes(name)))
      throw error;
    throw new LoadError(
      "DRIVER_MISSING",
      `this database needs a driver; install it with: npm install ${PACKAGES[name]}`,
    );
  }
}
