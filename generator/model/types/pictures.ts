import type { FieldSpec } from "../schema/field.js";
import { MOST_COLUMNS } from "../schema/values.js";

const MOST_DIGITS = 38;

/** What a COBOL PICTURE string says. */
export type Picture =
  | { kind: "text"; width: number }
  | {
      kind: "number" | "edited";
      /** One character a symbol, with C for CR and D for DB, and without S and P. */
      symbols: string;
      width: number;
      digits: number;
      scale: number;
      /** Whether it starts with S. */
      signed: boolean;
    };

export interface PictureFault {
  kind: "fault";
  code: "BAD_VALUE" | "UNSUPPORTED" | "SPEC_LIMIT";
  message: string;
}

const CURRENCY = "$£€¥";

function editingFault(symbols: string): string | undefined {
  const floating = [...`+-${CURRENCY}`].filter((symbol) => symbols.indexOf(symbol) < symbols.lastIndexOf(symbol));
  const suppressing = [...floating, ..."Z*"].filter((symbol) => symbols.includes(symbol));
  if (suppressing.length > 1) return "it suppresses zeros in two ways";
  if (new Set(symbols.match(/[-+CD]/g)).size > 1) return "it has two signs";
  if (/[CD]./.test(symbols)) return "CR and DB come last";
  const [symbol] = suppressing;
  if (symbol && symbols.includes("9") && symbols.lastIndexOf(symbol) > symbols.search(/[9.V]/))
    return "zeros are suppressed only before the first 9";
  if (!floating.some((each) => "+-".includes(each)) && /.[-+]./.test(symbols.replace(/^\$/, "")))
    return "a sign comes first or last";
  return undefined;
}

/** Reads a picture. With `point` a comma, the comma and the full stop change places. */
export function parsePicture(text: string, point = "."): Picture | PictureFault {
  const fault = (reason: string, code: PictureFault["code"] = "BAD_VALUE"): PictureFault => ({
    kind: "fault",
    code,
    message: `the picture ${text} ${code === "UNSUPPORTED" ? "is not supported" : "is wrong"}: ${reason}`,
  });
  let all = "";
  for (const [, symbol = "", count = "1"] of text.toUpperCase().matchAll(/(CR|DB|[^])(?:\((\d+)\))?/g)) {
    if (/[NGU1E]/.test(symbol))
      return fault(`${symbol} marks national, double-byte, boolean or floating-point text`, "UNSUPPORTED");
    if (!/^(CR|DB|[-+*/.,09ABPSVXZ$£€¥])$/.test(symbol)) return fault(`"${symbol}" has no meaning there`);
    if (Number(count) === 0) return fault("a symbol cannot be there 0 times");
    if (all.length + Number(count) > MOST_COLUMNS) return fault("it is too long", "SPEC_LIMIT");
    const swapped = point === "," ? { ",": ".", ".": "," }[symbol] : undefined;
    all += (swapped ?? symbol[0]!).repeat(Number(count));
  }
  if (/[AX]/.test(all))
    return /[^AX9B0/]/.test(all) ? fault("text has no sign, point or scale") : { kind: "text", width: all.length };

  if (/.S/.test(all)) return fault("S comes first");
  if (all.replace(/[^.V]/g, "").length > 1) return fault("it has two decimal points");
  const signed = all.startsWith("S");
  const symbols = all.replace(/[SP]/g, "");
  const floating = [...`+-${CURRENCY}`].find((symbol) => symbols.indexOf(symbol) < symbols.lastIndexOf(symbol));
  // The first of a floating run is the place of the symbol itself.
  const places = [...(floating ? all.replace(floating, "") : all)]
    .map((symbol) => (symbol === floating || "9Z*".includes(symbol) ? "9" : symbol === "." ? "V" : symbol))
    .filter((symbol) => "9VP".includes(symbol))
    .join("");
  const digits = places.replace(/[VP]/g, "").length;
  if (digits === 0) return fault("it has no digit");
  if (!/^(9*V?9*|V?P+9+|9+P+V?)$/.test(places) || (all.includes("P") && all.includes(".")))
    return fault("P stands at one end of the digits, with the point beyond it");
  if (places.replace("V", "").length > MOST_DIGITS)
    return fault(`a number may have ${MOST_DIGITS} digits`, "SPEC_LIMIT");
  const scale = /9P/.test(places)
    ? -places.replace(/[9V]/g, "").length
    : (/[VP].*/.exec(places)?.[0].replace("V", "").length ?? 0);
  const width = symbols.replace("V", "").length + Number(/[CD]/.test(symbols));
  const isPlain = (signed ? /^[9V.]+$/ : /^[9V]+$/).test(symbols);
  const reason = isPlain ? undefined : signed ? "S cannot go with editing" : editingFault(symbols);
  return reason ? fault(reason) : { kind: isPlain ? "number" : "edited", symbols, width, digits, scale, signed };
}

/** A number's keys with those that its `picture` implies, and the symbols by which it is edited. */
export function withPicture(spec: FieldSpec): [spec: FieldSpec, symbols: string | undefined] {
  if (spec.picture === undefined) return [spec, undefined];
  const point = spec.point === "," ? "," : ".";
  const picture = parsePicture(spec.picture, point);
  if (picture.kind === "fault") return [spec, spec.refuse("picture", picture.code, picture.message)];
  if (picture.kind !== "edited")
    return [spec, spec.refuse("picture", "BAD_VALUE", "`picture` takes an edited number, such as ZZ,ZZ9.99-")];
  const { symbols, width, digits, scale } = picture;
  if (spec.width !== undefined && spec.width !== width)
    spec.refuse("width", "CONFLICT", `the picture takes ${width} columns`);
  for (const key of ["scale", "sign", "digits", "thousands", "currency", "plus", "minus", "pad", "storage"] as const)
    if (spec.node[key] !== undefined) spec.refuse(key, "CONFLICT", `\`${key}\` follows from \`picture\``);
  const currency = [...CURRENCY].find((symbol) => symbols.includes(symbol));
  const minus = { C: "CR", D: "DB" }[symbols.at(-1)!];
  const implied: Partial<FieldSpec> = {
    scale,
    digits,
    point: symbols.includes(".") ? point : "implied",
    sign: /^\$?[-+]/.test(symbols) ? "leading" : /[-+CD]/.test(symbols) ? "trailing" : "none",
    ...(minus && { minus }),
    ...(currency && { currency }),
    ...(symbols.includes(",") && { thousands: point === "," ? "." : "," }),
    ...(symbols.includes("*") && { pad: "*" }),
  };
  return [{ ...spec, ...implied }, symbols];
}
