import type { Diagnostics } from "../../diagnostics.js";
import { placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { suggestion } from "../../suggest.js";
import { checkOwn, edited, without } from "../rewriting.js";
import { FIELD, type FieldKeys } from "./keys.js";
import { type ContentsType, contentsTypeOf, isMask, maskOf, transcribed } from "./spellings.js";

/** What Maconomy's options say that a field, or one alternative of it, holds. */
export interface Contents {
  /** With our keys only. */
  field: SpecMapping;
  keys: FieldKeys;
  kind: "constant" | "unused" | "value" | "remittance" | "remittance text";
  /** Undefined for a type of ours that Maconomy lacks. */
  type: ContentsType | undefined;
  /** Whether the type was given in Maconomy's words, and so brings its defaults. */
  isNative: boolean;
  /** Such as `#PAYMENTLINE.CURRENCY` or `#VARIABLE.3`, in capitals. */
  reference: string | undefined;
  /** Such as `#UPPERCASE`. */
  formats: string[];
  alternatives: Contents[];
}

const FORMATS: Partial<Record<ContentsType, string[]>> = {
  amount: ["#DELETESIGN", "#DOLLARAMOUNT", "#CENTAMOUNT"],
  decimal: ["#DELETESIGN", "#DOLLARAMOUNT", "#CENTAMOUNT"],
  integer: ["#DELETESIGN"],
  text: ["#REMOVEBLANKS", "#REMOVEPRECEDINGZEROS", "#UPPERCASE", "#SUBSTITUTETEXT"],
};

const REMITTANCE = new Map<string, ContentsType>([
  ["#REMITTANCETEXT", "text"],
  ["#AMOUNTCURRENCY", "amount"],
  ["#AMOUNTBASE", "amount"],
  ["#AMOUNTENTERPRISE", "amount"],
  ["#DISCOUNTCURRENCY", "amount"],
  ["#DISCOUNTBASE", "amount"],
  ["#DISCOUNTENTERPRISE", "amount"],
  ["#INVOICEAMOUNTCURRENCY", "amount"],
  ["#REMAINDERAMOUNTCURRENCY", "amount"],
  ["#VOUCHERNUMBER", "integer"],
  ["#INVOICENUMBER", "text"],
  ["#INVOICEDATE", "date"],
  ["#ENTRYTEXT", "text"],
  ["#SUPPLIERNUMBER", "text"],
]);

function kindOf({ fieldType, contents, table }: FieldKeys): Contents["kind"] {
  if (fieldType === "not used" || (fieldType === "constant" && !contents)) return "unused";
  if (fieldType === "remittance field") return "remittance";
  if (fieldType === "new remittance field") return "remittance text";
  const isConstant = fieldType ? fieldType === "constant" : contents && !/^#\p{L}/u.test(contents) && !table;
  return isConstant ? "constant" : "value";
}

function referenceOf(keys: FieldKeys, kind: Contents["kind"]): string | undefined {
  const { contents, table } = keys;
  if (kind === "constant" && table) keys.refuse("table", "CONFLICT", "a constant has no `table`");
  if (kind !== "value" && kind !== "remittance") return undefined;
  if (!contents) return kind === "remittance" ? "#AMOUNTCURRENCY" : undefined;
  const name = contents.trim().replace(/^#|@$/g, "").toUpperCase();
  const reference = table && !name.includes(".") ? `#${table.replace("#", "").toUpperCase()}.${name}` : `#${name}`;
  if (kind === "remittance" && !REMITTANCE.has(reference))
    return keys.refuse(
      "contents",
      "UNKNOWN_NAME",
      `a remittance has no ${reference}${suggestion(reference, REMITTANCE.keys())}`,
    );
  return /^#[\p{L}\w]+(\.[\p{L}\w]+)?$/u.test(reference)
    ? reference
    : keys.refuse("contents", "BAD_VALUE", "a reference is spelled #RELATION.FIELD; `equals` takes an expression");
}

/** The type that a format implies, where the field names none. */
function impliedType(format: string): ContentsType | undefined {
  if (/#(DELETESIGN|DOLLARAMOUNT|CENTAMOUNT)/i.test(format)) return "amount";
  return isMask(format) ? (/[HS]2/i.test(format) ? "time" : "date") : undefined;
}

function formatsOf(field: SpecMapping, type: ContentsType, diagnostics: Diagnostics): string[] {
  const known = ["#FORMATS", ...(FORMATS[type] ?? [])];
  const words: string[] =
    String(field.format)
      .toUpperCase()
      .match(/#?[^\s#]+/g) ?? [];
  const refuse = (message: string): undefined => diagnostics.error(placeOf(field, "format"), "BAD_VALUE", message);
  for (const word of words.filter((each) => !known.includes(each)))
    refuse(
      `${word} is no format of this ${type} field${suggestion(word, known) || `, which takes ${known.join(" ")}`}`,
    );
  if (words.includes("#DOLLARAMOUNT") && words.includes("#CENTAMOUNT"))
    return refuse("#DOLLARAMOUNT and #CENTAMOUNT go on a field each") ?? [];
  return words.filter((word) => word !== "#FORMATS" && known.includes(word));
}

export function maskedBy(field: SpecMapping, kind: "date" | "time", diagnostics: Diagnostics): SpecMapping {
  const masks = [field.format].flat().map((given) => {
    const parts = kind === "date" ? "D2, M2, Y2, Y4" : "H2, M2, S2";
    const mask = isMask(String(given)) ? maskOf(String(given), kind) : given;
    return (
      mask ??
      diagnostics.error(
        placeOf(field, "format"),
        "BAD_VALUE",
        `a ${kind} format is made of ${parts}, and T before each separator`,
      )
    );
  });
  return edited(field, { format: masks.includes(undefined) ? undefined : masks.length > 1 ? masks : masks[0] });
}

/** `variables` gives the types of the variables, by their references. */
export function contentsOf(
  given: SpecMapping,
  variables: ReadonlyMap<string, ContentsType>,
  diagnostics: Diagnostics,
): Contents {
  const node = transcribed(given, FIELD, diagnostics);
  const keys = checkOwn(FIELD.own, node, diagnostics);
  let field = without(node, Object.keys(FIELD.own));
  const kind = kindOf(keys);
  const reference = referenceOf(keys, kind);
  if (keys.contentsType !== undefined && field.type !== undefined)
    keys.refuse("contentsType", "CONFLICT", "`contentsType` says `type` a second time");
  else if (keys.contentsType !== undefined && !contentsTypeOf(keys.contentsType))
    keys.refuse("contentsType", "BAD_VALUE", "the type is Integer, Amount, Text, Boolean, Date, Time or Decimal Field");

  const label = keys.contentsType ?? field.type;
  const implied =
    impliedType(String(field.format)) ?? (kind === "remittance" ? REMITTANCE : variables).get(reference ?? "");
  const type = label === undefined ? (implied ?? (field.fields ? undefined : "text")) : contentsTypeOf(label);
  const isNative =
    keys.contentsType !== undefined ||
    (label === undefined ? implied !== undefined : /amount|field/i.test(String(label)));
  let formats: string[] = [];
  if (field.format !== undefined && (type === "date" || type === "time") && !String(field.format).startsWith("#"))
    field = maskedBy(field, type, diagnostics);
  else if (field.format !== undefined && type) {
    formats = formatsOf(field, type, diagnostics);
    field = without(field, ["format"]);
  }
  const align = /^(left|right)[ -]?justified$/i.exec(String(field.align))?.[1];
  field = edited(field, { align: align?.toLowerCase() ?? field.align, pad: field.pad === "" ? undefined : field.pad });

  const items = keys.alternatives;
  const isList = Array.isArray(items) && items.length > 0 && items.every((item) => typeof item === "object" && item);
  if (items !== undefined && !isList)
    keys.refuse("alternatives", "BAD_VALUE", "`alternatives` must be a list of fields");
  const alternatives = isList ? items.map((item: SpecMapping) => contentsOf(item, variables, diagnostics)) : [];
  return { field, keys, kind, type, isNative, reference, formats, alternatives };
}

export function isNumber({ type }: Contents): boolean {
  return type === "integer" || type === "amount" || type === "decimal";
}

export function isAmountPart({ formats }: Contents): boolean {
  return formats.includes("#DOLLARAMOUNT") || formats.includes("#CENTAMOUNT");
}

/** Whether it prints a part of a date only, from which the date cannot be read. */
export function isDatePart({ type, field, reference }: Contents): boolean {
  return (
    type === "date" &&
    reference !== undefined &&
    typeof field.format === "string" &&
    !(/Y/i.test(field.format) && /M|DDD/i.test(field.format))
  );
}
