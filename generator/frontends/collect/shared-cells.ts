import { quoteName } from "../../expression/syntax.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { edited } from "../rewriting.js";
import { typeOf } from "../shorthands/field-types.js";
import { isDelimited, type Setting } from "./cells.js";
import { dataName, type Entry } from "./entries.js";

/** The entries of a record or a group, each with what its place among the others says. */
export function arranged(entries: Entry[], { format, options }: Setting): Entry[] {
  const inCells = isDelimited(format);
  let [line, next] = [1, 1];
  const places = entries.map(({ name, cell }) => {
    if (cell.inFile === false || cell.value !== undefined) return undefined;
    if (cell.line !== undefined && cell.line !== line) [line, next] = [Number(cell.line), 1];
    const start = cell.start ?? cell.column ?? (format.header ? name : next);
    next = Number(start) + (inCells ? 1 : Number(cell.width));
    return `${line} ${Number.isNaN(start) ? name : String(start)} ${inCells ? "" : String(cell.width)}`;
  });
  const last = entries.findLastIndex(
    ({ filledBy, comparison, keys, cell }, at) =>
      places[at] && (!filledBy || comparison || keys.mustBeFilled || (cell.start ?? cell.column) !== undefined),
  );
  const placed = entries.map((entry, at) => ({
    ...entry,
    twin: entries.find(
      ({ target, filledBy }, other) =>
        target && !filledBy && other !== at && places[at] && places[other] === places[at],
    ),
    isTrailing: inCells && at > last,
  }));
  if (options.direction === "export") return placed;
  return placed.map((entry) => {
    const onlyTests = (entry.comparison ?? entry.keys.mustBeFilled) && (entry.filledBy ?? !entry.target);
    return onlyTests ? { ...entry, cell: besideTwin(entry, entries) } : entry;
  });
}

/** The cell of an entry that only tests data which its twin loads. The twin writes it, in its own spelling. */
function besideTwin({ cell, twin, keys }: Entry, all: readonly Entry[]): SpecMapping {
  if (!twin || (cell.supply ?? cell.equals ?? cell.write ?? keys.scanFor ?? cell.multiplyBy) !== undefined) return cell;
  const isText = typeOf(cell) === "text";
  const isAsRead = !twin.keys.scanFor && twin.cell.multiplyBy === undefined && !twin.keys.failCancelsFieldOnly;
  const isAlike = typeOf(twin.cell) === typeOf(cell) && twin.cell.scale === cell.scale;
  const isAlone = !twin.isPrefixed && !all.some(({ name, target }) => name !== twin.name && target === twin.target);
  const data = quoteName(isAlone ? twin.target! : dataName(twin));
  const supply = isAsRead && isText ? `concat(${data})` : isAsRead && isAlike ? data : undefined;
  const fallback = !supply && isText && keys.failCancelsFieldOnly ? "" : undefined;
  return edited(cell, {
    supply,
    default: cell.default ?? fallback,
    write: isText ? '""' : cell.optional ? "null" : undefined,
  });
}
