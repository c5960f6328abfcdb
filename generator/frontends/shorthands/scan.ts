import { compileScan, type Scan } from "../../expression/scanf.js";
import { quoteText } from "../../expression/syntax.js";
import { BOOLEAN_KEYS, LOCATION_KEYS, NUMBER_KEYS, TEXT_KEYS } from "../../model/schema/field.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { edited, keyword, only, withItem, without, worded } from "../rewriting.js";
import { inCase, isNumeric, refuseBeside, scaleOf, type Subject, typeOf, withDefaults } from "./field-types.js";
import { dateSpellings, punchedNumber, punchedText, shortText, spelledDate } from "./spelled-values.js";

/** How a value in a record and its field in the file come from each other. */
export interface Conversion {
  stored: SpecMapping;
  shown: SpecMapping;
  /** Expressions in which `value` is what is converted. */
  read: string;
  write: string;
  /** Assertions on the value in the record. */
  checks: SpecMapping[];
  /** Whether it takes two fields, because `read` and `write` on one cannot say it. */
  apart: boolean;
  /** What is expected of a value, if `write` does not always give what `read` undoes. */
  readsBack?: string;
}

const NUMBER = /^\s*[-+]?\$?(\d+\.?\d*|\.\d+)\s*$/;

const OF_THE_TEXT = [...Object.keys(LOCATION_KEYS), "align", "pad", "encoding", "trim", "trimChars", "substitute"];
/** The scanned text is converted by an expression, which knows none of these. */
const UNUSED = [
  ...Object.keys({ ...NUMBER_KEYS, ...TEXT_KEYS, ...BOOLEAN_KEYS }),
  ...["minLength", "maxLength", "truncate", "nullIf", "nullFill", "special", "centuryStart", "months"],
].filter((key) => !["scale", "as", "case", "round", "lenient", ...OF_THE_TEXT].includes(key));

const DASH = "[-\u2013\u2212]";
/** A code or a symbol, such as `EUR`, `kr.` or `US$`. */
const CURRENCY = "[A-Za-z$€£¥.]{1,4}";
const CREDIT_MARK = "([CD][Rr]|[cd]r|DB)";

/** What may be an amount's sign, at the end of the text before it and at the start of the text after it. */
const SIGN_BEFORE = [
  `(^|[^0-9])${DASH}[$€£¥]?`,
  `(^|[ :(])${DASH}${CURRENCY} *`,
  `(^ *${DASH}|\u2212|(^| )${CREDIT_MARK}) *`,
  `(^ *${DASH}|\u2212|(^| )${CREDIT_MARK}) ${CURRENCY} *`,
];
const SIGN_AFTER = [
  ` *${DASH} *$`,
  `${DASH} ${CURRENCY} *$`,
  ` ?${CURRENCY} ?${DASH} *$`,
  ` *${CREDIT_MARK}([^A-Za-z]|$)`,
  ` ?${CURRENCY} ${CREDIT_MARK}([^A-Za-z]|$)`,
];

/**
 * Conditions that no part of a number stands beside the result. As in C, %f takes 1 from 1,234.50. A whole number is
 * often a piece of an identifier or a date, so less is suspect there than beside an amount.
 */
function takenWhole(pattern: string, { sequel, remainder, isBounded, after }: Scan, isAmount: boolean): string[] {
  const conditions: string[] = [];
  const part = (piece: string): string => `coalesce(scanf(value, ${quoteText(piece)}), "")`;
  if (sequel) {
    const thousand = "[0-9]{3}([^0-9]|$)";
    const more = !isBounded ? "[.,'][0-9]" : isAmount ? "[.,']?[0-9]" : `[.,']${thousand}`;
    const signs = isAmount && after === "" ? SIGN_AFTER : [`${DASH} *$`];
    const goesOn = `matches(${part(sequel)}, "^(${[more, ...signs].join("|")})")`;
    const isSpaced = `matches(${part(sequel)}, "^ ${thousand}") and not contains(${part(pattern)}, ".")`;
    conditions.push(after === "" && (isAmount || !isBounded) ? `not (${goesOn} or ${isSpaced})` : `not ${goesOn}`);
  }
  if (remainder) {
    const passed = `left(value, length(value) - length(${part(remainder)}))`;
    const standsBetween = (start: string, rest: string): string =>
      `matches(${part(remainder)}, "^[0-9]${rest}") and matches(${passed}, "(${start})$")`;
    const starts = isAmount ? [...SIGN_BEFORE, "(^| )[$€£]?-?[.,]"] : [`(^| )${DASH}`, "\u2212"];
    const isSigned = standsBetween(starts.join("|"), "");
    const isEnclosed = isAmount
      ? standsBetween("[(][^0-9()]{0,5}", "[0-9.,']*[^0-9()]{0,5}[)]")
      : standsBetween("^ *[(]", "[0-9.,']*[)] *$");
    conditions.push(`not (${isSigned} or ${isEnclosed})`);
  }
  return conditions;
}

