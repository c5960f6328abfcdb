import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

// The package as users get it.

export const INSTALL_MS = 900_000;

/** What a program prints. If it fails, the error has all that it said. */
export function run(cwd: string, program: string, ...words: string[]) {
  const env = { ...process.env, FLATWRIGHT_CACHE: join(tmpdir(), "installed-cache"), NODE_ENV: undefined };
  try {
    return execFileSync(program, words, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${program} ${words.join(" ")} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

export function install(app: string, ...packages: string[]) {
  return run(app, "npm", "install", ...packages, "--prefer-offline", "--no-audit", "--no-fund");
}

/** A copy of the checkout as it is now, with nothing built or installed. */
export function copyOfCheckout() {
  const copy = mkdtempSync(join(tmpdir(), "flatwright-checkout-"));
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => existsSync(file))) cpSync(file, join(copy, file));
  return copy;
}

/** The path of what `npm pack` makes. */
export function packed() {
  const copy = copyOfCheckout();
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  run(copy, "npm", "pack");
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith(".tgz"))!,
  );
}
