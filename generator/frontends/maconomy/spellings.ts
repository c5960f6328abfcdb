import type { Diagnostics } from "../../diagnostics.js";
import { encodingOf, resolveEncoding } from "../../model/file/encodings.js";
import { placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { mapValues } from "../rewriting.js";
import { folded, respelled, type Vocabulary } from "../vendor-keys.js";

// Maconomy's words for types, masks and characters.

/** To YAML an unquoted `#TAB` is a comment, which leaves its key empty. The value is taken from the source. */
export function uncommented(node: SpecMapping): SpecMapping {
  return mapValues(node, (value, key) => {
    if (value !== null) return value;
    const { source, index } = placeOf(node, key, "key");
    const line = /^[^:\r\n]*:[ \t]+(#[A-Z]{2}.*)/.exec(source.text.slice(index, index + 4096))?.[1];
    return line?.replace(/\s+#(\s.*)?$/, "").trim() ?? null;
  });
}

/** A format, record or field with its keys respelled. An option that is left blank on the form is not there. */
export function transcribed(node: SpecMapping, vocabulary: Vocabulary, diagnostics: Diagnostics): SpecMapping {
  const keys = respelled(uncommented(node), vocabulary, diagnostics);
  return mapValues(keys, (value, key) => {
    if (key === "decimal") return value ?? "";
    // The forms show 0 for a length that is not set.
    if (/^(width|m..Length)$/.test(key) && (value === 0 || value === "0")) return undefined;
    return (value === null && key !== "invalid") || (key === "format" && /^(<empty>)?$/i.test(String(value)))
      ? undefined
      : value;
  });
}

const CONTENTS_TYPES = ["integer", "amount", "text", "boolean", "date", "time", "decimal"] as const;

export type ContentsType = (typeof CONTENTS_TYPES)[number];

/** `Amount Field` is `amount`. */
export function contentsTypeOf(label: unknown): ContentsType | undefined {
  return CONTENTS_TYPES.find((type) => folded(String(label)).replace(/field$/, "") === type);
}

const PARTS: Record<"date" | "time", Record<string, string>> = {
  date: { D2: "DD", M2: "MM", Y2: "YY", Y4: "YYYY" },
  time: { H2: "HH", M2: "mm", S2: "ss" },
};

/** Our own masks have no digit after a letter. */
export function isMask(format: string): boolean {
  return /[DMYHS]\d/i.test(format);
}

/** `D2T.M2T.Y4` as `DD.MM.YYYY`; undefined if it has something that is no part of that kind of mask. */
export function maskOf(format: string, kind: "date" | "time"): string | undefined {
  const items = (format.match(/T[^]|[A-Z]\d|\S/giu) ?? []).map((item) => {
    if (!/^T[^]/i.test(item)) return PARTS[kind][item.toUpperCase()];
    return /[A-Za-z?[]/.test(item.slice(1)) ? `[${item.slice(1)}]` : item.slice(1);
  });
  return items.includes(undefined) ? undefined : items.join("");
}

/** The text that `#TAB` or character codes such as `13 10` stand for. Anything else is itself. */
export function charactersOf(node: SpecMapping, key: string, format: SpecMapping, diagnostics: Diagnostics): unknown {
  const given = node[key];
  if (/^#TAB$/i.test(String(given))) return "\t";
  if (typeof given !== "number" && !(typeof given === "string" && /^\d+( +\d+)+$|^\d\d+$/.test(given))) return given;
  const codes = String(given).split(/ +/).map(Number);
  const named =
    format.encoding === undefined
      ? undefined
      : resolveEncoding(String(format.encoding), placeOf(format, "encoding"), diagnostics);
  const refuse = (code: "BAD_VALUE" | "MISSING_KEY", message: string): string =>
    diagnostics.error(placeOf(node, key), code, message) ?? String(given);
  if (!named && codes.some((code) => code > 127))
    return refuse("MISSING_KEY", "what a code above 127 stands for depends on the file's `encoding`; name it");
  const isUnicode = !named || named.name.startsWith("utf");
  const valid = codes.every((code) => Number.isInteger(code) && code >= 0 && code <= (isUnicode ? 0xd7ff : 255));
  const text = valid && (isUnicode ? String.fromCodePoint(...codes) : encodingOf(named).decode(Uint8Array.from(codes)));
  return text || refuse("BAD_VALUE", `${given} is no character of ${named?.name ?? "ASCII"}`);
}
