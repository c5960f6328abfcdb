import { data } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { NamedCell } from "../../model/format.js";
import type { Module } from "../module.js";
import { cellWriter } from "./cells.js";

/** A year is meant as a heading, which reading prefers to a place. */
function isYear({ label }: NamedCell): boolean {
  return /^\d{4}/.test(label ?? "");
}

/** The cell of each column, or -1. A cell with a column letter or number stands there; the others fill the gaps. */
function orderOf(cells: readonly NamedCell[]): number[] {
  const order: (number | undefined)[] = [];
  const unplaced: number[] = [];
  cells.forEach((cell, at) => {
    if (cell.index === undefined || isYear(cell) || order[cell.index] !== undefined) unplaced.push(at);
    else order[cell.index] = at;
  });
  return [...Array.from(order, (cell) => cell ?? unplaced.shift() ?? -1), ...unplaced];
}

export function headerRow(module: Module): Code {
  const { cells } = module.format.records[0]!;
  const names = cells.map((cell) => (isYear(cell) ? cell.label! : cell.name));
  const order = orderOf(cells);
  const isMoved = order.some((cell, column) => cell !== column);
  return js`${cellWriter(module)}.writeHeader(out, ${data(names)}, ${isMoved ? data(order) : undefined})`;
}
