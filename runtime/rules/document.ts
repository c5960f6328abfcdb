import { FlatFileError } from "../errors.js";
import { own } from "../layouts/presence.js";

/** Hands a flat list of records to the generated functions that build a document from it. */
export class RecordCursor<Value extends { $type: string }> {
  private readonly records: readonly Value[];
  private index = 0;

  constructor(records: readonly Value[]) {
    this.records = records;
  }

  /** Whether the next record is of one of these types. */
  at(types: readonly Value["$type"][]): boolean {
    const next = this.records[this.index]?.$type;
    return types.some((type) => type === next);
  }

  one<Type extends Value["$type"]>(types: readonly Type[]): Extract<Value, { $type: Type }> {
    if (!this.at(types)) this.refuse(types.join(" or "));
    return this.records[this.index++] as Extract<Value, { $type: Type }>;
  }

  /** Takes parts for as long as the next record can start one. */
  many<Part>(starts: readonly Value["$type"][], take: () => Part): Part[] {
    const parts: Part[] = [];
    while (this.at(starts)) parts.push(take());
    return parts;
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

/** Refuses groups that would be read back as one. `keys` are those of a group's parts, in order. */
export function keptApart<Group extends object>(
  groups: readonly Group[],
  name: string,
  keys: readonly string[],
): readonly Group[] {
  let last = Infinity;
  groups.forEach((group, index) => {
    const parts = keys.map((key) => own(group, key as keyof Group));
    const given = parts.flatMap((part, at) => ((Array.isArray(part) ? part.length > 0 : part) ? at : []));
    const [first = Infinity] = given;
    if (index > 0 && (first > last || (first === last && Array.isArray(parts[last])))) {
      throw new FlatFileError(
        { line: 0, column: 0, offset: 0, record: undefined },
        {
          code: "MISSING_RECORD",
          field: `${name}[${index}]`,
          expected: "a header, or a trailer before it",
          hint: "without one it would be read as part of the group before",
        },
      );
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
  return { $type, ...record } as Value;
}
