import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { workspace } from "../../harness/cli.js";
import { lines, loaderOn } from "../loaders.js";
import { BATCHES, items } from "./specs.js";

const numbered = (from, count, name) => lines(...Array.from({ length: count }, (_, at) => `k${from + at},${name},1`));

export function transactions(backend) {
  it("leaves the database as it was after a bad record, without even its tables", async () => {
    const { load, dump } = await loaderOn(backend, items("changeLog: true"));
    const bad = `${numbered(0, 9000, "new")}z,x,oops\n`;
    await expect(load(bad)).rejects.toMatchObject({ code: "INVALID_NUMBER", line: 9001 });
    expect(await dump()).toEqual({});
    await load(numbered(0, 5, "old"));
    const before = await dump();
    await expect(load(bad)).rejects.toMatchObject({ line: 9001 });
    expect(await dump()).toEqual(before);
  });

  it.each([
    ["wrong", ["T,3.01"], "CONTROL_MISMATCH"],
    ["unreadable", ["T,three"], "INVALID_NUMBER"],
    ["missing", [], "MISSING_RECORD"],
  ])("rolls back on a trailer that is %s, even when bad records are set aside", async (_, trailer, code) => {
    const { loadSettingAside, dump, folder } = await loaderOn(backend, BATCHES);
    await expect(loadSettingAside(lines("H,me", "B,EUR", "P,a,1", "P,,2", ...trailer))).rejects.toMatchObject({ code });
    expect(await dump()).toEqual({});
    expect(readdirSync(folder)).toEqual([]);
  });

  it("rolls back on a wrong total in a spec without a structure", async () => {
    const spec = BATCHES.replace(/structure:[^]*/, "");
    const { loadSettingAside } = await loaderOn(backend, spec);
    await expect(loadSettingAside(lines("P,a,1", "T,2", "H,me"))).rejects.toMatchObject({ code: "CONTROL_MISMATCH" });
  });

  it("says when a record that could not be read leaves the totals unverified", async () => {
    const { loadSettingAside } = await loaderOn(backend, BATCHES);
    const withPayment = (payment) => loadSettingAside(lines("H,me", "B,EUR", "P,a,1", payment, "T,3"));
    expect(await withPayment("P,,2")).toMatchObject({ rejected: 1, totalsUnverified: false });
    expect(await withPayment("P,b,two")).toMatchObject({ rejected: 1, totalsUnverified: true });
  });

  it("refuses a file that was loaded, unless it is forced", async () => {
    const { load, dump, run } = await loaderOn(backend, items());
    const file = lines("a,Ann,1");
    await load(file, { context: { name: "monday.txt" } });
    await run("UPDATE item SET name = 'edited'");
    const before = await dump();
    const refusal = { code: "ALREADY_LOADED", message: expect.stringContaining("from monday.txt") };
    await expect(load(file)).rejects.toMatchObject(refusal);
    await expect(load("unread", { sha256: createHash("sha256").update(file).digest("hex") })).rejects.toMatchObject(
      refusal,
    );
    expect(await dump()).toEqual(before);
    expect(await load(file, { force: true })).toMatchObject({ updated: 1 });
  });

  it("refuses a delivery number that was loaded", async () => {
    const { load } = await loaderOn(backend, items("delivery: name"));
    await load(lines("a,0001,1", "b,0002,1", "c,0001,1"));
    await expect(load(lines("d,0002,1"))).rejects.toMatchObject({ code: "ALREADY_LOADED" });
    expect(await load(lines("d,0003,1"))).toMatchObject({ created: 1 });
  });

  it("tells what a dry run would do, and does none of it", async () => {
    const { load, dump, folder } = await loaderOn(backend, items("keepIf: amount > 0"));
    await load(lines("a,Ann,1"));
    const before = await dump();
    const outcomes = [];
    const file = lines("a,Ann,2", "b,Bob,1", "b,Bob,1", "c,Cy,0");
    await load(file, { dryRun: true, rejects: folder, onOutcomes: (some) => outcomes.push(...some) });
    expect(outcomes).toMatchObject([
      { line: 1, action: "updated", key: ["a"], changes: [{ column: "amount", old: "1.00", new: "2.00" }] },
      { action: "created" },
      { action: "unchanged" },
      { action: "skipped", reason: "amount > 0 is false" },
    ]);
    expect(await dump()).toEqual(before);
    expect(readdirSync(folder)).toEqual([]);
  });

  it("leaves the database as it was when the process is killed midway", async () => {
    const { db, load, dump, isBeingWritten, exported } = await loaderOn(backend, items());
    await load(numbered(0, 100, "old"));
    const [before, file] = [await dump(), await exported()];
    const { child, ended } = workspace({ "item.yaml": items() }).start(["load", "item.yaml", "--db", db]);
    child.stdin.on("error", () => undefined);
    try {
      // More than SQLite's cache holds, so that the file itself has changed. The input is never ended.
      await new Promise((resolve) => child.stdin.write(numbered(0, 30_000, "new".repeat(300)), resolve));
      await vi.waitUntil(isBeingWritten, { timeout: 100_000, interval: 100 });
    } finally {
      child.kill("SIGKILL");
    }
    expect(await ended).toMatchObject({ signal: "SIGKILL" });
    expect(await exported()).toBe(file);
    expect(await dump()).toEqual(before);
    expect(await load(numbered(100, 1, "next"))).toMatchObject({ created: 1 });
  });

  it("makes a second load wait, so that no key is there twice", async () => {
    const { load, rows, run } = await loaderOn(backend, items());
    // Without an index, nothing but the waiting keeps a key from being doubled.
    await run("CREATE TABLE item (id text, name text, amount text)");
    let second;
    async function* pausing() {
      yield Buffer.from(numbered(0, 300, "first"));
      await new Promise((resolve, reject) => {
        second = load(numbered(200, 300, "second"), { onWait: resolve });
        second.then(() => reject(new Error("the second load did not wait")), reject);
      });
      yield Buffer.from(numbered(300, 100, "first"));
    }
    expect(await load(pausing())).toMatchObject({ created: 400 });
    expect(await second).toMatchObject({ updated: 200, created: 100 });
    expect(await rows("SELECT count(*), count(DISTINCT id) FROM item")).toEqual(["500|500"]);
  });

  it.runIf(backend.name === "postgres")("adds to what another writer commits meanwhile", async () => {
    const adding = 'scale: 2, load: { value: "coalesce(stored.amount, 0) + value" }';
    const { load, rows, run } = await loaderOn(backend, items().replace("scale: 2", adding));
    await load(lines("a,x,1"));
    await run("BEGIN; UPDATE item SET amount = amount + 10");
    const loading = load(lines("a,x,100"));
    const blocked = "SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))";
    await vi.waitUntil(async () => (await rows(blocked)).length > 0, { timeout: 30_000 });
    await run("COMMIT");
    await loading;
    expect(await rows("SELECT amount FROM item")).toEqual(["111.00"]);
  });

  it("lets two processes load into an empty database at once", async () => {
    const { db, rows } = await loaderOn(backend, items());
    const work = workspace({ "item.yaml": items(), a: numbered(0, 20_000, "a"), b: numbered(10_000, 20_000, "b") });
    await work.run(["load", "item.yaml", "--db", db, "--dry-run"]);
    const ends = await Promise.all(["a", "b"].map((file) => work.start(["load", "item.yaml", file, "--db", db]).ended));
    expect(ends).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(await rows("SELECT count(*), count(DISTINCT id) FROM item")).toEqual(["30000|30000"]);
  });
}
