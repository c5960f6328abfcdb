import { IMPLIED_UNITS } from "../../expression/calls.js";
import type { Names } from "../../expression/names.js";
import { calls, type Syntax } from "../../expression/syntax.js";
import { allFields } from "../field.js";
import type { Format } from "../format.js";

// An amount with `scaleFrom` is its true value. Only where it is added up into a whole number, as in a control total
// over several currencies, does it count in minor units.

const PASSING = ["abs", "coalesce", "min", "max", "first", "last", "previous"];

function isTotal(syntax: Syntax): boolean {
  return syntax.kind === "call" && (syntax.name === "sum" || syntax.name === "running");
}

function holdsTotal(syntax: Syntax): boolean {
  return isTotal(syntax) || ("operands" in syntax && syntax.operands.some(holdsTotal));
}

/** The number by which a product multiplies, if one is written out. */
function factorOf(syntax: Syntax): string | undefined {
  const factors = syntax.kind === "operator" && syntax.operator === "*" ? syntax.operands : [];
  return factors.flatMap((each) => (each.kind === "number" ? each.text : []))[0];
}

/** Whether an operand is added into the result of its expression. `amount * 100` turns the true value into cents. */
function isAdded(syntax: Syntax, at: number, inTotal: boolean): boolean {
  if (syntax.kind === "call") return syntax.name === "if" ? at > 0 : isTotal(syntax) || PASSING.includes(syntax.name);
  if (syntax.kind !== "operator") return false;
  const rescales = /^100+$|\./.test(factorOf(syntax) ?? "");
  if (syntax.operator === "*") return !rescales && (inTotal || holdsTotal(syntax));
  return /^[-+&|^]$/.test(syntax.operator) || (syntax.operator === "%" && at === 0);
}

/** An expression in which those amounts are wrapped that count in minor units. `isWhole` speaks of its result. */
export function withMinorUnits(
  whole: Syntax,
  isWhole: boolean,
  format: Format,
  names: Names,
  warn: (message: string) => void,
): Syntax {
  const amounts = format.records
    .flatMap(({ fields }) => allFields(fields).filter(({ spec }) => spec.scaleFrom !== undefined))
    .map(({ name }) => name);
  if (amounts.length === 0) return whole;
  const isWholeNumber = (syntax: Syntax): boolean => {
    const isValue = syntax.kind === "keyword" && syntax.text === "value";
    const named = isValue ? names.current(syntax.at) : syntax.kind === "name" && names.resolve(syntax.path, syntax.at);
    return named !== false && named.type.kind === "number" && named.type.scale === 0 && !named.type.varies;
  };
  const visit = (syntax: Syntax, counts: boolean, inTotal: boolean): Syntax => {
    const { at } = syntax;
    if (!("operands" in syntax)) {
      const isAmount = syntax.kind === "name" ? amounts.includes(syntax.path.at(-1)!) : syntax.text === "value";
      return counts && isAmount && syntax.kind !== "string"
        ? { kind: "call", name: IMPLIED_UNITS, operands: [syntax], where: undefined, per: undefined, at }
        : syntax;
    }
    const isStated =
      syntax.kind === "operator" &&
      /^[=!]=$/.test(syntax.operator) &&
      syntax.operands.some(holdsTotal) &&
      syntax.operands.some(isWholeNumber);
    const operands = syntax.operands.map((operand, index) =>
      visit(operand, isStated || (counts && isAdded(syntax, index, inTotal)), inTotal || isTotal(syntax)),
    );
    const factor = factorOf(syntax) ?? "1";
    if (counts && factor !== "1" && isAdded(syntax, 0, inTotal) && operands.some((each) => calls(each, IMPLIED_UNITS)))
      warn(
        `this multiplies minor units by ${factor}, and not the true amount; say which with minorUnits(x) or round(x, 0)`,
      );
    return { ...syntax, operands };
  };
  return visit(whole, isWhole, false);
}