/** `places` are those of a number in the text, where they are more than the field's. */
export function scanned(
  subject: Subject,
  pattern: string,
  places?: { read: number; written: number },
): Conversion | undefined {
  const { field, keys, format } = subject;
  const scan = compileScan(pattern);
  if (typeof scan === "string") return keys.refuse("scan", "BAD_VALUE", scan);
  const isPunched = keyword(field.sign) === "trailing-overpunch";
  if (
    refuseBeside(
      subject,
      "scan",
      UNUSED.filter((key) => key !== "sign" || !isPunched),
    )
  )
    return undefined;
  const type = typeOf(field);
  const found = `scanf(value, ${quoteText(pattern)})`;
  let [read, text] = [inCase(found, field, format), "value"];
  let whole: string[] = [];
  if (isNumeric(field)) {
    const scale = scaleOf(field, format);
    if (scale === undefined) return keys.refuse("scan", "MISSING_KEY", "a scanned decimal needs a `scale`");
    if (/[ioxX]/.test(scan.conversion))
      return keys.refuse(
        "scan",
        "CONFLICT",
        `%${scan.conversion} may be octal or hexadecimal, so it gives text; use %d`,
      );
    const digits = `replace(${found}, "$", "")`;
    read = isPunched
      ? punchedNumber(found, scale)
      : `number(if(matches(${found}, ${quoteText(NUMBER.source)}), ${digits}), ${places?.read ?? scale})`;
    text = isPunched ? punchedText("value", scale) : shortText("value", scale, places?.written ?? scale);
  } else if (type === "date") {
    const { format: masks = "YYYY-MM-DD", lenient } = withDefaults(field, format);
    const mask = String([masks].flat()[0]);
    const { separated, compact = [] } = (lenient === true && dateSpellings(mask)) || {};
    read = separated ? spelledDate(found, [...separated, ...compact]) : `date(${found}, ${quoteText(mask)})`;
    text = `format(value, ${quoteText(mask)})`;
    // A width may cut 2026 to 20.
    if (scan.sequel && /[-./ ]YY$/i.test(mask))
      whole = [`not matches(coalesce(scanf(value, ${quoteText(scan.sequel)}), ""), "^[0-9]{2}([^0-9:]|$)")`];
  } else if (type !== "text") return keys.refuse("scan", "CONFLICT", "`scan` gives text, a number or a date");

  const invalid = field.invalid === undefined ? "error" : String(field.invalid).toLowerCase();
  if (invalid !== "error" && field.default !== undefined)
    return keys.refuse("scan", "CONFLICT", "with `scan`, `invalid` cannot go with `default`");
  const isOptional = Boolean(field.optional) || (field.default ?? field.nullUnless) !== undefined;
  const needsValue = type !== "text" && invalid === "error" && !isOptional;
  const matches = {
    that: `${field.required || needsValue ? "" : "blank(value) or "}${read} != null`,
    message: `text that fits the pattern ${pattern}`,
    severity: invalid === "warn" ? "warning" : undefined,
  };
  let stored = edited(only(field, [...OF_THE_TEXT, "when"]), { case: "keep" });
  for (const that of isNumeric(field) && !(isPunched && scan.isBounded)
    ? takenWhole(pattern, scan, type === "decimal")
    : whole) {
    const message = `a ${type === "date" ? "date" : "number"} that the pattern ${pattern} takes whole`;
    stored = withItem(stored, "assert", { that, message, severity: "warning", only: "reading" }, keys.at("scan"));
  }
  const shown = without(field, [...OF_THE_TEXT, "invalid", "required", "sign"]);
  const pieces = [scan.before && quoteText(scan.before), text, scan.after && quoteText(scan.after)].filter(Boolean);
  return {
    stored:
      invalid === "null"
        ? stored
        : withItem(stored, "assert", matches, worded(keys.at("scan"), { isFirm: invalid === "error" })),
    shown: invalid === "error" ? shown : edited(shown, { optional: true }),
    // The stand-in lets reading go on to report the assertion; no record ever has it.
    read: needsValue ? `coalesce(${read}, ${type === "date" ? '"1970-01-01"' : 0})` : read,
    write: `if(not blank(value), concat(${pieces.join(", ")}))`,
    checks: [],
    apart: true,
    readsBack: `a value that the pattern ${pattern} reads back`,
  };
}
