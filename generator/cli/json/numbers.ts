import type { FieldOutline, FormatOutline } from "../cache/format-outline.js";

/** Beyond the range of a double, and of any field. */
const MOST_EXPONENT = 400;

/** A string, or a number. Strings are matched so that digits inside them are passed over. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/g;

/** A JSON number as digits and a point, without an exponent or idle zeros. Undefined if it is absurdly long. */
export function plainDecimal(number: string): string | undefined {
  const [, sign, whole = "", fraction = "", exponent = "0"] = /^(-?)(\d+)\.?(\d*)(?:e(.+))?$/i.exec(number)!;
  if (Math.abs(Number(exponent)) > MOST_EXPONENT) return undefined;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, "0");
  const at = Math.max(point, 0);
  let end = digits.length;
  while (end > at && digits[end - 1] === "0") end--;
  const plain = (digits.slice(0, at).replace(/^0+/, "") || "0") + (end > at ? `.${digits.slice(at, end)}` : "");
  return plain === "0" ? plain : sign + plain;
}

function exactly(token: string): string {
  if (token.startsWith('"')) return token;
  const [plain, value] = [plainDecimal(token), Number(token)];
  const survives = Math.abs(value) <= Number.MAX_SAFE_INTEGER && plain === plainDecimal(String(value));
  return survives ? token : `"${plain ?? token}"`;
}

/** The names of the fields that count minor units, at any depth. */
export function unitsKeys({ records }: FormatOutline): Set<string> {
  const namesIn = (fields: readonly FieldOutline[]): string[] =>
    fields.flatMap(({ name, kind, value, fields = [] }) =>
      kind === "decimal" && value === "bigint" ? name : namesIn(fields),
    );
  return new Set(records.flatMap(({ fields, groupKeys }) => namesIn([...fields, ...groupKeys])));
}

function keyOf(token: string): string {
  try {
    return JSON.parse(token) as string;
  } catch {
    // Parsing the whole object reports it, with its place.
    return token;
  }
}

/** `JSON.parse` makes 12 of `12.00`, which would hide that an amount was given for minor units. */
function withPointsKept(json: string, units: ReadonlySet<string>, key: string): string {
  const colon = /\s*:/y;
  return json.replace(TOKEN, (token, at: number) => {
    colon.lastIndex = at + token.length;
    if (colon.test(json)) key = keyOf(token);
    else if (units.has(key) && /^-?\d+\.0+$/.test(token)) return `"${token}"`;
    return token;
  });
}

/**
 * JSON in which each number that `JSON.parse` would round has become a string of its digits, and so has a number with a
 * point under one of the keys `units`. `key` is that of the whole text, if it is an array.
 */
export function withExactNumbers(text: string, units: ReadonlySet<string>, key = ""): string {
  const json = units.size > 0 && /\.0+\s*[,\]}]/.test(text) ? withPointsKept(text, units, key) : text;
  // A double keeps any 15 digits.
  return /[:,[]\s*-?(?:[\d.]{16}|[\d.]+[eE])/.test(json) ? json.replace(TOKEN, exactly) : json;
}
