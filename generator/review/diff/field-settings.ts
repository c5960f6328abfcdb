import { looseName } from "../../../runtime/layouts/header.js";
import { CENTURY_START } from "../../../runtime/values/date.js";
import { labelOf } from "../../model/fields/descriptions.js";
import { type Content, type Field, isArray } from "../../model/field.js";
import type { Assertion, Layout, Severity } from "../../model/format.js";
import { FIELD_KEYS } from "../../model/schema/field.js";
import { isMapping } from "../../model/spec-tree.js";
import { demand, type Judge, lowerBound, permission, type Settings, upperBound, writtenSettings } from "./settings.js";

/** Keys that show in a field's place, presence or values, which are compared apart. */
const COMPARED_APART =
  "start end width startAt redefines line column token element fields use type optional required values identifies";

export function assertionSettings(assertions: readonly Assertion[]): Settings {
  const sources = (wanted: Severity): string[] =>
    assertions
      .filter(({ severity }) => severity === wanted)
      .map(({ source, only }) => (only ? `${source} (only to ${only})` : source));
  return { assert: sources("error"), warn: sources("warning"), quirk: sources("quirk") };
}

function contentSettings(content: Content, isPadded: boolean): Settings {
  if ("style" in content) {
    const { style, storage, byteOrder, as, lenient, check } = content;
    const { scale, point = "implied", sign = "leading", plus, minus = "-", asciiPunch, left, pad = "0" } = style;
    const filling = { align: isPadded && (left ? "left" : "right"), pad: isPadded && pad };
    return {
      as,
      storage,
      byteOrder,
      lenient,
      check,
      scale,
      point,
      sign,
      plus,
      minus,
      overpunch: asciiPunch && "ascii",
      ...filling,
    };
  }
  if ("date" in content) return contentSettings(content.date, isPadded);
  if ("masks" in content) {
    const [{ text, centuryStart = CENTURY_START }, ...others] = content.masks;
    const hasShortYear = content.masks.some(({ items }) => items.some((item) => item[0] === "year" && item[1] === 2));
    const furtherFormats = others.map((mask) => mask.text);
    return { format: text, furtherFormats, centuryStart: hasShortYear && centuryStart, lenient: content.lenient };
  }
  if (content.kind === "boolean") return { yes: content.yes, no: content.no };
  if (content.kind !== "text") return {};
  const { trim, trimChars, minLength, check } = content;
  return { trim, trimChars, case: content.case, minLength: minLength || undefined, check };
}

export function fieldSettings(field: Field, layout: Layout): Settings {
  const { content, extent, repeat } = field;
  const width = "width" in extent ? extent.width : undefined;
  const isPadded = width !== undefined || field.spec.padTo !== undefined;
  const label = labelOf(field, layout);
  const { enclose, substitute } = field.spec;
  return {
    ...writtenSettings(FIELD_KEYS, field.spec, COMPARED_APART),
    align: isPadded && field.align,
    pad: isPadded && field.pad,
    enclose: enclose === false && "false",
    substitute:
      substitute === false
        ? "false"
        : isMapping(substitute) && (Object.keys(substitute).length > 0 ? substitute : "false"),
    ...((layout.kind !== "fixed" || field.spec.until) && { width: extent.kind === "rest" ? "rest" : width }),
    ...(layout.kind === "xml"
      ? { element: label }
      : { [layout.kind === "tagged" ? "token" : "column"]: field.stored && label && looseName(label) }),
    encoding: field.encoding?.name,
    invalid: field.invalid !== "error" && field.invalid,
    severity: field.severity !== "error" && field.severity,
    absent: field.omitted && "omit",
    inFile: field.stored ? undefined : "false",
    default: field.fallback,
    constant: field.identifies ? undefined : field.constant,
    repeat: repeat?.kind === "exact" ? repeat.max : field.spec.repeat,
    array: isArray(field),
    required: field.separators !== undefined && field.spec.required,
    ...assertionSettings(field.assertions),
    ...contentSettings(content, isPadded),
  };
}

export const FIELD_JUDGES: Record<string, Judge> = {
  description: "neither",
  key: "neither",
  load: "neither",
  warn: "neither",
  quirk: "neither",
  as: "code",
  hidden: (_, now) => (now === undefined ? "neither" : "code"),
  named: (old, now) => (old === undefined || now?.startsWith(old.slice(0, -2)) ? "neither" : "code"),
  array: "both",
  inFile: "both",
  constant: (_, now) => (now === undefined ? "code" : "both"),
  required: demand,
  assert: demand,
  equals: demand,
  pattern: demand,
  furtherFormats: (old, now) => (now?.startsWith(old ?? "") ? "neither" : "files"),
  invalid: (_, now) => (now === undefined ? "files" : "neither"),
  lenient: permission,
  round: permission,
  severity: permission,
  supply: permission,
  truncate: permission,
  digits: upperBound,
  maxLength: upperBound,
  minLength: lowerBound,
};
