import type { ModulusRule } from "../../../runtime/rules/modulus.js";
import type { SourcePlace } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import type { FieldContext } from "../context.js";
import type { Severity } from "../format.js";
import { checkKeys, checkTable } from "../schema/checked.js";
import { CHECK_KEYS, type FieldSpec } from "../schema/field.js";
import { isMapping, mapping } from "../spec-tree.js";

export interface CheckSpec {
  name: string;
  /** A modulus rule, or the runtime's export for a standard that is more than one. */
  rule: ModulusRule | "iban" | "creditorReference" | "sepaCreditor";
  write: "auto" | "append" | "verify";
  severity: Severity | undefined;
  /** The digits to which a number is filled with zeros before it is verified. */
  padTo?: number;
}

const LUHN: ModulusRule = { modulus: 10, weights: [2, 1], digitSum: "products" };

const PRESETS = new Map<string, CheckSpec["rule"]>([
  ["luhn", LUHN],
  ["mod10", LUHN],
  ["mod11", { modulus: 11, weights: [2, 3, 4, 5, 6, 7] }],
  ["aba", { modulus: 10, weights: [3, 7, 1], fromLeft: true, digits: 9 }],
  ["iban", "iban"],
  ["iso11649", "creditorReference"],
  ["sepa-creditor", "sepaCreditor"],
]);

export function buildCheck(
  given: unknown,
  place: SourcePlace,
  context: Pick<FieldContext, "format" | "diagnostics">,
  using: string[] = [],
): CheckSpec | undefined {
  const { format, diagnostics } = context;
  const keys = checkKeys(CHECK_KEYS, isMapping(given) ? given : mapping([["rule", given]], place), place, diagnostics);
  const own = format.checks ?? {};
  const { rule: name, modulus, weights, from, digitSum, result, length, lengthDigit, prefix, suffix } = keys;

  let base: (Pick<CheckSpec, "rule"> & Partial<CheckSpec>) | undefined;
  if (name !== undefined) {
    const preset = PRESETS.get(name.toLowerCase());
    if (Object.hasOwn(own, name) && !using.includes(name))
      base = buildCheck(own[name], format.at("checks"), context, [...using, name]);
    else if (preset) base = { rule: preset };
    else
      keys.refuse(
        "rule",
        "UNKNOWN_NAME",
        `no check "${name}"${suggestion(name, [...PRESETS.keys(), ...Object.keys(own)])}`,
      );
    if (!base) return undefined;
  }
  const write = keys.write ?? base?.write ?? "auto";
  const severity = keys.severity ?? base?.severity;
  if (typeof base?.rule === "string") {
    if (Object.keys(keys.node).some((key) => !["rule", "write", "severity"].includes(key)))
      keys.refuse("rule", "CONFLICT", `${name} cannot be changed`);
    return { name: name!, rule: base.rule, write, severity };
  }
  if (!base && modulus === undefined)
    return keys.refuse(undefined, "MISSING_KEY", "a check needs a `rule` or a `modulus`");
  if (!/^\d*$/.test((prefix ?? "") + (suffix ?? "")))
    keys.refuse(undefined, "BAD_VALUE", "`prefix` and `suffix` are digits");
  const map = checkTable(keys.map, diagnostics);
  if (map.some(([from, to]) => !/^\d+$/.test(from) || (to !== "invalid" && to.length !== (length ?? 1)))) {
    keys.refuse("map", "BAD_VALUE", "`map` goes from results to check characters, or to invalid");
  }
  const rule = {
    ...base?.rule,
    ...(modulus && { modulus }),
    ...(weights && { weights }),
    ...(from && { fromLeft: from === "left" }),
    ...(digitSum && { digitSum }),
    ...(result && { remainder: result === "remainder" }),
    ...(map.length > 0 && {
      map: Object.fromEntries(map.map(([from, to]) => [Number(from), to === "invalid" ? null : to])),
    }),
    ...(length && { length }),
    ...(lengthDigit && { lengthDigit }),
    ...(prefix && { prefix }),
    ...(suffix && { suffix }),
  } as ModulusRule;
  return { name: name ?? `modulus ${rule.modulus}`, rule, write, severity };
}

/** The check of a field. `room` is the most characters that it holds, if that is bounded. */
export function fieldCheck(
  spec: FieldSpec,
  room: number | undefined,
  context: Pick<FieldContext, "format" | "diagnostics">,
): CheckSpec | undefined {
  const built = spec.check === undefined ? undefined : buildCheck(spec.check, spec.at("check"), context);
  if (!built) return undefined;
  // Beside an `equals`, the field's severity is that rule's.
  const check = { ...built, severity: built.severity ?? (spec.equals === undefined ? spec.severity : undefined) };
  const { rule, write } = check;
  const isNumber = spec.type === "integer";
  if (isNumber && write === "append")
    spec.refuse("check", "CONFLICT", "the `check` of an integer is only verified; text can have it added");
  // Reading drops the zeros, so a short value says nothing about whether it has its check.
  if (isNumber || spec.pad === "0" || spec.removeLeadingZeros) {
    const padTo = typeof rule !== "string" && spec.align !== "left" ? rule.digits : undefined;
    return { ...check, write: write === "auto" ? "verify" : write, ...(padTo && { padTo }) };
  }
  if (write !== "auto") return check;
  if (room === undefined || typeof rule === "string") return { ...check, write: "verify" };
  context.diagnostics.warning(
    spec.at("check"),
    "MISSING_KEY",
    "writing adds the check to a value that is just too short, such as one that lost a leading zero; " +
      "say `write: verify` or `write: append` in the check",
  );
  return check;
}
