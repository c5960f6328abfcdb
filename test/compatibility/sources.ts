import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The text of all TypeScript below some folders of a checkout. */
export function sourceBelow(root: string, ...folders: string[]) {
  const paths = folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)),
  );
  return paths
    .filter((path) => path.endsWith(".ts"))
    .map((path) => readFileSync(path, "utf8"))
    .join("\n");
}
