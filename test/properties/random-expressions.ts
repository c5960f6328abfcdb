import type { Choices } from "./choices.js";
import {
  compare,
  fraction,
  magnitude,
  minus,
  negated,
  over,
  plus,
  rounded,
  spelled,
  times,
  ZERO,
} from "./fractions.js";

// Each expression is made together with a function that gives its value for a row: a fraction, a boolean or null.

const MODES = ["half-up", "half-even", "half-down", "up", "down", "floor", "ceiling"];
const ORDERS = { "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] };
/** How tightly each operator binds, by the table in the manual. */
const BINDING = { "?": 0, or: 1, and: 2, not: 3, "==": 4, "+": 6, "-": 6, "*": 7, "%": 7, "/": 7, atom: 8 };

export function randomNumber(choose: Choices, digits: number, places: number) {
  // Few kinds of digit make ties, equal values and carries common.
  const alphabet = choose.pick(["0123456789", "05", "09", "9", "0125"]);
  const length = choose.pick([digits, choose.between(1, digits), Math.min(places + 1, digits)]);
  const units = BigInt(choose.text(alphabet, length, length));
  return spelled([choose.oneIn(2) ? -units : units, 10n ** BigInt(places)], places);
}

const inside = (node, binding) => (node.binding < binding ? `(${node.text})` : node.text);
const same = (x, y) => (x === null || y === null || typeof x === "boolean" ? x === y : compare(x, y) === 0);
const widest = (nodes) => Math.max(...nodes.map(({ places }) => places));
const atom = (text, places, of) => ({ text, places, of, binding: BINDING.atom });
const call = (name, nodes) => `${name}(${nodes.map(({ text }) => text).join(", ")})`;
const literal = (text) => atom(text, text.split(".")[1]?.length ?? 0, () => fraction(text));
const NULL = atom("null", 0, () => null);

/** Null if an operand is. */
const strictly = (nodes, work) => (row) => {
  const values = nodes.map(({ of }) => of(row));
  return values.includes(null) ? null : work(...values);
};

function infix(left, operator, right, places, of, binding = BINDING[operator]) {
  const text = `${inside(left, binding === BINDING["=="] ? binding + 1 : binding)} ${operator} ${inside(right, binding + 1)}`;
  return { text, places, of, binding };
}

export function expressionsOver(choose: Choices, fields) {
  const field = (among = fields) => {
    const { name, places } = choose.pick(among);
    return atom(name, places, (row) => (row[name] === null ? null : fraction(row[name])));
  };
  const constant = () => literal(randomNumber(choose, choose.pick([1, 3, 15, 18]), choose.pick([0, 0, 1, 3])));

  const divisor = (depth) => {
    if (choose.oneIn(2))
      return literal(choose.pick(["2", "-2", "7", "97", "1000", "0.4", "-0.08", "999999999", "4294967296"]));
    const node = number(depth);
    const of = (row) => (same(node.of(row), ZERO) ? fraction(3) : node.of(row));
    return atom(`if(${inside(node, BINDING["+"])} == 0, 3, ${node.text})`, node.places, of);
  };

  const conditional = (test, then, otherwise) => {
    const of = (row) => (test.of(row) ? then : otherwise).of(row);
    const places = widest([then, otherwise]);
    if (choose.oneIn(2)) return atom(call("if", [test, then, ...(otherwise === NULL ? [] : [otherwise])]), places, of);
    return { text: `${inside(test, 1)} ? ${then.text} : ${otherwise.text}`, places, of, binding: BINDING["?"] };
  };

  function number(depth) {
    if (depth === 0 || choose.oneIn(8)) return choose.oneIn(4) ? constant() : field();
    const next = () => number(depth - 1);
    const x = next();
    const arithmetic = (operator, y, work, places = widest([x, y])) =>
      infix(x, operator, y, places, strictly([x, y], work));
    const rounding = (subject) => {
      const [places, mode] = [choose.between(0, 4), choose.pick([...MODES, undefined])];
      const of = strictly([subject], (value) => rounded(value, places, mode ?? "half-up"));
      return atom(`round(${subject.text}, ${places}${mode ? `, '${mode}'` : ""})`, places, of);
    };
    const extreme = (name, sign) => {
      const nodes = [x, ...choose.several(1, 2, next)];
      const of = strictly(nodes, (...values) => values.sort((a, b) => sign * compare(a, b))[0]);
      return atom(call(name, nodes), widest(nodes), of);
    };
    return choose.pick([
      () => arithmetic("+", next(), plus),
      () => arithmetic("-", next(), minus),
      (y = next()) => arithmetic("*", y, times, x.places + y.places),
      (zeros = choose.between(0, 3)) => arithmetic("/", literal(String(10 ** zeros)), over, x.places + zeros),
      () => arithmetic("%", divisor(depth - 1), (a, b) => minus(a, times(b, rounded(over(a, b), 0, "down")))),
      () => rounding(x),
      () => rounding(arithmetic("/", divisor(depth - 1), over)),
      () => atom(`-${inside(x, BINDING.atom)}`, x.places, strictly([x], negated)),
      () => atom(call("abs", [x]), x.places, strictly([x], magnitude)),
      () => (choose.oneIn(2) ? extreme("min", 1) : extreme("max", -1)),
      () => conditional(condition(depth - 1), x, choose.oneIn(3) ? NULL : next()),
      (nodes = [x, ...choose.several(1, 2, next)]) =>
        atom(call("coalesce", nodes), widest(nodes), (row) => nodes.map(({ of }) => of(row)).find(Boolean) ?? null),
      () => atom(`number(text(${x.text}), ${x.places})`, x.places, x.of),
    ])();
  }

  function condition(depth) {
    const operand = () => number(Math.max(depth - 1, 0));
    const next = () => condition(depth - 1);
    const comparison = (x, operator, y, test) =>
      infix(x, operator, y, 0, (row) => test(x.of(row), y.of(row)), BINDING["=="]);
    const comparisons = [
      (operator = choose.pick(Object.keys(ORDERS))) =>
        comparison(operand(), operator, operand(), (a, b) => !!a && !!b && ORDERS[operator].includes(compare(a, b))),
      (operator = choose.pick(["==", "=", "!=", "<>"])) =>
        comparison(
          operand(),
          operator,
          choose.oneIn(3) ? NULL : operand(),
          (a, b) => same(a, b) === /^=/.test(operator),
        ),
      (operator = choose.pick(["in", "not in"]), nodes = choose.several(1, 3, operand)) => {
        const list = atom(`[${nodes.map(({ text }) => text).join(", ")}]`, 0, (row) => nodes.map(({ of }) => of(row)));
        return comparison(operand(), operator, list, (a, all) => all.some((b) => same(a, b)) === (operator === "in"));
      },
      (x = operand()) => atom(call("blank", [x]), 0, (row) => x.of(row) === null),
    ];
    const connectives = [
      (x = next(), y = next()) => infix(x, "and", y, 0, (row) => !!x.of(row) && !!y.of(row)),
      (x = next(), y = next()) => infix(x, "or", y, 0, (row) => !!x.of(row) || !!y.of(row)),
      (x = next()) => ({
        text: `not ${inside(x, BINDING.not)}`,
        places: 0,
        of: (row) => !x.of(row),
        binding: BINDING.not,
      }),
      () => conditional(next(), next(), choose.oneIn(2) ? NULL : next()),
    ];
    return choose.pick(depth > 0 && choose.oneIn(2) ? connectives : comparisons)();
  }

  return { number, condition };
}
