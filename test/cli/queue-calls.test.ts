import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { READ_FLAGS } from "../../generator/cli/flags/shared-flags.js";
import { JOB_FLAGS } from "../../generator/cli/queue/job.js";
import { workspace } from "../harness/cli.js";

// Calls that are refused before any connection is tried. test/system/queue.test.ts has the rest.

const work = workspace({
  "item.yaml": "fields: { id: { type: integer, width: 2 } }",
  "in/items.txt": "01\n",
  "items.gz": gzipSync("01\n"),
});

/** Not a URL that could be connected to, should a refusal fail. */
const QUEUE = "--queue redis:s3cret";

test.each([
  [`parse item.yaml in/items.txt ${QUEUE}`, "--queue needs --out"],
  [`parse item.yaml in ${QUEUE} --out in/parts`, "--out cannot be in the input"],
  [`parse item.yaml ${QUEUE} --out parts`, "needs a regular file"],
  [`validate item.yaml items.gz ${QUEUE}`, "not compressed"],
  [`validate item.yaml in ${QUEUE} --jobs 2`, "give it to each flatwright worker"],
  [`validate item.yaml in ${QUEUE} --functions f.js`, "never carries code"],
  [`validate item.yaml in ${QUEUE} --part-bytes 0`, "from 1 up"],
  ["validate item.yaml in --part-bytes 9", "--part-bytes needs --queue"],
  [`validate item.yaml in ${QUEUE}`, "--queue takes redis://"],
  ["worker --queue redis://:s3cret/x@", "--queue takes redis://"],
  [`worker ${QUEUE} redis://:s3cret@127.0.0.1`, "unknown argument: redis://***@127.0.0.1"],
  [`worker ${QUEUE} --root item.yaml`, "--root takes a folder"],
  [`worker ${QUEUE} --lease 0`, "--lease takes 1 to"],
])("%s is a wrong call", async (call, message) => {
  const { code, stdout, stderr } = await work.run(call);
  expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(stderr).not.toContain("s3cret");
  expect(work.list()).toEqual(["in", "item.yaml", "items.gz"]);
});

test("a job carries every flag of reading but the one that names code", () => {
  expect(Object.keys(READ_FLAGS).filter((flag) => !(flag in JOB_FLAGS.shape))).toEqual(["functions"]);
});
