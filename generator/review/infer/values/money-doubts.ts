import type { DraftField } from "../draft.js";
import { IMPLIED_PLACES } from "./numbers.js";

const SIGN = /^([-+]|C|D|CR|DR|DB|credit|debit)$/i;
/** Debit and credit in German, which are signs only as a pair. */
const SOLL_HABEN = "H S";
/** A column that has no heading may be an amount too. */
const AMOUNT_NAME = /am(oun)?t|sum|total|balance|price|cents|value|fee|paid|debit|credit|betrag|^column\d+$/i;

function isSign({ examples, form }: DraftField): boolean {
  if (form.type !== undefined || examples.length === 0) return false;
  return examples.every((text) => SIGN.test(text)) || examples.toSorted().join(" ") === SOLL_HABEN;
}

/** In a few records, an overpunch cannot be told from a flag. */
function mayBeOverpunch({ examples, form }: DraftField, before: DraftField | undefined): boolean {
  const isLetter = form.type === undefined && examples.length > 0 && examples.every((text) => /^[{}A-R]$/.test(text));
  const isFilled = (text: string): boolean => /^\d*00\d+$/.test(text) && text.length === before?.place.width;
  return isLetter && !examples.every((text) => SIGN.test(text)) && (before?.examples.some(isFilled) ?? false);
}

/** The fields of a record, with a doubt wherever one that reads without a fault could still give a wrong amount. */
export function withMoneyDoubts(fields: readonly DraftField[]): DraftField[] {
  const hasNumber = fields.some(({ examples }) => examples.some((text) => /^\d[\d.,' ]*$/.test(text)));
  return fields.map((field, at) => {
    if (field.doubt) return field;
    if (mayBeOverpunch(field, fields[at - 1]))
      return {
        ...field,
        doubt: "this may be the last digit and the sign of the number before it: `sign: trailing-overpunch`",
      };
    if (hasNumber && isSign(field))
      return { ...field, doubt: "this may be the sign of an amount, which the draft reads without it" };
    const isFixed = field.place.width !== undefined;
    const mayBeCents = isFixed ? Number(field.place.width) > 2 : AMOUNT_NAME.test(field.name);
    return field.form.type === "integer" && mayBeCents ? { ...field, doubt: IMPLIED_PLACES } : field;
  });
}
