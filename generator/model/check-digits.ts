import type { ModulusRule } from "../../runtime/rules/modulus.js";
import type { SourcePlace } from "../diagnostics.js";
import { suggestion } from "../suggest.js";
import type { FieldContext } from "./context.js";
import { checkKeys, checkTable } from "./schema/checked.js";
import { CHECK_KEYS } from "./schema/field.js";
import { isMapping, mapping } from "./spec-tree.js";

export interface CheckSpec {
  name: string;
  /** A modulus rule, or the runtime's export for a standard that is more than one. */
  rule: ModulusRule | "iban" | "creditorReference";
  write: "auto" | "append" | "verify";
}

const LUHN: ModulusRule = { modulus: 10, weights: [2, 1], digitSum: "products" };

const PRESETS = new Map<string, CheckSpec["rule"]>([
  ["luhn", LUHN],
  ["mod10", LUHN],
  ["mod11", { modulus: 11, weights: [2, 3, 4, 5, 6, 7] }],
  ["aba", { modulus: 10, weights: [3, 7, 1], fromLeft: true, digits: 9 }],
  ["iban", "iban"],
  ["iso11649", "creditorReference"],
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
  if (typeof base?.rule === "string") {
    if (Object.keys(keys.node).some((key) => key !== "rule" && key !== "write"))
      keys.refuse("rule", "CONFLICT", `${name} cannot be changed`);
    return { name: name!, rule: base.rule, write };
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
  return { name: name ?? `modulus ${rule.modulus}`, rule, write };
}
