import { data, pure } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import type { Format, Group, Position } from "../../model/format.js";
import { groupsAround } from "../../model/structure/build-structure.js";
import type { Module } from "../module.js";

// The elements that stand around the records of an XML file.

export function xmlWriter(module: Module): Code {
  const { layout, framing } = module.format;
  return module.constant(
    "xml",
    pure(
      js`new XmlWriter(${layout.kind === "xml" ? layout.indent : 0}, ${framing.kind === "lines" ? framing.lineEnd : ""})`,
    ),
  );
}

export function depthOf({ layout }: Format, part: Group | Position | undefined): number {
  return (
    (layout.kind === "xml" ? layout.root.length : 0) +
    (part ? groupsAround(part).reduce((sum, { element }) => sum + element.length, 0) : 0)
  );
}

export function groupTags(module: Module, group: Group, side: "open" | "close"): Statement[] {
  if (module.format.layout.kind !== "xml" || group.element.length === 0) return [];
  return block`if (state.out) ${xmlWriter(module)}.${`${side}Tags`}(state.out, ${data(group.element)}, ${depthOf(module.format, group)});`;
}

/** What stands before or after all records. */
export function documentTags(module: Module, side: "open" | "close"): Statement[] {
  const { layout, framing, writeEncoding: encoding, structure } = module.format;
  if (layout.kind !== "xml") return [];
  const root = [...layout.root, ...(structure?.root.element ?? []).map((name) => ({ name, attributes: [] }))];
  if (side === "close") return block`${xmlWriter(module)}.closeTags(out, ${data(root.map(({ name }) => name))}, 0);`;
  const encodingName = (encoding?.name ?? "utf-8").toUpperCase().replace(/^(UTF-16)[LB]E$/, "$1");
  const standalone = layout.instructions.find(({ name }) => name === "xml")?.attributes ?? [];
  const declaration = { name: "xml", attributes: [["version", "1.0"], ["encoding", encodingName], ...standalone] };
  const prolog = [
    ...(layout.declaration ? [declaration] : []),
    ...layout.instructions.filter(({ name }) => name !== "xml"),
  ].map(
    ({ name, attributes }) =>
      `<?${name}${attributes.map(([key, value]) => ` ${key}="${value}"`).join("")}?>${framing.kind === "lines" ? framing.lineEnd : ""}`,
  );
  return block`
    ${structure && js`state.out = out`};
    ${prolog.map((line) => js`out.append(${line}, "")`)};
    ${root.map(({ name, attributes }, depth) => js`${xmlWriter(module)}.openTags(out, [${name}], ${depth}, ${data(attributes)})`)};`;
}
