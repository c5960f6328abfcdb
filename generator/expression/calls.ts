import type { Rounding } from "../../runtime/values/decimal.js";
import { patternFault } from "../model/context.js";
import { parseMask } from "../model/types/date-masks.js";
import { suggestion } from "../suggest.js";
import { BUILT_INS, type ParameterKind } from "./functions.js";
import type { Names } from "./names.js";
import { compileScan } from "./scanf.js";
import { type Call, ExpressionFault, type Syntax } from "./syntax.js";
import { type Expression, literal } from "./tree.js";
import { adapted, assigned, demand, demandWhole, mismatch, unify } from "./typing.js";
import { COUNT, describeType, valueType } from "./value-types.js";

const ROUNDINGS = ["half-up", "half-even", "half-down", "up", "down", "floor", "ceiling"];

/** As `minorUnits`, but it leaves alone what is no amount with `scaleFrom`. No spec can spell it by chance. */
export const IMPLIED_UNITS = "minor units";

/** The functions that pick one value from a list or from records. */
const PICKS = new Map([
  ["min", "least"],
  ["max", "greatest"],
  ["first", "first"],
  ["last", "final"],
] as const);

export function pickOf(name: string): "least" | "greatest" | "first" | "final" | undefined {
  return PICKS.get(name as "min");
}

/** Functions whose types depend on their arguments, with the fewest and the most that they take. */
const FORMS = new Map<string, [number, number]>(
  Object.entries({
    if: [2, 3],
    coalesce: [2, 99],
    min: [1, 99],
    max: [1, 99],
    first: [1, 1],
    last: [1, 1],
    given: [1, 1],
    minorUnits: [1, 1],
    [IMPLIED_UNITS]: [1, 1],
    abs: [1, 1],
    round: [1, 3],
    text: [1, 1],
    number: [1, 2],
    lookup: [2, 3],
    scanf: [2, 2],
    sum: [1, 1],
    count: [1, 1],
  }),
);

/** Functions that the names in scope answer for, if their argument fits. */
const OVER_RECORDS = ["previous", "unique", "dropped", "index", "lines", "running"];

export function asText(value: Expression): Expression {
  const { kind, nullable, list } = value.type;
  return kind === "text" || kind === "null"
    ? value
    : { op: "text", operands: [value], type: valueType("text", { nullable, list: list === true }) };
}

/** An argument as a parameter wants it; undefined if it does not fit. */
function passed(
  kind: ParameterKind,
  value: Expression,
  first: Expression | undefined,
  at: number,
  names?: Names,
): Expression | undefined {
  const { type } = value;
  if (kind === "printable") return asText(value);
  if (type.list) return undefined;
  if (kind === "count") return type.kind === "number" && type.scale === 0 && !type.varies ? value : undefined;
  if (kind === "day")
    return [adapted(value, "date"), adapted(value, "datetime")].find((day) => /^date/.test(day.type.kind));
  if (kind !== "pattern" && kind !== "mask" && kind !== "check")
    return [adapted(value, kind)].find((each) => each.type.kind === kind);
  if (value.op !== "literal" || type.kind !== "text") return undefined;
  const base = { operands: [], type };
  if (kind === "check") return names && { ...base, op: "check", check: names.checkRule(value.value, at) };
  if (kind === "pattern") {
    const fault = patternFault(value.value);
    return fault ? mismatch(at, fault) : { ...base, op: "pattern", source: value.value };
  }
  const dateKind = first?.type.kind === "time" || first?.type.kind === "datetime" ? first.type.kind : "date";
  const items = parseMask(value.value, dateKind, first?.type.kind !== "text");
  return typeof items === "string"
    ? mismatch(at, items)
    : { ...base, op: "mask", mask: { kind: dateKind, text: value.value, items } };
}

