import type { Names } from "../../expression/names.js";
import { ExpressionFault } from "../../expression/syntax.js";
import type { Expression } from "../../expression/tree.js";
import { mismatch } from "../../expression/typing.js";
import { childrenOf } from "../field.js";
import type { RecordType } from "../format.js";
import { recordNames, recordsNamed } from "../structure/build-structure.js";
import { buildCheck } from "../types/check-digits.js";
import { descend, fieldOf, type Setting, unknown } from "./field-names.js";
import { latest, total } from "./totals.js";

/** Taking the field for null would leave a type out of a total in silence if it only has another name for it. */
function refusePartOfKind(kind: string, records: RecordType[], record: RecordType, name: string, at: number): void {
  const having = records.filter(({ fields }) => fields.some((field) => field.name === name));
  if (having.length === 0 || having.includes(record)) return;
  const remedy =
    having.length === 1
      ? `write ${having[0]!.name}.${name}`
      : `give ${having.map((each) => each.name).join(", ")} a second kind, as in \`kind: [${kind}, other]\`, and name that`;
  const message = `"${record.name}" has no field "${name}", and is of the kind "${kind}"; to leave it out, ${remedy}`;
  throw new ExpressionFault(at, "UNKNOWN_NAME", message);
}

export function namesIn(setting: Setting): Names {
  const { format, record, visible } = setting;
  const resolve = (path: string[], at: number, asGiven = false): Expression => {
    const [head = "", ...rest] = path;
    const field = visible.flat().findLast(({ name }) => name === head);
    const records = head === "record" && record ? [record] : recordsNamed(head, format.records);
    // A group may have the name of a record type, and hides only those of its fields that it has too.
    if (field && (rest.length === 0 || records.length === 0 || childrenOf(field).some(({ name }) => name === rest[0])))
      return descend(field, rest, at, asGiven);
    if (records.length > 0 && rest.length > 0) {
      if (record && records.includes(record)) refusePartOfKind(head, records, record, rest[0]!, at);
      return record && records.includes(record)
        ? fieldOf(record, rest, at, asGiven)
        : latest(head, records, rest, at, setting, asGiven);
    }
    const qualified = head === "parameters" && rest.length === 1;
    const slot = format.slots.find(({ kind, name }) => kind === "variable" && name === head);
    if (slot && rest.length === 0) return { op: "slot", slot, operands: [], type: slot.type };
    const parameter = format.parameters.find(({ name }) => name === (qualified ? rest[0] : head));
    if (parameter && (qualified || rest.length === 0))
      return { op: "parameter", name: parameter.name, operands: [], type: parameter.type };
    if (records.length > 0)
      throw new ExpressionFault(at, "TYPE_MISMATCH", `"${head}" is a record; name one of its fields, or count it`);
    const declared = [...format.parameters, ...format.slots.filter(({ kind }) => kind === "variable")];
    const known = [...visible.flat(), ...declared].map(({ name }) => name).concat(recordNames(format.records));
    throw unknown(at, "no field, record, variable or parameter", qualified ? rest[0]! : head, known);
  };
  return {
    resolve,
    current: (at) => setting.current ?? resolve(["value"], at),
    aggregate: (call) => total(call, setting, namesIn),
    checkRule: (name, at) =>
      buildCheck(name, setting.place, { format: format.spec, diagnostics: setting.diagnostics }) ??
      mismatch(at, `"${name}" is no check`),
    tables: format.tables,
    functions: format.functions,
  };
}
