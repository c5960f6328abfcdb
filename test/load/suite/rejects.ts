import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { items } from "./specs.js";

const clock = () => new Date(2026, 2, 31, 9, 5, 7);

export function rejects(backend) {
  it("keeps skipped and rejected records byte for byte, with the reasons beside them", async () => {
    const { loadSettingAside } = await loaderOn(backend, items("ifFound: skip"));
    const aside = 'b,"M\xfcller\n jr",x\r\na, again ,2\rc,cut';
    const result = await loadSettingAside(Buffer.from(`a,Ann,1\n${aside}`, "latin1"));
    expect(result).toMatchObject({ created: 1, skipped: 1, rejected: 2, aside });
    expect(result.reasons).toMatch(
      /^line 3: rejected: INVALID_NUMBER: amount: .*\nline 4: skipped: it is in the database already\nline 5: rejected: /,
    );
  });

  it("never overwrites an earlier file", async () => {
    const { load, folder } = await loaderOn(backend, items());
    for (const id of "abc") await load(lines(`${id},x,bad`), { rejects: folder, clock });
    await load(lines("d,x,1"), { rejects: folder, clock });
    const names = ["", "-2", "-3"].map((suffix) => `item-rejects-20260331-090507${suffix}`);
    expect(readdirSync(folder).sort()).toEqual(names.flatMap((name) => [`${name}.txt`, `${name}.reasons.txt`]).sort());
    expect(names.map((name) => readFileSync(join(folder, `${name}.txt`), "utf8")[0])).toEqual(["a", "b", "c"]);
  });

  it("keeps the header row, so that the mended file loads", async () => {
    const { load, loadSettingAside, rows } = await loaderOn(backend, `header: true${items()}`);
    const { aside } = await loadSettingAside(lines("Amount,ID,Name", "1,a,Ann", "two,b,Bob"));
    expect(aside).toBe(lines("Amount,ID,Name", "two,b,Bob"));
    await load(aside.replace("two", "2"));
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual(["a|Ann|1.00", "b|Bob|2.00"]);
    await expect(loadSettingAside(lines("ID,Name", "c,Cy"))).rejects.toMatchObject({ code: "COLUMN_MISSING" });
  });

  it("logs skipped records unasked where the spec says so, in its line format", async () => {
    const rule = `ifFound: skip, skipLine: 'concat(id, ";", stored.name, ";", amount)', rejectsFolder: `;
    const { folder } = await loaderOn(backend, items());
    const { load } = await loaderOn(backend, items(rule + JSON.stringify(join(folder, "skipped"))));
    const { rejectsFile } = await load(lines("a,Ann,1", "a,Other,2.5"), { clock });
    expect(rejectsFile).toBe(join(folder, "skipped", "item-rejects-20260331-090507.txt"));
    expect(readFileSync(rejectsFile, "utf8")).toBe("a;Ann;2.50\n");
  });
}
