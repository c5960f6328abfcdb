import { named } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import { NUMBER } from "../../code/types.js";
import { allFields, distance, elementSize, type Field } from "../../model/field.js";
import { frameLength } from "../../model/file/record-lengths.js";
import type { RecordType } from "../../model/format.js";
import { blockingConstant } from "../framing/constants.js";
import { closeContinued } from "../framing/continued-records.js";
import type { Scope } from "../scope.js";
import { mayPassForFiller } from "../state/structure.js";
import { cellWriter } from "./cells.js";
import { writeChecked } from "./checked-fields.js";
import { writeField } from "./fields.js";
import { rivalChecks } from "./rivals.js";
import type { Source } from "./sources.js";
import { putValue } from "./value.js";
import { tagCheck } from "./segments.js";

// Starts and ends one line of a record.

function statedLength({ format }: Scope, record: RecordType, index: number): number | undefined {
  return format.framing.kind === "fixed"
    ? frameLength(format)
    : (record.lines[index]!.length ?? record.spec.length ?? format.spec.recordLength);
}

/** The constant text that a line of one length starts with, as far as that is printable ASCII, and its fields. */
function leadingConstants({ format }: Scope, { fields, lines }: RecordType, index: number): [string, Field[]] {
  const stored =
    format.layout.kind === "fixed" && lines[index]!.length !== undefined
      ? fields.filter((field) => field.stored && field.line === index)
      : [];
  let text = "";
  const leading: Field[] = [];
  for (const field of stored.some(({ overlap, redefined }) => overlap ?? redefined) ? [] : stored) {
    const { constant, content, extent, hidden, when, repeat, tag, encoding, nullFill, optional, fallback, write } =
      field;
    const isPlain =
      content.kind === "text" &&
      !("form" in content) &&
      hidden &&
      !optional &&
      [when, repeat, tag, encoding, nullFill, fallback, write].every((rule) => rule === undefined);
    const fills =
      extent.kind === "width" && !extent.until && extent.width === constant?.length && /^[!-~]+$/.test(constant);
    if (
      !isPlain ||
      !fills ||
      distance(lines[index]!.start, field.start) !== text.length ||
      format.framing.skipBefore > 0
    )
      break;
    text += constant;
    leading.push(field);
  }
  return [text, leading];
}

export function openLine(scope: Scope, record: RecordType, index: number): void {
  const { layout, framing } = scope.format;
  const { start, length } = record.lines[index]!;
  const size = length === undefined ? framing.skipBefore : statedLength(scope, record, index);
  const [text] = leadingConstants(scope, record, index);
  const opened = text ? js`out.openWith(${size}, ${text})` : js`out.open(${size})`;
  scope.pin(
    start,
    layout.kind === "fixed"
      ? scope.bind(index === 0 ? named("at") : `line ${index + 1} at`, opened, NUMBER)
      : undefined,
  );
}

/** Writes those of some fields that stand in a line. */
export function writeFields(
  scope: Scope,
  record: RecordType,
  index: number,
  fields: readonly Field[],
  sources: ReadonlyMap<Field, Source>,
): void {
  const covered = scope.format.layout.kind !== "fixed" || record.lines[index]!.length !== undefined;
  const [, written] = leadingConstants(scope, record, index);
  for (const field of fields.filter((each) => each.stored && each.line === index && !written.includes(each))) {
    const write = (source: Source): void => writeField(scope, field, source, covered);
    scope.about(field, () =>
      sources.has(field) ? write(sources.get(field)!) : writeChecked(scope, field, covered, write),
    );
  }
}

/** `whenFilled` emits what needs the finished columns of a line in a fixed layout. */
export function closeLine(scope: Scope, record: RecordType, index: number, whenFilled?: () => void): void {
  const { layout, framing } = scope.format;
  const { start, end, length } = record.lines[index]!;
  if (index === 0) scope.emit(rivalChecks(scope, record));
  if (layout.kind !== "fixed") {
    const last = layout.kind === "tagged" && framing.kind === "lines" ? framing.lineEnd : scope.at(end);
    const count =
      layout.kind === "delimited" && layout.trimmed && !layout.segments ? js`filledCells(out, ${last})` : last;
    scope.emit(tagCheck(scope, record));
    return closeContinued(scope, record, js`${cellWriter(scope.module)}.close(out, ${count})`);
  }
  const stated = statedLength(scope, record, index);
  if (length === undefined) scope.run(js`out.reach(${scope.at(end, framing.skipAfter)})`);
  if (length === undefined && stated !== undefined) scope.run(js`fillTo(out, ${stated})`);
  const measuring = allFields(record.fields.filter((field) => field.stored && field.line === index)).find(
    ({ measures }) => measures,
  );
  if (measuring && framing.kind === "length-field") {
    const size = { code: js`out.size - ${scope.position(start).base} - ${framing.add}`, taken: false, nullable: false };
    scope.emit(putValue(scope, measuring, size, scope.at(measuring.start), elementSize(measuring)!));
  }
  whenFilled?.();
  if (index === 0 && mayPassForFiller(scope.format, record))
    scope.run(js`refuseFiller(out, ${blockingConstant(scope.module)})`);
  scope.run(js`out.close()`);
}
