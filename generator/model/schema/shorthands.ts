import { z } from "zod";
import { anything, flag, nonEmptyText, text, texts } from "./values.js";

// Keys that frontends/shorthands puts in other words before the model is built.

export const CASE_KEYS = {
  when: text.describe("A condition; without it, always."),
  value: text.describe("An expression."),
  constant: text.describe("A value as it stands, in place of an expression."),
};

export const PART_KEYS = {
  ...CASE_KEYS,
  prefix: text.describe("Text before this part, unless the part is empty."),
  joinWith: text.describe("Text between this part and those before it, in place of the field's."),
};

function listOf(keys: Record<string, z.ZodType>): z.ZodType<unknown[]> {
  const item = z.toJSONSchema(z.strictObject(keys).partial(), { io: "input" });
  return anything({})
    .refine((value) => Array.isArray(value) && value.length > 0, { error: "a list" })
    .meta({ type: "array", items: { anyOf: [{ type: "string" }, { ...item, $schema: undefined }] } }) as z.ZodType<
    unknown[]
  >;
}

export const SHORTHAND_KEYS = {
  parts: listOf(PART_KEYS).describe("The field is all of these whose condition holds, as one text."),
  joinWith: text.describe("Text between `parts` that are not empty."),
  cases: listOf(CASE_KEYS).describe("The field is the first of these whose condition holds."),
  wholeOf: nonEmptyText.describe("The amount whose sign and whole units this field holds."),
  centsOf: nonEmptyText.describe("The amount whose decimal places this field holds."),
  override: text.describe("The field's value, whatever the file or the caller has."),
  clear: flag.describe("The field is null, whatever the file or the caller has."),
  nullUnless: text.describe("A condition on `value`. Where it is false the field is null, and the record stays."),
  multiplyBy: text
    .refine((value) => /^-?\d{1,18}(\.\d{1,18})?$/.test(value) && /[1-9]/.test(value), {
      error: "a number other than zero, such as 100 or 0.01",
    })
    .describe("Multiplies on reading and divides on writing, exactly."),
  multiplyFirst: flag.describe(
    "With `multiplyBy`: `type` and `scale` describe the product, so the file may have more places.",
  ),
  scan: nonEmptyText.describe("A scanf pattern with one result, which picks the value out of the field's text."),
  accumulate: texts.describe("Accumulators that count and total the field, as `name.count` and `name.total`."),
};
