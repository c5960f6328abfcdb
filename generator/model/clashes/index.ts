import type { Diagnostics } from "../../diagnostics.js";
import { allFields, type Field } from "../field.js";
import type { Format } from "../format.js";
import { blankGroup, warnOfUnlikeLenders } from "./groups.js";
import { MARK_CLASHES } from "./marks.js";
import { PADDING_CLASHES } from "./padding.js";
import { STAND_IN_CLASHES, untidyResult } from "./stand-ins.js";
import { STEP_CLASHES } from "./steps.js";

// Warns of keys that each make sense, and together write a value that is read back as another or not at all.

/** Each gives what is wrong with a field, in words that follow its name. */
const CLASHES: ((field: Field, format: Format) => string | undefined)[] = [
  ...PADDING_CLASHES,
  ...STAND_IN_CLASHES,
  ...MARK_CLASHES,
  ...STEP_CLASHES,
  blankGroup,
];

/** Quotes keep the record end out of a cell, but not out of a delimiter and the cell beside it. */
function warnOfJoinedMarks({ layout, framing, spec }: Format, diagnostics: Diagnostics): void {
  const end = framing.kind === "lines" ? framing.recordEnd : undefined;
  if (layout.kind !== "delimited" || !layout.quote || end === undefined) return;
  // No cell starts with a line end without being quoted.
  if (/[\r\n]/.test(end) && !/[\r\n]/.test(layout.delimiter)) return;
  if (end.includes(layout.delimiter) || layout.delimiter.includes(end))
    diagnostics.warning(
      spec.at("recordEnd"),
      "CONFLICT",
      "a delimiter and the text beside it can spell this record end",
    );
}

/** A repeat `a` has the cells `a1` and `a2`, and so may meet a field `a1`. */
function warnOfTwinHeadings({ records, layout }: Format, diagnostics: Diagnostics): void {
  for (const { cells, place } of layout.kind === "delimited" ? records : []) {
    const seen = new Set<string | number>();
    const twin = cells.find(({ name, index }) => seen.has(index ?? name) || !seen.add(index ?? name));
    if (twin)
      diagnostics.warning(
        place,
        "CONFLICT",
        `two fields have the cell of "${twin.name}", so their values are not both read back`,
      );
  }
}

function warnOfUncountedLines({ layout, slots, spec }: Format, diagnostics: Diagnostics): void {
  if ((layout.kind === "tagged" || layout.kind === "xml") && slots.some(({ kind }) => kind === "lines"))
    diagnostics.warning(spec.at("layout"), "CONFLICT", "in this layout, lines() counts each record as one line");
}

function warnOfUnendedLines({ framing, spec }: Format, diagnostics: Diagnostics): void {
  if (
    framing.kind === "lines" &&
    framing.lineEnd === "" &&
    !framing.recordEnd &&
    framing.skip.top + framing.skip.bottom > 0
  )
    diagnostics.warning(
      spec.at("lineEnd"),
      "CONFLICT",
      "lines are skipped, and records without line ends are not read back among them",
    );
}

export function warnOfLostValues(format: Format, diagnostics: Diagnostics): void {
  warnOfUnendedLines(format, diagnostics);
  warnOfUnlikeLenders(format, diagnostics);
  warnOfUncountedLines(format, diagnostics);
  warnOfTwinHeadings(format, diagnostics);
  warnOfJoinedMarks(format, diagnostics);
  for (const field of format.unreadable ? [] : format.records.flatMap(({ fields }) => allFields(fields))) {
    for (const clash of field.stored ? CLASHES : field.given ? [untidyResult] : []) {
      const message = clash(field, format);
      if (message) diagnostics.warning(field.place, "CONFLICT", `"${field.path}" ${message}`);
    }
  }
}
