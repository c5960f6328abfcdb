import { data } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { columnOf, type Field } from "../../model/field.js";
import { type RecordType, segmentsOf } from "../../model/format.js";
import { type Position, positionCode } from "../positions.js";
import type { Scope } from "../scope.js";
import { cellWriter, withCells } from "./cells.js";

// Writes the fields that fill the inside of a cell of a segment.

/** Has `write` fill the parts of the cell at `start`, and joins them. */
export function writeParts(
  scope: Scope,
  field: Field,
  kind: "components" | "repetitions",
  start: Position,
  write: () => void,
): void {
  const parts = scope.fresh(`${field.name} ${kind}`);
  scope.emit(block`const ${parts}: string[] = [];`);
  const outer = withCells(scope, parts, write);
  scope.run(js`${outer}[${positionCode(start)}] = ${cellWriter(scope.module)}.${kind}(out, ${parts}, ${field.path})`);
}

/** Writes a field with `split: any`, and returns where it ends. */
export function writeElements(scope: Scope, field: Field, elements: Code, start: Position): Code {
  const call = js`${cellWriter(scope.module)}.elements(out, ${positionCode(start)}, ${elements}, ${field.path})`;
  return scope.bind(`${field.name} end`, call);
}

/** The statement that keeps a segment without an identifier from being read as one of another type. */
export function tagCheck({ module, format }: Scope, record: RecordType): Statement[] {
  if (!segmentsOf(format) || record.identifiers.length > 0) return [];
  const tags = format.records.flatMap(({ identifiers: [first, second], when, spec }) =>
    first && !second && !when && !spec.writeOnly && !first.composite && columnOf(first.start) === 0
      ? first.identifies!
      : [],
  );
  if (tags.length === 0) return [];
  return block`${cellWriter(module)}.refuseTags(out, ${module.constant("typed tags", data([...new Set(tags)]))});`;
}
