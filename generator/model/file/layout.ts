import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import type { Layout, XmlTag } from "../format.js";
import { type Checked, checkKeys, checkTable } from "../schema/checked.js";
import { type FormatSpec, XML_KEYS } from "../schema/format.js";
import { entriesOf, isMapping, placeOf } from "../spec-tree.js";
import { SEGMENT_KEYS, segmentSyntaxOf } from "./segments.js";

const ONLY_IN: Partial<Record<keyof FormatSpec, Layout["kind"][]>> = {
  delimiter: ["delimited", "tagged"],
  quote: ["delimited", "fixed"],
  textQuote: ["delimited"],
  enclose: ["delimited", "fixed"],
  recordLines: ["fixed"],
  header: ["delimited"],
  emptyLines: ["delimited"],
  escapeFormulas: ["delimited"],
  trailingCells: ["delimited"],
  ...Object.fromEntries(SEGMENT_KEYS.map((key) => [key, ["delimited"]])),
  xml: ["xml"],
  recordLength: ["fixed"],
  blocking: ["fixed"],
  continuation: ["fixed", "delimited"],
};

const XML_NAME = /^[\p{L}_][\p{L}\p{N}_.-]*(:[\p{L}_][\p{L}\p{N}_.-]*)?$/u;

/** The names of a path of XML elements. Only a field's may end in an `@attribute`. */
export function elementPath(
  path: string | undefined,
  place: SourcePlace,
  diagnostics: Diagnostics,
  attribute = false,
): string[] {
  const names = path ? path.split("/") : [];
  names.forEach((name, at) => {
    if (XML_NAME.test(attribute && at === names.length - 1 ? name.replace(/^@/, "") : name)) return;
    diagnostics.error(place, "BAD_VALUE", `"${name}" cannot be an XML name; \`element\` gives one`);
  });
  return names;
}

function rootOf(xml: Checked<typeof XML_KEYS>, diagnostics: Diagnostics): XmlTag[] {
  const root = elementPath(xml.root, xml.at("root"), diagnostics).map((name): XmlTag => ({ name, attributes: [] }));
  for (const [key, value] of checkTable(xml.attributes, diagnostics)) {
    const [, owner, name = key] = /^(.+)\/@(.*)$/.exec(key) ?? [];
    const tag = owner === undefined ? root[0] : root.find((each) => each.name === owner);
    if (!XML_NAME.test(name)) xml.refuse("attributes", "BAD_VALUE", `"${name}" cannot be an XML name`);
    if (owner !== undefined && !tag) xml.refuse("attributes", "UNKNOWN_NAME", `\`root\` has no element "${owner}"`);
    if (tag?.attributes.some(([other]) => other === name))
      xml.refuse("attributes", "CONFLICT", `"${name}" is there twice`);
    tag?.attributes.push([name, value]);
  }
  return root;
}

function instructionsOf(xml: Checked<typeof XML_KEYS>, diagnostics: Diagnostics): XmlTag[] {
  return entriesOf(xml.instructions ?? {}).map(([name, given]) => {
    const attributes = isMapping(given) ? checkTable(given, diagnostics) : [];
    const refuse = (message: string): undefined =>
      diagnostics.error(placeOf(xml.instructions!, name), "BAD_VALUE", message);
    if (!isMapping(given)) refuse("an instruction is a mapping of attributes");
    for (const each of [name, ...attributes.map(([key]) => key)].filter((word) => !XML_NAME.test(word)))
      refuse(`"${each}" cannot be an XML name`);
    if (attributes.some(([, value]) => /[^ -~]|["<>&]/.test(value)))
      refuse('its values are ASCII, without ", <, > or &');
    if (
      /^xml$/i.test(name) &&
      (xml.declaration === false || !/^xml,standalone,(yes|no)$/.test([name, attributes].join()))
    )
      refuse(
        "the declaration takes `xml: { standalone: yes }` or `no`; its version and encoding are written by themselves",
      );
    return { name, attributes };
  });
}

export function buildLayout(spec: FormatSpec, diagnostics: Diagnostics): Layout {
  const kind =
    spec.layout ?? ((spec.delimiter ?? spec.header ?? spec.separatorsFrom) !== undefined ? "delimited" : "fixed");
  for (const [key, kinds] of Object.entries(ONLY_IN)) {
    if (spec.node[key] === undefined || kinds.includes(kind)) continue;
    spec.refuse(
      key as "xml",
      "CONFLICT",
      `\`${key}\` belongs to the layout ${kinds.join(" or ")}, and this one is ${kind}`,
    );
  }
  const delimiter = spec.delimiter?.replace(/^(tab|\\t)$/i, "\t");
  switch (kind) {
    case "fixed": {
      const quote = spec.quote === false || spec.quote === "none" ? "" : (spec.quote ?? "");
      if (!quote && spec.enclose) spec.refuse("enclose", "CONFLICT", "enclosing needs a `quote`");
      return { kind, quote, enclose: spec.enclose ?? "needed" };
    }
    case "tagged":
      return { kind, separator: delimiter ?? ":" };
    case "delimited": {
      const segments = segmentSyntaxOf(spec, delimiter);
      const quote = segments || spec.quote === false || spec.quote === "none" ? "" : (spec.quote ?? '"');
      const { enclose = "needed", header = false, escapeFormulas = false } = spec;
      if (/[\r\n]/.test(delimiter ?? "") && spec.recordEnd === undefined)
        spec.refuse("delimiter", "CONFLICT", "a line end as delimiter needs a `recordEnd`");
      if (quote && (delimiter ?? ",").includes(quote))
        spec.refuse("quote", "CONFLICT", "the quote is part of the delimiter");
      if (!quote && enclose !== "needed") spec.refuse("enclose", "CONFLICT", "enclosing needs a `quote`");
      const textQuote = spec.textQuote === quote ? undefined : spec.textQuote;
      if (textQuote && (!quote || (delimiter ?? ",").includes(textQuote)))
        spec.refuse(
          "textQuote",
          "CONFLICT",
          "`textQuote` needs a `quote` for other cells, and is no part of the delimiter",
        );
      const cells = { quote, textQuote, enclose, header, escapeFormulas, trimmed: spec.trailingCells === "omit" };
      return { kind, delimiter: segments?.separators.delimiter ?? delimiter ?? ",", ...cells, segments };
    }
    case "xml": {
      const xml = checkKeys(XML_KEYS, spec.xml ?? null, spec.at("layout"), diagnostics);
      if (xml.root === undefined) xml.refuse(undefined, "MISSING_KEY", "XML needs `xml: { root: ... }`");
      const { declaration = true, indent = 2 } = xml;
      return {
        kind,
        root: rootOf(xml, diagnostics),
        instructions: instructionsOf(xml, diagnostics),
        declaration,
        indent,
      };
    }
  }
}
