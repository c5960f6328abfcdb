import { existsSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { BANK, BANK_FILE } from "../cli/specs.js";
import { recordsOf, workspace } from "../harness/cli.js";
import { blocked, described } from "../harness/descriptors.js";
import { installation } from "../harness/installation.js";
import { query, quoted } from "../harness/parquet.js";

const server = process.env.FLATWRIGHT_TEST_REDIS;
if (!server) throw new Error("FLATWRIGHT_TEST_REDIS must be the URL of a Redis; `.ci/redis COMMAND` starts one");
const { password } = new URL(server);

const FIELDS = "id: { type: integer, width: 6 }, name: { width: 9 }, sum: { type: decimal, width: 5, scale: 2 }";
const SPEC = `fields: { ${FIELDS} }`;
const idsTo = (count: number) => Array.from({ length: count }, (_, at) => at + 1);
const row = (id: number) => `${String(id).padStart(6, "0")}${id % 7 ? "Harbour  " : "Möller   "}00125`;
const lines = (count: number, line = row) => `${idsTo(count).map(line).join("\n")}\n`;
const spoilt = (id: number) => (id % 450 ? row(id) : row(id).replace("00125", "00x25"));

const elsewhere = workspace({ "good.txt": lines(3), "secret.yaml": SPEC });
const work = workspace({
  "item.yaml": SPEC,
  "large.txt": lines(200_000),
  "good.txt": lines(2000),
  "bad.txt": lines(2000, spoilt),
  "empty.txt": "",
  "inbox/a.txt": lines(700),
  "inbox/b.txt": lines(900),
  "cells.yaml": "header: true\nfields: { id: integer, name: text }",
  "cells.csv": `id,name\n${lines(2000, (id) => `${id},"${id < 1200 ? "one line" : "\n\n\n\n7,a\n\n\n\n"}"`)}`,
  "bank.yaml": BANK,
  "bank.txt": BANK_FILE,
  "dated.yaml": "fields: { id: { width: 20 }, seen: { type: datetime, value: now() } }",
  "mixed.cpy": "       01 ENTRY-RECORD.\n          05 KIND PIC X.\n          05 AMOUNT PIC S9(3)V99 COMP-3.\n",
  "mixed.yaml": "extends: typed.yaml\nframing: bdw",
  "typed.yaml": `records:\n  odd: { fields: { kind: { identifies: O }, ${FIELDS} } }\n  even: { fields: { kind: { identifies: E }, id: { type: integer, width: 6 } } }`,
  "mixed.dat": blocked(
    idsTo(2000).map((id) =>
      described(Buffer.from(id % 2 ? `O${row(id).replace("ö", "o")}` : `E${row(id).slice(0, 6)}`)),
    ),
    70,
  ),
  "packed.dat": Buffer.from("c112345d".repeat(5000), "hex"),
});

const start = installation();
const running = [];
const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 280_000, interval: 10 });

// Each test that wants its own workers, or none, has a database of the server to itself.
let databases = 0;
const newQueue = () => `${server}/${++databases}`;

function begin(call: string, url: string, { from = start, env = {} } = {}) {
  const started = from([...call.split(" "), "--queue", url], work.folder, env);
  running.push(started);
  return started;
}

async function stopAll(processes = running.splice(0)) {
  for (const { child } of processes) child.kill("SIGKILL");
  await Promise.all(processes.map(({ ended }) => ended));
  for (const { stdout, stderr } of processes) expect(stdout + stderr).not.toContain(password);
}
afterEach(() => stopAll());

const manifestOf = (folder: string) => JSON.parse(work.read(`${folder}/_manifest.json`));
const partsIn = (folder: string) => work.list(folder).filter((name) => name.startsWith("part-"));
const textsIn = (folder: string) => partsIn(folder).map((name) => work.read(`${folder}/${name}`));
const startsRead = ({ stderr }) => stderr.match(/(?<=^Reading bytes )\d+(?= to [1-9])/gm) ?? [];

