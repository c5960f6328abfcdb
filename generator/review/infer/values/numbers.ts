import type { Keys } from "../draft.js";
import type { Guess, Surroundings } from "./guess.js";

const SIGNED =
  /^(?<open>\()?(?<lead>[-+])? *(?<currency>\p{Sc})? *(?<inner>-)?(?<body>[\d.,][\d.,' ]*?) ?(?<after>\p{Sc})?(?<trail>[-+)])?$/u;

/** Names of columns whose digits are no quantity. */
const CODE_NAME =
  /(zip|post(al)?|phone|mobile|fax|account|acct|routing|iban|ssn|ean|isbn|sku|card|code|plz|bsb)(no|nr|num|number|id)?$/i;

export const IMPLIED_PLACES = "`type: decimal` with a `scale`, if it has implied decimal places";

/** The ways to write a number: its decimal separator, and that of its thousands. */
const CONVENTIONS = [
  [".", ""],
  [",", ""],
  [".", ","],
  [",", "."],
  [",", " "],
  [".", " "],
  [".", "'"],
] as const;

function code(doubt: string): Guess {
  return { stem: "code", form: {}, doubt };
}

function guessOverpunch(values: readonly string[]): Guess | undefined {
  const hasBrace = values.some((value) => /[{}]/.test(value));
  const isZeroFilled = values.some((value) => /^.?00/.test(value));
  const letters = new Set(values.flatMap((value) => value.match(/\D/) ?? []));
  const signs: [sign: string, pattern: RegExp, isLikely: boolean, overpunch?: string][] = [
    ["trailing-overpunch", /^\d+[\d{}A-R]$/, hasBrace],
    ["leading-overpunch", /^[\d{}A-R]\d+$/, hasBrace],
    ["trailing-overpunch", /^\d+[\dp-y]$/, isZeroFilled && letters.size >= 2, "ascii"],
    // Letters up to R and none beyond: a flag or a check letter would hardly keep to that.
    ["trailing-overpunch", /^\d{3,}[\dA-R]$/, isZeroFilled && letters.size >= 3],
  ];
  const [sign, , , overpunch] =
    signs.find(([, pattern, isLikely]) => isLikely && values.every((value) => pattern.test(value))) ?? [];
  if (!sign) return undefined;
  const doubt = hasBrace
    ? IMPLIED_PLACES
    : `the last letter may be a code and no overpunched sign; else ${IMPLIED_PLACES}`;
  return { stem: "amount", form: { type: "integer", sign, overpunch }, doubt };
}

function conventionsOf(bodies: readonly string[]): (typeof CONVENTIONS)[number][] {
  return CONVENTIONS.filter(([point, thousands]) => {
    const whole = thousands ? `(\\d*|[1-9]\\d{0,2}([${thousands}]\\d{3})+)` : "\\d*";
    const pattern = new RegExp(`^${whole}([${point}]\\d+)?$`);
    return (
      bodies.every((body) => pattern.test(body)) && (!thousands || bodies.some((body) => body.includes(thousands)))
    );
  });
}

/** `values` are distinct and trimmed, and not blank. */
export function guessNumber(
  values: readonly string[],
  { width, name, delimiter, isPadded, followsDigits }: Surroundings,
): Guess | undefined {
  const punched = guessOverpunch(values);
  // Spreadsheets write these, and only cells are read leniently enough for them.
  const plain =
    width === undefined ? values.map((value) => value.replace(/[\u00a0\u202f]/g, " ").replace("\u2212", "-")) : values;
  if (punched || !plain.every((value) => SIGNED.test(value))) return punched;
  const parts = plain.map((value) => SIGNED.exec(value)!.groups!);
  const has = (part: string, text?: string): boolean =>
    parts.some((each) => each[part] && (text ?? each[part]) === each[part]);
  const bodies = parts.map(({ body }) => body!);
  const conventions = conventionsOf(bodies);
  if (conventions.length === 0) return undefined;
  const [point, thousands] = conventions[0]!;
  const hasPoint = bodies.some((body) => body.includes(point));
  if (hasPoint && conventions.some(([other]) => other !== point) && (point === "," || delimiter === ";"))
    return {
      stem: "number",
      form: {},
      doubt: `a number whose "${point}" is either its \`point\` or its \`thousands\``,
    };

  const isSigned =
    has("open") || has("inner") || has("trail") || has("lead", "-") || (width !== undefined && has("lead"));
  // Zeros before a number are only fill where the layout needs fill, and a sign or a point shows that it is one.
  const isZeroFilled = bodies.some((body) => /^0\d/.test(body));
  const isAmount = width === undefined ? hasPoint && isSigned : hasPoint || isSigned;
  if (isZeroFilled && !isAmount)
    return code("text, to keep leading zeros; a quantity needs `type: integer`, or `decimal` and a `scale`");
  const digits = bodies.reduce((most, body) => Math.max(most, body.length), 0);
  if (!hasPoint && !isSigned && !thousands && !has("currency")) {
    const isEven = bodies.every((body) => body.length === digits);
    // In a fixed layout, numbers stand at the right; and a few short ones that touch their neighbours prove nothing.
    const isCodeLike =
      width === undefined
        ? isEven && digits > 8
        : followsDigits || (!isPadded && (!isEven || digits > 4 || bodies.length < 3));
    if (has("lead") || CODE_NAME.test(name?.replace(/[^\p{L}]/gu, "") ?? "") || digits > 15 || isCodeLike)
      return code("digits that look like a code; a quantity needs `type: integer`");
  }

  const places = new Set(bodies.map((body) => body.split(point)[1]?.length ?? 0));
  const currency = parts.map((each) => each.currency ?? each.after).find(Boolean);
  const isTrailing = has("trail", "-") || has("trail", "+");
  const form: Keys = {
    type: hasPoint ? "decimal" : "integer",
    scale:
      hasPoint && ((places.size === 1 && width !== undefined) || Math.max(...places) === 2)
        ? Math.max(...places)
        : undefined,
    point: hasPoint && (width !== undefined || point !== "." || thousands) ? point : undefined,
    thousands: thousands || undefined,
    currency,
    currencyAfter: has("after") || undefined,
    sign: has("open") ? "parentheses" : isTrailing ? "trailing" : undefined,
    plus: has("lead", "+") ? "+" : width !== undefined && isTrailing && !has("trail", "+") ? " " : undefined,
    pad: isPadded && !isZeroFilled ? " " : undefined,
    as: !hasPoint && width === undefined && digits > 15 ? "bigint" : undefined,
  };
  return {
    stem: hasPoint ? "amount" : "number",
    form,
    doubt: !hasPoint && (width ?? 0) > 4 ? IMPLIED_PLACES : undefined,
  };
}
