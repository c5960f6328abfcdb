import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { Choices, choices, ROUNDS, SEED } from "./choices.js";
import { fraction, plus, spelled, ZERO } from "./fractions.js";
import { randomNumber } from "./random-expressions.js";
import { PLACES, randomStructure, repeats, specOf } from "./random-totals.js";

/** The lines of a random file, and a function that lays them out as a document. */
function randomFile(choose: Choices, root) {
  const lines = [];
  const record = (part, groups) => {
    const type = choose.pick(part.types);
    const amount = (places) => randomNumber(choose, choose.pick([5, 5, 19]), places);
    // The spec can make a trailer, and only the next header shows a writer where it is due.
    const isMade = type.role === "trailer" && part.mark === "" && choose.oneIn(2);
    const { parts } = type.around.at(-1);
    const data = isMade
      ? { flag: "a", amount: spelled(ZERO, type.places.amount), fee: null }
      : {
          flag: choose.pick(["a", "b"]),
          amount: amount(type.places.amount),
          fee: choose.oneIn(3) ? null : amount(type.places.fee),
        };
    const line = {
      type,
      groups,
      data,
      isMade,
      isImplied: isMade && parts[0].types?.[0].role === "header" && parts[0].mark === "",
    };
    lines.push(line);
    return (show) => show(line);
  };
  const group = ({ parts }, outer) => {
    const groups = [...outer, {}];
    const entries = parts.map((part) => {
      const least = part.mark === "" || part.mark === "+" ? 1 : 0;
      return [part, choose.several(least, repeats(part) ? 3 : 1, () => (part.parts ? group : record)(part, groups))];
    });
    return (show) =>
      Object.fromEntries(
        entries.map(([part, made]) => [
          part.key,
          repeats(part) ? made.map((each) => each(show)) : (made[0]?.(show) ?? null),
        ]),
      );
  };
  const document = group(root, []);
  for (const line of lines) line.totals = totalsOf(line, lines);
  return { lines, document };
}

const totalsOf = (line, lines) => line.type.rules.map(({ of }) => spelled(of(line, lines), PLACES));
const given = ({ type, data }) => ({ $type: type.name, ...data });
const read = (line) => ({
  ...given(line),
  ...Object.fromEntries(line.totals.map((total, at) => [`total${at}`, total])),
});
const textFor = (lines) =>
  lines
    .map(({ type, data, totals }) => `${[type.name, data.flag, data.amount, data.fee, ...totals].join(",")}\n`)
    .join("");

const specs = Choices.sample(20 * ROUNDS, SEED).map((choose, index) => {
  const structure = randomStructure(choose);
  const text = JSON.stringify(specOf(structure));
  let module;
  return { index, text, root: structure.root, load: () => (module ??= moduleOf(text)) };
});

describe.each(specs)("spec $index", ({ text, root, load }) => {
  /** Checks a property of files of this spec. A failure shows the spec and the file. */
  const holds = (property) => async () => {
    const module = await load();
    const check = (choose: Choices) => {
      const { lines, document } = randomFile(choose, root);
      const file = textFor(lines);
      try {
        property({ module, choose, lines, document, file });
      } catch (error) {
        error.message += `\nspec: ${text}\nfile: ${JSON.stringify(file)}`;
        throw error;
      }
    };
    fc.assert(fc.property(choices, check), { seed: SEED, numRuns: 15, endOnFailure: true, includeErrorInReport: true });
  };

  test(
    "writing gives the totals of the tree",
    holds(({ module, lines, document, file }) => {
      expect(textOf(module.serialize(lines.map(given)))).toBe(file);
      expect(textOf(module.serialize(lines.filter(({ isImplied }) => !isImplied).map(given)))).toBe(file);
      expect(textOf(module.serializeDocument(document((line) => (line.isMade ? undefined : given(line)))))).toBe(file);
    }),
  );

  test(
    "reading gives the data back",
    holds(({ module, lines, document, file }) => {
      expect(module.parse(file)).toMatchObject(lines.map(read));
      expect(module.parseDocument(file)).toMatchObject(document(read));
    }),
  );

  test(
    "a changed total is refused, and so is a changed amount if a total shows it",
    holds(({ module, choose, lines }) => {
      const changed = (value, places) =>
        spelled(plus(fraction(value), [choose.pick([1n, -1n]), 10n ** BigInt(places)]), places);
      const line = choose.pick(lines);
      if (line.totals.length > 0 && choose.oneIn(2)) {
        const at = choose.between(0, line.totals.length - 1);
        line.totals[at] = changed(line.totals[at], PLACES);
      } else line.data.amount = changed(line.data.amount, line.type.places.amount);
      const isSound = lines.every((each) => String(totalsOf(each, lines)) === String(each.totals));
      if (isSound) expect(module.parse(textFor(lines))).toMatchObject(lines.map(read));
      else expect(refusal(() => module.parse(textFor(lines))).field).toMatch(/^total/);
    }),
  );
});
