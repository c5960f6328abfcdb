import { looseName } from "../../../runtime/layouts/header.js";
import { columnsOf, labelOf, mayBeBlank } from "../../model/fields/descriptions.js";
import {
  childrenOf,
  distance,
  elementSize,
  type Field,
  inputNeed,
  isNullable,
  isOutput,
  isValueNullable,
  typeNameOf,
} from "../../model/field.js";
import type { Format, RecordType } from "../../model/format.js";
import { type Change, impactOf } from "./change.js";
import { FIELD_JUDGES, fieldSettings } from "./field-settings.js";
import { pairFields, type Versions } from "./pairing.js";
import { compareSettings, type Settings } from "./settings.js";

/** Two versions of one record type. */
export interface RecordVersions extends Versions {
  records: [old: RecordType, now: RecordType];
  renames: ReadonlyMap<string, string>;
}

function nameOf(field: Field, { now, records }: RecordVersions): string {
  return now.typed ? `${records[1].name}.${field.path}` : field.path;
}

function unitOf({ layout }: Format): string {
  return layout.kind === "fixed" ? "column" : "cell";
}

function whereIs(field: Field, format: Format): string {
  const { first, size } = columnsOf(field);
  if (!field.stored || labelOf(field, format.layout) !== undefined || first === undefined) return "";
  return size && size > 1 ? ` ${unitOf(format)}s ${first}-${first + size - 1}` : ` ${unitOf(format)} ${first}`;
}

/** What lies before a field whose column varies: the nearest earlier field that varies itself, and the gap to it. */
function floatingPlace(field: Field, siblings: readonly Field[]): [name: string, gap: number] {
  const before = siblings.find((other) => other.stored && other.end.anchor === field.start.anchor);
  return [before?.name ?? "", before ? distance(before.end, field.start)! : field.start.offset];
}

/** Where a field starts within its group, so that a group that moves is reported once. */
function offsetIn(field: Field, group: Field | undefined): number | undefined {
  return group ? distance({ anchor: group.inner, offset: 0 }, field.start) : columnsOf(field).first;
}

interface Side {
  field: Field;
  group: Field | undefined;
  siblings: readonly Field[];
}

function placeChanges(was: Side, is: Side, versions: RecordVersions): string[] {
  const [old, now] = [was.field, is.field];
  const isPlaced = (field: Field, { layout }: Format): boolean => field.stored && labelOf(field, layout) === undefined;
  if (!isPlaced(old, versions.old) || !isPlaced(now, versions.now)) return [];
  const unit = unitOf(versions.now);
  const changes: string[] = [];
  if (!is.group && old.line !== now.line) changes.push(`moved from line ${old.line + 1} to line ${now.line + 1}`);
  const [from, to] = [offsetIn(old, was.group), offsetIn(now, is.group)];
  const [oldAnchor, oldGap] = floatingPlace(old, was.siblings);
  const [anchor, gap] = floatingPlace(now, is.siblings);
  const floats =
    from === undefined && (oldGap !== gap || (oldAnchor !== anchor && versions.renames.get(oldAnchor) !== anchor));
  if (from !== to || floats) {
    const [oldColumn, column] = [columnsOf(old).first, columnsOf(now).first];
    changes.push(
      oldColumn && column && oldColumn !== column
        ? `moved from ${unit} ${oldColumn} to ${column}`
        : "moved to another place",
    );
  }
  const [oldSize, size] = [elementSize(old), elementSize(now)];
  if (oldSize !== size && now.content.kind !== "group") {
    changes.push(
      oldSize && size
        ? `${size > oldSize ? "grew" : "shrank"} from ${oldSize} to ${size} ${unit}s`
        : size
          ? `now has a fixed width of ${size}`
          : "now varies in width",
    );
  }
  return changes;
}

function listedValues({ content }: Field): [text: string, value: string][] | undefined {
  if (!("values" in content)) return undefined;
  return content.values?.map((value) => (typeof value === "string" ? [value, value] : value));
}

