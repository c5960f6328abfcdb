import { FlatFileError, type Problem } from "../errors.js";
import { own } from "../layouts/presence.js";
import type { ReadOptions } from "../options.js";
import type { Output } from "../output.js";
import { givenValue, isNearMiss, isObject, plainRecord } from "./given-keys.js";

/** Hands a flat list of records to the generated functions that build a document from it. */
export class RecordCursor<Value extends { $type: string }> {
  private readonly records: readonly Value[];
  protected index = 0;
  /**
   * The faults of rejected records, by the index of the record after them, until a part is found that each could be.
   */
  private readonly rejected: Map<number, FlatFileError[]>;
  /** The repeating parts that are being taken, and the index at which the current turn of each began. */
  private readonly turns: { starts: readonly string[]; began: number }[] = [];

  constructor(records: readonly Value[], rejected = new Map<number, FlatFileError[]>()) {
    this.records = records;
    this.rejected = rejected;
  }

  /** Whether the next record is of one of these types. XML also tells the groups in which it may stand. */
  at(types: readonly Value["$type"][], groups?: readonly string[]): boolean;
  at(types: readonly Value["$type"][]): boolean {
    const next = this.records[this.index]?.$type;
    const unplaced = this.rejected.get(this.index)?.filter(({ record }) => !types.includes(record!));
    if (unplaced) this.rejected.set(this.index, unplaced);
    return types.some((type) => type === next);
  }

  one<Type extends Value["$type"]>(types: readonly Type[]): Extract<Value, { $type: Type }> {
    if (!this.at(types)) this.refuse(types.join(" or "));
    if (this.rejected.has(this.index)) this.refuseJoining();
    return this.records[this.index++] as Extract<Value, { $type: Type }>;
  }

  /** Takes parts for as long as the next record can start one. */
  many<Part>(starts: readonly Value["$type"][], take: () => Part, groups?: readonly string[]): Part[] {
    const parts: Part[] = [];
    const turn = { starts, began: 0 };
    this.turns.push(turn);
    while (this.at(starts, groups)) {
      turn.began = this.index;
      parts.push(take());
    }
    this.turns.pop();
    return parts;
  }

  /** A record after a rejected header or trailer must not pass for one of the group before. */
  private refuseJoining(): void {
    const open = this.turns.filter(({ began }) => began < this.index);
    const bound = this.rejected
      .get(this.index)!
      .find(({ code, record }) => open.some(({ starts }) => code !== "RECORD_ORDER" || starts.includes(record!)));
    if (bound) this.refuse(bound.record!);
  }

  end(): void {
    if (this.index < this.records.length) this.refuse("the end of the file");
  }

  private refuse(expected: string): never {
    const place = { line: this.index + 1, column: 0, offset: 0, record: this.records[this.index]?.$type };
    throw new FlatFileError(place, {
      code: "MISSING_RECORD",
      expected,
      hint: "a document needs the records that were left out",
    });
  }
}

/** Reads a file for its document, and notes where records were rejected. */
export function recordCursor<Value extends { $type: string }>(
  options: ReadOptions<Value>,
  parse: (hooks: Pick<ReadOptions<Value>, "onRecord" | "onError">) => Value[],
): RecordCursor<Value> {
  return new RecordCursor(...withRejections(options, parse));
}

/** The records of a file, and the faults of rejected ones by the index of the record after them. */
export function withRejections<Value>(
  { onRecord, onError }: ReadOptions<Value>,
  parse: (hooks: Pick<ReadOptions<Value>, "onRecord" | "onError">) => Value[],
): [Value[], Map<number, FlatFileError[]>] {
  const rejected = new Map<number, FlatFileError[]>();
  if (!onError) return [parse({ onRecord }), rejected];
  let count = 0;
  const records = parse({
    onRecord(record, source) {
      count++;
      onRecord?.(record, source);
    },
    onError(error, raw) {
      if (raw.length > 0 && error.record !== undefined && !rejected.get(count)?.push(error))
        rejected.set(count, [error]);
      onError(error, raw);
    },
  });
  return [records, rejected];
}

/**
 * Refuses groups that would be read back as one. `keys` are those of a group's parts, in order, and `holder` has them.
 */
export function keptApart<Group extends object>(
  groups: readonly Group[],
  name: string,
  keys: readonly string[],
  out?: Output,
  holder?: object,
): readonly Group[] {
  let last = Infinity;
  groups.forEach((group, index) => {
    const parts = keys.map((key) => own(group, key as keyof Group));
    const given = parts.flatMap((part, at) => ((Array.isArray(part) ? part.length > 0 : part) ? at : []));
    const [first = Infinity] = given;
    if (index > 0 && (first > last || (first === last && Array.isArray(parts[last])))) {
      const problem: Problem = {
        code: "MISSING_RECORD",
        field: `${name}[${index}]`,
        expected: "a header, or a trailer before it",
        hint: "without one it would be read as part of the group before",
      };
      if (out) refusePart(out, holder, problem);
      throw new FlatFileError({ line: 0, column: 0, offset: 0, record: undefined }, problem);
    }
    last = given.at(-1) ?? last;
  });
  return groups;
}

/** A record in a document, whose place says what type it is. */
export type Placed<Value extends { $type: string }> = Omit<Value, "$type"> & { $type?: Value["$type"] };

