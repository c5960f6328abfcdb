import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";

const LINES = Array.from({ length: 20_000 }, (_, id) => `${String(id).padStart(6, "0")}\n`);
const PACKED = Buffer.concat([gzipSync(LINES.slice(0, 7).join("")), gzipSync(LINES.slice(7).join(""))]);
const PADDING = Buffer.alloc(200_000);

const { run } = workspace({
  "ids.yaml": "fields: { id: { type: integer, width: 6 } }",
  "ids.dat": PACKED,
  "padded.gz": Buffer.concat([PACKED, PADDING]),
  "cut.gz": PACKED.subarray(0, -9),
  "more.gz": Buffer.concat([PACKED, PADDING, PACKED]),
  "plain.gz": "000007\n",
});

test.each([["ids.dat"], ["padded.gz"], ["ids.dat --jobs 2"], ["-", PACKED]])(
  "gzip is unpacked from %s",
  async (file, input) => {
    const { code, stdout } = await run(`parse ids.yaml ${file}`, input);
    expect(code).toBe(0);
    expect(recordsOf(stdout).map(({ id }) => id)).toEqual([...LINES.keys()]);
  },
);

test("a file that is only named .gz is read as it is", async () => {
  expect(await run("parse ids.yaml plain.gz")).toMatchObject({ code: 0, stdout: '{"id":7}\n' });
});

test.each(["cut.gz", "more.gz"])("%s is a fault of the data", async (file) => {
  const { code, stderr } = await run(`parse ids.yaml ${file}`);
  expect([code, stderr]).toEqual([1, expect.stringContaining("gzip data is damaged")]);
});
