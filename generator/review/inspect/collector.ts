import type { FieldTrace, FlatFileError, ReadOptions, TotalTrace, TracedSource } from "../../../runtime/index.js";
import { allNodes } from "../../expression/tree.js";
import { allFields } from "../../model/field.js";
import type { Format, RecordType } from "../../model/format.js";
import { rulesFor } from "../../model/rules/step-order.js";
import { type Inspection, recordAt, type SeenFault, type SeenGroup, type SeenRecord } from "./inspection.js";
import { snapshot } from "./snapshot.js";

/** Which records to show: the first so many with those at fault, or the one of a number or a line. */
export type Choice = { limit: number; totals: number; faults: number } | { record: number } | { line: number };

type Values = Record<string, unknown>;

/** Records with more fields than this use up the limit sooner, which keeps the page small. */
const USUAL_FIELDS = 80;

/** Whether a record's counts are control totals, and not a running number or a flag that every detail has. */
function isControlRecord(record: RecordType, format: Format): boolean {
  const rules = allFields(record.fields).flatMap(({ equals }) => (equals ? allNodes(equals.expression) : []));
  if (rules.some((node) => node.op === "slot" && node.slot.kind === "sum")) return true;
  const isSummed = format.slots.some(
    ({ kind, feeds }) => kind === "sum" && feeds.some((feed) => feed.record === record),
  );
  return !isSummed && !format.structure?.positions.some(({ repeats, records }) => repeats && records.includes(record));
}

function newGroup(label: string): SeenGroup {
  return { label, firstLine: 0, lastLine: 0, counts: new Map(), errors: 0, first: undefined, groups: [], omitted: 0 };
}

/** Listens to a tracing build, and keeps a bounded part of what it sees. */
export class Collector {
  private readonly format: Format;
  private readonly choice: Choice;
  private readonly seen: Inspection;
  private source: TracedSource | undefined;
  private traces: FieldTrace[] = [];
  /** The groups that are open, the file first, each with how many of every inner group it has had. */
  private readonly open: { group: SeenGroup; counts: Map<string, number> }[];
  /** Types whose faults show only at the end of a group, each with its latest record that was not kept. */
  private readonly awaiting: Map<string, SeenRecord | undefined>;
  private readonly controls: string[];
  private fieldsLeft: number;
  private lastLine = 0;

  constructor(format: Format, fileName: string, choice: Choice) {
    this.format = format;
    this.choice = choice;
    const file = newGroup(fileName);
    const counts = { records: 0, unreadable: 0, error: 0, warning: 0, totals: 0 };
    const encoding = format.encoding?.name ?? "utf-8";
    this.seen = {
      fileName,
      formatName: format.name,
      encoding,
      isComplete: false,
      counts,
      records: [],
      faults: [],
      totals: [],
      file,
    };
    this.open = [{ group: file, counts: new Map() }];
    this.controls = format.records.filter((record) => isControlRecord(record, format)).map(({ name }) => name);
    const late = format.records.filter((record) => rulesFor(record, "read").some(({ waitsFor }) => waitsFor));
    this.awaiting = new Map(late.map(({ name }) => [name, undefined]));
    this.fieldsLeft = "limit" in choice ? Math.max(choice.limit * USUAL_FIELDS, 40_000) : Infinity;
  }

  readonly options: ReadOptions<Values> = {
    tracer: {
      begin: (source) => {
        this.source = source;
        if (this.traces.length > 0) this.traces = [];
      },
      field: (trace) => this.traces.push(trace),
      total: (trace) => this.addTotal(trace),
      group: (key, event) => (event === "open" ? this.openGroup(key) : this.closeGroup()),
    },
    onRecord: (values) => this.addRecord("read", values.$type as string | undefined, values),
    onSkip: (reason, _, type) => this.addRecord(reason, type),
    onWarning: (warning) => this.addFault("warning", warning),
    onError: (error, raw) => {
      this.addFault("error", error);
      if (raw.length > 0) this.addRecord("rejected", error.record);
      if (raw.length > 0 && error.code !== "CONTROL_MISMATCH" && error.code !== "RULE_FAILED")
        this.seen.counts.unreadable++;
      for (const { group } of this.open) if (group.firstLine <= error.line && group.firstLine > 0) group.errors++;
    },
  };

  /** Whether the rest of the file can change nothing that is shown. */
  get isDone(): boolean {
    const { choice, seen } = this;
    if ("limit" in choice || this.awaiting.size > 0) return false;
    return "record" in choice ? seen.counts.records >= choice.record : this.lastLine >= choice.line;
  }

  addFault(severity: SeenFault["severity"], error: FlatFileError): void {
    const { choice, seen } = this;
    // Warnings have their own bound, so that they crowd out no error.
    const count = ++seen.counts[severity];
    const isWanted = "limit" in choice ? count <= choice.faults : this.mayBeChosen(error);
    if (!isWanted) return;
    seen.faults.push({ severity, error, record: undefined });
    const earlier = this.awaiting.get(error.record ?? "");
    if (earlier && recordAt([earlier], error.offset) && !seen.records.includes(earlier)) this.keep(earlier);
  }

