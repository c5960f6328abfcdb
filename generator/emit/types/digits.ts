import type { DigitsType } from "../../model/types/digits.js";
import { checkConstant, completed } from "./check.js";
import { type Conversion, spanCode, type Subject } from "./conversion.js";
import { texts } from "./text.js";

/** A caller's value with its zeros, and with room for a check digit that is still to be added. */
function filled({ module, type: { count, check }, name }: Subject<DigitsType>, value: string): string {
  const room = count && check?.write === "append" ? `${count} - ${checkConstant(module, check)}.size` : count;
  // A hidden field that nothing gives a value is written as zero.
  return `takeDigitString(out, ${value === '""' ? '"0"' : value}, ${room}, ${name})`;
}

function roomOf({ field: { extent }, type }: Subject<DigitsType>): number | undefined {
  return type.count ?? ("width" in extent ? extent.width : undefined) ?? type.maxLength;
}

export const digits: Conversion<DigitsType> = {
  typeName: texts.typeName,
  literal: texts.literal,
  read: (subject, span) =>
    `digitsOnly(${spanCode(span)}, ${texts.read(subject, span)}, ${subject.type.count}, ${subject.name})`,
  take: (subject, value) => completed(subject, filled(subject, value), roomOf(subject)),
  // What a rule gives counts as taken, and need not be digits.
  spell: (subject, value, taken, width) =>
    texts.spell(
      subject,
      taken ? `takeDigitString(out, ${value}, ${subject.type.count}, ${subject.name})` : digits.take(subject, value),
      true,
      width,
    ),
};
