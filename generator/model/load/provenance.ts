import { BUILT_INS } from "../../expression/functions.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import type { Field } from "../field.js";
import { type Entity, isPlain, type Mapping } from "./loading.js";

// What rows say of the file that they came from.

const PLACE_FUNCTIONS = ["fileId", "fileName", "fileUrl", "folder"];

/** The `PLACE_FUNCTIONS` on which a stored value rests, also through other fields. */
function functionsOf({ field, value }: Mapping): string[] {
  const seen = new Set<Field>();
  const ofField = (each: Field): string[] => {
    if (seen.has(each)) return [];
    seen.add(each);
    return [each.value, each.read].flatMap((rule) => within(rule?.expression));
  };
  const within = (expression: Expression | undefined): string[] =>
    (expression ? allNodes(expression) : []).flatMap((node) =>
      node.op === "call"
        ? PLACE_FUNCTIONS.filter((name) => BUILT_INS.get(name)?.includes(node.builtIn))
        : node.op === "field"
          ? ofField(node.path.at(-1)!)
          : [],
    );
  return value ? within(value) : ofField(field);
}

/** Marks the columns that store `fileId()`. True if any column tells one file from another. */
export function markProvenance(entities: readonly Entity[]): boolean {
  let tellsFilesApart = false;
  for (const mapping of entities.flatMap(({ mappings }) => mappings)) {
    const names = mapping.column ? functionsOf(mapping) : [];
    if (names.includes("fileId")) mapping.column!.holdsFileId = true;
    tellsFilesApart ||= names.length > 0;
  }
  return tellsFilesApart;
}

/** Whether `fileId()` is the whole key, and no rule gathers the records of a file in its row. */
export function isKeyedByFileId({ mappings, table, spec }: Entity): boolean {
  const key = mappings.find(({ role }) => role === "key");
  const replaces = spec.ifFound === undefined && mappings.every((mapping) => isPlain(mapping) && !mapping.value);
  return replaces && table.key.length === 1 && key !== undefined && functionsOf(key).includes("fileId");
}
