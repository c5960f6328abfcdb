import type { Diagnostics, SourcePlace } from "../diagnostics.js";
import { encodingOf, resolveEncoding } from "./file/encodings.js";
import { allFields } from "./field.js";
import type { Format } from "./format.js";
import { warnOfHiddenTypes } from "./file/hidden-types.js";
import { buildFraming } from "./file/framing.js";
import { checkFileSettings } from "./file/record-lengths.js";
import { awaitLateValues } from "./rules/late-fields.js";
import { buildLayout } from "./file/layout.js";
import { buildRecords, placeRecord } from "./records.js";
import { bindRules } from "./rules/bind-rules.js";
import { markDoubtfulValues } from "./rules/derived-values.js";
import { assertReversals } from "./rules/reversals.js";
import { checkKeys } from "./schema/checked.js";
import { FIELD_TYPES } from "./schema/field.js";
import { BLOCKING_KEYS, FORMAT_KEYS, type FormatSpec } from "./schema/format.js";
import { entriesOf, inheritPlaces, placeOf, type SpecMapping } from "./spec-tree.js";
import { assertSteadyKeys } from "./structure/steady-keys.js";
import { orderSteps } from "./rules/step-order.js";
import { buildStructure } from "./structure/build-structure.js";
import { checkGroupings } from "./structure/made-records.js";
import { warnOfLostValues } from "./clashes/index.js";
import { warnOfIdleLimits } from "./rules/unapplied-limits.js";
import { warnOfOneWayFields } from "./rules/one-way-fields.js";
import { assignViews } from "./rules/value-steps.js";
import { planWrittenValues } from "./rules/written-values.js";
import { assertChangingKeys } from "./xml/group-elements.js";
import { planXmlReading } from "./xml/reading.js";
import { checkSegments } from "./file/segment-limits.js";

function blockingOf(spec: FormatSpec, diagnostics: Diagnostics): Format["blocking"] {
  if (!spec.blocking) return undefined;
  const { records, filler, refuse } = checkKeys(BLOCKING_KEYS, spec.blocking, spec.at("blocking"), diagnostics);
  return records && filler
    ? { records, filler }
    : refuse(undefined, "MISSING_KEY", "blocking needs `records` and `filler`");
}

/** Runs every pass. The format is fit for the emitters only if the diagnostics hold no error. */
export function buildFormat(tree: SpecMapping, start: SourcePlace, diagnostics: Diagnostics): Format {
  inheritPlaces(tree, start);
  const spec = checkKeys(FORMAT_KEYS, tree, start, diagnostics);
  const name = spec.name ?? "format";
  if (/[/\\:*?"<>|\0-\x1f]|^\.|\.$/.test(name))
    spec.refuse("name", "BAD_VALUE", "the name becomes a file name, and this one cannot");
  for (const [type] of entriesOf(spec.defaults ?? {}).filter(([key]) => !FIELD_TYPES.includes(key as "text"))) {
    diagnostics.error(
      placeOf(spec.defaults!, type, "key"),
      "UNKNOWN_KEY",
      `defaults are given by type: ${FIELD_TYPES.join(", ")}`,
    );
  }
  const layout = buildLayout(spec, diagnostics);
  const encoding =
    spec.encoding === undefined ? undefined : resolveEncoding(spec.encoding, spec.at("encoding"), diagnostics);
  const writeEncoding =
    encoding ?? (spec.writeEncoding && resolveEncoding(spec.writeEncoding, spec.at("writeEncoding"), diagnostics));
  const records = buildRecords({ diagnostics, format: spec, layout });

  const fields = records.flatMap((record) => allFields(record.fields));
  const rawBytes = fields.some(({ content }) => "storage" in content && content.storage !== "display");
  const framing = buildFraming(spec, layout, rawBytes, diagnostics);
  const binary =
    rawBytes ||
    encodingOf(encoding).shifts === true ||
    fields.some((field) => field.encoding) ||
    (framing.kind !== "lines" && (framing.kind !== "fixed" || framing.skipStart + framing.skipEnd > 0));
  const widthUnit = layout.kind !== "fixed" ? "units" : binary ? "bytes" : (spec.widthUnit ?? "characters");
  const measure = (text: string): number =>
    widthUnit === "bytes" ? (encodingOf(encoding).encode(text)?.length ?? text.length) : [...text].length;

  const format: Format = {
    name,
    description: spec.description,
    layout,
    framing,
    encoding,
    writeEncoding,
    widthUnit,
    measure,
    binary,
    bom: spec.bom ?? /^utf-?(16|32)$/i.test(spec.encoding ?? ""),
    records,
    typed: spec.records !== undefined,
    skipUnknown: spec.unknownRecords === "skip",
    structure: buildStructure(spec, records, diagnostics),
    blocking: blockingOf(spec, diagnostics),
    slots: [],
    usesContent: false,
    parameters: [],
    functions: [],
    tables: [],
    controlList: [],
    spec,
  };
  for (const record of records) placeRecord(record, format, { diagnostics, layout, measure });
  bindRules(format, diagnostics);
  assertReversals(format, diagnostics);
  assertChangingKeys(format);
  assertSteadyKeys(format);
  planXmlReading(format, diagnostics);
  assignViews(format, diagnostics);
  awaitLateValues(format, diagnostics);
  markDoubtfulValues(format);
  for (const record of records) orderSteps(record, format, diagnostics);
  for (const record of records) planWrittenValues(record, format, diagnostics);
  checkGroupings(format, diagnostics);
  warnOfOneWayFields(format, diagnostics);
  warnOfIdleLimits(format, spec.defaults, diagnostics);
  warnOfLostValues(format, diagnostics);
  checkFileSettings(format, diagnostics);
  warnOfHiddenTypes(format, diagnostics);
  checkSegments(format, diagnostics);
  return format;
}
