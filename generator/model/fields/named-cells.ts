import { looseName } from "../../../runtime/layouts/header.js";
import { childrenOf, distance, type Field, isNullable } from "../field.js";
import type { Layout, NamedCell } from "../format.js";
import { columnIndex } from "./offsets.js";

/** Each is named in the generated module. */
const MOST_NAMED_CELLS = 1 << 16;

/** The names by which a header or tokens give each cell, in the order that the offsets pass counted them. */
export function nameCells(fields: Field[], layout: Layout): NamedCell[] {
  const cells: NamedCell[] = [];
  const visit = (field: Field, prefix: string, inOptional: boolean): void => {
    const { spec, repeat } = field;
    if (!field.stored) return;
    if (distance(field.start, field.end) === undefined || spec.startAt !== undefined) {
      return spec.refuse(
        undefined,
        "CONFLICT",
        "cells that are found by name cannot vary in number or place; a list with a `separator` can",
      );
    }
    if (distance(field.start, field.end)! > MOST_NAMED_CELLS)
      return spec.refuse(undefined, "SPEC_LIMIT", `a field may have ${MOST_NAMED_CELLS} cells that are found by name`);
    const given = spec.column ?? spec.token;
    // Under a header, ID and VAT are names; columns that far right are given by number.
    const index =
      layout.kind === "delimited" && given !== undefined && /^(\d+|A?[A-Z])$/.test(given)
        ? columnIndex(given)
        : undefined;
    const name = given === undefined || index !== undefined ? prefix + field.name : given;
    const label = index !== undefined && !repeat && /^\D|^\d{4}/.test(given!) ? given : undefined;
    const optional =
      inOptional ||
      isNullable(field) ||
      field.fallback !== undefined ||
      field.content.kind === "filler" ||
      repeat?.min === 0;
    for (let element = 0; element < (repeat?.max ?? 1); element++) {
      const numbered = repeat ? `${name}${element + 1}` : name;
      if (field.content.kind === "group") for (const child of childrenOf(field)) visit(child, `${numbered}.`, optional);
      else cells.push({ name: numbered, optional, index: index === undefined ? undefined : index + element, label });
    }
    const twin =
      layout.kind === "tagged" &&
      cells.slice(0, -1).some((cell) => cell.name !== name && looseName(cell.name) === looseName(name));
    if (twin) spec.refuse("token", "CONFLICT", "another token differs from this one only in case or punctuation");
  };
  for (const field of fields) visit(field, "", false);
  return cells;
}
