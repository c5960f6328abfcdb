import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { frameLength } from "../../generator/model/file/record-lengths.js";

const path = (name) => resolve("../shared/corpus/further/copybooks", name);
const lengthOf = (name) => frameLength(checkSpec(path(name)).format);
const expected = JSON.parse(readFileSync(path("expected.json"), "utf8"));

test.each(Object.keys(expected).filter((name) => expected[name].length !== null))(
  "%s has the length that GnuCOBOL gives it",
  (name) => expect(lengthOf(name)).toBe(expected[name].length),
);

test("a copybook with members has their lengths besides its own byte", () => {
  const members = expected["zappbuild/epsmtinp.cpy"].length + expected["zappbuild/epsmtout.cpy"].length;
  expect(lengthOf("zappbuild/epsmtcom.cpy")).toBe(1 + members);
});

test("a copybook with hexadecimal and Z literals has the length of its pictures", () => {
  expect(lengthOf("ballerina/copybook-17.cpy")).toBe(5);
});
