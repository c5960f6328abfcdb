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

/** JSON in which each number that `JSON.parse` would round has become a string of its digits. */
export function withExactNumbers(json: string): string {
  // A double keeps any 15 digits.
  return /[:,[]\s*-?(?:[\d.]{16}|[\d.]+[eE])/.test(json) ? json.replace(TOKEN, exactly) : json;
}
