import type { FieldTrace, FlatFileError, ReadOptions, TotalTrace, TracedSource } from "../../../runtime/index.js";
import { allNodes } from "../../expression/tree.js";
import { allFields } from "../../model/field.js";
import type { Format, RecordType } from "../../model/format.js";
import { rulesFor } from "../../model/rules/step-order.js";
import { type GroupName, GroupTree, labelOf } from "./group-tree.js";
import { type Inspection, recordAt, type SeenFault, type SeenRecord } from "./inspection.js";
import { type Copy, contentsOf } from "./record-contents.js";

/** Which records to show: the first so many with those at fault, or the one of a number or a line. */
export type Choice = { limit: number; totals: number; faults: number } | { record: number } | { line: number };

type Values = Record<string, unknown>;

/** A record as it was read. Only one that is shown is worth laying out. */
interface Passed extends Copy, Pick<SeenRecord, "number" | "outcome"> {
  groups: GroupName[];
}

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

/** A trace whose span can still be asked for when the parser has moved on. */
function lasting(trace: FieldTrace): FieldTrace {
  const span = trace.span();
  return { ...trace, span: () => span };
}

/** Listens to a tracing build, and keeps a bounded part of what it sees. */
export class Collector {
  private readonly format: Format;
  private readonly choice: Choice;
  private readonly seen: Omit<Inspection, "file">;
  private source: TracedSource | undefined;
  private traces: FieldTrace[] = [];
  private readonly groups: GroupTree;
  /** Types whose faults show only at the end of a group, each with its latest record that was not kept. */
  private readonly awaiting: Map<string, Passed | undefined>;
  private readonly controls: string[];
  private fieldsLeft: number;
  private lastLine = 0;

  constructor(format: Format, fileName: string, choice: Choice) {
    this.format = format;
    this.choice = choice;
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
    };
    this.groups = new GroupTree(fileName);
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
      group: (key, event) => (event === "open" ? this.groups.open(key) : this.groups.close()),
    },
    onRecord: (values) => this.addRecord("read", values.$type as string | undefined, values),
    onSkip: (reason, _, type) => this.addRecord(reason, type),
    onWarning: (warning) => this.addFault("warning", warning),
    onError: (error, raw) => {
      this.addFault("error", error);
      if (raw.length > 0) this.addRecord("rejected", error.record);
      if (raw.length > 0 && error.code !== "CONTROL_MISMATCH" && error.code !== "RULE_FAILED")
        this.seen.counts.unreadable++;
      this.groups.countError(error.line);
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
    if (!earlier || error.offset < earlier.offset || error.offset >= earlier.offset + earlier.bytes().length) return;
    this.awaiting.set(error.record!, undefined);
    this.keep(earlier);
  }

  private mayBeChosen({ offset }: FlatFileError): boolean {
    const { records } = this.seen;
    if (records.length > 0) return recordAt(records, offset) !== undefined;
    // Those of a record that turns out not to be the one are dropped when it ends.
    return offset >= (this.source?.place().offset ?? 0);
  }

  private addTotal(trace: TotalTrace): void {
    const { choice, format, seen } = this;
    const { record, field, line, offset } = trace;
    const isDetail = record !== undefined && !this.controls.includes(record);
    if (isDetail && trace.stated === trace.computed) return;
    const [stated, computed] = [String(trace.stated), String(trace.computed)];
    if (isDetail && stated === computed) return;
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
    const { seen } = this;
    const source = this.source!;
    const isRecord = outcome === "read" || outcome === "rejected";
    const number = isRecord ? ++seen.counts.records : undefined;

    this.lastLine = source.line;
    seen.encoding = source.encoding.name;
    if (isRecord) this.groups.count(type ?? "", source.line);
    const isChosen = this.isChosen(number, source);
    const isSingle = !("limit" in this.choice);
    if (!isChosen && isSingle && seen.records.length === 0) seen.faults.length = 0;
    if (!isChosen && (isSingle || !this.awaiting.has(type ?? ""))) return;
    const { line, offset } = source.place();
    const { encoding } = source;
    const traces = isChosen || this.traces.every(({ lasts }) => lasts) ? this.traces : this.traces.map(lasting);
    const groups = this.groups.names();
    const record = {
      number,
      type,
      outcome,
      groups,
      line,
      offset,
      encoding,
      bytes: source.bytesLater(),
      traces,
      values,
    };
    if (isChosen) this.keep(record);
    else this.awaiting.set(type!, record);
  }

  private keep(passed: Passed): void {
    const { number, type, outcome } = passed;
    const groups = passed.groups.map(labelOf);
    const record = { number, type, outcome, groups, gap: 0, faults: [], ...contentsOf(this.format, passed) };
    this.seen.records.push(record);
    this.fieldsLeft -= record.fields.length + (record.to - record.from) / 50;
    this.groups.show(record);
  }

  /** What was seen, with each fault at its record and its field. */
  finish(isComplete: boolean): Inspection {
    const { seen } = this;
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
    return { ...seen, isComplete, file: this.groups.finish() };
  }
}
