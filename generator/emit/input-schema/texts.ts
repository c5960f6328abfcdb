import { lengthOf } from "../../../runtime/rules/functions.js";
import type { DigitsType } from "../../model/types/digits.js";
import type { TextType } from "../../model/types/text.js";
import { matching, type Schema } from "./schema.js";

// The rules of a text hold for what writing makes of it. So they are only asked of text that writing leaves as it is.

const CHANGED_BY_CASE = { upper: "a-z", lower: "A-Z", capitalize: "A-Za-z", keep: "" };

/** A pattern that finds all text which writing changes, given the replacements that matter. Empty if there is none. */
function changedText(type: TextType, replaced: readonly [string, string][], caseMatters: boolean): string {
  const ascii = replaced.flatMap(([from]) => (/^[ -~]+$/.test(from) ? from[0]! : []));
  const letters = caseMatters || ascii.length > 0 ? CHANGED_BY_CASE[type.case] : "";
  const blanks = type.removeBlanks ? " \\t" : "";
  const characters = letters + blanks + [...new Set(ascii)].join("").replace(/[\\\]^[-]/g, "\\$&");
  return [
    characters && `[${characters}]`,
    (letters || ascii.length < replaced.length) && "[^ -~]",
    type.trim === "collapse" && "^ | $|  |\\t",
    type.removeLeadingZeros && "^0",
  ]
    .filter(Boolean)
    .join("|");
}

function leastOf(...bounds: (number | undefined)[]): number | undefined {
  const least = Math.min(...bounds.map((each) => each ?? Infinity));
  return least === Infinity ? undefined : least;
}

export function textSchema(type: TextType, width: number | undefined): Schema {
  const { values, minLength, pattern, characters, truncate, check } = type;
  if (values) return { type: "string", enum: [...new Set(values.map(([, value]) => value))] };
  const replaced = [...type.transliterations, ...type.substitutions];
  const shrinking = replaced.filter(([from, to]) => lengthOf(to) < lengthOf(from));
  const maxLength = truncate ? undefined : leastOf(type.maxLength, width);
  // Writing may add a check digit, or cut the end off.
  const isWhole = !truncate && (check?.write ?? "verify") === "verify";
  const [first, second] = [
    ...(pattern === undefined || !isWhole ? [] : [`^(?:${pattern})${minLength > 0 ? "" : "?"}$`]),
    ...(characters && characters.severity !== "warning" && !truncate ? [`^(?:${characters.allowed})*$`] : []),
  ];
  const ofContents = {
    ...(minLength > 1 && isWhole && { minLength }),
    ...(first && { pattern: first }),
    ...(second && { allOf: [{ pattern: second }] }),
  };
  const rules: [unless: string, rules: Schema][] = [
    [changedText(type, shrinking, false), maxLength === undefined ? {} : { maxLength }],
    [changedText(type, replaced, true), ofContents],
  ];
  const schema: Record<string, unknown> = { type: "string", ...(minLength > 0 && { minLength: 1 }) };
  const conditional = new Map<string, Schema>();
  for (const [unless, each] of rules.filter(([, each]) => Object.keys(each).length > 0)) {
    if (unless) conditional.set(unless, { ...conditional.get(unless), ...each });
    else Object.assign(schema, each);
  }
  const further = [...conditional].map(([unless, each]) => ({ if: { pattern: unless }, else: each }));
  return further.length > 0 ? { ...schema, allOf: [...((schema.allOf as Schema[]) ?? []), ...further] } : schema;
}

export function digitsSchema(type: DigitsType, width: number | undefined, isSpelled: boolean): Schema {
  const { count, minLength, maxLength, truncate } = type;
  const most = count ?? (isSpelled && !truncate ? leastOf(maxLength, width) : undefined);
  const isNeeded = count !== undefined || (isSpelled && minLength > 0);
  return { ...matching(isNeeded ? "\\d+" : "\\d*"), ...(most !== undefined && { maxLength: most }) };
}

export function bytesSchema(size: number | undefined): Schema {
  return matching(`([0-9A-Fa-f]{2})${size === undefined ? "*" : `{${size}}`}`);
}
