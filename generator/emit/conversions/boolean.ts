import { arm, literal, switchOn } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import { BOOLEAN } from "../../code/types.js";
import type { BooleanType } from "../../model/types/boolean.js";
import { paddedText } from "../../model/types/text.js";
import { type Conversion, oneOf, SPAN_PARAMETERS } from "./conversion.js";

export const booleans: Conversion<BooleanType> = {
  typeName: () => BOOLEAN,
  literal: (_, value) => literal(value === "true"),

  read({ module, field: { extent, align, pad }, type: { yes, no }, name }, span) {
    const width = ("width" in extent && extent.width) || 0;
    const padded = (text: string): string => paddedText(text, width, align, pad);
    const folded = (spellings: string[]): string[] => [
      ...new Set(
        [...spellings, ...spellings.map(padded).filter((text) => ![...yes, ...no].includes(text))].map((text) =>
          text.trim().toLowerCase(),
        ),
      ),
    ];
    const choice = switchOn(js`row.text(from, to, field).trim().toLowerCase()`, [
      arm(folded(yes), block`return true;`),
      arm(folded(no), block`return false;`),
      arm([], block`return row.fail("INVALID_BOOLEAN", from, to, field, ${oneOf([yes[0]!, no[0]!])});`),
    ]);
    const words = ["read boolean", `read ${yes[0]} or ${no[0] || "blank"}`];
    return module
      .define(words, { parameters: SPAN_PARAMETERS, returns: BOOLEAN, body: [choice] })
      .call({ ...span, field: name });
  },

  take: ({ name }, value) => js`takeBoolean(out, ${value}, ${name})`,

  spell(subject, value, taken) {
    return js`${taken ? value : this.take(subject, value)} ? ${subject.type.yes[0]!} : ${subject.type.no[0]!}`;
  },
};