export function callBuiltIn(name: string, given: Expression[], at: number, names?: Names): Expression {
  const forms = BUILT_INS.get(name) ?? [];
  for (const builtIn of forms) {
    const { parameters, rest, takesNull, result } = builtIn;
    if (given.length < parameters.length || (given.length > parameters.length && !rest)) continue;
    const operands: Expression[] = [];
    for (const [index, value] of given.entries()) {
      const operand = passed(parameters[index] ?? parameters.at(-1)!, value, operands[0], at, names);
      if (!operand || (!takesNull && (operand.type.list || operand.type.kind === "null"))) break;
      operands.push(operand);
    }
    if (operands.length < given.length) continue;
    const type = result === "first" ? operands[0]!.type : result;
    return {
      op: "call",
      builtIn,
      operands,
      type: { ...type, nullable: type.nullable || (!takesNull && operands.some((operand) => operand.type.nullable)) },
    };
  }
  const takes = forms.map(({ parameters }) => `(${parameters.join(", ")})`).join(" or ");
  return mismatch(
    at,
    `${name} takes ${takes}, and was given (${given.map(({ type }) => describeType(type)).join(", ")})`,
  );
}

function placesOf(syntax: Syntax | undefined, name: string): number {
  if (!syntax) return 0;
  return syntax.kind === "number" && /^\d\d?$/.test(syntax.text)
    ? Number(syntax.text)
    : mismatch(syntax.at, `${name} needs its places as a plain number`);
}

function checkRound({ operands: [value, places, mode] }: Call, check: (syntax: Syntax) => Expression): Expression {
  const parts = value?.kind === "operator" && value.operator === "/" ? value.operands : [value!];
  const operands = parts.map((part) => demand(check(part), "number", part.at, "round"));
  const rounding = mode?.kind === "string" ? mode.text : mode ? "" : "half-up";
  if (!ROUNDINGS.includes(rounding))
    mismatch(mode!.at, `the rounding is one of ${ROUNDINGS.map((each) => `"${each}"`).join(", ")}`);
  const type = valueType("number", {
    scale: placesOf(places, "round"),
    nullable: operands.some((operand) => operand.type.nullable),
  });
  return { op: "round", rounding: rounding as Rounding, operands, type };
}

function checkLookup(
  { operands: [name, key, fallback], at }: Call,
  names: Names,
  check: (syntax: Syntax) => Expression,
): Expression {
  const label = name?.kind === "name" ? name.path.join(".") : name?.kind === "string" ? name.text : "";
  const table = names.tables.find((each) => each.name === label);
  if (!table)
    throw new ExpressionFault(
      name!.at,
      "UNKNOWN_NAME",
      `no table "${label}"${suggestion(
        label,
        names.tables.map((each) => each.name),
      )}`,
    );
  const operands = [demand(asText(check(key!)), "text", key!.at, "lookup")];
  if (fallback) operands.push(unify([literal("text", ""), check(fallback)], at).operands[1]!);
  return {
    op: "lookup",
    table,
    operands,
    type: valueType("text", { nullable: operands.some(({ type }) => type.nullable) }),
  };
}

function checkScanf({ operands: [text, pattern], at }: Call, check: (syntax: Syntax) => Expression): Expression {
  const scan = pattern!.kind === "string" ? compileScan(pattern!.text) : "scanf needs its pattern in quotes";
  if (typeof scan === "string") mismatch(pattern!.at, scan);
  return scan.steps.reduce(
    (rest, step) => callBuiltIn("extract", [rest, literal("text", step)], at),
    demand(check(text!), "text", at, "scanf"),
  );
}

/** The sum of a list of numbers. */
export function summed(list: Expression): Expression {
  const { scale, varies } = list.type;
  return { op: "sum", operands: [list], type: valueType("number", { scale, varies: varies && "freely" }) };
}

export function picked(
  which: NonNullable<ReturnType<typeof pickOf>>,
  list: Expression,
  name: string,
  at: number,
): Expression {
  if (!list.type.list) mismatch(at, `${name} needs a field of a record type, or a field that repeats`);
  if (list.type.kind === "boolean" && /least|greatest/.test(which))
    mismatch(at, `${name} cannot order booleans or null`);
  if (list.op === "field" && list.path.at(-1)!.content.kind === "group")
    mismatch(at, `${name} needs a field of the group`);
  return { op: "pick", which, operands: [list], type: { ...list.type, list: false, nullable: true } };
}

