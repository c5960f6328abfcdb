import { Diagnostics } from "../../diagnostics.js";
import { allFields, childrenOf, type Field, isScalar } from "../field.js";
import type { Format, RecordType } from "../format.js";
import { stepsInOrder } from "../rules/step-order.js";
import { Ambiguity, elementTree, localName } from "./element-tree.js";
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
  const inner = new Set(paths.flatMap(([, path]) => (path.includes("@") ? [] : path.replace(/[^/]+\/$/, ""))));
  for (const [field, path] of paths) {
    if (path !== "" && [...inner].some((other) => other.startsWith(path)))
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

/** Gives an XML format its tree of elements, or warns of why it can only be written. */
export function planXmlReading(format: Format, diagnostics: Diagnostics): void {
  const { layout, records, spec } = format;
  if (layout.kind !== "xml") return;
  // A spec with a fault may lack what the checks below rely on.
  if (diagnostics.failed) return void (format.unreadable = "its spec has a fault");
  try {
    if (format.blocking) throw new Ambiguity(spec.at("blocking"), "filler records have no element");
    for (const record of records.filter((each) => !each.spec.writeOnly)) checkRecord(record, format);
    layout.tree = elementTree(format);
  } catch (error) {
    if (!(error instanceof Ambiguity)) throw error;
    format.unreadable = error.message;
    diagnostics.warning(error.place, "CONFLICT", `this XML can only be written: ${error.message}`);
  }
}