test("of three workers one is killed in the middle of a job, and the parts are those of one pass", async () => {
  const url = newQueue();
  const [victim, ...others] = [1, 2, 3].map(() => begin("worker --lease 2", url));
  await until(() => [victim, ...others].every(({ stderr }) => stderr.includes("takes jobs")));
  // One of them compiles the spec, and the others find it in the cache that they share here.
  expect(await begin("parse item.yaml empty.txt --out warm", url).ended).toBe(0);
  const parse = begin("parse item.yaml large.txt --out killed --part-bytes 200000", url);

  // It is frozen for each look, so that it dies with a part half written.
  const isWriting = (job: string) =>
    work.list("killed/.flatwright").some((name) => {
      const part = work.path(`killed/.flatwright/${name}/0`);
      return name.startsWith(`1-${job}.`) && statSync(part, { throwIfNoEntry: false })?.size > 0;
    });
  const lost = await until(async () => {
    if (startsRead(victim).length === 0) return undefined;
    victim.child.kill("SIGSTOP");
    await sleep(5);
    const job = startsRead(victim).at(-1);
    const isCaught = isWriting(job);
    victim.child.kill(isCaught ? "SIGKILL" : "SIGCONT");
    return isCaught && job;
  });
  expect(work.list("killed")).not.toContain("_manifest.json");

  expect(await parse.ended, parse.stderr).toBe(0);
  expect(others.flatMap(startsRead)).toContain(lost);
  const text = textsIn("killed").join("");
  expect(text === (await work.run("parse item.yaml large.txt")).stdout).toBe(true);
  expect(text.match(/(?<="id":)\d+/g).every((id, at) => Number(id) === at + 1)).toBe(true);
  const manifest = manifestOf("killed");
  expect(manifest).toMatchObject({
    records: { read: 200_000, skipped: 0, rejected: 0 },
    counts: { item: 200_000 },
    totals: { sum: "250000.00" },
  });
  expect(manifest.parts.map(({ path, rows }) => [path, rows])).toEqual(
    textsIn("killed").map((part, at) => [partsIn("killed")[at], part.split("\n").length - 1]),
  );
  expect(work.list("killed/.flatwright").filter((name) => name.endsWith(".draft"))).toEqual([]);

  others[0].child.kill("SIGTERM");
  expect(await others[0].ended).toBe(0);
});

test("with no worker it says that it is waiting, and a second run takes up the jobs of the first", async () => {
  const url = newQueue();
  const calls = [
    "parse item.yaml good.txt --out waited --part-bytes 5000",
    "validate item.yaml good.txt --part-bytes 5000",
  ];
  const first = calls.map((call) => begin(call, url));
  await until(() => first.every(({ stderr }) => stderr.includes("No worker is connected; waiting")));
  await stopAll();
  const worker = begin("worker", url);
  const second = await work.run(`${calls[1]} --queue ${url}`);
  expect(second.stdout).toContain("valid; 2000 records read");
  expect(startsRead(worker).length).toBeLessThanOrEqual(2 * 9);
  expect((await work.run(`${calls[0]} --queue ${url}`)).code).toBe(0);
  expect(recordsOf(textsIn("waited").join("")).map(({ id }) => id)).toEqual(idsTo(2000));
});

