import { parse } from "node:path";
import { counted } from "../../counted.js";
import { allFields } from "../../model/field.js";
import type { Format, RecordType } from "../../model/format.js";
import { FORMAT_KEYS, RECORD_KEYS } from "../../model/schema/format.js";
import { type Change, impactOf } from "./change.js";
import { assertionSettings } from "./field-settings.js";
import { compareFields, type RecordVersions } from "./fields.js";
import { pairRecords, renamesOf } from "./pairing.js";
import { compareSettings, demand, type Judge, permission, type Settings, writtenSettings } from "./settings.js";
import { compareStructures } from "./structure.js";
import { compareDeclarations } from "./declarations.js";

/** Keys that end in the records and fields, or that are compared apart. */
const COMPARED_ELSEWHERE =
  "$schema name extends dialect copybook defaults fieldSets checks fields records keepIf assert set tail recordLength " +
  "structure parameters functions controlList delimiter quote enclose header escapeFormulas xml";

const FORMAT_JUDGES: Record<string, Judge> = {
  description: "neither",
  data: "neither",
  load: "neither",
  $type: "code",
  comment: permission,
  unknownRecords: permission,
  // Both read and write ASCII as it was.
  encoding: (old, now) =>
    (old === "ascii" && (now ?? "utf-8") === "utf-8") || (old === "utf-8" && !now) ? "neither" : "files",
};

const RECORD_JUDGES: Record<string, Judge> = {
  description: "neither",
  load: "neither",
  warn: "neither",
  quirk: "neither",
  kind: (old) => (old === undefined ? "neither" : "code"),
  assert: demand,
  tail: permission,
};

function formatSettings({ spec, layout, framing, encoding, widthUnit, skipUnknown, typed }: Format): Settings {
  const { kind, ...layoutKeys } = layout;
  const { kind: type, ...byteKeys } = framing;
  return {
    ...writtenSettings(FORMAT_KEYS, spec, COMPARED_ELSEWHERE),
    ...layoutKeys,
    layout: kind,
    encoding: encoding?.name,
    widthUnit: kind === "fixed" && widthUnit,
    framing: type,
    "framing's keys": type === "lines" ? [framing.skipBefore, framing.skipAfter] : byteKeys,
    lineEnd: type === "lines" && (spec.lineEnd ?? "lf"),
    lastLineEnd: spec.lastLineEnd === false && "false",
    skipTop: spec.skipTop || undefined,
    skipBottom: spec.skipBottom || undefined,
    emptyLines: spec.emptyLines === "keep" && "keep",
    unknownRecords: skipUnknown && "skip",
    $type: typed,
  };
}

function recordSettings({ spec, ignoreTail, assertions, lines }: RecordType): Settings {
  return {
    ...writtenSettings(RECORD_KEYS, spec, "fields length"),
    ...assertionSettings(assertions),
    tail: ignoreTail && "ignore",
    lines: lines.length,
  };
}

/** Longer lines still take the shorter ones of old files, unless the length is part of the format. */
function lengthChanges({ now, records: [old, record] }: RecordVersions): Change[] {
  if (now.layout.kind !== "fixed") return [];
  const { framing, spec, blocking } = now;
  const isBound = framing.kind !== "lines" || !framing.lineEnd || blocking || (record.spec.length ?? spec.recordLength);
  return record.lines.flatMap(({ length }, at) => {
    const before = old.lines[at]?.length;
    if (length === undefined || before === undefined || length === before) return [];
    const message = `${now.typed ? record.name : "the record"} ${length > before ? "grew" : "shrank"} from ${before} to ${length} columns`;
    return { message, breaks: impactOf(length < before || Boolean(isBound), false) };
  });
}

/** Cells that no field reads show in no field's change, but every line must have them. */
function fillerCellChanges({ old, now, records }: RecordVersions): Change[] {
  if (old.layout.kind !== "delimited" || now.layout.kind !== "delimited") return [];
  const [before, after] = records.map(({ fields }) =>
    fields.reduce((count, { content, repeat }) => (content.kind === "filler" ? count + (repeat?.max ?? 1) : 0), 0),
  );
  const [had, has] = records.map(({ fields }) => fields.filter(({ content }) => content.kind !== "filler").length);
  if (before === after || had !== has) return [];
  const message = `${now.typed ? records[1].name : "the record"} ends in ${counted(after!, "unused cell")}, not ${before}`;
  return [{ message, breaks: "files" }];
}

/** Where a line could be of several types, the first one takes it. */
function precedenceChanges(old: Format, pairs: [RecordType, RecordType][]): Change[] {
  const isOpen = ({ when, identifiers }: RecordType): boolean => when !== undefined || identifiers.length === 0;
  return pairs.flatMap(([was, record], at) => {
    const passed = pairs
      .slice(at + 1)
      .find(([other, now]) => old.records.indexOf(other) < old.records.indexOf(was) && record.when && isOpen(now));
    return passed
      ? { message: `the record ${record.name} is now tried before ${passed[1].name}`, breaks: "files" }
      : [];
  });
}

/** The changes of those named checks that no field shows, as expressions and other checks may use them. */
function checkChanges(old: Format, now: Format): Change[] {
  const fields = allFields(now.records.flatMap((record) => record.fields));
  const shown = new Set(fields.map(({ content }) => "check" in content && content.check?.name));
  const names = Object.keys(now.spec.checks ?? {}).filter((name) => !shown.has(name) && old.spec.checks?.[name]);
  const settings = ({ spec }: Format): Settings =>
    Object.fromEntries(names.map((name) => [`the check ${name}`, spec.checks![name]]));
  return compareSettings(settings(old), settings(now), { subject: "", judges: {}, renames: new Map() });
}

function recordChanges(versions: RecordVersions): Change[] {
  const { now, records, renames } = versions;
  const [old, record] = records;
  const subject = now.typed ? record.name : "";
  const isRenamed = now.typed && versions.old.typed && old.name !== record.name;
  return [
    ...(isRenamed ? [{ message: `the record ${old.name} is renamed to ${record.name}`, breaks: "code" as const }] : []),
    ...compareFields(versions),
    ...lengthChanges(versions),
    ...fillerCellChanges(versions),
    ...compareSettings(recordSettings(old), recordSettings(record), { subject, judges: RECORD_JUDGES, renames }),
  ];
}

/** Two versions side by side have different file names, so a name that only comes from the file is no change. */
function nameChanges(old: Format, now: Format): Change[] {
  const isStated = ({ name, spec }: Format): boolean => name !== parse(spec.at().source.path).name;
  if (old.name === now.name || !(isStated(old) || isStated(now))) return [];
  return [{ message: `the module ${old.name} is renamed to ${now.name}`, breaks: "code" }];
}

/** What changed between two versions of a format, in the order of the new spec. */
export function compareFormats(old: Format, now: Format): Change[] {
  const versions = { old, now };
  const renames = renamesOf(versions);
  const { pairs, removed, added } = pairRecords(versions);
  return [
    ...nameChanges(old, now),
    ...compareSettings(formatSettings(old), formatSettings(now), { subject: "", judges: FORMAT_JUDGES, renames }),
    ...removed.map(({ name }): Change => ({ message: `the record ${name} is removed`, breaks: "both" })),
    ...added.map(({ name }): Change => ({ message: `the record ${name} is added`, breaks: "neither" })),
    ...pairs.flatMap((records) => recordChanges({ ...versions, records, renames })),
    ...compareStructures(old.structure, now.structure, new Map(pairs)),
    ...precedenceChanges(old, pairs),
    ...checkChanges(old, now),
    ...compareDeclarations(old, now),
  ];
}
