import { columnsOf, labelOf } from "../../model/fields/descriptions.js";
import type { Field } from "../../model/field.js";
import type { Format } from "../../model/format.js";

// The comment on a field in its record's type.

/** Where a field stands, in words. */
function whereabouts({ layout }: Format, field: Field): string {
  if (!field.stored) return field.value ? `Worked out as \`${field.value.source}\`.` : "Not in the file.";
  const label = labelOf(field, layout);
  if (layout.kind === "xml") return label ? `Element ${label}.` : "";
  if (label !== undefined) return `${layout.kind === "tagged" ? "Token" : "Column"} "${label}".`;
  const { first, size } = columnsOf(field);
  const unit = layout.kind === "fixed" ? "column" : "cell";
  const range =
    size === undefined
      ? `from ${unit} ${first}`
      : size > 1
        ? `${unit}s ${first}-${first! + size - 1}`
        : `${unit} ${first}`;
  const place =
    first === undefined ? `after the field before it${size && size > 1 ? `, ${size} ${unit}s` : ""}` : range;
  return field.line > 0 ? `Line ${field.line + 1}, ${place}.` : `${place[0]!.toUpperCase()}${place.slice(1)}.`;
}

export function docsOf(format: Format, field: Field): string {
  const { content, equals, when, fallback } = field;
  const form = "masks" in content ? `ISO text; in the file ${content.masks[0].text}.` : "";
  const places =
    content.kind === "decimal" && content.style.scale
      ? `${content.as === "units" ? "Minor units of " : ""}${content.style.scale} decimal places.`
      : field.spec.scaleFrom && `Its decimal places are given by \`${field.spec.scaleFrom}\`.`;
  const rules = [
    equals && `Equals \`${equals.source}\`.`,
    when && `Only when \`${when.source}\`.`,
    fallback !== undefined && `By default "${fallback}".`,
  ];
  return [field.description?.trim().replace(/(?<![.!?])$/, "."), whereabouts(format, field), form, places, ...rules]
    .filter(Boolean)
    .join(" ");
}
