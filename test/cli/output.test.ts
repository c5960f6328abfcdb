import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, closeSync, existsSync, lstatSync, openSync, statSync, symlinkSync } from "node:fs";
import { Readable, Writable } from "node:stream";
import { expect, test, vi } from "vitest";
import { run } from "../../generator/cli/run.js";
import { NODE_ARGUMENTS, workspace } from "../harness/cli.js";
import { ACCOUNTS, ACCOUNTS_FILE } from "./specs.js";

const work = workspace({ "accounts.yaml": ACCOUNTS, "many.txt": ACCOUNTS_FILE.repeat(20_000) });
const discarding = () => new Writable({ write: (_chunk, _encoding, done) => done() });

test("a fault halfway leaves the old file, and nothing else", async () => {
  work.write("half/out.jsonl", "old");
  const { code } = await work.run("parse accounts.yaml --out half/out.jsonl", `${ACCOUNTS_FILE.repeat(5000)}bad\n`);
  expect([code, work.list("half"), work.read("half/out.jsonl")]).toEqual([1, ["out.jsonl"], "old"]);
});

test("a replaced file keeps its mode, and a link to it stays a link", async () => {
  work.write("secret.jsonl", "old");
  chmodSync(work.path("secret.jsonl"), 0o600);
  symlinkSync("secret.jsonl", work.path("link.jsonl"));
  await work.run("parse accounts.yaml --out link.jsonl", ACCOUNTS_FILE);
  expect(work.read("secret.jsonl")).toContain("North");
  expect(statSync(work.path("secret.jsonl")).mode & 0o777).toBe(0o600);
  expect(lstatSync(work.path("link.jsonl")).isSymbolicLink()).toBe(true);
});

test.skipIf(!existsSync("/dev/full"))("a full disk is named, for a file and for standard output", async () => {
  const full = openSync("/dev/full", "w");
  const redirected = await work.start("parse accounts.yaml many.txt", { stdio: ["ignore", full, "pipe"] }).ended;
  closeSync(full);
  const message = ": error FILE_UNWRITABLE: cannot write it: no space left on device\n";
  expect(redirected).toMatchObject({ code: 2, stderr: `<stdout>${message}` });
  expect(await work.run("parse accounts.yaml many.txt -o /dev/full")).toMatchObject({
    code: 2,
    stderr: `/dev/full${message}`,
  });
});

test("a disk that takes only a part of the last chunk is noticed", async () => {
  work.write("some.txt", ACCOUNTS_FILE.repeat(100));
  const words = ["parse", "accounts.yaml", "some.txt"];
  await work.start(words).ended;
  const script = 'ulimit -f 2; exec "$@" > cut.jsonl';
  const env = { ...process.env, TSX_DISABLE_CACHE: "1" };
  const call = ["-c", script, "sh", process.execPath, ...NODE_ARGUMENTS, ...words];
  expect(spawnSync("sh", call, { cwd: work.folder, env, encoding: "utf8" })).toMatchObject({
    status: 2,
    stderr: "<stdout>: error FILE_UNWRITABLE: cannot write it: file too large\n",
  });
});

test("a closed pipe ends quietly, though the input goes on", async () => {
  const { child, ended } = work.start("parse accounts.yaml");
  child.stdin!.on("error", () => undefined).write(work.read("many.txt"));
  await once(child.stdout!, "data");
  child.stdout!.destroy();
  expect(await ended).toMatchObject({ code: 141, stderr: "" });
});

test("Ctrl-C leaves the old file, and nothing else", async () => {
  work.write("stopped/out.jsonl", "old");
  const { child, ended } = work.start("parse accounts.yaml --out stopped/out.jsonl");
  child.stdin!.write(ACCOUNTS_FILE);
  await vi.waitFor(() => expect(work.list("stopped")).toHaveLength(2), { timeout: 100_000 });
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "" });
  expect([work.list("stopped"), work.read("stopped/out.jsonl")]).toEqual([["out.jsonl"], "old"]);
});

test.each([
  ["parse", ACCOUNTS_FILE.repeat(2000)],
  ["write", '{"id":1,"name":"a","balance":1}\n'.repeat(5000)],
])("%s takes input no faster than its output is taken", async (command, text) => {
  let [given, taken, mostAhead] = [0, 0, 0];
  function* chunks() {
    for (; given < 30; given++) yield Buffer.from(text);
  }
  const stdout = new Writable({
    write(_chunk, _encoding, done) {
      mostAhead = Math.max(mostAhead, given - taken++);
      setTimeout(done, 5);
    },
  });
  const stdin = Readable.from(chunks(), { highWaterMark: 1 });
  expect(await run([command, work.path("accounts.yaml")], { stdin, stdout, stderr: discarding() })).toBe(0);
  expect([given, mostAhead < 5]).toEqual([30, true]);
});

test("a terminal gets no control character of the data", async () => {
  let shown = "";
  const stdout = new Writable({ write: (chunk, _encoding, done) => done(void (shown += chunk)) });
  const stdin = Readable.from([Buffer.from("001\x1b\x9b\u202e   001050\n")]);
  const terminal = { stdin, stdout: Object.assign(stdout, { isTTY: true }), stderr: discarding() };
  await run(["parse", work.path("accounts.yaml"), "--to", "csv"], terminal);
  expect(shown).toBe("id,name,balance\n1,\\u001b\\u009b\\u202e,10.50\n");
});

test("progress shows rate and time left, on a terminal only, and is wiped at the end", async () => {
  const call = "parse accounts.yaml many.txt --out many.jsonl";
  await work.run(call);
  vi.stubEnv("TERM", "xterm");
  let now = 0;
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
  const [shown, piped] = [await work.run(call, "", { terminal: true }), await work.run(call)];
  clock.mockRestore();
  expect(shown.stderr).toMatch(/10% of 0\.6 MB, 0\.1 MB\/s, 9 s left: many.txt.*\r\x1b\[K$/s);
  expect(piped.stderr).toBe("");
});

test("an output may have the name of the ready format", async () => {
  const work = workspace({ "a.dly": "" });
  expect((await work.run("parse ghcn-daily a.dly --out ghcn-daily")).code).toBe(0);
  expect(work.list()).toContain("ghcn-daily");
});