  private mayBeChosen({ offset }: FlatFileError): boolean {
    const { records } = this.seen;
    if (records.length > 0) return recordAt(records, offset) !== undefined;
    // Those of a record that turns out not to be the one are dropped when it ends.
    return offset >= (this.source?.place().offset ?? 0);
  }

  private openGroup(key: string): void {
    const { counts } = this.open.at(-1)!;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    this.open.push({ group: newGroup(`${key} ${counts.get(key)}`), counts: new Map() });
  }

  private closeGroup(): void {
    if (this.open.length === 1) return;
    const { group } = this.open.pop()!;
    const parent = this.open.at(-1)!.group;
    if (group.first) parent.groups.push(group);
    else parent.omitted++;
  }

  private addTotal({ record, field, line, offset, ...values }: TotalTrace): void {
    const { choice, format, seen } = this;
    const [stated, computed] = [String(values.stated), String(values.computed)];
    if (stated === computed && record && !this.controls.includes(record)) return;
    const most = "limit" in choice ? choice.totals + (stated === computed ? 0 : choice.faults) : 0;
    seen.counts.totals++;
    if (seen.totals.length >= most) return;
    const { fields } = format.records.find(({ name }) => !format.typed || name === record)!;
    const rule = allFields(fields).find(({ path }) => path === field)!.equals!.source;
    seen.totals.push({ name: record ? `${record}.${field}` : field, rule, line, offset, stated, computed });
  }

  private isChosen(number: number | undefined, source: TracedSource): boolean {
    const { choice, seen } = this;
    if ("record" in choice) return number === choice.record;
    if ("line" in choice) return source.line <= choice.line && source.line + Math.max(source.lines, 1) > choice.line;
    const isAtFault = seen.faults.length > 0 && seen.faults.at(-1)!.error.line >= source.line;
    const isAtStart =
      seen.counts.records <= choice.limit && seen.records.length < 2 * choice.limit && this.fieldsLeft > 0;
    return isAtFault || isAtStart;
  }

  private addRecord(outcome: SeenRecord["outcome"], type: string | undefined, values?: Values): void {
    const { format, seen } = this;
    const source = this.source!;
    const isRecord = outcome === "read" || outcome === "rejected";
    const number = isRecord ? ++seen.counts.records : undefined;

    this.lastLine = source.line;
    seen.encoding = source.encoding.name;
    for (const { group } of isRecord ? this.open : []) {
      group.firstLine ||= source.line;
      group.lastLine = source.line;
      group.counts.set(type ?? "", (group.counts.get(type ?? "") ?? 0) + 1);
    }
    const isChosen = this.isChosen(number, source);
    const isSingle = !("limit" in this.choice);
    if (!isChosen && isSingle && seen.records.length === 0) seen.faults.length = 0;
    if (!isChosen && (isSingle || !this.awaiting.has(type ?? ""))) return;
    const groups = this.open.slice(1).map(({ group }) => group.label);
    // Views of which none is sound are read twice.
    const traces = new Map(this.traces.map((trace) => [`${trace.field} ${trace.indexes}`, trace]));
    const record = {
      number,
      type,
      outcome,
      groups,
      gap: 0,
      faults: [],
      ...snapshot(format, source, type, [...traces.values()], values),
    };
    if (isChosen) this.keep(record);
    else this.awaiting.set(type!, record);
  }

  private keep(record: SeenRecord): void {
    this.seen.records.push(record);
    this.fieldsLeft -= record.fields.length + (record.to - record.from) / 50;
    for (const { group } of this.open) if (!group.first || group.first.from > record.from) group.first = record;
  }

  /** What was seen, with each fault at its record and its field. */
  finish(isComplete: boolean): Inspection {
    const { seen } = this;
    while (this.open.length > 1) this.closeGroup();
    seen.records.sort((a, b) => a.from - b.from);
    seen.faults.sort((a, b) => a.error.offset - b.error.offset);
    seen.totals.sort((a, b) => a.offset - b.offset);
    let before = 0;
    for (const record of seen.records) {
      record.gap = (record.number ?? before + 1) - before - 1;
      before = record.number ?? before;
    }
    for (const fault of seen.faults) {
      const { offset, line, field: path, code } = fault.error;
      // A record that is cut short at the end of the file has its fault just past its last byte.
      fault.record =
        recordAt(seen.records, offset) ??
        seen.records.find((each) => each.to === offset && each.line === line && code !== "MISSING_RECORD");
      fault.record?.faults.push(fault);
      const field = fault.record?.fields.find(
        (each) => each.path === path && offset >= each.from && (offset < each.to || offset === each.from),
      );
      if (field && field.fault?.severity !== "error") field.fault = fault;
    }
    return { ...seen, isComplete };
  }
}
