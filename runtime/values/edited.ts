import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { decimalOf } from "./decimal.js";
import { readNumber } from "./number-reading.js";
import type { NumberStyle } from "./number-style.js";
import { takeDigits } from "./packed.js";

/** Numbers as a COBOL picture edits them. */
export interface Editing {
  /** Gives a decimal string. A number that strays from its columns is read by the style. */
  read(row: Row, from: number, to: number, style: NumberStyle, field: string): string;
  format(out: Output, value: unknown, style: NumberStyle, field: string): string;
}

/** `symbols` has one character a symbol of the picture, with C for CR and D for DB. */
export function editing(symbols: string): Editing {
  const floating = [..."+-$£€¥"].find((symbol) => symbols.indexOf(symbol) < symbols.lastIndexOf(symbol));
  const floatsFrom = floating === undefined ? -1 : symbols.indexOf(floating);
  const isDigit = [...symbols].map((symbol, at) => "9Z*".includes(symbol) || (symbol === floating && at > floatsFrom));
  const digitColumns = isDigit.filter((_, at) => symbols[at] !== "V").flatMap((holds, at) => (holds ? [at] : []));
  const fill = symbols.includes("*") ? "*" : " ";

  const edit = (negative: boolean, digits: string, { point = ".", thousands = "," }: NumberStyle): string => {
    const marks: Record<string, string> = negative ? { "+": "-", C: "CR", D: "DB" } : { "-": " ", C: "  ", D: "  " };
    const spelled = (symbol: string): string =>
      marks[symbol] ?? { ".": point, ",": thousands, B: " ", V: "" }[symbol] ?? symbol;
    if (!symbols.includes("9") && !/[1-9]/.test(digits))
      return symbols.replace(/./g, (symbol) =>
        symbol === "." && fill === "*" ? point : fill.repeat(spelled(symbol).length),
      );
    let text = "";
    let next = 0;
    let stage: "before" | "suppressing" | "digits" = "before";
    for (let at = 0; at < symbols.length; at++) {
      const symbol = symbols[at]!;
      const digit = isDigit[at] ? digits[next++]! : undefined;
      if (stage !== "digits" && ("9.V".includes(symbol) || (digit ?? "0") !== "0")) {
        if (floating && stage === "suppressing") text = text.slice(0, -1) + spelled(floating);
        stage = "digits";
      } else if (stage === "before" && (digit || at === floatsFrom)) stage = "suppressing";
      text += stage === "suppressing" ? fill : (digit ?? spelled(symbol));
    }
    return text;
  };

  return {
    read(row, from, to, style, field) {
      const text = row.text(from, to, field);
      const digits = digitColumns.map((at) => (/\d/.test(text[at] ?? "") ? text[at] : "0")).join("");
      const negative = /-|CR|DB/.test(text);
      return edit(negative, digits, style) === text
        ? decimalOf(negative, digits, style.scale ?? 0)
        : readNumber(row, from, to, style, field);
    },
    format(out, value, style, field) {
      const [negative, digits] = takeDigits(out, value, style, digitColumns.length, field);
      return edit(negative, digits.padStart(digitColumns.length, "0"), style);
    },
  };
}
