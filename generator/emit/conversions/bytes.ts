import { isLiteral, literal } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import { STRING } from "../../code/types.js";
import type { BytesType } from "../../model/types/bytes.js";
import { type Conversion, spanCode } from "./conversion.js";

export const bytes: Conversion<BytesType> = {
  typeName: () => STRING,
  literal: (_, value) => literal(value),
  read: ({ name }, span) => js`readBytes(${spanCode(span)}, ${name})`,

  take({ field: { extent }, name }, value) {
    // A hidden field that nothing gives a value is left blank.
    const size = extent.kind === "width" && !isLiteral(value, "") ? extent.width : undefined;
    return js`takeHex(out, ${value}, ${literal(size)}, ${name})`;
  },

  tidy: (_, text) => js`${text}.toUpperCase()`,
  spell: (subject, value) => bytes.take(subject, value),
  put: (subject, value, at) => js`writeBytes(out, ${at}, ${bytes.take(subject, value)})`,
};