function valueChanges(old: Field, now: Field, name: string): Change[] {
  const [olds, nows] = [listedValues(old), listedValues(now)];
  const quoted = (entries: [string, string][]): string => entries.map(([text]) => `"${text}"`).join(", ");
  if (!nows) return olds ? [{ message: `${name} takes any value, not only ${quoted(olds)}`, breaks: "code" }] : [];
  if (!olds) return [{ message: `${name} now takes only ${quoted(nows)}`, breaks: "both" }];
  const [before, after] = [new Map(olds), new Map(nows)];
  const gone = olds.filter(([text]) => !after.has(text));
  const fresh = nows.filter(([text]) => !before.has(text));
  const written = (entries: [string, string][], value: string): string | undefined =>
    entries.find(([, other]) => other === value)?.[0];
  const losesValue = gone.some(([, value]) => written(nows, value) === undefined);
  const changes: Change[] = olds
    .filter(([text, value]) => after.has(text) && after.get(text) !== value)
    .map(([text, value]) => ({
      message: `${name}: "${text}" now means ${after.get(text)}, not ${value}`,
      breaks: impactOf(true, written(nows, value) === undefined),
    }));
  for (const [text, value] of olds) {
    const first = written(nows, value);
    if (written(olds, value) === text && after.get(text) === value && first !== text)
      changes.push({ message: `${name}: ${value} is now written "${first}", not "${text}"`, breaks: "files" });
  }
  if (gone.length > 0)
    changes.push({ message: `${name} no longer takes ${quoted(gone)}`, breaks: impactOf(true, losesValue) });
  if (fresh.length > 0) changes.push({ message: `${name} also takes ${quoted(fresh)}`, breaks: "neither" });
  return changes;
}

function presenceChanges(old: Field, now: Field, name: string): Change[] {
  const takesNull = (field: Field): boolean => isNullable(field) || isValueNullable(field);
  if (takesNull(old) !== takesNull(now)) {
    return takesNull(now)
      ? [{ message: `${name} can now be null`, breaks: impactOf(false, isOutput(now)) }]
      : [{ message: `${name} can no longer be null`, breaks: impactOf(!mayBeBlank(now), true) }];
  }
  // Where null has another cause too, `optional` still says what a blank is.
  if (takesNull(now) && old.optional !== now.optional && now.stored && now.fallback === undefined) {
    const message = `${name}: a blank is ${now.optional ? "now" : "no longer"} null`;
    return [
      { message, breaks: impactOf(!now.optional || mayBeBlank({ ...old, when: undefined, nullMarkers: [] }), false) },
    ];
  }
  const [oldNeed, need] = [inputNeed(old), inputNeed(now)];
  if (oldNeed === need || need === "optional" || now.content.kind === "group") return [];
  return [{ message: `${name} ${need === "none" ? "can no longer" : "must now"} be given on writing`, breaks: "code" }];
}

/** Headings and tokens are found whatever their case and blanks, but written as the spec has them. */
function labelChanges(old: Field, now: Field, name: string, versions: RecordVersions): Change[] {
  const [before, after] = [labelOf(old, versions.old.layout), labelOf(now, versions.now.layout)];
  if (!now.stored || !before || !after || before === after || looseName(before) !== looseName(after)) return [];
  if (versions.now.layout.kind === "xml" || old.name !== now.name) return [];
  return [{ message: `${name} is now labelled "${after}", not "${before}"`, breaks: "neither" }];
}

function fieldChanges(was: Side, is: Side, versions: RecordVersions): Change[] {
  const [old, now] = [was.field, is.field];
  const name = nameOf(now, versions);
  const changes: Change[] = placeChanges(was, is, versions).map((words) => ({
    message: `${name} ${words}`,
    breaks: "files",
  }));
  if (old.name !== now.name)
    changes.unshift({
      message: `${nameOf(old, versions)} is renamed to ${now.name}`,
      breaks: impactOf(false, !old.hidden),
    });
  if (typeNameOf(old) !== typeNameOf(now))
    return [...changes, { message: `${name} changed from ${typeNameOf(old)} to ${typeNameOf(now)}`, breaks: "both" }];
  const comparison = { subject: name, judges: FIELD_JUDGES, renames: versions.renames };
  return [
    ...changes,
    ...presenceChanges(old, now, name),
    ...labelChanges(old, now, name, versions),
    ...valueChanges(old, now, name),
    ...compareSettings(fieldSettings(old, versions.old.layout), fieldSettings(now, versions.now.layout), comparison),
    ...compareFields(versions, old, now),
  ];
}

