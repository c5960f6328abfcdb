import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { isSame } from "../../code/walk.js";
import { childrenOf, type Field } from "../../model/field.js";
import type { Line } from "./line.js";

function lastValue(field: Field): Field {
  const last = childrenOf(field).findLast(({ stored }) => stored);
  return last ? lastValue(last) : field;
}

function isSpelledNumber({ content }: Field): boolean {
  return ("style" in content || "count" in content) && content.storage === "display";
}

/** Checks that an ignored tail is not the rest of a number. `fields` are those of the line that have been placed. */
export function tailChecks({ scope, row, cells }: Line, fields: readonly Field[], end: Code): Code[] {
  const last = fields.at(-1);
  if (!last) return [];
  const value = lastValue(last);
  if (cells) return value.content.kind === "decimal" ? [js`doubtSplitNumber(${row}, ${cells}, ${end} - 1)`] : [];
  // Fields that take no room when they are absent may leave an earlier one last.
  const mayVanish = ({ extent, omitted }: Field): boolean => omitted || extent.kind === "match";
  const firm = fields.findLastIndex((field) => !mayVanish(lastValue(field)));
  const checks = fields.slice(Math.max(firm, 0)).flatMap((field) => {
    const number = lastValue(field);
    if (!isSpelledNumber(number) || number.extent.kind !== "match") return [];
    const check = js`refuseCutNumber(${row}, ${scope.at(field.end)}, ${number.path})`;
    return field === last ? check : js`${scope.at(field.end)} === ${end} && ${check}`;
  });
  // Outside lines, what follows a short record is whatever the writer's memory held.
  if (!isSpelledNumber(value) || value.extent.kind !== "width" || scope.format.framing.kind !== "lines") return checks;
  const isPlaced = (value.spec.start ?? value.spec.end) !== undefined;
  return isSame(scope.at(last.end), end)
    ? [...checks, js`doubtCutNumber(${row}, ${end}, ${value.path}, ${isPlaced})`]
    : checks;
}
