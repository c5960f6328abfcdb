import type { Encoding } from "../../../runtime/encodings/encoding.js";
import { latin1Text } from "../../../runtime/encodings/latin1.js";
import { sniff } from "../../../runtime/encodings/sniff.js";
import type { FlatFileError } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import { type Draft, type DraftField, draftText, type Setting } from "./draft.js";
import { type Decoded, decodeFile, NOT_TEXT } from "./file/encoding.js";
import { type Described, findDescriptors, type Framed, isEmptyLine, lineEndSetting, linesOf } from "./file/framing.js";
import { unbrokenRecords } from "./file/unbroken-records.js";
import { envelopedRecords, measuredRecords, withLengthField } from "./file/uneven-records.js";
import { delimitedDraft } from "./layouts/delimited.js";
import { fixedDraft, headedDraft } from "./layouts/fixed.js";
import { segmentsDraft } from "./layouts/segments.js";
import { taggedDraft } from "./layouts/tagged.js";
import { type Finding, findReadyFormats, readyComments } from "./ready-formats/choice.js";
import { meritOfTypes } from "./record-types/in-columns.js";
import type { Trials } from "./trial.js";

/** Guesses come from this many bytes at the start of a file. */
export const SAMPLE_BYTES = 1 << 25;

export interface Sample {
  /** What the draft calls the file, and the format. */
  fileName: string;
  formatName: string;
  /** The file, or its first `SAMPLE_BYTES`. */
  bytes: Uint8Array;
  size: number;
  encoding: Encoding | undefined;
}

export class UninferableError extends Error {}

const MOST_TRIALS = 4;

/** Each record as one text: the draft that is left when no other reads the file. */
function wholeRecords({ rows, settings }: Framed): Draft {
  const doubt = "no layout was found that reads every record, so each is one text";
  const fields = [{ name: "text", place: { width: "rest" }, form: {}, examples: rows.slice(0, 1), doubt }];
  return {
    settings: [{ key: "layout", value: "fixed" }, ...settings],
    records: [{ name: undefined, count: rows.length, fields }],
  };
}

/** The part of a sample that was not cut off in the middle of a line. */
function wholeLines({ bytes, size }: Sample): Uint8Array {
  if (bytes.length === size) return bytes;
  const end = bytes.lastIndexOf(10) + 1;
  return end > bytes.length - (1 << 16) ? bytes.subarray(0, end + Number(bytes[end] === 0 && end % 2 === 1)) : bytes;
}

/** Drafts for records without line ends. `unread` is the number of bytes after the text. */
function* unbrokenDrafts(decoded: Decoded, unread: number): Generator<Draft | undefined> {
  const { text, binary } = decoded;
  const measured = unread === 0 ? measuredRecords(text) : undefined;
  const unmeasured = measured && fixedDraft(measured, decoded);
  if (unmeasured) yield withLengthField(unmeasured, measured);
  const even = unbrokenRecords(text, text.length + unread, binary);
  const enveloped = unread === 0 && !(even && meritOfTypes(even.rows) > 2) ? envelopedRecords(text) : undefined;
  for (const framed of [enveloped, even]) yield framed && fixedDraft(framed, decoded);
}

/** Drafts, the likeliest first. Each is only worked out if those before it fail. */
function* drafts(
  decoded: Decoded,
  described: Described | undefined,
  unread: number,
  isMessage: boolean,
): Generator<Draft | undefined> {
  const { text, binary, encoding } = decoded;
  const under = (settings: Setting[], draft: Draft | undefined): Draft | undefined =>
    draft && { ...draft, settings: [...settings, ...draft.settings] };
  if (described) {
    const framed = {
      rows: described.ranges.map(([from, to]) => text.slice(from, to)),
      settings: [{ key: "framing", value: described.framing }],
      isDescribed: true,
    };
    yield under(decoded.settings, fixedDraft(framed, decoded));
    yield under(decoded.settings, wholeRecords(framed));
  }
  const isEbcdic = encoding.ebcdic !== undefined;
  const all = linesOf(text, isEbcdic);
  const lines = { rows: all.filter((line) => !isEmptyLine(line)), settings: [] };
  if (lines.rows.length === 0) throw new UninferableError("it has no records");
  const ofLines = [...decoded.settings, lineEndSetting(text, isEbcdic)];
  yield under(decoded.settings, segmentsDraft(text));
  // The fields of SWIFT and EDI have no columns, and any that were found would be wrong.
  if (isMessage) yield under(ofLines, wholeRecords(lines));
  // Hive separates cells by 0x01.
  const isHive = binary && !NOT_TEXT.test(text.replaceAll("\x01", ""));
  if ((binary && !isHive) || lines.rows.length === 1)
    for (const draft of unbrokenDrafts(decoded, unread)) yield under(decoded.settings, draft);
  if (!binary || isHive) {
    yield under(ofLines, taggedDraft(all));
    yield under(ofLines, delimitedDraft(isEbcdic ? text.replaceAll("\x85", "\n") : text));
  }
  if (!binary) yield under(ofLines, headedDraft(all, decoded));
  yield under(binary ? [...ofLines, { key: "framing", value: "lines" }] : ofLines, fixedDraft(lines, decoded));
  yield under(ofLines, wholeRecords(lines));
}

