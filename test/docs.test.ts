import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkSpec } from "../generator/check-spec.js";
import { runApp } from "./harness/app.js";
import { workspace } from "./harness/cli.js";

// The examples of each page are run in an empty folder. A fence with a title is a file; a console fence is commands
// and their output.

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function fencesOf(page) {
  const fences = readFileSync(page, "utf8").matchAll(/^```(\w*)(?: title="(.+?)")?\n([^]*?)^```$/gm);
  return [...fences].map(([, language, title, body]) => ({ language, title, body }));
}

function wordsOf(command) {
  return [...command.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(
    ([, double, single, bare]) => double ?? single ?? bare,
  );
}

async function outputOf(folder, command) {
  const [program, ...words] = wordsOf(command.replace(/^npx /, ""));
  if (program === "cat") return words.map(folder.read).join("");
  if (program === "tsx") return runApp(folder.folder, words[0]);
  if (program !== "flatwright") throw new Error(`the docs run ${program}, which this test cannot`);
  const { stdout, stderr } = await folder.run(words);
  return stdout + stderr;
}

const tidy = (text) => text.replace(/[ \r]+$/gm, "").trimEnd();

const anchorsOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(PAGES)("%s", (page) => {
  const fences = fencesOf(page).filter(({ language, title }) => title || language === "console");

  if (fences.length > 0) {
    test("has examples that work", async () => {
      const folder = workspace();
      if (page === "README.md") symlinkSync(join(process.cwd(), "specs"), folder.path("specs"));
      for (const { title, body } of fences) {
        if (title) folder.write(title, body);
        for (const [, command, output] of title ? [] : body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
          expect(tidy(await outputOf(folder, command)), command).toBe(tidy(output));
        }
      }
      const specs = fences.filter(({ title }) => [".yaml", ".zid", ".cpy"].includes(extname(title ?? "")));
      for (const { title } of specs) expect(checkSpec(folder.path(title)).format.records, title).not.toHaveLength(0);
    });
  }

  test("links to pages and headings that exist", () => {
    const links = [
      ...readFileSync(page, "utf8")
        .replace(/^```[^]*?^```$/gm, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