describe("with a worker", () => {
  const url = newQueue();
  let worker;
  beforeAll(() => {
    worker = start(["worker", "--queue", url.replace(/\/\/.*@/, "//"), "--root", work.folder], elsewhere.folder, {
      FLATWRIGHT_QUEUE_PASSWORD: password,
      TZ: "Pacific/Kiritimati",
    });
  });
  afterAll(() => stopAll([worker]));

  async function queued(call: string, options = {}) {
    const result = await work.run(`${call} --queue ${url} --part-bytes 5000`, "", options);
    expect(result.stdout + result.stderr).not.toContain(password);
    return { ...result, stderr: result.stderr.replace(/^No worker.*\n/m, "") };
  }

  test.each([
    "item.yaml bad.txt empty.txt inbox",
    "item.yaml bad.txt --json --max-faults 2",
    "mixed.yaml mixed.dat",
    "mixed.cpy packed.dat",
    "mixed.yaml good.txt",
  ])("validate %s says what one pass says", async (call) => {
    expect(await queued(`validate ${call}`)).toEqual(await work.run(`validate ${call}`));
  });

  test("what cannot be shared goes to one worker", async () => {
    const bank = await queued("validate bank.yaml bank.txt");
    expect(bank.stderr).toContain("is read by one worker: its `structure`");
    expect(bank.stdout).toBe((await work.run("validate bank.yaml bank.txt")).stdout);
    expect((await queued("parse cells.yaml cells.csv --out cells")).stderr).toMatch(/by one worker from line \d+ on/);
    expect(recordsOf(textsIn("cells").join("")).map(({ id }) => id)).toEqual(idsTo(2000));
  });

  test("each part of CSV or JSON stands alone", async () => {
    await queued("parse item.yaml inbox --to csv --select id --out csv");
    const ids = textsIn("csv").flatMap((text) => text.replace(/^id\n/, "").match(/.+/g).map(Number));
    expect(ids).toEqual([...idsTo(700), ...idsTo(900)]);
    expect(textsIn("csv").every((text) => text.startsWith("id\n"))).toBe(true);
    await queued("parse item.yaml good.txt --to json --out json");
    expect(textsIn("json").flatMap((text) => JSON.parse(text).map(({ id }) => id))).toEqual(idsTo(2000));
  });

  test("Parquet parts hold the rows of one pass, with their positions", async () => {
    expect((await queued("parse mixed.yaml mixed.dat --to parquet --out tables")).code).toBe(0);
    await work.run("parse mixed.yaml mixed.dat --to parquet --out single");
    const rowsOf = (path: string) => query(`select * from read_parquet(${quoted(work.path(path))})`);
    for (const table of ["odd", "even"])
      expect(await rowsOf(`tables/${table}/*.parquet`)).toEqual(await rowsOf(`single/${table}.parquet`));
    const { counts, totals, parts } = manifestOf("tables");
    expect({ counts, totals }).toEqual({ counts: { odd: 1000, even: 1000 }, totals: { "odd.sum": "1250.00" } });
    expect(parts.reduce((sum, { rows }) => sum + rows, 0)).toBe(2000);
    await queued("parse item.yaml empty.txt --to parquet --out none");
    expect(await rowsOf("none/*.parquet")).toEqual([]);
  });

  test("a fault leaves no manifest, unless rejects are kept", async () => {
    const stopped = await queued("parse item.yaml bad.txt --out stopped");
    expect(stopped).toMatchObject({ code: 1, stderr: (await work.run("parse item.yaml bad.txt")).stderr });
    expect(work.list("stopped")).not.toContain("_manifest.json");
    const kept = await queued("parse item.yaml bad.txt --out kept --rejects rejects.txt");
    expect([kept.code, ...kept.stderr.match(/(?<=^bad.txt:)\d+/gm)]).toEqual([1, "450", "900", "1350", "1800"]);
    expect(work.read("rejects.txt")).toBe([450, 900, 1350, 1800].map((id) => `${spoilt(id)}\n`).join(""));
    expect(manifestOf("kept")).toMatchObject({ records: { read: 1996, rejected: 4 }, totals: { sum: "2495.00" } });
  });

  test("a second run does only what is missing, by the clock of the first", async () => {
    const before = Date.now();
    await queued("parse dated.yaml good.txt --out again");
    const [texts, manifest, jobs] = [textsIn("again"), manifestOf("again"), startsRead(worker).length];
    const times = [...new Set(recordsOf(texts.join("")).map(({ seen }) => new Date(seen).getTime()))];
    expect(times).toHaveLength(1);
    expect(times[0] > before - 1000 && times[0] <= Date.now()).toBe(true);
    rmSync(work.path(`again/${partsIn("again")[2]}`));
    work.write(`again/${partsIn("again")[4]}`, "cut short");
    await sleep(1000);
    expect((await queued("parse dated.yaml good.txt --out again")).stderr).toContain("an earlier run had done 7 jobs");
    expect(startsRead(worker).slice(jobs)).toEqual(["10000", "25000"]);
    expect([textsIn("again"), manifestOf("again")]).toEqual([texts, manifest]);
  });

  test("a changed input, another spec or version, and a folder in use are refused", async () => {
    const refusal = async (call: string) => {
      const { code, stderr } = await queued(call);
      return `${code} ${/error (\w+)/.exec(stderr)?.[1]}`;
    };
    const put = (text: string) => {
      work.write("edited.txt", text);
      utimesSync(work.path("edited.txt"), 1e9, 1e9);
    };
    put(lines(500));
    await queued("parse item.yaml edited.txt --out first");
    expect(await refusal("parse item.yaml edited.txt --out first --to csv")).toBe("2 OTHER_RUN");
    expect(await refusal("parse dated.yaml edited.txt --out first")).toBe("2 OTHER_RUN");
    expect(await refusal("parse item.yaml edited.txt --out inbox")).toBe("2 OTHER_RUN");
    expect(await refusal("parse item.yaml good.txt --out first")).toBe("2 INPUT_CHANGED");

    const from = installation({ version: "9.9.9" });
    const [resumed, begun] = ["first", "newer"].map((out) =>
      begin(`parse item.yaml edited.txt --out ${out} --part-bytes 5000`, url, { from }),
    );
    expect([await resumed.ended, await begun.ended]).toEqual([2, 2]);
    expect(resumed.stderr).toMatch(/VERSION_MISMATCH: cannot resume: .* this is 9\.9\.9/);
    expect(begun.stderr).toMatch(/VERSION_MISMATCH: worker on .*: the job is from flatwright 9\.9\.9/);

    put(lines(500).replace("00125", "00126"));
    expect(await refusal("parse item.yaml edited.txt --out first")).toBe("2 INPUT_CHANGED");
  });

  test("a worker keeps to its root, also where a link leads out of it", async () => {
    symlinkSync(elsewhere.folder, work.path("link"));
    for (const call of [
      `validate item.yaml ${elsewhere.path("good.txt")}`,
      "validate item.yaml link/good.txt",
      "parse item.yaml good.txt --out link/parts",
    ])
      expect(await queued(call)).toMatchObject({ code: 2, stderr: expect.stringContaining("error OUTSIDE_ROOT") });
    expect(elsewhere.list("parts/.flatwright")).toEqual(["run.json"]);
  });

  test("a job cannot bring code, or name other files", async () => {
    const redis = new Redis(url, { maxRetriesPerRequest: null });
    const queue = new Queue("flatwright", { connection: redis });
    work.write(
      "code.mjs",
      `import { writeFileSync } from "node:fs"; writeFileSync(new URL("ran", import.meta.url), "");`,
    );
    const { size, mtimeMs } = statSync(work.path("good.txt"));
    const sound = {
      version: (await work.run("--version")).stdout.trim(),
      name: "1-0-rest",
      spec: SPEC,
      flags: {},
      faults: "count",
      input: { path: work.path("good.txt"), size, modified: Math.floor(mtimeMs) },
      context: {},
      isRest: true,
    };
    const resultOf = async (change) => {
      const { id } = await queue.add("range", { ...sound, ...change });
      await until(async () => /completed|failed/.test(await queue.getJobState(id)));
      const { failedReason, returnvalue } = await queue.getJob(id);
      return failedReason ?? returnvalue.tally.read;
    };
    try {
      expect(await resultOf({ flags: { functions: work.path("code.mjs") } })).toBe(2000);
      expect(existsSync(work.path("ran"))).toBe(false);
      expect(await resultOf({ spec: `extends: ${elsewhere.path("secret.yaml")}` })).toMatch(/^BAD_JOB: .*another file/);
      expect(await resultOf({ name: "../1-0", staging: work.folder })).toMatch(/^BAD_JOB: .*"name"/);
      expect(await resultOf({ input: { ...sound.input, size: 1 } })).toMatch(/^INPUT_CHANGED/);
    } finally {
      await queue.close();
      redis.disconnect();
    }
  });

  test("a terminal shows progress", async () => {
    vi.stubEnv("TERM", "xterm");
    worker.child.kill("SIGSTOP");
    const validating = queued("validate item.yaml good.txt", { terminal: true });
    await sleep(2000);
    worker.child.kill("SIGCONT");
    expect((await validating).stderr).toMatch(/\d+% of .* left: good\.txt/);
  });
});

test("a refused login shows no password, and leaves no folder", async () => {
  const wrong = Object.assign(new URL(server), { password: "s3cr%40t" }).href;
  for (const call of ["worker", "parse item.yaml good.txt --out never"]) {
    const { code, stderr } = await work.run(`${call} --queue ${wrong}`);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^flatwright: error QUEUE: redis:\/\/127.*WRONGPASS/)]);
    expect(stderr).not.toContain("s3cr");
  }
  expect((await work.run(`worker --queue ${server.replace(/\/\/.*@/, "//")}`)).stderr).toContain("QUEUE_PASSWORD");
  expect(readdirSync(work.folder)).not.toContain("never");
});

test("without BullMQ it says what to install", async () => {
  const worker = begin("worker", newQueue(), { from: installation({ without: ["bullmq"] }) });
  expect([await worker.ended, worker.stderr]).toEqual([2, expect.stringContaining("npm install bullmq")]);
});
