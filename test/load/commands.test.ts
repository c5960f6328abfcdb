import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { pathToFileURL } from "node:url";
import Sqlite from "better-sqlite3";
import { expect, it, onTestFinished, vi } from "vitest";
import { workspace } from "../harness/cli.js";
import { BATCHES, items } from "./suite/specs.js";

const FILES = {
  "item.yaml": items(),
  one: "a,Ann,1.00\nb,Bob,2.00\n",
  two: "a,Ann,5\nb,Bob,2\nc,Cy,3\n",
  bad: "c,Cy,3\nd,Di,x\n",
};

it("loads and exports with nothing but a key, and refuses the same file again", async () => {
  const work = workspace(FILES);
  const counts = "2 created, 0 updated, 0 unchanged, 0 skipped, 0 rejected\n";
  expect(await work.run("load item.yaml one")).toMatchObject({ code: 0, stdout: counts, stderr: "" });
  expect(work.list()).toContain("item.sqlite");
  expect(await work.run("export item.yaml")).toMatchObject({ code: 0, stdout: FILES.one });
  const again = await work.run("load item.yaml", FILES.one);
  expect(again).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^<stdin>: error ALREADY_LOADED: .* from one; --force/),
  });
  expect(JSON.parse((await work.run("load item.yaml one --force --json")).stdout)).toMatchObject({ unchanged: 2 });
  const query = ["export", "item.yaml", "--query", "SELECT * FROM item WHERE id = 'b'", "--out", "b.txt"];
  expect(await work.run(query)).toMatchObject({ code: 0 });
  expect(work.read("b.txt")).toBe("b,Bob,2.00\n");
  expect(await work.run("export item.yaml --out item.sqlite")).toMatchObject({ code: 2 });
});

it("lists a dry run's changes, and makes no database for one", async () => {
  const work = workspace(FILES);
  expect(await work.run("load item.yaml one --dry-run")).toMatchObject({ code: 0 });
  expect(work.list()).toEqual(Object.keys(FILES).sort());
  await work.run("load item.yaml one");
  const { stdout } = await work.run("load item.yaml two --dry-run");
  expect(stdout).toMatch(
    /^line 1: update a: amount "1.00" -> "5.00"\nline 3: create c\n1 created, 1 updated, 1 unchanged/,
  );
  expect((await work.run("load item.yaml two --dry-run --redact")).stdout).toMatch(
    /^line 1: update: amount\nline 3: create\n/,
  );
});

it("places a bad record, and goes on only with --rejects", async () => {
  const work = workspace(FILES);
  const { code, stderr } = await work.run("load item.yaml bad");
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringMatching(/^bad:2:6: error INVALID_NUMBER[^]*Nothing was loaded/),
  });
  expect(await work.run("load item.yaml bad --rejects one/below")).toMatchObject({ code: 2 });
  const first = await work.run("load item.yaml bad --now 2026-03-31T09:30:00 --rejects");
  expect(first).toMatchObject({ code: 1, stdout: expect.stringMatching(/^1 created, .* 1 rejected\nSet aside in/) });
  expect(work.read("item-rejects-20260331-093000.txt")).toBe("d,Di,x\n");
  await work.run("load item.yaml bad --force --rejects item.yaml");
  expect([work.read("item.yaml"), work.read("item-2.yaml")]).toEqual([FILES["item.yaml"], "d,Di,x\n"]);
});

it("knows a mended rejects file by the reasons beside it, or by --reasons", async () => {
  const sample = readFileSync(new URL("../../specs/samples/debtors.txt", import.meta.url), "utf8");
  const work = workspace({ bad: sample.replace("20260120", "20261320") });
  await work.run("load debtors bad --rejects aside.txt");
  await work.run("load debtors bad --db other --rejects bad.txt");
  expect((await work.run("load debtors bad --db third")).stderr).not.toContain("rejects file");
  const mended = work.read("aside.txt").replace("20261320", "20260120");
  expect(await work.run("load debtors --reasons aside.reasons.txt --dry-run", mended)).toMatchObject({ code: 0 });
  writeFileSync(work.path("aside.txt"), mended);
  const counts = "1 created, 0 updated, 0 unchanged, 0 skipped, 0 rejected\n";
  expect(await work.run("load debtors aside.txt")).toMatchObject({
    code: 0,
    stdout: `${counts}  transaction: ${counts}`,
  });
  expect((await work.run("export debtors")).stdout).toBe(sample);
});

it.each(["load item.yaml one", "load item.yaml", "export item.yaml", "export"])(
  "shows no password of a URL that follows `%s` without --db",
  async (call) => {
    const { code, stderr } = await workspace(FILES).run(`${call} postgres://me:hunter2@127.0.0.1/db`);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining("goes after --db") });
    expect(stderr).not.toContain("hunter2");
  },
);

