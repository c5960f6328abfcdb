import { describe } from "vitest";
import { postgresAt, SQLITE } from "../load/databases.js";
import { checkoutAt, THIS_CHECKOUT } from "../properties/checkout.js";
import { databasesOpen } from "./databases.js";
import { modulesWork } from "./modules.js";
import { namesRemain } from "./names.js";
import { RELEASES, unpacked } from "./releases.js";
import { typesRemain } from "./types.js";

// What was written against a release keeps working, and the databases that it loaded open whole. This is one file, so
// that each release is unpacked and loaded once.

const today = await checkoutAt(THIS_CHECKOUT);

function postgres() {
  const url = process.env.FLATWRIGHT_TEST_POSTGRES;
  if (!url)
    throw new Error("FLATWRIGHT_TEST_POSTGRES must be the URL of a PostgreSQL; `.ci/postgres COMMAND` starts one");
  return postgresAt(url);
}

for (const [version, commit] of Object.entries(RELEASES)) {
  const release = await unpacked(commit);
  describe(`release ${version}`, () => {
    describe("names", () => namesRemain(release, today));
    describe("types", () => typesRemain(release));
    describe("modules", () => modulesWork(release, today));
    describe("SQLite", () => databasesOpen(release, today, () => SQLITE));
    describe("PostgreSQL", () => databasesOpen(release, today, postgres));
  });
}
