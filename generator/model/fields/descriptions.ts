import { columnOf, distance, type Field, isNullable } from "../field.js";
import type { Layout } from "../format.js";
import type { NumberType } from "../types/number.js";

// A field as people speak of it.

/** The first column or cell of a field, from 1, and how many it takes; each where all records agree on it. */
export function columnsOf({ start, end }: Field): { first: number | undefined; size: number | undefined } {
  const column = columnOf(start);
  return { first: column === undefined ? undefined : column + 1, size: distance(start, end) };
}

/** The heading, token or element by which a field is found, in layouts that find it by name. */
export function labelOf(field: Field, layout: Layout): string | undefined {
  if (layout.kind === "xml") return [field.element, ...field.otherElements].map((path) => path.join("/")).join(" or ");
  if (layout.kind === "tagged") return field.spec.token ?? field.name;
  return layout.kind === "delimited" && layout.header ? (field.spec.column ?? field.name) : undefined;
}

/** Whether a file may leave the field blank. */
export function mayBeBlank(field: Field): boolean {
  const { content } = field;
  if (isNullable(field) || field.optional || field.fallback !== undefined || content.kind === "filler") return true;
  if (content.kind === "group") return content.fields.every(mayBeBlank);
  if (content.kind !== "text" || content.minLength > 0 || field.constant?.trim() || field.equals) return false;
  return content.values?.some(([text]) => text.trim() === "") ?? true;
}

const STORAGES = {
  packed: "packed decimal",
  bcd: "packed decimal without a sign",
  binary: "binary",
  "ieee-float": "IEEE float",
  "ibm-float": "IBM float",
};

const SIGNS = {
  leading: undefined,
  trailing: "sign last",
  "leading-overpunch": "sign overpunched on the first digit",
  "trailing-overpunch": "sign overpunched on the last digit",
  parentheses: "negative in parentheses",
  none: "unsigned",
};

function filling(align: "left" | "right", pad: string): string {
  return `${align}-aligned, ${pad === " " ? "blank-filled" : pad === "0" ? "zero-filled" : `filled with "${pad}"`}`;
}

function numberSpelling({ kind, storage, byteOrder, style }: NumberType, isPadded: boolean): unknown[] {
  const { scale, point, thousands, currency, sign = "leading", minus, digits } = style;
  return [
    storage !== "display" && STORAGES[storage],
    byteOrder === "little" && "little-endian",
    kind === "decimal" &&
      scale !== undefined &&
      `${scale}${point === undefined ? " implied" : ""} decimal place${scale === 1 ? "" : "s"}`,
    kind === "decimal" && point !== undefined && `decimal separator "${point}"`,
    thousands && `thousands separator "${thousands}"`,
    currency && `"${currency}" ${style.currencyAfter ? "after" : "before"} the number`,
    SIGNS[sign],
    minus && `negative as "${minus}"`,
    digits && `at most ${digits} digits`,
    style.wrap && "low digits only",
    isPadded && storage === "display" && filling(style.left ? "left" : "right", style.pad ?? "0"),
  ];
}

/** How a value is spelled in the file, in phrases. Text that is left-aligned and blank-filled goes without saying. */
export function spellingOf(field: Field): string[] {
  const { content, extent, align, pad } = field;
  const isPadded = "width" in extent && extent.width !== undefined;
  const phrases: unknown[] = [field.tag && `after "${field.tag}"`];
  if ("style" in content) phrases.push(...numberSpelling(content, isPadded));
  else if ("masks" in content) phrases.push(content.masks.map(({ text }) => text).join(" or "));
  else if (content.kind === "boolean") phrases.push(`"${content.yes[0]}" for yes, "${content.no[0]}" for no`);
  else if ("date" in content) phrases.push(content.date.masks.map(({ text }) => text).join(" or "), "as --MM-DD");
  else if ("form" in content && content.form === "bytes") phrases.push("bytes, as hexadecimal");
  else if (content.kind === "text") {
    phrases.push(
      "count" in content &&
        `${content.count ?? "only"} digits${content.storage === "display" ? "" : `, ${content.storage}`}`,
      isPadded && (align !== "left" || pad !== " ") && filling(align, pad),
      content.maxLength && `at most ${content.maxLength} characters`,
      /upper|lower/.test(content.case) && `${content.case} case`,
      content.pattern && `matches ${content.pattern}`,
      content.check && `${content.check.name} check digit`,
    );
  }
  phrases.push(
    extent.kind === "until" && `ended by ${extent.marks.map((mark) => JSON.stringify(mark)).join(" or ")}`,
    extent.kind === "match" && `matches ${extent.pattern}`,
    extent.kind === "rest" && "the rest of the record",
    field.separators && `a list, separated by ${JSON.stringify(field.separators[0])}`,
    field.encoding && `in ${field.encoding.name}`,
  );
  return phrases.filter((phrase): phrase is string => typeof phrase === "string" && phrase !== "");
}

/** How often a field occurs, if it repeats. */
export function occurrenceOf({ repeat }: Field): string | undefined {
  if (!repeat) return undefined;
  const most = Number.isFinite(repeat.max) ? `up to ${repeat.max} times` : "any number of times";
  if (repeat.count) return `${most}, as given by ${repeat.count.source}`;
  return repeat.kind === "exact" ? `${repeat.max} times` : most;
}