function checkForm(call: Call, names: Names, check: (syntax: Syntax) => Expression): Expression {
  const { name, at } = call;
  if (name === "round") return checkRound(call, check);
  if (name === "lookup") return checkLookup(call, names, check);
  if (name === "scanf") return checkScanf(call, check);
  if (name === "given") {
    const [subject] = call.operands;
    return subject!.kind === "name"
      ? names.resolve(subject!.path, at, true)
      : mismatch(at, "given takes a field's name");
  }
  const given = (name === "number" ? call.operands.slice(0, 1) : call.operands).map(check);
  const [first, ...others] = given as [Expression, ...Expression[]];
  const which = others.length === 0 && pickOf(name);
  if (which) return picked(which, first, name, at);
  switch (name) {
    case IMPLIED_UNITS:
    case "minorUnits": {
      const { kind, varies, scale, nullable, list } = first.type;
      if (name === IMPLIED_UNITS && varies !== "by unit") return first;
      if (kind !== "number" || varies === "freely")
        mismatch(at, "minorUnits needs a number with a `scale` or `scaleFrom`");
      const type = valueType("number", { nullable, list: list === true });
      return varies || scale > 0 ? { op: "units", operands: given, type } : first;
    }
    case "if": {
      const { type, operands } = unify([others[0]!, others[1] ?? literal("null", "null")], at);
      return { op: "if", type, operands: [demand(first, "boolean", call.operands[0]!.at, "a condition"), ...operands] };
    }
    case "coalesce": {
      const { type, operands } = unify(given, at);
      return { op: "coalesce", operands, type: { ...type, nullable: given.every((operand) => operand.type.nullable) } };
    }
    case "min":
    case "max": {
      const { type, operands } = unify(given, at);
      if (type.kind === "boolean" || given.some((operand) => operand.type.kind === "null"))
        mismatch(at, `${name} cannot order booleans or null`);
      return { op: name === "min" ? "least" : "greatest", operands, type: { ...type, small: false } };
    }
    case "abs":
      return {
        op: "absolute",
        operands: [demand(first, "number", at, name)],
        type: { ...first.type, small: false, values: undefined },
      };
    case "text":
      return asText(first);
    case "number":
      return {
        op: "number",
        operands: [demand(first, "text", at, name)],
        type: valueType("number", { scale: placesOf(call.operands[1], name), nullable: true }),
      };
    default:
      if (!first.type.list || (name === "sum" && first.type.kind !== "number"))
        mismatch(at, `${name} needs a record type, or a field that repeats`);
      return name === "sum" ? summed(first) : { op: "size", operands: given, type: COUNT };
  }
}

export function checkCall(call: Call, names: Names, check: (syntax: Syntax) => Expression): Expression {
  const { name, at, operands } = call;
  if (call.where ?? call.per) mismatch(at, "`where` and `per` belong to totals over records");
  const declared = names.functions.find((each) => each.name === name);
  const [least, most] = declared
    ? [declared.parameters.length, declared.parameters.length]
    : (FORMS.get(name) ?? [0, Infinity]);
  if (operands.length < least || operands.length > most)
    mismatch(at, `${name} takes ${least === most ? least : `${least} to ${most}`} arguments`);
  if (declared) {
    const given = declared.parameters.map(({ name: parameter, type }, index) => {
      const value = demand(check(operands[index]!), type.kind, operands[index]!.at, parameter);
      return type.small
        ? demandWhole(value, at, parameter)
        : assigned(value, type.kind, type.varies ? undefined : type.scale, parameter);
    });
    return { op: "supplied", declared, operands: given, type: { ...declared.returns, nullable: true } };
  }
  if (FORMS.has(name)) return checkForm(call, names, check);
  if (BUILT_INS.has(name)) return callBuiltIn(name, operands.map(check), at, names);
  if (OVER_RECORDS.includes(name))
    throw new ExpressionFault(at, "UNKNOWN_NAME", `${name}() takes one record type, or a field of one, by its name`);
  const known = [
    ...BUILT_INS.keys(),
    ...[...FORMS.keys()].filter((each) => each !== IMPLIED_UNITS),
    ...OVER_RECORDS,
    ...names.functions.map((each) => each.name),
  ];
  throw new ExpressionFault(at, "UNKNOWN_NAME", `no function "${name}"${suggestion(name, known)}`);
}
