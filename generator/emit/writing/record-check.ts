import { wordFor } from "../../../runtime/rules/needs.js";
import { data } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Declaration, Format } from "../../model/format.js";
import { Needs, requiredParameters } from "../../model/rules/needs.js";
import type { Module } from "../module.js";
import { groupingsConstant } from "./groupings.js";

// `checkRecord`, which runs the writer of a record. It only has to be told which faults are not the record's own.

const STAND_INS: Partial<Record<Declaration["type"]["kind"], unknown>> = {
  number: "1",
  boolean: false,
  date: "2000-01-01",
  time: "00:00:00",
  datetime: "2000-01-01T00:00:00",
};

/** What most record types say of a field stands once. The others have entries of their own. */
function entriesOf(format: Format): string[] {
  const bySubject = new Map<string, { type: string; needs: string }[]>();
  for (const record of format.records)
    for (const [subject, needs] of new Needs(format, record).entries())
      bySubject.set(subject, [...(bySubject.get(subject) ?? []), { type: record.name, needs: needs.join(" ") }]);
  return [...bySubject].flatMap(([subject, all]) => {
    const typesWith = (needs: string): string[] =>
      all.flatMap((each) => (each.needs === needs ? wordFor(each.type) : []));
    const kinds = [...new Set(all.map(({ needs }) => needs))];
    const [usual, ...others] = kinds.sort((a, b) => typesWith(b).length - typesWith(a).length);
    return [
      ...(usual ? [`${subject} ${usual}`] : []),
      ...others.map((needs) => `${typesWith(needs).join()}: ${subject} ${needs}`.trimEnd()),
    ];
  });
}

export function declareRecordCheck(module: Module): void {
  const entries = entriesOf(module.format);
  const required = requiredParameters(module.format);
  const standIns = required.map(({ name, type }) => [name, type.list ? [] : (STAND_INS[type.kind] ?? "")]);
  const further: (Code | undefined)[] = [
    entries.length > 0 ? module.constant("field needs", js`${data(entries)} as const`) : undefined,
    groupingsConstant(module),
    required.length > 0 ? data(Object.fromEntries(standIns)) : undefined,
  ];
  const given = further.slice(0, further.findLastIndex(Boolean) + 1).map((each) => each ?? js`[]`);
  const options =
    required.length > 0
      ? typeOf`Omit<SerializeOptions, "parameters"> & { parameters?: Partial<FormatParameters> | undefined }`
      : typeOf`SerializeOptions`;
  module.exportFunction("checkRecord", {
    docs: "The faults of one record to write, one for each bad field. Rules that need other records are passed over.",
    parameters: signature`record: unknown, options: ${options} = {}`,
    returns: typeOf`FlatFileError[]`,
    body: block`return faultsOfRecord(record, options, createWriter, ${given});`,
  });
}
