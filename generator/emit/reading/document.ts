import { data, entry, objectOf } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Group } from "../../model/format.js";
import { firstPositions } from "../../model/structure/build-structure.js";
import type { Callee, Module } from "../module.js";
import { groupType, isRead, partsOf, typeList } from "../types/documents.js";
import { unionType } from "../types/records.js";
import { openingKeys, readsGroupElements } from "../xml/records.js";

function taker(module: Module, group: Group): Callee {
  const isByElement = readsGroupElements(module.format);
  const entries = partsOf(group).map((part) => {
    const listed = typeList(module, [
      ...new Set(firstPositions(part).flatMap(({ records }) => records.filter(isRead).map(({ name }) => name))),
    ]);
    const taken = part.kind === "group" ? taker(module, part).call() : js`records.one(${listed})`;
    const one =
      part.kind === "group" && part.element.length > 0 && isByElement
        ? js`records.inside(${part.key}, () => ${taken})`
        : taken;
    const groups = isByElement ? data(openingKeys(part)) : undefined;
    return entry(
      part.key,
      part.repeats
        ? js`records.many(${listed}, () => ${one}, ${groups})`
        : part.optional
          ? js`records.at(${listed}, ${groups}) ? ${one} : null`
          : one,
    );
  });
  const record = unionType(module, "read");
  return module.define(`take ${group.key}`, {
    parameters: signature`records: ${isByElement ? typeOf`XmlCursor<${record}>` : typeOf`RecordCursor<${record}>`}`,
    returns: groupType(module, group, "read"),
    body: block`return ${objectOf(entries)};`,
  });
}

export function declareParseDocument(module: Module, root: Group): void {
  const cursor = readsGroupElements(module.format)
    ? js`new XmlCursor(options, (onRecord, onError) => parse(input, { ...options, onRecord, onError }))`
    : js`recordCursor(options, (hooks) => parse(input, { ...options, ...hooks }))`;
  module.exportFunction("parseDocument", {
    docs: "Reads a whole file as a tree of its groups.",
    parameters: signature`input: Uint8Array | string, options: ParseOptions = {}`,
    returns: groupType(module, root, "read"),
    body: block`
      const records = ${cursor};
      const document = ${taker(module, root).call()};
      records.end();
      return document;`,
  });
}
