import type { Choices } from "./choices.js";
import { spelled } from "./fractions.js";

/** What the format around a field allows. */
export interface Setting {
  /** What a cell can be split into. */
  splits?: string[];
  layout: "fixed" | "delimited" | "tagged" | "xml";
  /** Whether cells are found by a header or by tokens. */
  named: boolean;
  /** Whether fields may vary in size. */
  varies: boolean;
  /** Whether fields may hold any byte. */
  rawBytes: boolean;
  /** Whether widths count bytes, of which a character may take up to four. */
  inBytes: boolean;
  /** Characters besides ASCII letters and digits that text may hold. */
  alphabet: string;
  /** Whether to use what release 0.1.0 lacks. */
  isNovel: boolean;
}

/** The keys of a field, and a way to make a value that must read back as it is. */
export interface RandomField {
  keys: Record<string, unknown>;
  value(choose: Choices): unknown;
}

function text(choose: Choices, { layout, inBytes, alphabet }: Setting): RandomField {
  const width = choose.between(1, 9);
  // A kanji between its shifts takes a byte more than in UTF-8.
  const size = (value: string) => (inBytes ? Buffer.byteLength(value.replace(/[日本]/g, "....")) : [...value].length);
  const isPadded = layout === "fixed" || choose.oneIn(4);
  return {
    keys: isPadded ? { width, ...choose.pick([{}, {}, { align: "right" }, { pad: "_" }, { trim: "both" }]) } : {},
    value(choose) {
      const characters = [...choose.text(`abXY09${alphabet}`, 1, width)];
      while (size(characters.join("")) > width) characters.pop();
      return characters.join("").trim() || "z";
    },
  };
}

function listed(choose: Choices): RandomField {
  const values = choose.pick([["A", "BB"], { C: "credit", D: "debit" }]);
  return { keys: { values }, value: (choose) => choose.pick(Object.values(values)) };
}

/** Each way to spell a number, with the columns that it takes besides its digits. */
const SPELLINGS: [Record<string, unknown>, number][] = [
  [{}, 1],
  [{}, 1],
  [{ pad: " " }, 1],
  [{ pad: "*" }, 1],
  [{ align: "left" }, 1],
  [{ sign: "none" }, 0],
  [{ sign: "trailing" }, 1],
  [{ sign: "trailing", minus: "CR" }, 2],
  [{ sign: "parentheses" }, 2],
  [{ plus: "+" }, 1],
  [{ currency: "$" }, 2],
  [{ sign: "trailing-overpunch" }, 0],
  [{ sign: "trailing-overpunch", overpunch: "ascii" }, 0],
  [{ sign: "leading-overpunch" }, 0],
];

function number(choose: Choices, { layout, rawBytes, isNovel }: Setting): RandomField {
  const digits = choose.pick([1, 2, 3, 5, 9, 14, 15, 16, 18, 24]);
  const scale = choose.oneIn(2) ? 0 : choose.between(1, Math.min(digits, 4));
  const as = choose.pick([...(scale ? ["string", "string", "units"] : ["bigint"]), ...(digits < 16 ? ["number"] : [])]);
  const keys: Record<string, unknown> = { type: scale ? "decimal" : "integer", ...(scale && { scale }), as };
  if (rawBytes && choose.oneIn(2)) {
    const storage = choose.pick([
      { storage: "packed" },
      { storage: "binary" },
      { storage: "binary", byteOrder: "little" },
      ...(isNovel ? [{ storage: "bcd", sign: "none" }] : []),
    ]);
    Object.assign(keys, storage, { digits });
  } else {
    const [spelling, extra] = choose.pick(SPELLINGS);
    const isPunched = String(spelling.sign).endsWith("overpunch");
    const point = isPunched
      ? {}
      : choose.pick([{}, {}, { point: "." }, { point: "," }, { point: ",", thousands: "." }]);
    const marks = (scale ? 2 : 0) + ("thousands" in point ? digits >> 1 : 0);
    Object.assign(keys, spelling, point);
    if (layout === "fixed") keys.width = digits + extra + ("point" in point ? marks : 0);
  }
  return {
    keys,
    value(choose) {
      const size = BigInt(choose.oneIn(6) ? "9".repeat(digits) : choose.text("0123456789", 1, digits));
      const negative = size > 0n && keys.sign !== "none" && choose.oneIn(2);
      const units = negative ? -size : size;
      const decimal = spelled([units, 10n ** BigInt(scale)], scale);
      return as === "string" ? decimal : as === "number" ? Number(decimal) : units;
    },
  };
}

