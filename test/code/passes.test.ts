import { describe, expect, test } from "vitest";
import { Names } from "../../generator/code/names.js";
import { dropDeadCode } from "../../generator/code/passes/drop-dead-code.js";
import { nameLongArguments } from "../../generator/code/passes/name-long-arguments.js";
import { foldConstants } from "../../generator/code/passes/fold-constants.js";
import { reuseValues } from "../../generator/code/passes/reuse-values.js";
import { printBlock } from "../../generator/code/print.js";
import { block } from "../../generator/code/template.js";

function namer() {
  const names = new Names(new Set());
  return (words) => names.fresh(words);
}

const same = (made, expected) => expect(printBlock(made)).toBe(printBlock(expected));

describe("the passes over generated code", () => {
  test("fold what is known, and keep a call that may refuse the record", () => {
    same(foldConstants(block`if (!(a === 1) && 2 === 2) f(at + 3 + 4);`), block`if (a !== 1) f(at + 7);`);
    same(foldConstants(block`f(g() === 1 && false);`), block`f(g() === 1 && false);`);
  });

  test("drop a value that nothing uses, but not the reading of it", () => {
    same(dropDeadCode(block`const a = b + 1; const c = read(row); return b;`), block`read(row); return b;`);
  });

  test("work a value out once", () => {
    const made = reuseValues(block`const amount = take(); f(unitsOf(amount)); g(unitsOf(amount));`, namer());
    same(made, block`const amount = take(); const amountUnits = unitsOf(amount); f(amountUnits); g(amountUnits);`);
  });

  test("put a value into its only call, unless that changes the order of things", () => {
    same(nameLongArguments(block`const a = take(out); put(out, a);`, namer()), block`put(out, take(out));`);
    const ordered = block`const a = take(out); put(state.count, a);`;
    same(nameLongArguments(ordered, namer()), ordered);
  });

  test("name an argument that makes its call too long", () => {
    const long = "x".repeat(90);
    same(
      nameLongArguments(block`writeText(out, at, spell(out, ${long}), "memo");`, namer()),
      block`const memo = spell(out, ${long}); writeText(out, at, memo, "memo");`,
    );
  });

  test("keep a spec's text as text", () => {
    const text = '"); process.exit(1); ("\n`${a}`';
    expect(new Function("f", printBlock(block`return f(${text});`))(String)).toBe(text);
  });
});
