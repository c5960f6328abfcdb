import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import * as pages from "../../runtime/encodings/ebcdic-pages.js";
import { fileBytes, permute } from "../../runtime/index.js";

const NUMBERS = "037 273 277 278 280 284 285 297 500 871 1047 1140 1141 1142 1143 1144 1145 1146 1147 1148 1149".split(
  " ",
);
const BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);

test.each(NUMBERS)("every byte of page %s is the character that glibc's iconv gives", (number) => {
  const page = pages[`cp${number}`];
  const text = execFileSync("iconv", ["-f", `IBM${number}`, "-t", "UTF-8"], { input: BYTES, encoding: "utf8" });
  expect(page.decode(permute(BYTES, page.ebcdic.toCodes))).toBe(text);
  expect(fileBytes(page, page.encode(text))).toEqual(BYTES);
});