it("loads a folder, and later only what is new in it", async () => {
  const spec = `dialect: load-definition
fields: { _ID: { token: "@IDT", key: true }, _SECTION: "@D01", _URL: "@URL", _AUTHOR: byline }
`;
  const page = (name) => `byline: ${name}\nEOR\n`;
  const files = { "docs/arts/a.txt": page("Ann"), "docs/town/a.txt": page("Bob"), "docs/logo.gif": "GIF89a" };
  const work = workspace({ "page.yaml": spec, ...files });
  const call = "load page.yaml docs --match *.txt --base-url https://example.com/p";
  expect((await work.run(`${call} --dry-run`)).stdout).toMatch(/^docs.arts.a.txt, line 1: create 1\ndocs.town.a.txt, /);
  expect((await work.run(call)).stdout).toMatch(/^2 created, .*\nFrom 2 files\n$/);
  writeFileSync(work.path("docs/arts/0.txt"), page("Cy"));
  expect((await work.run(call)).stdout).toMatch(/^1 created, .*\nFrom 1 file\nPassed over docs.arts.a.txt/);
  const database = new Sqlite(work.path("page.sqlite"));
  onTestFinished(() => void database.close());
  expect(database.prepare("SELECT * FROM page ORDER BY 1").raw().all()).toEqual([
    [1, "arts", "https://example.com/p/arts/a.txt", "Ann"],
    [2, "town", "https://example.com/p/town/a.txt", "Bob"],
    [3, "arts", "https://example.com/p/arts/0.txt", "Cy"],
  ]);
});

it("names the file of a fault in a folder, and does not read its own database", async () => {
  const work = workspace({ "item.yaml": items(), "in/one": FILES.one, "in/two": FILES.bad });
  const call = "load item.yaml in --db in/books.db";
  expect((await work.run(call)).stderr).toMatch(/^in.two:2:6: error INVALID_NUMBER[^]*Nothing was loaded/);
  expect((await work.run(`${call} --rejects`)).stdout).toMatch(/^3 created, .* 1 rejected\nFrom 2 files\nSet aside/);
});

it("says what remains unaccounted for", async () => {
  const work = workspace({ "item.yaml": BATCHES, file: "H,me\nB,EUR\nP,a,1\nP,b,two\nT,3.50\n" });
  expect((await work.run("load item.yaml file --rejects")).stderr).toContain(
    "line 5: trailer.total is 3.50 and the records that were read give 1.00, so 2.50 is unaccounted for",
  );
});

it("shows progress on a terminal", async () => {
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
  vi.stubEnv("TERM", "xterm");
  const { stderr } = await workspace(FILES).run("load item.yaml one", "", { terminal: true });
  clock.mockRestore();
  vi.unstubAllEnvs();
  expect(stderr).toContain("100% of");
});

it.each([
  ["export item.yaml", "item.sqlite: there is no such file"],
  ["load item.yaml one --db two", "two: file is not a database"],
  ["load item.yaml one --db nowhere/x.db", "directory does not exist"],
  ["load plain.yaml one", "put `key: true` on a field"],
])("explains why `%s` cannot work", async (call, message) => {
  const work = workspace({ ...FILES, "plain.yaml": items("", "false") });
  expect(await work.run(call)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(work.read("two")).toBe(FILES.two);
});

it.each([
  "mysql://me:hunter2@HOST:PORT/db",
  "postgres:/me:hunter2@HOST:PORT/db",
  "host=HOST port=PORT password=hunter2",
  "postgres://me:hunter2@HOST:PORT/db",
  "postgres://HOST:PORT/hunter2@HOST:PORT/db",
])("shows and stores no password of %s", async (pattern) => {
  // However the text is read, it leads to this server, which hangs up.
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const db = pattern.replaceAll("HOST", "127.0.0.1").replaceAll("PORT", String(server.address().port));
  const work = workspace(FILES);
  const { code, stdout, stderr } = await work.run(["load", "item.yaml", "one", "--db", db]);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining("error DATABASE") });
  expect(stdout + stderr + work.list()).not.toContain("hunter2");
});

it("gives the command that installs a missing driver", () => {
  const work = workspace({ "package.json": '{ "type": "module" }' });
  cpSync(new URL("../../runtime", import.meta.url), work.path("runtime"), { recursive: true });
  const script = `const { importDriver } = await import("./runtime/load/driver.ts");
    for (const name of ["better-sqlite3", "pg"]) try { await importDriver(name); } catch (error) { console.log(error.message); }`;
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
  const env = { ...process.env, NODE_PATH: "" };
  const said = execFileSync(process.execPath, ["--import", tsx, "--input-type=module", "-e", script], {
    cwd: work.folder,
    env,
  });
  expect(String(said)).toMatch(/npm install better-sqlite3@12\n.*npm install pg\n$/);
});