/** Makes text of the fields that faults name. False if there is no such field. */
function fallBackToText({ records }: Draft, faults: readonly FlatFileError[]): boolean {
  const find = (fields: DraftField[] | undefined, [name, ...path]: string[]): DraftField | undefined => {
    const field = fields?.find((each) => each.name === name);
    return path.length > 0 ? find(field?.fields, path) : field;
  };
  let hasChanged = false;
  for (const { record, field: path = "", line, found } of faults) {
    const field = find(records.find(({ name }) => name === record)?.fields, path.split("."));
    if (field?.form.type === undefined) continue;
    const article = field.form.type === "integer" ? "an" : "a";
    field.doubt = `it looks like ${article} ${field.form.type}, but line ${line} has ${JSON.stringify(found ?? "")}`;
    field.form = {};
    hasChanged = true;
  }
  return hasChanged;
}

export interface Inferred {
  spec: string;
  /** Only XML that has faults under its ready format has one: any other spec has been seen to read the file. */
  fault?: FlatFileError | undefined;
}

/** A spec that is a ready format. */
function readyFormatSpec({ fileName, formatName }: Sample, findings: readonly Finding[]): Inferred {
  const { name, encoding, reading } = findings[0]!;
  const [fault] = reading.faults;
  const settings = [
    { key: "name", value: formatName },
    { key: "extends", value: name },
    { key: "encoding", value: encoding },
  ];
  const heading = [
    `A draft from ${fileName}.${fault ? "" : ` It reads that file's ${counted(reading.records, "record")} without a fault.`}`,
    ...readyComments(findings, "reads it"),
  ];
  return { spec: draftText({ settings, records: [] }, heading), fault };
}

export async function inferSpec(sample: Sample, trials: Trials): Promise<Inferred> {
  const { size, fileName, formatName } = sample;
  const foreign =
    sniff(sample.bytes, true, undefined, true)?.foreign ??
    (latin1Text(sample.bytes.subarray(0, 5)) === "%PDF-" ? "a PDF document" : undefined);
  if (foreign) throw new UninferableError(`this is ${foreign}`);
  const isPartial = sample.bytes.length < size;
  const described = findDescriptors(sample.bytes, isPartial);
  const bytes = described ? sample.bytes : wholeLines(sample);
  const decoded = decodeFile(bytes, sample.encoding, described);

  const forced = sample.encoding ?? (decoded.encoding.ebcdic && decoded.encoding);
  const findings = described ? [] : await findReadyFormats(decoded.text, forced?.name, trials);
  const [ready] = findings;
  const isXml = /^\s*<[?!\p{L}]/u.test(decoded.text) && (isPartial || ready || decoded.text.trimEnd().endsWith(">"));
  if (ready && (isXml || (!ready.isDraftable && ready.reading.faults.length === 0)))
    return readyFormatSpec(sample, findings);
  if (isXml) throw new UninferableError("this is XML or HTML of no ready format, for which no spec is drafted");

  let firstFault: FlatFileError | undefined;
  for (const draft of drafts(decoded, described, size - bytes.length, ready !== undefined && !ready.isDraftable)) {
    if (!draft) continue;
    draft.settings.unshift({ key: "name", value: formatName });
    for (let round = 0; round < MOST_TRIALS; round++) {
      const result = await trials.ofSpec(draftText(draft, []));
      if (result?.faults.length === 0) {
        const heading = [
          `A draft from ${fileName}. It reads that file's ${counted(result.records, "record")} without a fault.`,
          ...(isPartial
            ? [`Types come from the first ${SAMPLE_BYTES >> 20} MiB: a code further down may have leading zeros.`]
            : []),
          ...readyComments(findings, "reads it too"),
          "Settle each doubt and name the fields. `flatwright inspect` shows the file through the spec.",
        ];
        return { spec: draftText(draft, heading) };
      }
      firstFault ??= result?.faults[0];
      if (!result || !fallBackToText(draft, result.faults)) break;
    }
  }
  throw new UninferableError(`no draft reads it${firstFault ? `: ${firstFault.message}` : ""}`);
}
