import type { BytesType } from "../../model/types/bytes.js";
import { quote } from "../code.js";
import { type Conversion, spanCode } from "./conversion.js";

export const bytes: Conversion<BytesType> = {
  typeName: () => "string",
  literal: (_, value) => quote(value),
  read: ({ name }, span) => `readBytes(${spanCode(span)}, ${name})`,

  take({ field: { extent }, name }, value) {
    // A hidden field that nothing gives a value is left blank.
    const size = extent.kind === "width" && value !== '""' ? extent.width : undefined;
    return `takeHex(out, ${value}, ${size}, ${name})`;
  },

  spell: (subject, value) => bytes.take(subject, value),
  put: (subject, value, at) => `writeBytes(out, ${at}, ${bytes.take(subject, value)})`,
};
