import type { Literal } from "./entries.js";
import type { Item } from "./items.js";
import type { Settings } from "./settings.js";

function textOf({ kind, text, all }: Literal, { size, entry }: Item, { decode }: Settings): string | undefined {
  const figurative = { space: " ", zero: "0", quote: '"', low: "\0", high: decode(Uint8Array.of(0xff)) };
  const isFigurative = kind !== "string" && kind !== "number" && kind !== "hex";
  const unit = isFigurative ? figurative[kind] : kind === "hex" ? decode(Buffer.from(text, "hex")) : text;
  const whole = unit && (all || isFigurative) ? "".padEnd(size, unit) : unit;
  // As a field that holds it is read.
  return whole?.replace(entry.justified ? /^[ \0]+/ : /(?<![ \0])[ \0]+$/, "");
}

function numberOf({ kind, text }: Literal, scale: number | undefined): string | undefined {
  if (kind === "zero") return "0";
  const [, sign, whole, fraction = "", exponent] = /^([+-]?)(\d*)(?:[.,](\d+))?(E[+-]?\d+)?$/i.exec(text) ?? [];
  const places = fraction.replace(/0+$/, "");
  if ((kind !== "number" && kind !== "string") || !(whole || fraction)) return undefined;
  if (scale === undefined) return String(Number(text.replace(",", ".")));
  if (exponent || places.length > Math.max(scale, 0)) return undefined;
  return `${sign === "-" ? "-" : ""}${BigInt(whole || 0)}${places && `.${places}`}`;
}

/** A literal as a value of an item, spelled as in a spec. Undefined if the item cannot have that value. */
export function valueFor(literal: Literal, item: Item, settings: Settings): string | undefined {
  const { picture, children } = item;
  return children.length > 0 || picture?.kind === "text"
    ? textOf(literal, item, settings)
    : numberOf(literal, picture?.scale);
}
