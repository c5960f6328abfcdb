import { expect, it } from "vitest";
import { typeErrors } from "../harness/type-check.js";
import { SQLITE } from "./databases.js";
import { generated, loaderOn } from "./loaders.js";
import { loadingSuite } from "./suite/index.js";

loadingSuite(SQLITE);

it("generates loaders that pass the strictest type checks", async () => {
  await loaderOn(SQLITE, "debtors");
  await loaderOn(SQLITE, "extends: sepa-pain001-09\nload: true\n");
  expect(typeErrors(generated)).toEqual([]);
});
