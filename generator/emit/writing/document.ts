import { data, Embedded, guarded, named } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { isArray } from "../../model/field.js";
import type { Group, Position } from "../../model/format.js";
import { positionsOf } from "../../model/structure/scopes.js";
import { hasElement, steeredGroups, steeredPositions } from "../../model/xml/group-elements.js";
import { ownProperty } from "../expressions/operands.js";
import type { Callee, Module } from "../module.js";
import { groupType, isSure, type Part, partsOf, typeList } from "../types/documents.js";
import { recordType, unionType } from "../types/records.js";
import { groupingsConstant } from "./groupings.js";
import { turnTo } from "./supplying.js";

// From a tree of groups to records.

/** Whether two groups in a row could have nothing between them that shows where the second starts. */
function mayRunTogether({ format }: Module, part: Part): part is Group {
  return (
    part.kind === "group" &&
    !(format.layout.kind === "xml" && hasElement(part)) &&
    !part.parts.some((each) => each.kind === "position" && !each.repeats && isSure(each)) &&
    part.parts.some((each) => each.repeats || !isSure(each))
  );
}

/** Whether a record of a place could be taken for one of another place. */
function mayStray({ format }: Module, { records }: Position): boolean {
  return positionsOf(format, records).length > 1 && records.every(({ keepIf }) => !keepIf) && !format.unreadable;
}

function yielding(module: Module, part: Part, value: Code): Statement[] {
  if (part.kind === "group") {
    const records = flattener(module, part).call({ group: value });
    if (!steeredGroups(module.format).includes(part)) return block`yield* ${records};`;
    return block`yield* steered(out, ${turnTo(module, part)}, ${records}, ${part.key}, ${part.repeats || undefined});`;
  }
  const [only, other] = part.records;
  const record = other ? value : js`typed<${recordType(module, only!, "write")}>(${only!.name}, ${value})`;
  const isSteered = steeredPositions(module.format).includes(part);
  return block`
    ${isSteered ? block`yield* steered(out, ${turnTo(module, part)}, [${record}]);` : block`yield ${record};`};
    ${mayStray(module, part) ? js`checkPlace(out, ${part.id}, ${part.key})` : undefined};`;
}

/** The constant that tells the runtime the parts of a group. */
function shapesOf(module: Module, group: Group): Code {
  const fields = partsOf(group).flatMap((part) =>
    part.kind === "group" ? [] : part.records.flatMap((each) => each.fields),
  );
  const shapes = partsOf(group).map((part) => {
    const { key, repeats, optional } = part;
    const isField = (repeats && fields.some((field) => field.name === key && isArray(field))) || undefined;
    if (part.kind === "group")
      return {
        key,
        repeats: repeats || undefined,
        isField,
        needed: (!optional && !repeats) || undefined,
        parts: new Embedded(shapesOf(module, part)),
      };
    const types = new Embedded(
      typeList(
        module,
        part.records.map(({ name }) => name),
      ),
    );
    return { key, repeats: repeats || undefined, isField, sure: (!repeats && isSure(part)) || undefined, types };
  });
  return module.constant(`${group.key} parts`, data(shapes));
}

function flattener(module: Module, group: Group): Callee {
  const statements = partsOf(group).flatMap((part) => {
    const value = ownProperty(named("group"), part.key);
    const parts = mayRunTogether(module, part)
      ? js`keptApart(${value} ?? [], ${part.key}, ${data(part.parts.map(({ key }) => key))}, out, group)`
      : js`${value} ?? []`;
    if (part.repeats) return block`for (const part of ${parts}) ${yielding(module, part, named("part"))};`;
    return guarded(isSure(part) ? [] : [value], yielding(module, part, value.kind === "call" ? js`${value}!` : value));
  });
  return module.define(`flatten ${group.key}`, {
    parameters: signature`out: Output, group: ${groupType(module, group, "write")}`,
    returns: typeOf`Generator<${unionType(module, "write")}>`,
    generator: true,
    body: block`checkParts(out, group, ${shapesOf(module, group)}); ${statements};`,
  });
}

export function declareSerializeDocument(module: Module, root: Group): void {
  const groupings = groupingsConstant(module);
  module.exportFunction("serializeDocument", {
    docs: "Writes a tree of groups. Headers and trailers that the spec can make may be left out.",
    parameters: signature`document: ${groupType(module, root, "write")}, options: SerializeOptions = {}`,
    returns: typeOf`WrittenBytes`,
    body: block`
      const writer = createWriter(options, ${groupings && [groupings, true]});
      return writeTree(writer, document, ${shapesOf(module, root)}, ${flattener(module, root).call({ out: js`writer.out`, group: named("document") })});`,
  });
}
