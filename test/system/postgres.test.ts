import { expect, it } from "vitest";
import { workspace } from "../harness/cli.js";
import { postgresAt } from "../load/databases.js";
import { loadingSuite } from "../load/suite/index.js";
import { items } from "../load/suite/specs.js";

const url = process.env.FLATWRIGHT_TEST_POSTGRES;
if (!url)
  throw new Error("FLATWRIGHT_TEST_POSTGRES must be the URL of a PostgreSQL; `.ci/postgres COMMAND` starts one");

loadingSuite(postgresAt(url));

it("shows no password when the server refuses the login", async () => {
  const work = workspace({ "item.yaml": items() });
  // The server names the user in its refusal, so this password would be in it.
  const db = Object.assign(new URL(url), { username: "s3cr%40t", password: "s3cr%40t" }).href;
  for (const command of ["load", "export"]) {
    const { code, stderr } = await work.run([command, "item.yaml", "--db", db]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/^flatwright: error DATABASE: PostgreSQL: .*"\*\*\*"/);
    expect(stderr).not.toContain("s3cr");
  }
});
