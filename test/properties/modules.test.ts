import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { moduleOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";
import { outcomeOf } from "../inputs/outcomes.js";
import { Choices, choices, ROUNDS, SEED } from "./choices.js";
import { randomSpec } from "./random-specs.js";

const specs = Choices.sample(40 * ROUNDS, SEED).map((choose, index) => {
  const spec = randomSpec(choose);
  const text = JSON.stringify(spec.keys);
  let module;
  return { ...spec, index, text, load: () => (module ??= moduleOf(text)) };
});

/** Bytes that mean something to some framing, encoding or number. */
const TELLING = [0, 10, 13, 0x15, 0x1a, 0x20, 0x22, 0x25, 0x2c, 0x2d, 0x30, 0x39, 0x40, 0x82, 0xc3, 0xd8, 0xf0, 0xff];

function damaged(choose: Choices, file: Uint8Array) {
  const bytes = [...file];
  choose.several(1, 3, () => {
    const added = choose.several(0, 2, () => (choose.oneIn(3) ? choose.between(0, 255) : choose.pick(TELLING)));
    bytes.splice(choose.between(0, bytes.length), choose.pick([0, 1, added.length, added.length, 9]), ...added);
  });
  return Uint8Array.from(bytes);
}

function cutsIn(choose: Choices, { length }: Uint8Array) {
  return choose.oneIn(4)
    ? [...Array(length).keys()]
    : choose.several(1, 5, () => choose.between(0, length)).sort((a, b) => a - b);
}

describe.each(specs.filter(({ keys }) => keys.layout !== "xml"))("spec $index", ({ keys, text, records, load }) => {
  /** Checks a property of files of this spec. A failure shows the spec and the file. */
  const holds = (property) => async () => {
    const module = await load();
    const check = (choose: Choices) => {
      const given = records(choose);
      let file;
      try {
        file = module.serialize(given);
        property({ module, choose, given, file, damage: () => (file = damaged(choose, file)) });
      } catch (error) {
        // Random data may leave out a tagged field just before another with its tag, which writing must refuse.
        fc.pre(!/starts with its tag/.test(error.message));
        error.message += `\nspec: ${text}\nfile: ${JSON.stringify(Buffer.from(file ?? []).toString("latin1"))}`;
        throw error;
      }
    };
    fc.assert(fc.property(choices, check), { seed: SEED, numRuns: 15, endOnFailure: true, includeErrorInReport: true });
  };

  test(
    "what was written reads back, strictly too",
    holds(({ module, given, file }) => {
      expect(module.parse(file)).toEqual(given);
      expect(module.parse(file, { strict: true })).toEqual(given);
    }),
  );

  test(
    "damaged bytes give records or our errors, the same at every split",
    holds(({ module, choose, damage }) => {
      const file = damage();
      const options = { strict: choose.oneIn(5) };
      expect(outcomeOf(module, file, options, cutsIn(choose, file))).toEqual(outcomeOf(module, file, options));
    }),
  );

  test(
    "no record is lost: each digit of the file is read, skipped or rejected",
    holds(({ module, damage }) => {
      const file = damage();
      const { accounted, fatal } = outcomeOf(module, file);
      const digits = (bytes) =>
        Buffer.from(bytes)
          .toString("latin1")
          .replace(/[^0-9\xf0-\xf9]/g, "");
      const found = digits(Buffer.concat(accounted));
      // A block descriptor belongs to no record.
      if ((keys.framing?.type ?? keys.framing) !== "bdw")
        expect(found).toBe(fatal ? digits(file).slice(0, found.length) : digits(file));
    }),
  );

  test(
    "the ASCII path and the general path agree",
    holds(({ module, choose, file, damage }) => {
      const bytes = choose.oneIn(2) ? file : damage();
      expect(outcomeOf(module, bytes, { copyStrings: true })).toEqual(outcomeOf(module, bytes));
    }),
  );
});

test.each(specs.filter(({ keys }) => keys.layout === "xml"))(
  "spec $index writes XML whose tags pair",
  async ({ records, load }) => {
    const module = await load();
    for (const choose of Choices.sample(10, SEED)) {
      const ascii = Buffer.from(module.serialize(records(choose)))
        .toString("latin1")
        .replaceAll("\0", "");
      const open = [];
      for (const [, closes, name] of ascii.matchAll(/<(\/?)(\w+)>/g))
        if (closes) expect(open.pop()).toBe(name);
        else open.push(name);
      expect(open).toEqual([]);
    }
  },
);

test("every module compiles under the strict flags", async () => {
  const files = {};
  for (const { index, load } of specs) files[`spec-${index}.ts`] = (await load()).source;
  expect(typeErrors(files)).toEqual([]);
});
