import { expect, it } from "vitest";
import { hex } from "../harness/modules.js";
import { SQLITE } from "./databases.js";
import { lines, loaderOn } from "./loaders.js";
import { family } from "./suite/specs.js";

it("warns of children after a rejected line that could have been their owner", async () => {
  const { loadSettingAside } = await loaderOn(SQLITE, family());
  const warnings: string[] = [];
  const file = lines("D,a,1", "?", "D,b,1", "P,1,10", "d,c,1", "P,2,20", "P,3,30");
  await loadSettingAside(file, { onWarning: ({ code, line }) => warnings.push(`${line} ${code}`) });
  expect(warnings).toEqual(["6 OWNER_MISSING"]);
});

it("warns of a query's columns that are not exported", async () => {
  const spec = 'delimiter: ","\nfields: { id: { key: true }, fee: { type: integer, default: 0 } }';
  const { load, exported } = await loaderOn(SQLITE, spec);
  await load(lines("a,1"));
  const noticesOf = async (columns) => {
    const notices: string[] = [];
    await exported({ query: `SELECT ${columns} FROM item`, onNotice: (notice) => notices.push(notice) });
    return notices;
  };
  expect(await noticesOf("id, fee, 1 AS other")).toEqual([]);
  expect(await noticesOf("id, fee AS charge")).toEqual([expect.stringContaining('"charge" is not exported')]);
  expect(await noticesOf("id, fee, 2 AS fee")).toEqual([expect.stringContaining('"fee" twice')]);
});

it("finds a small float unchanged, and exports it", async () => {
  const spec = "fields:\n  id: { key: true, width: 1 }\n  rate: { type: decimal, width: 8, storage: ieee-float }";
  const { load, exported } = await loaderOn(SQLITE, spec);
  // 2 to the power of -30, which JavaScript spells with an exponent.
  const file = hex("61 3e10000000000000");
  await load(file);
  expect(await load(file, { force: true })).toMatchObject({ unchanged: 1 });
  expect(await exported()).toBe(Buffer.from(file).toString());
});
