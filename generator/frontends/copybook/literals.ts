import type { Literal } from "./entries.js";
import type { Item } from "./items.js";
import type { Settings } from "./settings.js";

/** The text that a literal puts into an item, without the blanks that fill it. */
export function textFor({ kind, text, all }: Literal, item: Item, { decode }: Settings): string | undefined {
  const { size, entry, usage, children } = item;
  const isWide = children.length === 0 && (usage === "national" || usage === "dbcs");
  if (isWide && (kind === "hex" || (kind === "high" && usage === "dbcs"))) return undefined;
  const figurative = {
    space: " ",
    zero: "0",
    quote: '"',
    low: "\0",
    high: isWide ? "\uffff" : decode(Uint8Array.of(0xff)),
  };
  const isFigurative = kind !== "string" && kind !== "number" && kind !== "hex";
  const unit = isFigurative ? figurative[kind] : kind === "hex" ? decode(Buffer.from(text, "hex")) : text;
  const whole = unit && (all || isFigurative) ? "".padEnd(isWide ? size / 2 : size, unit) : unit;
  return whole?.replace(entry.justified ? /^ +/ : /(?<! ) +$/, "");
}

/** The bytes that a hexadecimal literal, LOW-VALUES or HIGH-VALUES puts into an item, in hexadecimal. */
export function bytesFor({ kind, text, all }: Literal, { size }: Item, { isEbcdic }: Settings): string | undefined {
  if (kind === "low" || kind === "high") return (kind === "low" ? "00" : "FF").repeat(size);
  if (kind !== "hex" || text.length > 2 * size) return undefined;
  return text.padEnd(2 * size, all ? text : isEbcdic ? "40" : "20").toUpperCase();
}

/** A hexadecimal literal as the number that it is to an item: a binary one, or else the digits that its bytes spell. */
function digitsOf({ text }: Literal, { usage, picture, size }: Item, { decode }: Settings): string | undefined {
  if (picture?.kind !== "number" || picture.scale !== 0) return undefined;
  if (usage === "display") return /^\d+$/.exec(decode(Buffer.from(text, "hex")) ?? "")?.[0];
  if (usage === "bcd") return /^\d+$/.exec(text)?.[0];
  if (usage !== "packed") {
    const bits = BigInt(`0x${text}`);
    return text.length > 2 * size ? undefined : String(picture.signed ? BigInt.asIntN(8 * size, bits) : bits);
  }
  const [, digits, sign] = /^(\d+)([CDF])$/i.exec(text) ?? [];
  return digits && (sign!.toUpperCase() === "D" ? `-${digits}` : digits);
}

function numberOf({ kind, text }: Pick<Literal, "kind" | "text">, scale: number | undefined): string | undefined {
  if (kind === "zero") return "0";
  const [, sign, whole, fraction = "", exponent] = /^([+-]?)(\d*)(?:[.,](\d+))?(E[+-]?\d+)?$/i.exec(text) ?? [];
  const places = fraction.replace(/0+$/, "");
  if ((kind !== "number" && kind !== "string") || !(whole || fraction)) return undefined;
  if (scale === undefined) return String(Number(text.replace(",", ".")));
  if (exponent || places.length > Math.max(scale, 0)) return undefined;
  return `${sign === "-" ? "-" : ""}${BigInt(whole || 0)}${places && `.${places}`}`;
}

/** Whether the value of an item is its bytes. */
export function isOpaque({ usage, children }: Item, { doubleBytes }: Settings): boolean {
  return children.length === 0 && (usage === "address" || (usage === "dbcs" && !doubleBytes));
}

/** A literal as a value that an item is read with, spelled as in a spec. Undefined if the item cannot have it. */
export function valueFor(literal: Literal, item: Item, settings: Settings): string | undefined {
  const { picture, children, entry } = item;
  if (isOpaque(item, settings)) return bytesFor(literal, item, settings);
  if (children.length > 0 || picture?.kind === "text")
    return textFor(literal, item, settings)?.replace(entry.justified ? /^[ \0]+/ : /(?<![ \0])[ \0]+$/, "");
  const isHex = literal.kind === "hex";
  return numberOf(isHex ? { kind: "number", text: digitsOf(literal, item, settings) ?? "" } : literal, picture?.scale);
}
