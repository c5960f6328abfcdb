import type { Field } from "../model/field.js";
import type { Format, Group, Position, RecordType } from "../model/format.js";
import { positionsOf } from "../model/scopes.js";
import { groupsAround } from "../model/structure.js";
import { data, guarded, quote } from "./code.js";
import type { Module } from "./module.js";
import type { Scope } from "./scope.js";
import { forEachChild, forEachElement, presence, type Source } from "./write-sources.js";
import { changed, textOrNull } from "./write-value.js";

function xmlWriter(module: Module): string {
  const { layout, framing } = module.format;
  const given = [layout.kind === "xml" ? layout.indent : 0, framing.kind === "lines" ? framing.lineEnd : ""];
  return module.constant("xml", `/* @__PURE__ */ new XmlWriter(${given.map(data).join(", ")})`);
}

function depthOf({ layout }: Format, part: Group | Position | undefined): number {
  return (
    (layout.kind === "xml" ? layout.root.length : 0) +
    (part ? groupsAround(part).reduce((sum, { element }) => sum + element.length, 0) : 0)
  );
}

export function groupTags(module: Module, group: Group, side: "open" | "close"): string[] {
  if (module.format.layout.kind !== "xml" || group.element.length === 0) return [];
  return [`${xmlWriter(module)}.${side}Tags(state.out!, ${data(group.element)}, ${depthOf(module.format, group)});`];
}

/** What stands before or after all records. */
export function documentTags(module: Module, side: "open" | "close"): string[] {
  const { layout, framing, writeEncoding: encoding, structure } = module.format;
  if (layout.kind !== "xml") return [];
  const root = [...layout.root, ...(structure?.root.element ?? []).map((name) => ({ name, attributes: [] }))];
  if (side === "close") return [`${xmlWriter(module)}.closeTags(out, ${data(root.map(({ name }) => name))}, 0);`];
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
  return [
    ...(structure ? ["state.out = out;"] : []),
    ...prolog.map((line) => `out.append(${quote(line)}, "");`),
    ...root.map(
      ({ name, attributes }, depth) =>
        `${xmlWriter(module)}.openTags(out, ${data([name])}, ${depth}, ${data(attributes)});`,
    ),
  ];
}

function writeElement(scope: Scope, field: Field, source: Source, parent: string): void {
  const xml = xmlWriter(scope.module);
  const { element, extent } = field;
  if (field.content.kind === "group") {
    const [statements] = scope.capture(() => {
      const inner =
        element.length > 0 ? scope.bind(`${field.name} element`, `${xml}.add(${parent}, ${data(element)})`) : parent;
      forEachChild(scope, field, source.code, (child, value) => writeXmlField(scope, child, value, inner));
    });
    return scope.emit(...guarded(presence(source), statements));
  }
  const value = changed(scope, field, source);
  const width = extent.kind === "cell" ? extent.width : undefined;
  const attribute = element.at(-1)?.startsWith("@") ? element.at(-1)!.slice(1) : undefined;
  const name = quote(field.path);
  if (attribute === undefined)
    return scope.emit(
      `${xml}.text(out, ${parent}, ${data(element)}, ${textOrNull(scope, field, value, width)}, ${name});`,
    );
  const text = textOrNull(scope, field, { ...value, nullable: false }, width);
  scope.emit(
    ...guarded(presence(value), [
      `${xml}.attribute(out, ${parent}, ${data(element.slice(0, -1))}, ${quote(attribute)}, ${text}, ${name});`,
    ]),
  );
}

function writeXmlField(scope: Scope, field: Field, source: Source, parent: string): void {
  if (field.content.kind === "filler" || field.identifies) return;
  const [statements] = scope.capture(() => {
    if (field.repeat) forEachElement(scope, field, source, (element) => writeElement(scope, field, element, parent));
    else writeElement(scope, field, source, parent);
  });
  scope.emit(
    ...guarded(
      [...(source.condition ? [source.condition] : []), ...(field.repeat ? presence(source) : [])],
      statements,
    ),
  );
}

export function writeXmlRecord(scope: Scope, record: RecordType, sources: ReadonlyMap<Field, Source>): void {
  const xml = xmlWriter(scope.module);
  const holder = scope.bind("elements", `${xml}.start()`);
  const parent =
    record.element.length > 0 ? scope.bind("element", `${xml}.add(${holder}, ${data(record.element)})`) : holder;
  for (const field of record.fields.filter(({ stored }) => stored))
    writeXmlField(scope, field, sources.get(field)!, parent);
  scope.emit(`${xml}.close(out, ${holder}, ${depthOf(scope.format, positionsOf(scope.format, [record])[0])});`);
}
