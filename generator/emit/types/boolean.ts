import type { BooleanType } from "../../model/types/boolean.js";
import { quote } from "../code.js";
import { type Conversion, oneOf, SPAN_PARAMETERS } from "./conversion.js";

export const booleans: Conversion<BooleanType> = {
  typeName: () => "boolean",
  literal: (_, value) => value,

  read({ module, type, name }, span) {
    const cases = (spellings: string[]): string[] => [
      ...new Set(spellings.map((text) => `case ${quote(text.trim().toLowerCase())}:`)),
    ];
    const body = [
      "switch (row.text(from, to, field).trim().toLowerCase()) {",
      ...cases(type.yes),
      "return true;",
      ...cases(type.no),
      "return false;",
      `default: return row.fail("INVALID_BOOLEAN", from, to, field, ${oneOf([type.yes[0]!, type.no[0]!])});`,
      "}",
    ];
    return module
      .define("read boolean", { parameters: { ...SPAN_PARAMETERS, field: "string" }, returns: "boolean", body })
      .call({ ...span, field: name });
  },

  take: ({ name }, value) => `takeBoolean(out, ${value}, ${name})`,

  spell(subject, value, taken) {
    return `(${taken ? value : this.take(subject, value)} ? ${quote(subject.type.yes[0]!)} : ${quote(subject.type.no[0]!)})`;
  },
};