/** Whether files without a new field are still read: it lies where they have blanks or nothing, and may be blank. */
function isSpare(field: Field, { now }: RecordVersions): boolean {
  if (!field.stored) return true;
  const isCell = now.layout.kind !== "fixed";
  return isCell ? isNullable(field) || field.fallback !== undefined || field.repeat?.min === 0 : mayBeBlank(field);
}

/** The changes to the fields of a record, or of two versions of a group in it. */
export function compareFields(versions: RecordVersions, oldGroup?: Field, group?: Field): Change[] {
  const olds = oldGroup ? childrenOf(oldGroup) : versions.records[0].fields;
  const nows = group ? childrenOf(group) : versions.records[1].fields;
  const { pairs, removed, added } = pairFields(olds, nows, versions);
  const [oldSize, size] = [oldGroup && elementSize(oldGroup), group && elementSize(group)];
  const resized: Change[] =
    group?.repeat && oldSize && size && oldSize !== size
      ? [
          {
            message: `each of ${nameOf(group, versions)} takes ${size} ${unitOf(versions.now)}s, not ${oldSize}`,
            breaks: "files",
          },
        ]
      : [];
  return [
    ...removed.map((field): Change => {
      const place = whereIs(field, versions.old);
      const breaks = impactOf(field.stored && !field.overlap, isOutput(field) || inputNeed(field) !== "none");
      return { message: `${nameOf(field, versions)} is removed${place && ` from${place}`}`, breaks };
    }),
    ...added.map((field): Change => {
      const place = whereIs(field, versions.now);
      const isNeeded = inputNeed(field) === "required";
      const message = `${nameOf(field, versions)} is added${place && ` at${place}`}${isNeeded ? ", and must be given on writing" : ""}`;
      return { message, breaks: impactOf(!isSpare(field, versions), isNeeded) };
    }),
    ...resized,
    ...pairs.flatMap(([old, now]) =>
      fieldChanges({ field: old, group: oldGroup, siblings: olds }, { field: now, group, siblings: nows }, versions),
    ),
    ...orderChanges(olds, pairs, versions),
    ...fillerChanges(olds, nows, versions),
  ];
}

/** Where fields are found by name, their order only shows in what is written. An XML schema demands it. */
function orderChanges(olds: readonly Field[], pairs: [Field, Field][], versions: RecordVersions): Change[] {
  const { layout } = versions.now;
  const stored = pairs.filter(([, now]) => now.stored && labelOf(now, layout) !== undefined);
  const [, early] =
    stored.find(([old], at) => at + 1 < stored.length && olds.indexOf(old) > olds.indexOf(stored[at + 1]![0])) ?? [];
  if (!early) return [];
  return [
    {
      message: `${nameOf(early, versions)} is now written earlier`,
      breaks: layout.kind === "xml" ? "files" : "neither",
    },
  ];
}

function fillerChanges(olds: readonly Field[], nows: readonly Field[], versions: RecordVersions): Change[] {
  return nows.flatMap((now) => {
    const old = olds.find(({ name, content }) => name === now.name && content.kind === "filler");
    if (!old || now.content.kind !== "filler") return [];
    const subject = nameOf(now, versions);
    const rules = ({ spec: { when, tag, until, match }, omitted }: Field): Settings => ({
      when,
      tag,
      until,
      match,
      absent: omitted && "omit",
    });
    const changes = compareSettings(rules(old), rules(now), { subject, judges: {}, renames: versions.renames });
    if (old.pad === now.pad) return changes;
    return [...changes, { message: `${subject} is filled with "${now.pad}", not "${old.pad}"`, breaks: "files" }];
  });
}
