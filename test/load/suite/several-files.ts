import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { family, items } from "./specs.js";

function folderOf(texts: Record<string, string>) {
  const files = Object.entries(texts).map(([name, source]) => {
    const sha256 = createHash("sha256").update(source).digest("hex");
    return { name, source, sha256, context: { name } };
  });
  return { files };
}

const DOCUMENTS = `
delimiter: ","
fields:
  id: { type: integer, key: true, value: fileId() }
  text: {}
  file: { value: '""', load: { value: fileName() } }
`;

export function severalFiles(backend) {
  it("loads several files in one transaction", async () => {
    const { load, dump, rows } = await loaderOn(backend, items());
    await expect(load(folderOf({ one: "a,x,1\n", two: "b,x,bad\n" }))).rejects.toMatchObject({ line: 1 });
    expect(await dump()).toEqual({});
    expect(await load(folderOf({ one: "a,x,1\n", two: "a,y,1\n" }))).toMatchObject({ created: 1, updated: 1 });
    expect(await rows("SELECT id, file, created FROM flatwright_loads ORDER BY id")).toEqual(["1|one|1", "2|two|0"]);
  });

  it("passes over a file that was loaded before, also in the same load", async () => {
    const { load } = await loaderOn(backend, items());
    await load("a,x,1\n");
    const folder = folderOf({ one: "a,x,1\n", two: "b,x,1\n", copy: "b,x,1\n" });
    const passedOver = [{ name: "one" }, { name: "copy" }];
    expect(await load(folder)).toMatchObject({ created: 1, unchanged: 0, passedOver });
    await expect(load(folder)).rejects.toMatchObject({ code: "ALREADY_LOADED" });
  });

  it("gives each file a rejects file, and no child the owner of another file", async () => {
    const { load, folder } = await loaderOn(backend, family());
    const { files } = await load(folderOf({ one: "D,a,1\nP,1,x\n", two: "P,2,1\n" }), { rejects: folder });
    expect(files.map(({ rejectsFile }) => readFileSync(rejectsFile, "utf8"))).toEqual(["D,a,1\nP,1,x\n", "P,2,1\n"]);
    expect(readFileSync(files[1].reasonsFile, "utf8")).toMatch(/^from two\nline 1: rejected: OWNER_MISSING/);
  });

  it("numbers each record where the file's number is all that tells records apart", async () => {
    const { load, rows } = await loaderOn(backend, DOCUMENTS.replace(/ +file:.*\n/, ""));
    expect(await load(folderOf({ one: "a\nb\n", two: "c\nd\n" }))).toMatchObject({ created: 4 });
    await load(lines("e"));
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual(["1|a", "2|b", "3|c", "4|d", "5|e"]);
  });

  it("numbers a file after every stored one", async () => {
    const { load, rows, run } = await loaderOn(backend, DOCUMENTS);
    await load(folderOf({ one: "same\n", two: "same\n" }));
    await load(lines("alone"), { context: { name: "three" } });
    await run("INSERT INTO item VALUES (40, 'theirs', 'none')");
    await load(folderOf({ four: "last\n" }));
    expect(await rows("SELECT id, file FROM item ORDER BY id")).toEqual([
      "1|one",
      "2|two",
      "3|three",
      "40|none",
      "41|four",
    ]);
  });
}
