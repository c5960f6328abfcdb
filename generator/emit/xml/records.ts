import { arm, guarded, not, switchOn } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import type { Format, Group, Move, Position, RecordType } from "../../model/format.js";
import { firstPositions, groupsAround } from "../../model/structure/build-structure.js";
import { elementGroupOf, hasElement, isInSeveralElements } from "../../model/xml/group-elements.js";
import type { Module } from "../module.js";
import { isDue } from "../state/conditions.js";

// Ties the records that the scanner finds to the structure. In XML the elements say where a group begins.

/** Whether reading has to follow the elements of groups. */
export function readsGroupElements({ layout, structure }: Format): boolean {
  return layout.kind === "xml" && layout.tree !== undefined && structure?.groups.some(hasElement) === true;
}

/** Statements that return the reading of the scanner's record. */
export function xmlDispatch(module: Module, readings: ReadonlyMap<RecordType, Code>): Statement[] {
  const cases = [...readings].map(([record, reading]) => {
    const undue =
      record.when && guarded([not(isDue(module, record, "read"))], block`refuseUndue(row, ${record.when.source});`);
    return arm([record.name], block`${undue}; return ${reading};`);
  });
  return block`
    ${readsGroupElements(module.format) ? block`state.within = scanner.within; state.opened = scanner.opened;` : undefined};
    ${switchOn(js`scanner.type`, cases)};
    return cells.refuse(row);`;
}

/** The moves to a record, each with the conditions under which the elements around the record ask for it. */
export function movesByElement(format: Format, moves: readonly Move[], record: RecordType): [Move, Code[]][] {
  const isInSeveral = isInSeveralElements(format, record);
  const found = new Map<string, [Move, Code[]]>();
  for (const move of moves.filter(({ to }) => to?.records.includes(record))) {
    const opened = move.opens.find(hasElement)?.key ?? "";
    const within = elementGroupOf(move.to!)?.key ?? "";
    const tests = [js`state.opened === ${opened}`, ...(isInSeveral ? [js`state.within === ${within}`] : [])];
    const identity = JSON.stringify([opened, within]);
    if (!found.has(identity)) found.set(identity, [move, tests]);
  }
  return [...found.values()];
}

/** The keys of the groups whose elements a part of a document can begin with, and "" if with a record outside those. */
export function openingKeys(part: Group | Position): string[] {
  const outer = groupsAround(part);
  const keys = firstPositions(part).map(
    (position) => groupsAround(position).findLast((group) => hasElement(group) && !outer.includes(group))?.key ?? "",
  );
  return [...new Set(keys)];
}
