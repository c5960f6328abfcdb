import { arm, guarded, switchOn } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { isInside, positionedGroups } from "../../model/columns/tables.js";
import type { Format, Group, Move, RecordType } from "../../model/format.js";
import { reaching } from "../../model/structure/made-records.js";
import { positionsOf } from "../../model/structure/scopes.js";
import { placesIn, switchOnPlace } from "../state/structure.js";
import { movesByElement, readsGroupElements } from "../xml/records.js";

/**
 * Statements that tell a table which groups its record begins, before the structure moves on. A header that is refused
 * for coming out of order begins its group all the same, or the records after it would be put into the group before.
 * So does any other record that cannot belong to that group.
 */
export function groupStarts(format: Format, record: RecordType, table: Code): Statement[] {
  const all = positionedGroups(format);
  const around = all.filter((group) => positionsOf(format, [record]).some((position) => isInside(position, group)));
  if (around.length === 0) return [];
  const places = placesIn(format).map(([id, moves]) => ({ id, moves, move: moves.find(reaching(record)) }));
  // In XML a group needs no header, and then only the elements tell whether a record begins the next.
  if (readsGroupElements(format) && places.some(({ moves }) => movesByElement(format, moves, record).length > 1))
    return switchOnPlace(format, (moves) => {
      const begins = movesByElement(format, moves, record).flatMap(([{ opens }, tests]) => {
        const begun = around.filter((group) => opens.includes(group));
        return guarded(tests, block`${begun.map((group) => js`${table}.begin(${all.indexOf(group)})`)};`);
      });
      return begins.length > 0 ? block`${begins}; break;` : [];
    });
  const isAlwaysBegun = (group: Group): boolean => places.every(({ move }) => !move || move.opens.includes(group));
  const goesOn = (moves: readonly Move[], group: Group): boolean =>
    moves.some(({ to, opens }) => to && isInside(to, group) && !opens.includes(group));
  const arms = new Map<string, { ids: string[]; begun: number[] }>();
  for (const { id, moves, move } of places) {
    const begun = around
      .filter((group) => (move ? move.opens.includes(group) : isAlwaysBegun(group) || !goesOn(moves, group)))
      .map((group) => all.indexOf(group));
    if (begun.length > 0) arms.set(String(begun), { ids: [...(arms.get(String(begun))?.ids ?? []), id], begun });
  }
  const cases = [...arms.values()].map(({ ids, begun }) =>
    arm(ids, block`${begun.map((index) => js`${table}.begin(${index})`)}; break;`),
  );
  return cases.length > 0 ? [switchOn(js`state.after`, cases)] : [];
}
