import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moduleOf, textOf } from "../harness/modules.js";
import { reading } from "../harness/ready-formats.js";

const corpus = JSON.parse(readFileSync("../shared/corpus/checks/vectors.json", "utf8"));
const checking = (check) => moduleOf(`{ layout: delimited, fields: { number: { check: ${check} } } }`);

test.each([
  ["iban", "iban", "valid"],
  ["abaRouting", "aba", "valid"],
  ["norwegianKid", "luhn", "mod10"],
  ["norwegianKid", '{ rule: mod11, map: { 10: "-" } }', "mod11"],
  ["norwegianAccount", "mod11", "valid"],
  ["swedishLuhn", "luhn", "valid"],
])("the vectors of %s get their verdicts from %s, both ways", async (set, check, verdict) => {
  const format = await checking(check);
  const codeOfWriting = (number) => {
    try {
      return void format.serialize([{ number }]);
    } catch (error) {
      return error.code;
    }
  };
  const { vectors } = corpus[set];
  const codes = vectors.map((vector) => [vector.value, vector[verdict] ? undefined : "CHECK_DIGIT"]);
  expect(vectors.map(({ value }) => [value, reading(format, value).errors[0]?.code])).toEqual(codes);
  expect(vectors.map(({ value }) => [value, codeOfWriting(value)])).toEqual(codes);
});

test.each([
  ["abaRouting", "aba"],
  ["swedishLuhn", "luhn"],
])("the check digits of %s are computed", async (set, rule) => {
  const format = await checking(`{ rule: ${rule}, write: append }`);
  const { vectors } = corpus[set];
  const written = format.serialize(vectors.map(({ value }) => ({ number: value.slice(0, -1) })));
  expect(textOf(written)).toBe(vectors.map(({ value, checkDigit }) => `${value.slice(0, -1)}${checkDigit}\n`).join(""));
});
