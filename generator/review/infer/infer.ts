import type { Encoding } from "../../../runtime/encodings/encoding.js";
import { latin1Text } from "../../../runtime/encodings/latin1.js";
import { sniff } from "../../../runtime/encodings/sniff.js";
import type { FlatFileError } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import { delimitedDraft } from "./delimited.js";
import { type Draft, type DraftField, draftText, type Setting } from "./draft.js";
import { type Decoded, decodeFile, NOT_TEXT } from "./encoding.js";
import { fixedDraft, headedDraft } from "./fixed.js";
import { findDescriptors, type Framed, isEmptyLine, lineEndSetting, linesOf, unbrokenRecords } from "./framing.js";
import { readyFormatsFor, type Trial } from "./ready.js";
import { taggedDraft } from "./tagged.js";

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
  const doubt = "no layout that was tried reads every record, so each is one text";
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

/** Drafts, the likeliest first. Each is only worked out if those before it fail. */
function* drafts(sample: Sample): Generator<Draft | undefined> {
  const described = findDescriptors(sample.bytes, sample.bytes.length < sample.size);
  const bytes = described ? sample.bytes : wholeLines(sample);
  const decoded: Decoded = decodeFile(bytes, sample.encoding, described !== undefined);
  const { text, binary, encoding } = decoded;
  if (/^\s*<[?!\p{L}][^]*>\s*$/u.test(text))
    throw new UninferableError(
      "this is XML or HTML, for which no spec is drafted; camt and SEPA files are ready formats",
    );
  const under = (settings: Setting[], draft: Draft | undefined): Draft | undefined =>
    draft && { ...draft, settings: [...settings, ...draft.settings] };
  if (described) {
    const framed = {
      rows: described.ranges.map(([from, to]) => text.slice(from, to)),
      settings: [{ key: "framing", value: described.framing }],
    };
    yield under(decoded.settings, fixedDraft(framed, decoded));
    yield under(decoded.settings, wholeRecords(framed));
  }
  const isEbcdic = encoding.ebcdic !== undefined;
  const all = linesOf(text, isEbcdic);
  const lines = { rows: all.filter((line) => !isEmptyLine(line)), settings: [] };
  if (lines.rows.length === 0) throw new UninferableError("it has no records");
  const ofLines = [...decoded.settings, lineEndSetting(text, isEbcdic)];
  // Hive separates cells by 0x01.
  const isHive = binary && !NOT_TEXT.test(text.replaceAll("\x01", ""));
  const unbroken =
    (binary && !isHive) || lines.rows.length === 1
      ? unbrokenRecords(text, text.length + sample.size - bytes.length, binary)
      : undefined;
  if (unbroken) yield under(decoded.settings, fixedDraft(unbroken, decoded));
  if (!binary || isHive) {
    yield under(ofLines, taggedDraft(all));
    yield under(ofLines, delimitedDraft(isEbcdic ? text.replaceAll("\x85", "\n") : text));
  }
  if (!binary) yield under(ofLines, headedDraft(all, decoded));
  yield under(binary ? [...ofLines, { key: "framing", value: "lines" }] : ofLines, fixedDraft(lines, decoded));
  yield under(ofLines, wholeRecords(lines));
}

/** Makes text of the fields that faults name. False if there is no such field. */
function retreat({ records }: Draft, faults: readonly FlatFileError[]): boolean {
  const find = (fields: DraftField[] | undefined, [name, ...path]: string[]): DraftField | undefined => {
    const field = fields?.find((each) => each.name === name);
    return path.length > 0 ? find(field?.fields, path) : field;
  };
  let hasChanged = false;
  for (const { record, field: path = "", line, found } of faults) {
    const field = find(records.find(({ name }) => name === record)?.fields, path.split("."));
    if (field?.form.type === undefined) continue;
    field.doubt = `it looks like a ${field.form.type}, but line ${line} has ${JSON.stringify(found ?? "")}`.replace(
      "a integer",
      "an integer",
    );
    field.form = {};
    hasChanged = true;
  }
  return hasChanged;
}

/** The text of a spec that `trial` has seen read the file without a fault. */
export async function inferSpec(sample: Sample, trial: Trial): Promise<string> {
  const { bytes, size, fileName, formatName } = sample;
  const foreign =
    sniff(bytes, true, undefined, true)?.foreign ??
    (latin1Text(bytes.subarray(0, 5)) === "%PDF-" ? "a PDF document" : undefined);
  if (foreign) throw new UninferableError(`this is ${foreign}`);
  let firstFault: FlatFileError | undefined;
  for (const draft of drafts(sample)) {
    if (!draft) continue;
    draft.settings.unshift({ key: "name", value: formatName });
    for (let round = 0; round < MOST_TRIALS; round++) {
      const result = await trial(draftText(draft, []));
      if (result?.faults.length === 0) {
        return draftText(draft, [
          `A draft from ${fileName}. It reads that file's ${counted(result.records, "record")} without a fault.`,
          ...(bytes.length < size
            ? [`Types come from the first ${SAMPLE_BYTES >> 20} MiB: a code further down may have leading zeros.`]
            : []),
          ...(await readyFormatsFor(bytes, trial)).map(
            (name) => `The ready format ${name} reads it too, and knows its names and rules.`,
          ),
          "Settle each doubt and name the fields. `flatwright inspect` shows the file through the spec.",
        ]);
      }
      firstFault ??= result?.faults[0];
      if (!result || !retreat(draft, result.faults)) break;
    }
  }
  throw new UninferableError(`no draft reads it${firstFault ? `: ${firstFault.message}` : ""}`);
}
