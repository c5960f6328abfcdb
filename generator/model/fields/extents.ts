import type { SourcePlace } from "../../diagnostics.js";
import { type FieldContext, patternFault } from "../context.js";
import type { Content, Extent, Field } from "../field.js";
import type { Layout } from "../format.js";
import type { FieldSpec, LOCATION_KEYS } from "../schema/field.js";
import { maskWidth } from "../types/date.js";
import { numberWidth } from "../types/number.js";

const ONLY_IN: Partial<Record<keyof typeof LOCATION_KEYS | "encoding", Layout["kind"][]>> = {
  start: ["fixed"],
  end: ["fixed"],
  until: ["fixed"],
  padTo: ["fixed"],
  startAfter: ["fixed"],
  match: ["fixed"],
  encoding: ["fixed"],
  redefines: ["fixed"],
  startAt: ["fixed", "delimited"],
  line: ["fixed", "delimited"],
  tag: ["fixed", "delimited"],
  column: ["delimited"],
  token: ["tagged"],
  element: ["xml"],
  preferFirst: ["xml"],
};

/** The width that the spec states, as `width` or as `start` and `end`. */
export function givenWidth({ width, start, end }: FieldSpec): number | undefined {
  if (typeof width === "number") return width;
  return start !== undefined && end !== undefined && end >= start ? end - start + 1 : undefined;
}

export function charactersOf(spec: FieldSpec, content: Content): Field["characters"] {
  const { minLength, maxLength, lengthUnit } = spec;
  const counts = "masks" in content || "date" in content || ("style" in content && lengthUnit === "characters");
  if (!counts || (minLength ?? maxLength) === undefined) return undefined;
  if (content.storage !== "display")
    return spec.refuse("storage", "CONFLICT", "a stored value has no characters to count");
  return { min: minLength ?? 0, max: maxLength };
}

/** The width that a field's content has by itself. */
function naturalWidth(spec: FieldSpec, content: Content): number | undefined {
  const longest = (texts: string[]): number | undefined =>
    Math.max(0, ...texts.map((text) => [...text].length)) || undefined;
  if (spec.separator) return undefined;
  if ("form" in content) {
    if (content.form === "monthDay") return naturalWidth(spec, content.date);
    if (content.form === "bytes") return spec.constant ? spec.constant.length >> 1 : undefined;
    if (content.storage !== "display") return undefined;
    if (content.count) return content.count;
  }
  if ("masks" in content) return content.storage === "display" ? maskWidth(content.masks[0]) : undefined;
  if ("style" in content) return numberWidth(content);
  if (content.kind === "boolean") return (spec.yes ?? spec.no) ? longest([content.yes[0]!, content.no[0]!]) : undefined;
  if (content.kind !== "text") return undefined;
  return longest(spec.constant === undefined ? (content.values?.map(([text]) => text) ?? []) : [spec.constant]);
}

export function extentOf(
  spec: FieldSpec,
  content: Content,
  place: SourcePlace,
  { layout, diagnostics }: FieldContext,
): Extent {
  for (const [key, kinds] of Object.entries(ONLY_IN)) {
    if (spec.node[key] === undefined || kinds.includes(layout.kind)) continue;
    spec.refuse(
      key as "start",
      "CONFLICT",
      `\`${key}\` belongs to the layout ${kinds.join(" or ")}, and this one is ${layout.kind}`,
    );
  }
  const { start, end, until, match } = spec;
  const given = givenWidth(spec);
  if (start !== undefined && end !== undefined && end - start + 1 !== given) {
    spec.refuse("end", "CONFLICT", end < start ? "`end` lies before `start`" : "`start`, `end` and `width` disagree");
  }
  const inBytes = spec.encoding !== undefined || ("storage" in content && content.storage !== "display");
  if (inBytes && ((spec.width === "rest" && spec.type !== "bytes") || until || match !== undefined)) {
    spec.refuse(undefined, "CONFLICT", "a field with an `encoding` or a `storage` of its own needs a plain `width`");
  }
  if (spec.padTo && (!until || (spec.width ?? end) !== undefined))
    spec.refuse("padTo", "CONFLICT", "`padTo` needs an `until`, and no `width` or `end`");
  if (spec.width === "rest") return { kind: "rest" };
  if (layout.kind !== "fixed") return { kind: "cell", width: given };
  if (match !== undefined) {
    const fault = patternFault(match);
    if (fault) spec.refuse("match", "BAD_VALUE", fault);
    return { kind: "match", pattern: match };
  }
  if (until && given === undefined && end === undefined) return { kind: "until", marks: until, padTo: spec.padTo };

  const natural = naturalWidth(spec, content);
  if (given !== undefined && natural !== undefined && natural > given && !("style" in content)) {
    spec.refuse(
      spec.width ? "width" : "end",
      "CONFLICT",
      `the field's content takes ${natural} columns, and it has ${given}`,
    );
  }
  const width = given ?? natural;
  const mistyped = Object.keys(spec.node).some((key) => !(key in spec));
  if (width === undefined && end === undefined && spec.type !== "group" && !mistyped) {
    diagnostics.error(place, "MISSING_KEY", "the field needs a `width`, an `end` or an `until`");
  }
  // The offsets pass completes a width that is given by `end` alone, and that of a group.
  return { kind: "width", width: width ?? 0, until };
}
