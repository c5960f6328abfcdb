import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { BATCHES, family, items } from "./specs.js";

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

  it("gives the condition by which the parser skipped a record", async () => {
    const { loadSettingAside } = await loaderOn(backend, `keepIf: amount > 0${items()}`);
    expect((await loadSettingAside(lines("a,x,0"))).reasons).toBe("line 1: skipped: amount > 0 is false\n");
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

  it("keeps a footer and a byte-order mark, without which the mended file would be misread", async () => {
    const { load, loadSettingAside, rows } = await loaderOn(backend, `skipBottom: 1\nencoding: windows-1252${items()}`);
    const { aside } = await loadSettingAside(lines("\ufeffa,Ann,1", "b,Zoë,two", "the end"));
    await load(Buffer.from(aside.replace("two", "2"), "latin1"));
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual(["a|Ann|1.00", "b|Zoë|2.00"]);
  });

  it("loads a mended file without the headers and trailers of the structure", async () => {
    const { load, loadSettingAside, rows } = await loaderOn(
      backend,
      BATCHES.replace("batch: {", "batch: { load: false,"),
    );
    const { aside, reasons } = await loadSettingAside(lines("H,me", "B,EUR", "P,a,1", "P,b,two", "T,3"));
    expect(aside).toBe(lines("P,b,two"));
    await expect(load(lines("P,b,2"))).rejects.toMatchObject({ code: "RECORD_ORDER" });
    await expect(load(lines("P,b,2", "T,9"), { reasons })).rejects.toThrow("its totals cannot be verified");
    await load(lines("P,b,2"), { reasons });
    expect(await rows("SELECT id, amount FROM payment ORDER BY id")).toEqual(["a|1.00", "b|2.00"]);
  });

  it("does not apply an owner again that only places a mended child", async () => {
    const adding = 'owing: { load: { value: "coalesce(stored.owing, 0) + value" },';
    const { load, loadSettingAside, rows } = await loaderOn(backend, family().replace("owing: {", adding));
    const { aside, reasons } = await loadSettingAside(lines("D,a,10", "P,1,x", "D,b,x", "P,2,5"));
    await load(aside.replaceAll("x", "7").replaceAll("\n", "\r\n"), { reasons });
    expect(await rows("SELECT * FROM debtor ORDER BY 1")).toEqual(["a|10.00", "b|7.00"]);
    expect(await rows("SELECT * FROM payment ORDER BY 1")).toEqual(["a|1|7.00", "b|2|5.00"]);
  });

  it("refuses a mended record that takes a value from one that is not there", async () => {
    const spec = BATCHES.replace("id: { key: true },", "id: { key: true }, sender: { value: head.sender },");
    const { load } = await loaderOn(backend, spec);
    await expect(load(lines("P,b,2"), { reasons: "" })).rejects.toThrow("it takes values from other records");
  });

  it("takes a file again of which nothing got in", async () => {
    const { load, loadSettingAside, run } = await loaderOn(backend, items("ifMissing: error"));
    for (const file of ["", "", lines("a,Ann,1")]) await loadSettingAside(file);
    await run("INSERT INTO item (id) VALUES ('a')");
    expect(await load(lines("a,Ann,1"))).toMatchObject({ updated: 1 });
  });

  it("counts in a dry run a record that cannot be read after one that the load rejected", async () => {
    const { load } = await loaderOn(backend, items());
    const chunks = [Buffer.from(",x,1\n".repeat(1000)), Buffer.from("a,x,bad\n")];
    expect(await load(chunks, { dryRun: true, rejects: true })).toMatchObject({ rejected: 1001 });
  });

  it("logs with a skipped owner the children that are skipped for it", async () => {
    const { folder } = await loaderOn(backend, items());
    const spec = `load: { rejectsFolder: ${JSON.stringify(folder)} }${family({ debtor: "ifMissing: skip, logSkipped: true" })}`;
    const { rejectsFile } = await (await loaderOn(backend, spec)).load(lines("D,a,1", "P,1,10"));
    expect(readFileSync(rejectsFile, "utf8")).toBe(lines("D,a,1", "P,1,10"));
  });

  it("logs every skipped line, under the spec's name in the first folder that can be made", async () => {
    const { folder } = await loaderOn(backend, items());
    writeFileSync(join(folder, "taken"), "");
    const folders = JSON.stringify([join(folder, "taken", "log"), folder]);
    const keys = `load: { logSkipped: true, rejectsFolder: ${folders}, rejectsName: skip-YYMMDD-hhmmss.txt }`;
    const { load } = await loaderOn(backend, `${keys}\nunknownRecords: skip${family({ debtor: "ifFound: skip" })}`);
    const { rejectsFile } = await load(lines("D,a,1", "d,b,1", "D,a,2"), { clock });
    expect(rejectsFile).toBe(join(folder, "skip-260331-090507.txt"));
    expect(readFileSync(rejectsFile, "utf8")).toBe(lines("d,b,1", "D,a,2"));
  });

  it("says what the records that could not be read must add up to", async () => {
    const { loadSettingAside } = await loaderOn(backend, BATCHES);
    const { unaccounted } = await loadSettingAside(lines("H,me", "B,EUR", "P,a,1.25", "P,b,2.x0", "T,103.50"));
    expect(unaccounted).toEqual([
      { line: 5, record: "trailer", field: "total", stated: "103.50", read: "1.25", difference: "102.25" },
    ]);
  });

  it("does not take a tolerated mismatch in a whole group for the work of an unread record", async () => {
    const spec = BATCHES.replace("currency: {}", "total: { type: decimal, scale: 2, equals: sum(payment.amount) }");
    const { loadSettingAside } = await loaderOn(backend, spec);
    const file = lines("H,me", "B,9", "P,a,1", "B,5", "P,b,2", "P,c,three", "T,6");
    const { unaccounted } = await loadSettingAside(file, { tolerate: ["CONTROL_MISMATCH"], onWarning() {} });
    expect(unaccounted).toMatchObject([
      { line: 4, difference: "3.00" },
      { line: 7, difference: "3.00" },
    ]);
  });

  it("keeps the records of a fault that is tolerated", async () => {
    const { load } = await loaderOn(backend, BATCHES);
    const codes = [];
    const options = { tolerate: ["CONTROL_MISMATCH"], onWarning: ({ code }) => codes.push(code) };
    expect(await load(lines("H,me", "B,EUR", "P,a,1", "T,2"), options)).toMatchObject({ created: 3, rejected: 0 });
    expect(codes).toEqual(["CONTROL_MISMATCH"]);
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
