import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterEach, beforeAll, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { postgresAt } from "../load/databases.js";
import { lines, loaderOn, scratch } from "../load/loaders.js";
import { items } from "../load/suite/specs.js";

const { FLATWRIGHT_TEST_POSTGRES: url, FLATWRIGHT_TEST_CERTIFICATE: certificate } = process.env;
if (!url || !certificate) throw new Error("these tests need the server of `.ci/postgres COMMAND`");

const backend = postgresAt(url);
const stranger = join(scratch, "stranger.crt");
const { password } = new URL(url);

const psql = (address, sql) =>
  execFileSync("psql", ["-XAtqw", address, "-c", sql], { encoding: "utf8", stdio: "pipe" }).trim();

function urlWith(parts, query = "") {
  return Object.assign(new URL(url), parts, { search: query }).href;
}

beforeAll(() => {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost";
  execFileSync("openssl", [...request.split(" "), "-keyout", `${stranger}.key`, "-out", stranger], { stdio: "pipe" });
  const users = ["only_tls", "never_tls"];
  for (const user of users) psql(url, `CREATE ROLE ${user} LOGIN PASSWORD '${password}'`);
  return () => void psql(url, `DROP ROLE ${users.join(", ")}`);
});

// Certificates in the home folder of whoever runs the tests would take part.
beforeEach(() => void vi.stubEnv("HOME", scratch));
afterEach(() => void vi.unstubAllEnvs());

const LOCALHOST = { hostname: "localhost" };

it.each([
  ["", {}, "tls"],
  ["", { username: "never_tls" }, "plain"],
  ["sslmode=disable", {}, "plain"],
  ["sslmode=disable", { username: "only_tls" }, "refused"],
  ["sslmode=allow", {}, "plain"],
  ["sslmode=allow", { username: "only_tls" }, "tls"],
  ["sslmode=prefer", {}, "tls"],
  ["sslmode=prefer&sslrootcert=OTHER", {}, "plain"],
  ["sslmode=require", {}, "tls"],
  ["sslmode=require", { username: "never_tls" }, "refused"],
  ["sslmode=require&sslrootcert=OWN", {}, "tls"],
  ["sslmode=require&sslrootcert=OTHER", {}, "refused"],
  ["sslmode=verify-ca", {}, "refused"],
  ["sslmode=verify-ca&sslrootcert=OWN", {}, "tls"],
  ["sslmode=verify-ca&sslrootcert=OTHER", {}, "refused"],
  ["sslmode=verify-full", LOCALHOST, "refused"],
  ["sslmode=verify-full&sslrootcert=OWN", LOCALHOST, "tls"],
  ["sslmode=verify-full&sslrootcert=OWN", {}, "refused"],
  ["sslmode=required", {}, "refused"],
  ["PGSSLMODE=disable", {}, "plain"],
  ["PGSSLMODE=verify-ca&PGSSLROOTCERT=OTHER", {}, "refused"],
  ["PGSSLMODE=disable&sslmode=require", {}, "tls"],
])("connects with %s and %o as psql does: %s", async (settings, parts, expected) => {
  const { exported } = await loaderOn(backend, 'delimiter: ","\nfields:\n  id: { key: true }\n');
  const pairs = settings.replace("OWN", certificate).replace("OTHER", stranger).split("&");
  for (const pair of pairs.filter((each) => each.startsWith("PG"))) vi.stubEnv(...pair.split("="));
  const db = urlWith(parts, pairs.filter((each) => !each.startsWith("PG")).join("&"));
  const query = "SELECT CASE WHEN ssl THEN 'tls' ELSE 'plain' END AS id FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
  const ours = await exported({ db, query }).catch((error) => (error.code === "DATABASE" ? "refused" : error.stack));
  const theirs = await (async () => psql(db, query))().catch(() => "refused");
  expect([ours.trim(), theirs]).toEqual([expected, expected]);
});

it("gives the server's reason for ending an idle connection", async () => {
  const { db, load, rows } = await loaderOn(backend, items());
  const name = `idle_${process.pid}`;
  const ours = `FROM pg_stat_activity WHERE application_name = '${name}'`;
  async function* source() {
    yield lines("a,x,1");
    await rows(`SELECT pg_terminate_backend(pid) ${ours}`);
    while ((await rows(`SELECT 1 ${ours}`)).length > 0);
  }
  await expect(load(source(), { db: `${db}&application_name=${name}` })).rejects.toMatchObject({
    code: "DATABASE",
    message: "PostgreSQL: terminating connection due to administrator command",
  });
});

it.each(["", "keepIf: amount > 0"])("rejects the records whose rows a policy hides or forbids: %s", async (rule) => {
  const { db, loadSettingAside, rows, run } = await loaderOn(backend, items(rule));
  const [schema] = await rows("SELECT current_schema()");
  await run(`CREATE TABLE item (id text PRIMARY KEY, name text, amount text);
    INSERT INTO item VALUES ('a', 'old', '1'), ('b', 'old', '1');
    ALTER TABLE item ENABLE ROW LEVEL SECURITY;
    CREATE POLICY seen ON item FOR SELECT USING (true); CREATE POLICY changed ON item FOR UPDATE USING (id = 'a');
    GRANT ALL ON SCHEMA ${schema} TO only_tls; GRANT ALL ON item TO only_tls`);
  const result = await loadSettingAside(lines("a,new,1", "b,new,1", "c,new,1"), {
    db: Object.assign(new URL(db), { username: "only_tls" }).href,
  });
  expect(result).toMatchObject({ updated: 1, created: 0, aside: lines("b,new,1", "c,new,1") });
  expect(result.reasons).toMatch(/^line 2: .*wrote no row.*\nline 3: .*row-level security/);
});

it.each(["WIN1252", "EUC_JP"])("finds a prefix in a database in %s", async (encoding) => {
  const name = `${encoding.toLowerCase()}_${process.pid}`;
  psql(url, `CREATE DATABASE ${name} ENCODING ${encoding} TEMPLATE template0 LOCALE 'C'`);
  onTestFinished(() => void psql(url, `DROP DATABASE ${name} WITH (FORCE)`));
  const { load } = await loaderOn(backend, items("", "prefix"));
  const file = lines(`A${encoding === "EUC_JP" ? "熙" : "ÿ"}z,x,1`, "A,y,1", "B,y,1");
  expect(await load(file, { db: urlWith({ pathname: name }) })).toMatchObject({ created: 2, updated: 1 });
});
