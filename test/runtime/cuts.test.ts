import { describe, expect, test } from "vitest";
import { blocked, described, spanned } from "../harness/descriptors.js";
import { moduleOf } from "../harness/modules.js";
import { opener } from "./opener.js";

const FIELDS = "fields: { id: { type: integer, width: 2 }, name: { width: rest } }";
const TEXTS = ["01a", "02bcd", "0xbad", "04", "05efghijk", "06l", "07mn"];
const RECORDS = TEXTS.map((text) => Buffer.from(text));
const EBCDIC = TEXTS.map((text) => Buffer.from([...text].map((each) => (/\d/.test(each) ? 0xf0 + +each : 0xc1))));
const rdw = (records) => records.map((record) => described(record));
const RDW = Buffer.concat(rdw(RECORDS));
const SOUND = [1, 2, 4, 5, 6, 7];

/** Long enough for a range to jump, as the first 64 bytes are taken at once. */
const thrice = (file: Uint8Array) => Buffer.concat([file, file, file]);

function listening(events: unknown[][]) {
  return {
    onRecord: (record, source) => events.push([source.place().offset, source.line, record]),
    onSkip: (reason, source) => events.push([source.place().offset, reason]),
    onError: ({ offset, line, detail }, raw) => events.push([offset, line, detail, [...raw]]),
  };
}

/** All that ranges tell, up to a fault that ends the reading. */
async function eventsOf(reads: ((options) => AsyncIterable<unknown>)[]) {
  const events = [];
  try {
    for (const read of reads) for await (const batch of read(listening(events))) expect(batch).not.toEqual([]);
  } catch ({ code, offset, line }) {
    events.push([code, offset, line]);
  }
  return events;
}

describe.each([
  ["RDW", `framing: rdw\n${FIELDS}`, thrice(RDW), 3],
  ["RDW in EBCDIC", `framing: rdw\nencoding: cp037\n${FIELDS}`, thrice(Buffer.concat(rdw(EBCDIC))), 3],
  ["BDW", `framing: bdw\n${FIELDS}`, thrice(blocked(rdw(RECORDS), 3)), 3],
  ["records that span blocks", `framing: bdw\n${FIELDS}`, thrice(blocked(RECORDS.flatMap(spanned), 3)), 3],
  [
    "a length field",
    "framing: { type: length-field, field: size, add: 1 }\n" +
      "fields: { size: { type: integer, width: 1 }, id: { type: integer, width: 2 }, name: { width: rest } }",
    thrice(Buffer.from(TEXTS.map((text) => text.length + text).join(""))),
    3,
  ],
  [
    "bytes around the records",
    `framing: { type: rdw, skipStart: 3, skipEnd: 5 }\n${FIELDS}`,
    Buffer.concat([Buffer.from("top"), RDW, RDW, Buffer.from("below")]),
    2,
  ],
  ["a last record cut short", `framing: rdw\n${FIELDS}`, Buffer.concat([RDW, RDW, RDW.subarray(0, 5)]), 2],
  ["a broken descriptor", `framing: rdw\n${FIELDS}`, Buffer.concat([RDW, RDW, Buffer.from("junk"), RDW]), 2],
])("%s", (_, spec, file, rounds) => {
  async function onePass() {
    const module = await moduleOf(spec);
    const whole = await eventsOf([(options) => module.parseBatches(file, options)]);
    expect(whole.flatMap((event) => event[2]?.id ?? [])).toEqual(Array(rounds).fill(SOUND).flat());
    return { module, whole };
  }

  test("ranges from the cuts give what one pass gives", async () => {
    const { module, whole } = await onePass();
    for (let step = 1; step <= file.length + 1; step += step < 24 ? 1 : 17) {
      const open = opener(file, step % 2 ? 5 : 1000);
      const cuts = [];
      for await (const cut of module.findCuts(open(0), step)) cuts.push(cut);
      if (step < 24) expect(cuts.length).toBeGreaterThan(2);
      const ranges = [undefined, ...cuts].map((after, at) => ({
        start: after?.offset ?? 0,
        end: cuts[at]?.offset,
        after,
      }));
      for (const { start, end = Infinity } of ranges) expect(end - start).toBeGreaterThanOrEqual(step);
      expect(await eventsOf(ranges.map((range) => (options) => module.parseRange(open, range, options)))).toEqual(
        whole,
      );
    }
  });

  test("a range that is cut anywhere finds its own start", async () => {
    const { module, whole } = await onePass();
    for (let cut = 0; cut <= file.length + 1; cut += cut < 60 ? 7 : 1 + (cut % 3)) {
      const open = opener(file, cut % 2 ? 5 : 1000);
      const ranges = [{ start: 0, end: cut }, { start: cut }];
      expect(await eventsOf(ranges.map((range) => (options) => module.parseRange(open, range, options)))).toEqual(
        whole,
      );
    }
  });
});

test("a range that is given its cut does not look at the records before it", async () => {
  const module = await moduleOf(`framing: bdw\n${FIELDS}`);
  const file = blocked(rdw(Array(100).fill(RECORDS[1])), 10);
  // A block is 4 + 10 * 9 bytes, and this is the third record of the sixth.
  const { value: after } = await module.findCuts(file, 5 * 94 + 4 + 2 * 9).next();
  expect(after).toMatchObject({ offset: 492, line: 53, blockLeft: 72 });
  const open = opener(Buffer.from(file).fill(0xff, 2 * 94, 492), 50);
  const events = await eventsOf([(options) => module.parseRange(open, { start: 492, after }, options)]);
  expect(events.map(([, line]) => line)).toEqual(Array.from({ length: 48 }, (_, at) => 53 + at));
});