const MASKS = [
  ...["YYYYMMDD", "YYMMDD", "DD/MM/YYYY", "MM-DD-YY", "YYYYDDD", "DD MMM YYYY", "D.M.YYYY", "MMMM D, YYYY"].map(
    (mask) => ["date", mask],
  ),
  ...["HHmmss", "hh:mm:ss A"].map((mask) => ["time", mask]),
  ...["YYYYMMDDHHMMSS", "DD.MM.YYYY H:mm:ss"].map((mask) => ["datetime", mask]),
];

function moment(choose: Choices, { layout }: Setting): RandomField {
  const [type, format] = choose.pick(MASKS);
  const isOpen = /\b[DH]\b/.test(format);
  return {
    keys: { type, format, ...(isOpen && layout === "fixed" && { width: 20 }) },
    value(choose) {
      const iso = new Date(Date.UTC(1950, 0, choose.between(1, 36_525), 0, 0, choose.between(0, 86_399))).toISOString();
      return iso.slice(type === "time" ? 11 : 0, type === "date" ? 10 : 19);
    },
  };
}

function boolean(choose: Choices): RandomField {
  const keys = choose.pick([{ width: 1 }, { width: 5 }, { yes: "J", no: "N" }]);
  return { keys: { type: "boolean", ...keys }, value: (choose) => choose.oneIn(2) };
}

function float(choose: Choices): RandomField {
  const keys = { type: "decimal", storage: choose.pick(["ieee-float", "ibm-float"]), width: choose.pick([4, 8]) };
  return { keys, value: (choose) => choose.between(-9999, 9999) / 8 };
}

function recoded(choose: Choices, { isNovel }: Setting): RandomField {
  if (isNovel && choose.oneIn(3))
    return {
      keys: { width: 8, encoding: choose.pick(["cp300", "cp939"]) },
      value: (choose) => choose.text("日本Ａ", 1, 3),
    };
  const encoding = choose.pick(["cp500", "latin1", "utf-8", "utf-16be"]);
  return { keys: { width: 6, encoding }, value: (choose) => choose.text("aé0", 1, 3) };
}

function bytes(choose: Choices): RandomField {
  const width = choose.between(1, 4);
  const value = (choose: Choices) =>
    choose.several(width, width, () => choose.pick(["00", "0A", "20", "40", "C3", "FF"])).join("");
  return { keys: { type: "bytes", width }, value };
}

function digitString(choose: Choices, { rawBytes }: Setting): RandomField {
  const size = choose.between(1, 20);
  const stored = choose.pick([
    { storage: "packed", width: (size >> 1) + 1 },
    { storage: "bcd", width: (size + 1) >> 1 },
  ]);
  const keys = rawBytes && choose.oneIn(2) ? { ...stored, digits: size } : { width: size };
  return { keys: { type: "digits", ...keys }, value: (choose) => choose.text("0019", size, size) };
}

function dayOfAnyYear(choose: Choices): RandomField {
  const value = (choose: Choices) =>
    `-${new Date(Date.UTC(2000, 0, choose.between(1, 366))).toISOString().slice(4, 10)}`;
  return { keys: { type: "date", format: choose.pick(["MMDD", "DD/MM"]) }, value };
}

export function randomScalar(choose: Choices, setting: Setting): RandomField {
  if (setting.isNovel && choose.oneIn(6))
    return choose.pick([digitString, dayOfAnyYear, ...(setting.rawBytes ? [bytes, bytes] : [])])(choose, setting);
  if (setting.rawBytes && choose.oneIn(6)) return choose.pick([float, recoded])(choose, setting);
  return choose.pick([text, text, text, listed, number, number, number, moment, boolean])(choose, setting);
}
