import type { SpecMapping } from "../../model/spec-tree.js";
import { type Item, labelOf, type Reporter } from "./items.js";
import type { Settings } from "./settings.js";

/** The byte order of the machine, which COMP-5 and floats follow. */
function nativeOrder(item: Item, { keys, isEbcdic }: Settings, report: Reporter): SpecMapping {
  if (!keys.compiler && !isEbcdic) {
    const message = `${labelOf(item)} is taken to be big-endian; a spec's \`copybook.compiler\` says what wrote the file`;
    report.warning(item.entry.index, "MISSING_KEY", message);
  }
  return keys.compiler === "gnucobol" ? { byteOrder: "little" } : {};
}

function zonedSign({ sign }: Item, signed: boolean, { keys }: Settings): SpecMapping {
  if (sign?.separate) return { sign: sign.leading ? "leading" : "trailing", plus: "+" };
  if (!signed) return { sign: "none" };
  return {
    sign: sign?.leading ? "leading-overpunch" : "trailing-overpunch",
    overpunch: keys.compiler === "gnucobol" ? "ascii" : undefined,
  };
}

/** The keys of text with two bytes a character. */
function wideKeys(item: Item, { keys, doubleBytes }: Settings, report: Reporter): SpecMapping {
  const { usage, entry, size: width } = item;
  const text = { width, align: entry.justified && "right" };
  if (usage === "national") return { ...text, encoding: keys.national === "utf-16le" ? "utf-16le" : "utf-16be" };
  // The wide blank pads the field. Where it stands within the text, it stays wide.
  if (doubleBytes === "shifted") return { ...text, encoding: "cp300", substitute: { "\u3000": " " } };
  if (doubleBytes === "mixed") return text;
  const message = `${labelOf(item)} is double-byte text, which the encoding lacks, so it is given as bytes; cp930 and cp939 have it`;
  report.warning(entry.index, "CONFLICT", message);
  return { type: "bytes", width };
}

/** The keys that say how an elementary item is stored. `isShared` says that its bytes may be another view's. */
export function elementaryKeys(item: Item, isShared: boolean, settings: Settings, report: Reporter): SpecMapping {
  const { picture, usage, entry, size: width } = item;
  const { keys, isEbcdic } = settings;
  if (usage === "address") return { type: "bytes", width };
  if (usage === "national" || usage === "dbcs") return wideKeys(item, settings, report);
  if (!picture) {
    const form = keys.floats ?? (isEbcdic && keys.compiler !== "gnucobol" ? "ibm" : "ieee");
    return { type: "decimal", width, storage: `${form}-float`, ...nativeOrder(item, settings, report) };
  }
  if (picture.kind === "text") return { width, align: entry.justified && "right" };

  const { digits, scale, signed, symbols } = picture;
  const type = scale > 0 ? "decimal" : "integer";
  const point = symbols.includes(".") ? settings.point : undefined;
  const special = entry.blankWhenZero && { "": 0 };
  if (picture.kind === "edited")
    return { type, width, picture: entry.picture!.text, point: settings.point === "," ? "," : undefined, special };
  const number = { type, width, scale: scale || undefined };
  if (usage === "display") {
    const sign = zonedSign(item, signed, settings);
    return { ...number, point, ...sign, digits: width > digits ? digits : undefined, special };
  }
  const sign = signed ? undefined : "none";
  if (usage === "packed") return { ...number, storage: "packed", sign, digits: digits % 2 === 0 ? digits : undefined };
  if (usage === "bcd") return { ...number, storage: "bcd", digits: digits % 2 === 1 ? digits : undefined };
  if (usage === "compact" || (usage === "native" && width === 1)) return { ...number, storage: "binary", sign };
  if (usage === "native") return { ...number, storage: "binary", sign, ...nativeOrder(item, settings, report) };
  // Whatever a view has read must go back, also where the bytes were text.
  return { ...number, storage: "binary", sign, digits: isShared || keys.binaryRange === "bytes" ? undefined : digits };
}
