import { data, guarded } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import { positionsOf } from "../../model/structure/scopes.js";
import { writesGroupAttributes } from "../../model/xml/group-attributes.js";
import type { Scope } from "../scope.js";
import { depthOf, xmlWriter } from "../state/xml-tags.js";
import { forEachChild, forEachElement } from "./collections.js";
import { presence, type Source } from "./sources.js";
import { changed, textOrNull } from "./value.js";

function writeElement(scope: Scope, field: Field, source: Source, parent: Code): void {
  const xml = xmlWriter(scope.module);
  const { element, extent, path } = field;
  if (field.content.kind === "group") {
    const [statements] = scope.capture(() => {
      const inner =
        element.length > 0 ? scope.bind(`${field.name} element`, js`${xml}.add(${parent}, ${data(element)})`) : parent;
      forEachChild(scope, field, source.code, (child, value) => writeXmlField(scope, child, value, inner));
    });
    return scope.emit(guarded(presence(source), statements));
  }
  const value = changed(scope, field, source);
  const width = extent.kind === "cell" ? extent.width : undefined;
  const attribute = element.at(-1)?.startsWith("@") ? element.at(-1)!.slice(1) : undefined;
  if (attribute === undefined)
    return scope.run(
      js`${xml}.text(out, ${parent}, ${data(element)}, ${textOrNull(scope, field, value, width)}, ${path})`,
    );
  // An attribute that is left out is read as the default, so null then needs its marker.
  const isMarked = field.fallback !== undefined && field.nullMarkers.length > 0;
  const text = textOrNull(scope, field, isMarked ? value : { ...value, nullable: false }, width);
  // Each item of a repeat gets an element of its own for the attribute.
  const way = data(element.slice(0, -1));
  const owner = field.repeat ? [js`${xml}.add(${parent}, ${way})`, data([])] : [parent, way];
  scope.emit(
    guarded(isMarked ? [] : presence(value), block`${xml}.attribute(out, ${owner}, ${attribute}, ${text}, ${path});`),
  );
}

function writeXmlField(scope: Scope, field: Field, source: Source, parent: Code): void {
  if (field.content.kind === "filler" || field.identifies) return;
  const [statements] = scope.capture(() => {
    if (field.repeat) forEachElement(scope, field, source, (element) => writeElement(scope, field, element, parent));
    else writeElement(scope, field, source, parent);
  });
  scope.emit(
    guarded([...(source.condition ? [source.condition] : []), ...(field.repeat ? presence(source) : [])], statements),
  );
}

/** Lets a header add attributes to the start tag before it, even if the header is written later. */
export function reopenTag(scope: Scope, record: RecordType): void {
  if (scope.format.layout.kind === "xml" && writesGroupAttributes(scope.format, record))
    scope.run(js`${xmlWriter(scope.module)}.reopen(out)`);
}

export function writeXmlRecord(scope: Scope, record: RecordType, sources: ReadonlyMap<Field, Source>): void {
  const xml = xmlWriter(scope.module);
  const holder = scope.bind("elements", js`${xml}.start(${writesGroupAttributes(scope.format, record) || undefined})`);
  const isItem = !scope.format.unreadable && !record.spec.writeOnly && !record.spec.automatic;
  const own = js`${xml}.${isItem ? "item" : "add"}(${holder}, ${data(record.element)})`;
  const parent = record.element.length > 0 ? scope.bind("element", own) : holder;
  const isNeeded =
    isItem && record.element.length === 0 && record.fields.some(({ stored, identifies }) => stored && !identifies);
  for (const field of record.fields.filter(({ stored }) => stored))
    scope.about(field, () => writeXmlField(scope, field, sources.get(field)!, parent));
  scope.run(
    js`${xml}.close(out, ${holder}, ${depthOf(scope.format, positionsOf(scope.format, [record])[0])}, ${isNeeded || undefined})`,
  );
}
