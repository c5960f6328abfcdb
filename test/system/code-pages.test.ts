import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { SEPARATE_PAGES } from "../../generator/model/file/code-pages.js";
import { fileBytes, permute, utf8 } from "../../runtime/index.js";

const LINE_FEED = 0x25;

/** What glibc's iconv makes of each run of bytes; undefined where it refuses one. */
function theirs(page, runs) {
  const convert = (flags, input) =>
    spawnSync("iconv", [...flags, "-f", `IBM${page}`, "-t", "UTF-8"], { input, encoding: "utf8" });
  const { stdout } = convert(["-c"], Uint8Array.from(runs.flatMap((run) => [...run, LINE_FEED])));
  return stdout
    .split("\n")
    .slice(0, -1)
    .map((text) => text || undefined);
}

function expectSame(number, runs) {
  const page = SEPARATE_PAGES[`cp${number}`];
  const texts = theirs(number, runs);
  expect(runs.map((run) => page.decode(permute(Uint8Array.from(run), page.ebcdic.toCodes)))).toEqual(texts);
  const written = texts.flatMap((text) => (text ? [...fileBytes(page, page.encode(text))] : []));
  expect(written).toEqual(runs.filter((_, at) => texts[at]).flat());
  return texts;
}

test.each(["870", "875", "1025", "1026", "930", "939"])(
  "every single byte of page %s is as in glibc's iconv",
  (number) => {
    const apart = [LINE_FEED, ...({ 875: [0x6a], 930: [14, 15], 939: [14, 15] }[number] ?? [])];
    expectSame(
      number,
      [...Array(256).keys()].filter((byte) => !apart.includes(byte)).map((byte) => [byte]),
    );
  },
);

test.each(["930", "939"])("every pair of bytes of page %s is as in glibc's iconv, and so is page 300", (number) => {
  const pairs = Array.from({ length: 192 * 192 }, (_, at) => [64 + Math.floor(at / 192), 64 + (at % 192)]);
  const texts = expectSame(
    number,
    pairs.map((pair) => [14, ...pair, 15]),
  );
  expect(texts.filter(Boolean).length).toBeGreaterThan(11_000);
  const alone = pairs.map((pair) => utf8.decode(SEPARATE_PAGES.cp300.transcoder.start()(Uint8Array.from(pair), true)));
  expect(alone).toEqual(texts.with(0, " "));
});
