import { isLiteral, literal } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { DigitsType } from "../../model/types/digits.js";
import { checkConstant, completed } from "./check.js";
import { type Conversion, spanCode, type Subject } from "./conversion.js";
import { texts } from "./text.js";

/** How many digits a value has, less a check digit that is still to be added. */
function stemLength({ module, type: { count, check } }: Subject<DigitsType>): Code {
  return count && check?.write === "append" ? js`${count} - ${checkConstant(module, check)}.size` : literal(count);
}

/** A caller's value with its zeros. */
function filled(subject: Subject<DigitsType>, value: Code): Code {
  // A hidden field that nothing gives a value is written as zero.
  return js`takeDigitString(out, ${isLiteral(value, "") ? "0" : value}, ${stemLength(subject)}, ${subject.name})`;
}

function roomOf({ field: { extent }, type }: Subject<DigitsType>): number | undefined {
  return type.count ?? ("width" in extent ? extent.width : undefined) ?? type.maxLength;
}

export const digits: Conversion<DigitsType> = {
  typeName: texts.typeName,
  literal: texts.literal,
  read: (subject, span) =>
    js`digitsOnly(${spanCode(span)}, ${texts.read(subject, span)}, ${literal(subject.type.count)}, ${subject.name})`,
  take: (subject, value) => completed(subject, filled(subject, value), roomOf(subject)),
  tidy: (subject, text) => (subject.type.count ? js`${text}.padStart(${stemLength(subject)}, "0")` : text),

  spell(subject, value, taken, width) {
    // What a rule gives counts as taken, and need not be digits.
    const text = taken
      ? js`takeDigitString(out, ${value}, ${literal(subject.type.count)}, ${subject.name})`
      : digits.take(subject, value);
    return texts.spell(subject, text, true, width);
  },
};
