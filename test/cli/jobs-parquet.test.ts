import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { blocked, described } from "../harness/descriptors.js";
import { query, quoted } from "../harness/parquet.js";

const IDS = Array.from({ length: 20_000 }, (_, at) => at + 1);
const ID = "id: { type: integer, width: 6 }";
const digits = (id: number) => String(id).padStart(6, "0");

const work = workspace({
  "typed.yaml": `framing: bdw
records:
  odd: { fields: { kind: { identifies: O }, ${ID} } }
  even: { fields: { kind: { identifies: E }, ${ID}, note: { width: 2 } } }`,
  "typed.dat": blocked(
    IDS.map((id) => described(Buffer.from(id % 2 ? `O${digits(id)}` : `E${digits(id)}ok`))),
    500,
  ),
  "names.yaml": `fields: { ${ID}, name: { width: 6 } }`,
  "inbox/ansi.txt": Buffer.from(
    IDS.map((id) => `${digits(id)}${id < 15_000 ? "Moller" : "Möller"}\n`).join(""),
    "latin1",
  ),
  "inbox/plain.txt": IDS.map((id) => `${digits(id)}Miller\n`).join(""),
});

const rowsOf = (columns: string, path: string) => query(`select ${columns} from ${quoted(work.path(path))}`);

test("threads write a table for each record type, in order and with positions", async () => {
  expect(await work.run("parse typed.yaml typed.dat --to parquet --out tables --jobs 2")).toMatchObject({ stderr: "" });
  expect(work.list("tables")).toEqual(["even.parquet", "odd.parquet"]);
  // A block is a descriptor and 250 pairs of 11 and 13 bytes.
  const offsetOf = (id: number) => 4 * Math.ceil(id / 500) + 24 * ((id - 1) >> 1) + (id % 2 ? 0 : 11);
  for (const [rest, table] of ["even", "odd"].entries()) {
    expect(await rowsOf("id::int as id, _offset::int as place", `tables/${table}.parquet`)).toEqual(
      IDS.filter((id) => id % 2 === rest).map((id) => ({ id, place: offsetOf(id) })),
    );
  }
});

test("rows of threads and of the one that takes over from them go into one file", async () => {
  const { stderr } = await work.run("parse names.yaml inbox --to parquet --out names.parquet --jobs 2");
  expect(stderr).toMatch(/ansi.txt is read on one thread from line/);
  expect(await rowsOf("id::int as id, name, _file", "names.parquet")).toEqual([
    ...IDS.map((id) => ({ id, name: id < 15_000 ? "Moller" : "Möller", _file: "ansi.txt" })),
    ...IDS.map((id) => ({ id, name: "Miller", _file: "plain.txt" })),
  ]);
});
