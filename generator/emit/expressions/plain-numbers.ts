import type { Expression } from "../../expression/tree.js";
import type { Field } from "../../model/field.js";
import type { Format, Slot } from "../../model/format.js";
import { keepsByOwnVariables } from "../../model/rules/step-order.js";
import { assignmentsIn } from "../../model/rules/value-steps.js";

// The pass that chooses plain numbers over bigints, wherever the widths of fields prove that they are exact.

/** Any whole number of so many digits is exact, and so is the sum of two. */
const SAFE_DIGITS = 15;

/** No file has more records. */
const COUNT_DIGITS = 13;

/** The most digits in the minor units of a field. A caller's value may have more, but is then refused. */
function digitsOfField(field: Field): number {
  const { content, extent, stored, read, write, fallback, special, prefixes } = field;
  if (!("style" in content) || !stored || read || write || extent.kind !== "width" || field.separators) return Infinity;
  const { storage, style, varying } = content;
  const { scale, point, wrap } = style;
  if (scale === undefined || varying || wrap || storage.endsWith("float")) return Infinity;
  const held = Math.ceil(extent.width * (storage === "binary" ? 8 * Math.log10(2) : storage === "display" ? 1 : 2));
  const listed = [fallback ?? "", ...[...special, ...prefixes].map(([, value]) => value)].map(({ length }) => length);
  return Math.max(held + (point === undefined ? Math.max(-scale, 0) : Math.abs(scale)), ...listed);
}

/** The most digits that each variable which is kept as a plain number can have. */
const VARIABLE_DIGITS = new WeakMap<Slot, number>();

/** The most characters of a text. */
function lengthOf(text: Expression): number {
  const [whole, count] = text.operands;
  if (text.op === "call" && /^(left|right)$/.test(text.builtIn.name))
    return Math.min(count!.op === "literal" ? Math.abs(Number(count!.value)) : Infinity, lengthOf(whole!));
  return Infinity;
}

/** The most digits in a number's units at a scale, if it can be worked out in plain numbers; else Infinity. */
function digitsOf(node: Expression, scale = node.type.scale): number {
  const { type, operands } = node;
  if (type.kind === "null") return 0;
  if (type.kind !== "number" || type.varies || type.list) return Infinity;
  const most = (parts: Expression[]): number => Math.max(...parts.map((part) => digitsOf(part, type.scale)));
  const own = (): number => {
    switch (node.op) {
      case "literal":
        return node.value.replace(/\D/g, "").length;
      case "field":
        // A value that `unwanted: drop` leaves out is never held to its width.
        return node.view === "given" ? Infinity : digitsOfField(node.path.at(-1)!);
      case "slot":
        // The latest value of a field has its digits. Only one that is a plain number already is of use here.
        if (node.slot.kind === "last" && type.small)
          return Math.max(...node.slot.feeds.map(({ value }) => (value?.op === "field" ? digitsOf(value) : Infinity)));
        return node.slot.kind === "count" || node.slot.kind === "lines"
          ? COUNT_DIGITS
          : (VARIABLE_DIGITS.get(node.slot) ?? Infinity);
      case "external":
        return type.small && operands[0] ? digitsOf(operands[0]) : Infinity;
      case "size":
        return COUNT_DIGITS;
      case "number":
        return lengthOf(operands[0]!) + type.scale;
      case "if":
        return most(operands.slice(1));
      case "coalesce":
      case "absolute":
      case "least":
      case "greatest":
        return most(operands);
      case "operator":
        if (node.operator === "negate") return most(operands);
        return /^[-+]$/.test(node.operator) ? most(operands) + 1 : type.small ? digitsOf(operands[1]!) : Infinity;
      default:
        return Infinity;
    }
  };
  return own() + scale - type.scale;
}

/** Whether a number can be worked out at a scale without a bigint. */
export function isPlain(node: Expression, scale = node.type.scale): boolean {
  return (node.type.small && scale === 0) || digitsOf(node, scale) <= SAFE_DIGITS;
}

/** Finds the variables that can be plain numbers: all that is assigned to them is short, and they cannot grow. */
export function choosePlainVariables({ slots, records }: Format): void {
  const assignments = records.flatMap(assignmentsIn);
  for (const slot of slots) {
    const { kind, type, initial } = slot;
    if (kind !== "variable" || type.kind !== "number" || type.small || type.varies || type.nullable) continue;
    const values = [
      ...(initial ? [initial] : []),
      ...assignments.flatMap((each) => (each.slot === slot ? each.expression : [])),
    ];
    const digitsAssuming = (own: number): number => {
      VARIABLE_DIGITS.set(slot, own);
      const all = values.map((value) => (value.type.scale > type.scale ? Infinity : digitsOf(value, type.scale)));
      return Math.max(1, ...all);
    };
    // A variable that is built from itself, as in `n + 1`, needs more digits in the second round than in the first.
    const digits = digitsAssuming(1);
    if (digits > SAFE_DIGITS || digitsAssuming(digits) > digits) VARIABLE_DIGITS.delete(slot);
  }
}

export function holdsPlain(slot: Slot): boolean {
  return VARIABLE_DIGITS.has(slot);
}

/** Whether a whole number is sure to fit 32 bits, or is a count, which does in any real file. */
export function isShort(node: Expression): boolean {
  return digitsOf(node) < 10 || node.op === "size" || (node.op === "slot" && node.slot.kind === "count");
}

export function fitsPlainly(field: Field): boolean {
  return digitsOfField(field) <= SAFE_DIGITS;
}

/**
 * Whether a total is a `Sum`, which adds plain numbers in place. A copy of the state would share it, so it is not used
 * where a record is tried on such a copy: with supplied functions, or for a `keepIf` on the record's own variables.
 */
export function isPlainSum({ functions }: Format, { kind, type, feeds }: Slot): boolean {
  return (
    kind === "sum" &&
    !type.varies &&
    !type.small &&
    functions.length === 0 &&
    feeds.every(({ record, value }) => !keepsByOwnVariables(record) && digitsOf(value!, type.scale) <= SAFE_DIGITS)
  );
}
