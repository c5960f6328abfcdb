import { entry, objectOf } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Group } from "../../model/format.js";
import { firstPositions } from "../../model/structure/build-structure.js";
import type { Callee, Module } from "../module.js";
import { groupType, isRead, partsOf, typeList } from "../types/documents.js";
import { unionType } from "../types/records.js";

function taker(module: Module, group: Group): Callee {
  const entries = partsOf(group).map((part) => {
    const listed = typeList(module, [
      ...new Set(firstPositions(part).flatMap(({ records }) => records.filter(isRead).map(({ name }) => name))),
    ]);
    const one = part.kind === "group" ? taker(module, part).call() : js`records.one(${listed})`;
    return entry(
      part.key,
      part.repeats
        ? js`records.many(${listed}, () => ${one})`
        : part.optional
          ? js`records.at(${listed}) ? ${one} : null`
          : one,
    );
  });
  return module.define(`take ${group.key}`, {
    parameters: signature`records: RecordCursor<${unionType(module, "read")}>`,
    returns: groupType(module, group, "read"),
    body: block`return ${objectOf(entries)};`,
  });
}

export function declareParseDocument(module: Module, root: Group): void {
  module.exportFunction("parseDocument", {
    docs: "Reads a whole file as a tree of its groups.",
    parameters: signature`input: Uint8Array | string, options: ParseOptions = {}`,
    returns: groupType(module, root, "read"),
    body: block`
      const records = new RecordCursor(parse(input, options));
      const document = ${taker(module, root).call()};
      records.end();
      return document;`,
  });
}
