import { ExpressionFault, quoteText } from "../../expression/syntax.js";

export type Kind = "text" | "number" | "boolean" | "date" | "datetime" | "time";

export interface Type {
  kind: Kind;
  scale?: number | undefined;
  /** Whether whole numbers count the last place, as the digits of a coordinate do. */
  implied?: boolean;
}

/** An expression in our language. */
export interface Value extends Type {
  code: string;
  nullable: boolean;
}

export const TEXT: Type = { kind: "text" };
export const NUMBER: Type = { kind: "number" };

export function isDay({ kind }: Type): boolean {
  return kind === "date" || kind === "datetime";
}

/** A type as the keys of a field or a declaration. */
export function typeKeys({ kind, scale }: Type): { type: string; scale?: number } {
  return kind !== "number" ? { type: kind } : scale ? { type: "decimal", scale } : { type: "integer" };
}

/** A test is false for what is unset, empty or zero. */
function truth({ code, kind }: Value): string {
  if (kind === "number") return `(coalesce(${code}, 0) != 0)`;
  if (kind === "text") return `(not matches(coalesce(${code}, ""), ${quoteText("^\\s*([-+]?0+([.]0*)?)?\\s*$")}))`;
  return `(${code} != null)`;
}

/** Text that is no field's, such as a folder's name, as a date: ISO, or month first. */
function dateIn(text: string): string {
  const masks = [
    ["^[0-9]{4}-", "YYYY-MM-DD"],
    ["^[0-9]{8}$", "YYYYMMDD"],
    ["[0-9]{4}$", "M/D/YYYY"],
  ];
  return masks.reduceRight(
    (otherwise, [pattern, mask]) => `if(matches(${text}, "${pattern}"), date(${text}, "${mask}"), ${otherwise})`,
    `date(${text}, "M/D/YY")`,
  );
}

function toNumber(value: Value, { scale, implied }: Type): Value | undefined {
  const { code, kind } = value;
  if (implied && scale) {
    const given = toNumber(value, NUMBER);
    return given && !given.scale ? { ...given, code: `(${given.code} / ${10n ** BigInt(scale)})`, scale } : given;
  }
  if (kind === "boolean") return { code: `if(${code}, 1, 0)`, kind: "number", nullable: false };
  if (kind === "text")
    return { code: `number(${code}${scale ? `, ${scale}` : ""})`, kind: "number", scale, nullable: true };
  return kind === "number" ? value : undefined;
}

/** A value as another type. Throws an `ExpressionFault` if there is no way. */
export function converted(value: Value, type: Type, at: number): Value {
  const { code, nullable } = value;
  const { kind } = type;
  if (kind === "number") {
    const number = toNumber(value, type);
    if (number) return number;
  } else if (kind === value.kind) return value;
  else if (kind === "boolean") return { code: truth(value), kind, nullable: false };
  else if (kind === "text" || (isDay(value) && (isDay(type) || value.kind === "datetime")))
    return { code: `${kind}(${code})`, kind, nullable };
  else if (value.kind === "text" && isDay(type))
    return converted({ code: dateIn(code), kind: "date", nullable: true }, type, at);
  throw new ExpressionFault(at, "TYPE_MISMATCH", `a ${kind} is needed here, and this is a ${value.kind}`);
}
