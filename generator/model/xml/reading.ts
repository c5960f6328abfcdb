import { Diagnostics } from "../../diagnostics.js";
import { allFields, childrenOf, type Field, isScalar } from "../field.js";
import type { Format, RecordType } from "../format.js";
import { stepsInOrder } from "../rules/step-order.js";
import { Ambiguity, elementTree, localName } from "./element-tree.js";
import { checkOuterFields } from "./group-attributes.js";
import { warnOfFlatRecords } from "./group-elements.js";
import { isNeverEmpty, writtenFields } from "./written-fields.js";

// Decides whether what an XML spec writes can be read. If it cannot, the module only writes.

/** The paths at which a record's values are written, from its element. */
function valuePaths(fields: readonly Field[], outer: string[]): [Field, string][] {
  return writtenFields(fields).flatMap((field): [Field, string][] => {
    const path = [...outer, ...field.element.map(localName)];
    return isScalar(field.content)
      ? [[field, path.map((name) => `${name}/`).join("")]]
      : valuePaths(childrenOf(field), path);
  });
}

function checkRecord(record: RecordType, format: Format): void {
  const paths = valuePaths(record.fields, []);
  if (paths.length === 0) throw new Ambiguity(record.place, `"${record.name}" writes no element`);
  const elements = [...new Set(paths.map(([, path]) => path.replace(/@.*/, "")))];
  for (const [field, path] of paths) {
    if (elements.some((other) => other !== path && other.startsWith(path)))
      throw new Ambiguity(field.place, `the element of "${field.path}" also holds other elements`);
  }
  for (const field of allFields(record.fields).filter(({ stored }) => stored)) {
    const { repeat, identifies, constant, path, place, content, wrap } = field;
    if (identifies && constant === undefined)
      throw new Ambiguity(place, `"${path}" has several values, and an identifier is not written`);
    if (repeat && content.kind !== "filler" && !wrap && (repeat.count || repeat.min > 0) && !isNeverEmpty(field))
      throw new Ambiguity(
        place,
        `an empty element of "${path}" is left out, so the others would move; make it \`required\`, or give \`repeat\` only a \`max\``,
      );
  }
  const trial = new Diagnostics();
  stepsInOrder(record, format, "read", trial);
  if (trial.failed) throw new Ambiguity(record.place, `the rules of "${record.name}" depend on each other in a circle`);
}

function isUnambiguous(format: Format, unsought: ReadonlySet<Field>): boolean {
  try {
    elementTree(format, unsought);
    return true;
  } catch (error) {
    if (error instanceof Ambiguity) return false;
    throw error;
  }
}

/** The identifiers whose elements would make the tree ambiguous. None is written, so reading can do without them. */
function unsoughtIdentifiers(format: Format): Set<Field> {
  const all = format.records.flatMap(({ identifiers }) => identifiers);
  const loose = format.records.flatMap(({ element, identifiers }) => (element.length > 0 ? [] : identifiers));
  // Records without an element may share that of an identifier, and then it is none of theirs.
  const twinsOf = (field: Field): Field[] =>
    loose.includes(field) ? loose.filter(({ element }) => String(element) === String(field.element)) : [field];
  let unsought = all;
  for (const field of all) {
    const fewer = unsought.filter((each) => !twinsOf(field).includes(each));
    if (isUnambiguous(format, new Set(fewer))) unsought = fewer;
  }
  return new Set(unsought);
}

/** Gives an XML format its tree of elements, or warns of why it can only be written. */
export function planXmlReading(format: Format, diagnostics: Diagnostics): void {
  const { layout, records, spec } = format;
  if (layout.kind !== "xml") return;
  if (!diagnostics.failed) for (const record of records) checkOuterFields(format, record, diagnostics);
  // A spec with a fault may lack what the checks below rely on.
  if (diagnostics.failed) return void (format.unreadable = "its spec has a fault");
  try {
    if (format.blocking) throw new Ambiguity(spec.at("blocking"), "filler records have no element");
    for (const { key, place, optional, records: types } of format.structure?.positions ?? [])
      if (!optional && types.every((each) => each.spec.writeOnly))
        throw new Ambiguity(
          place,
          `reading passes over "${key}", which must be there; make it \`${key}?\` and \`automatic\``,
        );
    for (const record of records.filter((each) => !each.spec.writeOnly)) checkRecord(record, format);
    const unsought = unsoughtIdentifiers(format);
    layout.tree = elementTree(format, unsought);
    for (const { place, path } of unsought) {
      const message = `"${path}" is not compared with the file, where its element could mean something else; give the field or its record another \`element\``;
      diagnostics.warning(place, "CONFLICT", message);
    }
    warnOfFlatRecords(format, diagnostics);
  } catch (error) {
    if (!(error instanceof Ambiguity)) throw error;
    format.unreadable = error.message;
    diagnostics.warning(error.place, "CONFLICT", `this XML can only be written: ${error.message}`);
  }
}
