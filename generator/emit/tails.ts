import { childrenOf, type Field } from "../model/field.js";
import { quote } from "./code.js";
import { positionCode, type Scope } from "./scope.js";

function lastValue(field: Field): Field {
  const last = childrenOf(field).findLast(({ stored }) => stored);
  return last ? lastValue(last) : field;
}

function isSpelledNumber({ content }: Field): boolean {
  return ("style" in content || "count" in content) && content.storage === "display";
}

/** Checks that an ignored tail is not the rest of a number. `fields` are those of the line that have been placed. */
export function tailChecks(
  scope: Scope,
  fields: readonly Field[],
  end: string,
  row: string,
  cells: string | undefined,
): string[] {
  const last = fields.at(-1);
  if (!last) return [];
  const endOf = (field: Field): string => positionCode(scope.position(field.end));
  const value = lastValue(last);
  if (cells) return value.content.kind === "decimal" ? [`doubtSplitNumber(${row}, ${cells}, ${end} - 1)`] : [];
  // Fields that take no room when they are absent may leave an earlier one last.
  const mayVanish = ({ extent, omitted }: Field): boolean => omitted || extent.kind === "match";
  const checks = fields
    .slice(
      Math.max(
        fields.findLastIndex((field) => !mayVanish(lastValue(field))),
        0,
      ),
    )
    .flatMap((field) => {
      const number = lastValue(field);
      if (!isSpelledNumber(number) || number.extent.kind !== "match") return [];
      const check = `refuseCutNumber(${row}, ${endOf(field)}, ${quote(number.path)})`;
      return field === last ? check : `void (${endOf(field)} === ${end} && ${check})`;
    });
  // Outside lines, what follows a short record is whatever the writer's memory held.
  if (!isSpelledNumber(value) || value.extent.kind !== "width" || scope.format.framing.kind !== "lines") return checks;
  const isPlaced = (value.spec.start ?? value.spec.end) !== undefined;
  return endOf(last) === end
    ? [...checks, `doubtCutNumber(${row}, ${end}, ${quote(value.path)}, ${isPlaced})`]
    : checks;
}