/** A record of a document, with the `$type` that its place implies. */
export function typed<Value extends { $type: string }>(
  $type: Value["$type"],
  record: Placed<Value> | null | undefined,
): Value {
  if (!record) return { $type } as Value;
  const copy = plainRecord(record as Value);
  copy.$type ??= $type;
  return copy;
}

/** A part of a group in a document. A part without `types` is a group. */
export interface PartShape {
  key: string;
  repeats?: boolean;
  needed?: boolean;
  /** Whether the writer gets a record for it even if it is left out. */
  sure?: boolean;
  /** Whether a record beside it has a field of the same name. */
  isField?: boolean;
  types?: readonly string[];
  parts?: readonly PartShape[];
}

function refusePart(out: Output, holder: unknown, problem: Problem, step = problem.field): never {
  const { pathOf } = out;
  out.pathOf = () => pathOf?.({ ...problem, field: step });
  Object.assign(out, { line: 0, recordType: undefined, input: holder });
  return out.refuse(problem);
}

function checkItem(out: Output, group: object, item: unknown, { key, repeats, types }: PartShape): void {
  if (!isObject(item)) {
    const items = givenValue(group, key);
    const step = repeats && Array.isArray(items) ? `${key}[${items.findIndex((each) => !isObject(each))}]` : key;
    const expected = repeats ? "an array of objects" : "an object";
    refusePart(out, group, { code: "WRONG_TYPE", field: key, expected }, step);
  }
  const { $type } = item as { $type?: string };
  if (types && ($type === undefined ? types.length > 1 : !types.includes($type)))
    refusePart(
      out,
      item,
      {
        code: "UNKNOWN_RECORD",
        field: `${key}.$type`,
        expected: types.join(" or "),
        found: $type,
      },
      "$type",
    );
}

function checkExtraKey(out: Output, group: object, key: string, parts: readonly PartShape[]): void {
  const value = givenValue(group, key);
  if (value === undefined || value === null) return;
  const isAbsent = (part: PartShape): boolean => givenValue(group, part.key) === undefined;
  const holdsRecords = Array.isArray(value) && isObject(value[0]);
  const near = parts.filter((part) => isNearMiss(key, part.key));
  const meant = near.find(isAbsent) ?? (holdsRecords ? near.find(({ repeats }) => repeats) : undefined);
  const problem = { code: "UNKNOWN_FIELD", field: key, expected: "a part of the document" } as const;
  if (meant) refusePart(out, group, { ...problem, hint: `did you mean "${meant.key}"?` });
  const lacking = holdsRecords && parts.find((part) => part.repeats && isAbsent(part));
  if (lacking) warnOfLostPart(out, group, key, `"${lacking.key}" is left out`);
  else if (holdsRecords && isLeftOutBelow(group, parts, key))
    warnOfLostPart(out, group, key, "belongs in a group further down");
}

function warnOfLostPart(out: Output, holder: object, key: string, reason: string): void {
  const { line } = out;
  Object.assign(out, { line: 0, recordType: undefined, input: holder });
  const hint = `it is not written, and ${reason}`;
  out.warnOnce({ code: "UNKNOWN_FIELD", field: key, expected: "a part of the document", hint });
  out.line = line;
}

/** Whether groups within this one have a part of this name, and none of them gives it. */
function isLeftOutBelow(group: object, parts: readonly PartShape[], key: string): boolean {
  const found = (holders: unknown[], shapes: readonly PartShape[]): boolean[] =>
    shapes.flatMap((part) => {
      const values = holders.filter(isObject).flatMap((holder) => givenValue(holder, part.key) ?? []);
      return part.key === key ? values.length > 0 : found(values, part.parts ?? []);
    });
  const given = found([group], parts);
  return given.length > 0 && !given.includes(true);
}

/** Warns of records that were put into their group's header, and not beside it. */
function checkHeaders(out: Output, group: object, parts: readonly PartShape[], key: string): void {
  for (const part of parts) {
    const header = part.types && !part.repeats && givenValue(group, part.key);
    const value = isObject(header) && givenValue(header, key);
    if (Array.isArray(value) && isObject(value[0]))
      warnOfLostPart(out, header as object, key, `belongs beside "${part.key}"`);
  }
}

/** Refuses a group of a document whose records would be lost, or would be written as others. */
export function checkParts(out: Output, group: unknown, parts: readonly PartShape[]): void {
  if (!isObject(group)) refusePart(out, group, { code: "WRONG_TYPE", expected: "a document" });
  for (const key in group) if (!parts.some((part) => part.key === key)) checkExtraKey(out, group, key, parts);
  for (const part of parts) {
    const value = givenValue(group, part.key);
    if (value === undefined || value === null) {
      if (part.needed) refusePart(out, group, { code: "MISSING_RECORD", expected: `the part "${part.key}"` });
      if (part.repeats && value === undefined && !part.isField) checkHeaders(out, group, parts, part.key);
    } else if (!part.repeats) checkItem(out, group, value, part);
    else if (Array.isArray(value)) for (const item of value) checkItem(out, group, item, part);
    // Any other iterable may give its items only once.
    else if (!isObject(value) || !(Symbol.iterator in value)) checkItem(out, group, undefined, part);
  }
}

/** Warns if the record just written took another place than it has in the document, where reading will then put it. */
export function checkPlace(out: Output, place: string, key: string): void {
  const { after } = out.progress!;
  if (after === place) return;
  out.warnOnce({
    code: "RECORD_ORDER",
    expected: `a record that sets "${key}" apart from "${after}"`,
    hint: `without one it is read back as "${after}"`,
  });
}
