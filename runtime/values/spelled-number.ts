import type { Row } from "../row.js";
import type { NumberStyle } from "./number-style.js";

const DECORATED = /^(\()?([-+\u2212])? ?(\p{Sc})? ?([-+\u2212(])?([\d.,][\d.,' ]*?) ?(\p{Sc})?(-)?(\))? ?(\p{Sc})?$/u;
/** The dashes that stand for no cents, as in `200,-` and `200.–`. */
const NO_CENTS = /(?<=\d[.,]) ?[-\u2010-\u2015\u2212]{1,2}(?![\d.,-])/;

/**
 * Understands amounts as spreadsheets and people write them: `1.234,56`, `1 234,56`, `(12.50)`, `12.50-`, `$12.50`,
 * `200,-`. Separators that the spec states are never taken the other way, unless the file has another delimiter too.
 */
export function respellNumber(
  row: Row,
  from: number,
  to: number,
  style: NumberStyle,
  field: string,
): string | undefined {
  const { input } = row;
  const text = row
    .text(from, to, field)
    .replace(/[\u00a0\u202f\u2009]/g, " ")
    .replace(/\u2019/g, "'")
    .trim();
  const dashes = NO_CENTS.exec(text)?.[0];
  const mayBeMinus = style.sign === "trailing" && dashes?.endsWith(style.minus ?? "-") === true;
  // `200,-` is how such a field writes -200 itself.
  if (mayBeMinus && style.barePoint) return undefined;
  const bare = dashes ? text.replace(NO_CENTS, "") : text;
  const parts = text.length < 200 && !input.options.strict ? DECORATED.exec(bare) : null;
  // The dash of a currency such as `,-` is no minus.
  if (!parts || (style.currency?.includes("-") && text.includes(style.currency.trim()))) return undefined;
  const [, open, first, before, second, body = "", after, last, close, outside] = parts;
  // Cents are another unit, and a symbol other than the spec's is another currency.
  const [symbol, surplus] = [before, after, outside].filter((each) => each !== undefined);
  if (surplus || (symbol && (/[¢￠]/.test(symbol) || style.currency?.includes(symbol) === false))) return undefined;
  const signs = [open, first, second, last].filter((sign) => sign !== undefined);
  if (signs.length > 1 || (signs[0] === "(") !== (close !== undefined)) return undefined;
  const sign = signs.length > 0 && signs[0] !== "+" ? "-" : "";
  if (mayBeMinus && signs.length === 0) {
    const hint = "if it is a minus, set `lenient: false`; if it stands for no cents, take out `sign: trailing`";
    row.fail("AMBIGUOUS_NUMBER", from, to, field, "digits between the separator and a trailing minus", hint);
  }

  const stated = style.stated && !input.otherDelimiter;
  const points = stated ? [style.point ?? (style.thousands === "." ? "," : ".")] : [".", ","];
  const readings = points.flatMap((point) => readWith(body, point) ?? []);
  const [reading, other] = readings;
  // A whole number takes no point. An implied scale must see it, or 200 would become 2.00.
  if (dashes && !style.scale) return reading && sign + reading.replace(/\.$/, "");
  if (other === undefined || other === reading) return reading && sign + reading;
  // Only `1.234` and `1,234` get here. The first is how we write three places ourselves.
  if (body.includes(".") && !input.otherDelimiter && (style.scale ?? 3) >= 3) return sign + reading;
  const hint = "set `point` or `thousands` to say which";
  return row.fail("AMBIGUOUS_NUMBER", from, to, field, "a number whose separator is either decimal or thousands", hint);
}

/** The number as `1234.56`, if it is regular with `point` as its decimal separator. */
function readWith(body: string, point: string): string | undefined {
  const [whole = "", fraction, extra] = body.split(point);
  if (extra !== undefined || !/^\d*$/.test(fraction ?? "")) return undefined;
  if (!/^(\d*|[1-9]\d{0,2}([.,' ])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})$/.test(whole)) return undefined;
  return whole.replace(/\D/g, "") + (fraction === undefined ? "" : `.${fraction}`);
}
