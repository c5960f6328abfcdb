import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { moduleOf } from "../harness/modules.js";
import { bytesOf } from "./outcomes.js";

const module = await moduleOf("fields: { n: { type: integer, width: 2 }, name: { width: 2 } }");
const CHUNK = bytesOf("01ab\n".repeat(20));

async function drain(records, seen = []) {
  for await (const record of records) seen.push(record);
  return seen;
}

/** A Node stream and a web stream without end, which count the chunks that they were asked for. */
const SOURCES = {
  Node() {
    const state = { pulls: 0, closed: () => stream.destroyed };
    const stream = new Readable({ highWaterMark: 1, read: () => (state.pulls++, stream.push(CHUNK)) });
    return [stream, state];
  },
  web() {
    let cancelled = false;
    const state = { pulls: 0, closed: () => cancelled && !stream.locked };
    const stream = new ReadableStream({
      pull: (controller) => (state.pulls++, controller.enqueue(CHUNK)),
      cancel: () => void (cancelled = true),
    });
    return [stream, state];
  },
};

test.each(Object.entries(SOURCES))("a %s stream is read only on demand, and closed on a break", async (_, open) => {
  const [stream, state] = open();
  let count = 0;
  for await (const record of module.parseStream(stream)) {
    await new Promise(setImmediate);
    if ((count += record.n) === 30) break;
  }
  expect(state.pulls).toBeLessThan(6);
  expect(state.closed()).toBe(true);
});

test.each(Object.entries(SOURCES))("a %s stream is closed by a fault", async (_, open) => {
  const [stream, state] = open();
  const records = module.parseStream(stream, { limits: { recordBytes: 2 } });
  await expect(drain(records)).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
  expect(state.closed()).toBe(true);
});

test("the error of a source comes through, and its half record does not", async () => {
  const failure = new Error("the disk is gone");
  async function* chunks() {
    yield "01ab\n02a";
    throw failure;
  }
  for (const source of [chunks(), Readable.from(chunks()), ReadableStream.from(chunks())]) {
    const seen = [];
    await expect(drain(module.parseStream(source), seen)).rejects.toBe(failure);
    expect(seen).not.toContainEqual({ n: 2, name: "a" });
  }
});

test.each(["01ab\nxxab\n", "01ab\nxxab"])("the records before a fault are handed out: %j", async (file) => {
  const seen = [];
  await expect(drain(module.parseStream([file]), seen)).rejects.toMatchObject({ line: 2 });
  expect(seen).toEqual([{ n: 1, name: "ab" }]);
});

test("a source may reuse its buffer", async () => {
  function* chunks() {
    const buffer = new Uint8Array(3);
    for (const piece of ["01a", "b\n0", "2cd"]) yield (buffer.set(bytesOf(piece)), buffer);
  }
  expect(await drain(module.parseStream(chunks()))).toEqual([
    { n: 1, name: "ab" },
    { n: 2, name: "cd" },
  ]);
});

test("string chunks may end inside a surrogate pair", async () => {
  expect(await drain(module.parseStream(["01a\ud83d", "\ude00\n"]))).toEqual([{ n: 1, name: "a😀" }]);
});

test("bytes of another realm are bytes", async () => {
  const foreign = runInNewContext("Uint8Array.of(48, 49, 97, 98)");
  expect(await drain(module.parseStream(foreign))).toEqual([{ n: 1, name: "ab" }]);
});

test("writing waits for its sink, never changes a chunk that it gave, and ends its source", async () => {
  let made = 0;
  let ended = false;
  function* records() {
    try {
      for (;;) yield { n: made++ % 100, name: "ab" };
    } finally {
      ended = true;
    }
  }
  const chunks = [];
  const full = new Error("full");
  const sink = new Writable({ write: (chunk, _, done) => setImmediate(done, chunks.push(chunk) === 3 ? full : null) });
  await expect(pipeline(module.serializeStream(records()), sink)).rejects.toBe(full);
  expect(ended).toBe(true);
  expect(made).toBeLessThan(100_000);
  expect(module.parse(Buffer.concat(chunks)).every(({ n }, at) => n === at % 100)).toBe(true);
});

test("after a fault the records are at an end, as those of a generator are", async () => {
  const records = module.parseStream([bytesOf("xxab\n")]);
  await expect(records.next()).rejects.toMatchObject({ code: "INVALID_NUMBER" });
  expect(await records.next()).toEqual({ done: true, value: undefined });
});
