import type { Diagnostics } from "../../diagnostics.js";
import { entriesOf, inheritPlaces, isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { checkOwn, edited, fieldsOf, mapFields, mapRecords, mapValues, recordsOf, without } from "../rewriting.js";
import { contentsOf } from "./contents.js";
import { withExpressions } from "./expressions.js";
import { lowerField } from "./fields.js";
import { lowerFormat, variableTypes } from "./format.js";
import { FORMAT, RECORD } from "./keys.js";
import { type Entry, References } from "./references.js";
import { meaningsIn, type Setting } from "./setting.js";
import { type ContentsType, transcribed } from "./spellings.js";
import { structureOf } from "./structure.js";
import { inMaconomyWords, mapUsersFields } from "./wording.js";

type Variables = ReadonlyMap<string, ContentsType>;

function entryOf(name: string, given: SpecMapping, variables: Variables, diagnostics: Diagnostics): Entry {
  const { recordType, form } = checkOwn(RECORD.own, given, diagnostics);
  return {
    name,
    record: without(given, Object.keys(RECORD.own)),
    type: recordType,
    form: /^#STANDARD$/i.test(form ?? "") ? undefined : form,
    fields: new Map(fieldsOf(given).map(([each, field]) => [each, contentsOf(field, variables, diagnostics)])),
    holders: new Map(),
    echoes: new Map(),
    supplies: new Map(),
    inputs: new Map(),
  };
}

/** Among several record types, a constant at the start of one is what it is known by. */
function identified(record: SpecMapping, { format, references, diagnostics }: Setting): SpecMapping {
  const fields = fieldsOf(record);
  const [first] = fields.filter(([, field]) => field.inFile !== false && field.value === undefined);
  if (
    references.entries.length < 2 ||
    format.layout === "xml" ||
    fields.some(([, field]) => field.identifies !== undefined)
  )
    return record;
  return mapFields(record, diagnostics, (name, field) => {
    const isPlain =
      name === first?.[0] &&
      (field.type ?? "text") === "text" &&
      (field.when ?? field.repeat ?? field.tag) === undefined;
    return [[name, isPlain ? edited(field, { identifies: field.constant, constant: undefined }) : field]];
  });
}

function lowerRecord(entry: Entry, variables: Variables, setting: Setting): SpecMapping {
  const { diagnostics } = setting;
  const lowerGroup = (group: SpecMapping): SpecMapping =>
    mapUsersFields(group, diagnostics, (name, field) => {
      const contents = contentsOf(field, variables, diagnostics);
      const { reference } = contents;
      // Within a group a reference only says what the field is; expressions cannot reach it.
      const own = { ...contents, reference: reference?.startsWith("#VARIABLE.") ? reference : undefined };
      return lowerField(name, { ...own, field: lowerGroup(contents.field) }, setting);
    });
  const record = mapUsersFields(withExpressions(entry.record, meaningsIn(setting)), diagnostics, (name) => {
    const contents = entry.fields.get(name)!;
    return lowerField(name, { ...contents, field: lowerGroup(contents.field) }, setting);
  });
  if (!isMapping(record.fields)) return record;
  const fields = mapValues(
    mapping([...entry.inputs, ...entriesOf(record.fields)], placeOf(record.fields)),
    (field, name) =>
      entry.supplies.has(name) && isMapping(field)
        ? edited(field, { supply: field.supply ?? entry.supplies.get(name) })
        : field,
  );
  return identified(edited(record, { fields }), setting);
}

/** `dialect: maconomy`. */
export function fromMaconomy(spec: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  inheritPlaces(spec, placeOf(spec));
  diagnostics.rewordings.push(inMaconomyWords);
  const given = transcribed(spec, FORMAT, diagnostics);
  const options = checkOwn(FORMAT.own, given, diagnostics);
  const variables = variableTypes(given);
  const lowered = lowerFormat(without(given, [...Object.keys(FORMAT.own), "fieldSets"]), options, diagnostics);
  const hasRecords = isMapping(lowered.records);
  const format = hasRecords ? mapRecords(lowered, (record) => transcribed(record, RECORD, diagnostics)) : lowered;
  const entries = recordsOf(format).map(([name, record]) => entryOf(name, record, variables, diagnostics));
  if (entries.length === 0) return format;

  const tables: SpecMapping = {};
  const setting: Setting = {
    format,
    options,
    references: new References(entries, format, options),
    entry: undefined,
    tables,
    diagnostics,
  };
  const structure = structureOf(setting);
  const result = mapRecords(hasRecords ? withExpressions(format, meaningsIn(setting)) : format, (_, name) => {
    const entry = entries.find((each) => each.name === name)!;
    return lowerRecord(entry, variables, { ...setting, entry });
  });
  const allTables = Object.keys(tables).length > 0 ? { ...(format.tables as object), ...tables } : format.tables;
  return edited(result, { structure, tables: allTables }, options.grouping && options.at("grouping"));
}
