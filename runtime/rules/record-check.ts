import type { FlatFileError, Problem } from "../errors.js";
import type { WriteOptions } from "../options.js";
import type { Output, Trial } from "../output.js";
import type { Writer } from "../writer.js";
import { givenValue } from "./given-keys.js";
import type { Grouping } from "./grouping.js";
import { OTHER_RECORDS, Unknowns, wordFor } from "./needs.js";
import { Waiting } from "./waiting.js";

// Finds all faults of one record by running the very code that writes it. That goes on after a fault, with a stand-in
// for the bad value. Faults that a stand-in or the lack of other records may have caused are then left out.

type Fields = Readonly<Record<string, unknown>>;
type Supplied = WriteOptions & { parameters?: object | undefined; functions?: object | undefined };

/** Faults of a value that do not depend on how it is spelled in the file. */
const OF_TYPE = ["MISSING_VALUE", "WRONG_TYPE", "INVALID_NUMBER", "INVALID_DATE"];

/** Faults that fields may have together once they stand in their record. */
const OF_WHOLE = ["OVERLAP_CONFLICT", "RECORD_TOO_LONG", "INVALID_TEXT", "OVERFLOW", "REPEAT_COUNT", "ENCODING"];

/** No place of any structure, so that no other record is due and no group is opened. */
const NOWHERE = "\0";

class RecordTrial implements Trial {
  readonly faults: FlatFileError[] = [];
  private readonly out: Output;
  private readonly record: unknown;
  private readonly needs: readonly string[];
  private readonly lacking: readonly string[];
  private readonly functions: object;
  private readonly byType = new Map<string | undefined, Unknowns>();
  private isInRule = false;

  constructor(out: Output, record: unknown, needs: readonly string[], lacking: readonly string[], functions = {}) {
    this.out = out;
    this.record = record;
    this.needs = needs;
    this.lacking = [OTHER_RECORDS, ...lacking.map((name) => `$${wordFor(name)}`)];
    this.functions = functions;
  }

  /** Whether a header is being made from the keys that the record carries. In a file, it may have others besides. */
  private get isInHeader(): boolean {
    const { recordType } = this.out;
    return recordType !== undefined && recordType !== (this.record as Fields).$type;
  }

  private get unknowns(): Unknowns {
    const { recordType } = this.out;
    const { isInHeader } = this;
    const isLacking = (need: string): boolean => {
      if (need.endsWith("()")) return typeof (this.functions as Fields)[need.slice(0, -2)] !== "function";
      return this.lacking.includes(need) || (isInHeader && !need.startsWith("$"));
    };
    const unknowns = this.byType.get(recordType) ?? new Unknowns(this.needs, recordType, this.record, isLacking);
    this.byType.set(recordType, unknowns);
    return unknowns;
  }

  private tell(fault: FlatFileError): void {
    const isTold = ({ field, message }: FlatFileError): boolean =>
      fault.field ? field === fault.field : message === fault.message;
    if (!this.faults.some(isTold)) this.faults.push(fault);
  }

  /** Whether a fault is sure to be the record's own. */
  private isOwn({ code, field }: Problem): boolean {
    const { unknowns } = this;
    const isEcho = unknowns.refused.size > 0 && OF_WHOLE.includes(code) && (!field || code === "OVERLAP_CONFLICT");
    if (field) return !isEcho && !unknowns.has(field, !OF_TYPE.includes(code));
    return !isEcho && !this.isInHeader && !unknowns.mayFailAnywhere();
  }

  refuse(problem: Problem): void {
    const { code, field } = problem;
    if (this.isInRule) return this.tell(this.out.error(problem));
    // These say where a record may stand.
    if (!field && (code === "RECORD_ORDER" || code === "MISSING_RECORD" || code === "RULE_FAILED")) return;
    if (this.isOwn(problem)) this.tell(this.out.error(problem));
    if (field) this.unknowns.refused.add(field);
    else this.unknowns.isVague = true;
  }

  applyRule(field: string | undefined, needs: string, report: () => void): void {
    const { unknowns } = this;
    if ((field && unknowns.has(field, true)) || (needs && unknowns.hasAny(needs.split(" ")))) return;
    this.isInRule = true;
    report();
    this.isInRule = false;
  }

  warn(warning: FlatFileError, onWarning: WriteOptions["onWarning"]): void {
    // The value of a misspelt key would be lost, and a form has no log to say so in.
    if (warning.code === "UNKNOWN_FIELD") this.tell(warning);
    else if (this.isInRule || (warning.field && this.isOwn(warning))) onWarning?.(warning);
  }
}

/**
 * The faults of one record. `needs` is the module's list of what its fields need, and `standIns` has a value for each
 * parameter that has no default.
 */
export function faultsOfRecord<Given, Value>(
  record: unknown,
  options: Supplied,
  createWriter: (options: Given, groupings: readonly Grouping[]) => Writer<Value>,
  needs: readonly string[] = [],
  groupings: readonly Grouping[] = [],
  standIns: Fields = {},
): FlatFileError[] {
  const { parameters = {}, functions } = options;
  const lacking = Object.keys(standIns).filter((name) => (givenValue(parameters, name) ?? null) === null);
  const given = {
    ...options,
    parameters: lacking.reduce((all, name) => ({ ...all, [name]: standIns[name] }), parameters),
    onControlList: undefined,
    onWarning: (warning: FlatFileError) => writer.out.trial && trial.warn(warning, options.onWarning),
  };
  const writer = createWriter(given as Given, groupings);
  const { out } = writer;
  const trial: RecordTrial = (out.trial = new RecordTrial(out, record, needs, lacking, functions));
  const state = out.progress && Object.assign(out.progress, { after: NOWHERE });
  try {
    writer.write(record as Value);
    for (const part of Object.values(state ?? {}) as unknown[]) if (part instanceof Waiting) part.settle(state);
    writer.end();
  } catch (error) {
    // A rule may be unable to go on with a stand-in. What has been found by then is true all the same.
    if (trial.faults.length === 0) throw error;
  }
  return trial.faults;
}
