import type { ModulusRule } from "../../../runtime/rules/modulus.js";
import { binary, data, literal, named, pure } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { NUMBER } from "../../code/types.js";
import type { CheckSpec } from "../../model/types/check-digits.js";
import type { Module } from "../module.js";
import { type Span, spanCode, type Subject } from "./conversion.js";

// Check digits, of text and of integers.

function sum(terms: Code[]): Code {
  return terms.reduce((left, right) => binary(left, "+", right));
}

/** The function that adds up the first `count` digits of a text by their weights. It gives NaN if one is no digit. */
function weigher(module: Module, name: string, rule: ModulusRule & { weights: readonly number[] }): Code {
  const { weights, fromLeft, digits, length = 1, prefix = "", suffix = "" } = rule;
  const term = (index: Code, turn: number): Code => {
    const product = js`digitAt(text, count, ${index}) * ${weights[turn % weights.length]!}`;
    return rule.digitSum === "products" && weights[turn % weights.length]! > 1 ? js`digitSum(${product})` : product;
  };
  // A number of one length needs no loop.
  const count = digits && digits - length + prefix.length + suffix.length;
  const unrolled = (all: number): Code[] =>
    Array.from({ length: all }, (_, turn) => term(literal(fromLeft ? turn : all - 1 - turn), turn));
  const step = binary(named("at"), fromLeft ? "+=" : "-=", literal(weights.length));
  const body = count
    ? block`return ${sum(unrolled(count))};`
    : block`
        let sum = 0;
        for (let at = ${fromLeft ? 0 : js`count - 1`}; ${fromLeft ? js`at < count` : js`at >= 0`}; ${step})
          sum += ${sum(weights.map((_, turn) => term(fromLeft ? js`at + ${turn}` : js`at - ${turn}`, turn)))};
        return sum;`;
  return module.define(`weigh ${name}`, { parameters: signature`text: string, count: number`, returns: NUMBER, body })
    .name;
}

export function checkConstant(module: Module, { name, rule, padTo }: CheckSpec): Code {
  if (typeof rule === "string") return named(rule);
  const { weights, ...rest } = rule;
  const weigh = weights && weigher(module, name, { ...rule, weights });
  const check = pure(js`modulusCheck(${name}, ${data({ ...rest, fromLeft: undefined })}, ${weigh})`);
  return module.constant(`${name} check`, padTo ? pure(js`zeroPadded(${check}, ${padTo})`) : check);
}

/** A quick test of the `count` digits at `from`, true only if they pass a check. Only plain weighted sums have one. */
export function passesOnCodes({ rule, padTo }: CheckSpec, count: number): Code | undefined {
  if (typeof rule === "string" || !rule.weights || padTo) return undefined;
  const { modulus, weights, fromLeft, remainder, digitSum = "none", length = 1, digits = count, ...others } = rule;
  if (digitSum !== "none" || length !== 1 || digits !== count || count < 2 || Object.values(others).some(Boolean))
    return undefined;
  const weightAt = (index: number): number => weights[(fromLeft ? index : count - 2 - index) % weights.length]!;
  const stem = Array.from({ length: count - 1 }, (_, index) => index);
  if (modulus < 10 || weights.some((weight) => weight < 0)) return undefined;
  const code = (index: number): Code => js`codes[from + ${index}]!`;
  const terms = [...new Set(stem.map(weightAt))].map(
    (weight) => js`${sum(stem.filter((index) => weightAt(index) === weight).map(code))} * ${weight}`,
  );
  const total = js`${sum(terms)} - ${48 * stem.reduce((all, index) => all + weightAt(index), 0)}`;
  return remainder
    ? js`${total} % ${modulus} === ${code(count - 1)} - 48`
    : js`(${total} + ${code(count - 1)} - 48) % ${modulus} === 0`;
}

type Checked = Subject<{ check: CheckSpec | undefined }>;

/** A value that was read, after its check. */
export function verified({ module, type: { check }, name }: Checked, span: Span, value: Code): Code {
  if (!check) return value;
  const severity = (check.severity ?? "error") === "error" ? undefined : "warning";
  return js`verifyCheck(${spanCode(span)}, ${value}, ${checkConstant(module, check)}, ${name}, ${severity})`;
}

/** A caller's value, with its check verified or added. `room` is the most characters that the field holds. */
export function completed({ module, type: { check }, name }: Checked, value: Code, room?: number): Code {
  if (!check) return value;
  const rule = checkConstant(module, check);
  const given = [named("out"), value, rule, name];
  const severity = check.severity === "warning" ? "warning" : undefined;
  if (check.write === "append") return js`appendCheck(${given}, ${room ?? Infinity}, ${severity})`;
  return check.write === "auto" && room !== undefined
    ? js`completeCheck(${given}, ${room} - ${rule}.size, ${severity})`
    : js`demandCheck(${given}, ${severity})`;
}
