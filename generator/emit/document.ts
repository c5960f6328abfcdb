import type { Direction, Group, Position, RecordType } from "../model/format.js";
import { positionsOf } from "../model/scopes.js";
import { firstPositions } from "../model/structure.js";
import { needsNoInput, suppliable } from "../model/supplying.js";
import { data, entry, member, objectOf, ownAccess, quote } from "./code.js";
import { groupingsConstant } from "./groupings.js";
import type { Callee, Module, Property } from "./module.js";
import { recordType, unionType } from "./record-types.js";

// The file as a tree of its groups.

type Part = Group | Position;

const isRead = ({ spec }: RecordType): boolean => !spec.writeOnly;

/** The parts of a group that a tree has: not those whose records writing alone makes. */
function partsOf(group: Group): Part[] {
  return group.parts.filter((part) => part.kind === "group" || part.records.some(isRead));
}

function mayBeLeftOut(part: Part): boolean {
  return part.optional || (part.kind === "position" && suppliable(part).some(needsNoInput));
}

/** Whether a part is in the file for certain. A header or a trailer that is left out is made, if it can only be one thing. */
function isSure(part: Part): boolean {
  const [only, other] = part.kind === "position" ? part.records : [];
  return !part.optional && (!mayBeLeftOut(part) || (!other && !only?.when));
}

/** Whether two groups in a row could have nothing between them that shows where the second starts. */
function mayRunTogether(part: Part): part is Group {
  return (
    part.kind === "group" &&
    !part.parts.some((each) => each.kind === "position" && !each.repeats && isSure(each)) &&
    part.parts.some((each) => each.repeats || !isSure(each))
  );
}

function partType(module: Module, part: Part, direction: Direction): string {
  if (part.kind === "group") return groupType(module, part, direction);
  const types = part.records
    .filter((record) => direction === "write" || isRead(record))
    .map((record) => recordType(module, record, direction));
  return direction === "write" && types.length === 1 ? `Placed<${types[0]}>` : types.join(" | ");
}

function groupType(module: Module, group: Group, direction: Direction): string {
  return module.once(group, `type ${direction}`, () => {
    const words = group.parent ? `${group.key} group` : `${module.format.name} document`;
    const name = module.names.fresh(direction === "read" ? words : `${words} input`, "pascal");
    const properties = partsOf(group).map((part): Property => {
      const one = partType(module, part, direction);
      const type = part.repeats
        ? `${direction === "write" ? "readonly " : ""}(${one})[]`
        : part.optional
          ? `${one} | null`
          : one;
      const optional = direction === "write" && mayBeLeftOut(part);
      return { name: member(part.key), type: optional ? `${type} | undefined` : type, optional };
    });
    return module.declare({ kind: "interface", name, exported: true, properties });
  });
}

function taker(module: Module, group: Group): Callee {
  const entries = partsOf(group).map((part) => {
    const starts = [
      ...new Set(firstPositions(part).flatMap(({ records }) => records.filter(isRead).map(({ name }) => name))),
    ];
    const listed = starts.length > 1 ? module.constant(`${part.key} types`, `${data(starts)} as const`) : data(starts);
    const one = part.kind === "group" ? taker(module, part).call() : `records.one(${listed})`;
    return entry(
      part.key,
      part.repeats
        ? `records.many(${listed}, () => ${one})`
        : part.optional
          ? `records.at(${listed}) ? ${one} : null`
          : one,
    );
  });
  const parameters = { records: `RecordCursor<${unionType(module, "read")}>` };
  return module.define(`take ${group.key}`, {
    parameters,
    returns: groupType(module, group, "read"),
    body: [`return ${objectOf(entries)};`],
  });
}

/** Whether a record of a place could be taken for one of another place. */
function mayStray({ format }: Module, { records }: Position): boolean {
  return (
    positionsOf(format, records).length > 1 && records.every(({ keepIf }) => !keepIf) && format.layout.kind !== "xml"
  );
}

function flattener(module: Module, group: Group): Callee {
  const body = partsOf(group).flatMap((part) => {
    const value = ownAccess("group", part.key);
    const [only, other] = part.kind === "position" ? part.records : [];
    const give = (code: string): string => {
      if (part.kind === "group") return `yield* ${flattener(module, part).call({ group: code })};`;
      const record = other ? code : `typed<${recordType(module, only!, "write")}>(${quote(only!.name)}, ${code})`;
      if (!mayStray(module, part)) return `yield ${record};`;
      return `{\nyield ${record};\ncheckPlace(out, ${quote(part.id)}, ${quote(part.key)});\n}`;
    };
    const parts = mayRunTogether(part)
      ? `keptApart(${value} ?? [], ${quote(part.key)}, ${data(part.parts.map(({ key }) => key))})`
      : `${value} ?? []`;
    if (part.repeats) return [`for (const part of ${parts}) ${give("part")}`];
    return `${isSure(part) ? "" : `if (${value}) `}${give(value.startsWith("own(") ? `${value}!` : value)}`;
  });
  const shapes = partsOf(group).map((part) => ({
    key: part.key,
    repeats: part.repeats || undefined,
    needed: (part.kind === "group" && !part.optional && !part.repeats) || undefined,
    types: part.kind === "position" ? part.records.map(({ name }) => name) : undefined,
  }));
  body.unshift(`checkParts(out, group, ${module.constant(`${group.key} parts`, data(shapes))});`);
  const parameters = { out: "Output", group: groupType(module, group, "write") };
  return module.define(`flatten ${group.key}`, {
    parameters,
    returns: `Generator<${unionType(module, "write")}>`,
    generator: true,
    body,
  });
}

export function declareParseDocument(module: Module, root: Group): void {
  module.exportFunction("parseDocument", {
    docs: "Reads a whole file as a tree of its groups.",
    parameters: { input: "Uint8Array | string", options: "ParseOptions = {}" },
    returns: groupType(module, root, "read"),
    body: [
      "const records = new RecordCursor(parse(input, options));",
      `const document = ${taker(module, root).call()};`,
      "records.end();",
      "return document;",
    ],
  });
}

export function declareSerializeDocument(module: Module, root: Group): void {
  const groupings = groupingsConstant(module);
  module.exportFunction("serializeDocument", {
    docs: "Writes a tree of groups. Headers and trailers that the spec can make may be left out.",
    parameters: { document: groupType(module, root, "write"), options: "SerializeOptions = {}" },
    returns: "Uint8Array",
    body: [
      `const writer = createWriter(options${groupings ? `, ${groupings}, true` : ""});`,
      `return writeAll(writer, ${flattener(module, root).call({ out: "writer.out", group: "document" })});`,
    ],
  });
}
