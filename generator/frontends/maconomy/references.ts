import { quoteName } from "../../expression/syntax.js";
import { overlaid, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { made, only } from "../rewriting.js";
import { folded } from "../vendor-keys.js";
import { type Contents, isAmountPart, isDatePart } from "./contents.js";
import { RECORD_TYPES } from "./keys.js";

// Maconomy's references name its database. Here each names the field of a record in which the caller gives it.

export interface Entry {
  name: string;
  /** With our keys only. */
  record: SpecMapping;
  type: (typeof RECORD_TYPES)[number] | undefined;
  /** Undefined for a record of every form. */
  form: string | undefined;
  fields: Map<string, Contents>;
  /** The field that holds each reference. */
  holders: Map<string, string>;
  /** Fields that are not in the file, made for references that no field can hold. */
  inputs: Map<string, SpecMapping>;
}

export class References {
  readonly entries: Entry[];
  private readonly parameters: string[];

  constructor(entries: Entry[], format: SpecMapping) {
    this.entries = entries;
    this.parameters = Object.keys(format.parameters ?? {});
    const rank = ({ type }: Entry): number => RECORD_TYPES.indexOf(type ?? "payment");
    for (const entry of entries.toSorted((a, b) => rank(a) - rank(b))) this.bind(entry);
  }

  /** A reference as an expression, where the record itself does not have to hold it. */
  private inherited(reference: string, entry: Entry): string | undefined {
    const parameter = this.parameters.find((name) =>
      [reference, reference.split(".")[1] ?? ""].map(folded).includes(folded(name)),
    );
    if (parameter !== undefined) return `parameters.${quoteName(parameter)}`;
    const before = this.entries.slice(0, this.entries.indexOf(entry));
    const encloses = (other: Entry): boolean => {
      if (!entry.type || !other.type || other.record.when !== undefined || (other.form ?? entry.form) !== entry.form)
        return false;
      if (other.type === entry.type) return before.includes(other);
      return other.type === "file start" || (other.type === "sector start" && /payment|sector end/.test(entry.type));
    };
    return heldBy(
      this.entries.findLast((other) => other.holders.has(reference) && encloses(other)),
      reference,
    );
  }

  private bind(entry: Entry): void {
    const fields = [...entry.fields];
    const users = fields.flatMap(([, contents]) => [contents, ...contents.alternatives]).filter(isFromCaller);
    for (const reference of new Set(users.map((user) => user.reference!))) {
      const same = users.filter((user) => user.reference === reference);
      const declared = fields.find(([, each]) => same.includes(each) && each.field.inFile === false);
      if (!declared && this.inherited(reference, entry) !== undefined) continue;
      const able = fields.filter(([, each]) => same.includes(each) && canHold(each, same.length > 1));
      const [holder] = declared ?? able.find(([, each]) => each.formats.length === 0) ?? able[0] ?? [];
      if (holder === undefined) this.declare(reference, entry, inputFor(same[0]!));
      else entry.holders.set(reference, holder);
    }
  }

  /** Gives a record a field for a reference, named after it, and returns the name. */
  declare(reference: string, entry: Entry, input: SpecMapping): string {
    const long = reference.slice(1).toLowerCase();
    const name =
      [long.split(".").at(-1)!, long].find((each) => !entry.fields.has(each) && !entry.inputs.has(each)) ?? reference;
    entry.inputs.set(name, input);
    entry.holders.set(reference, name);
    return name;
  }

  /** A reference as an expression in a record, or in the control list. */
  resolve(given: string, entry: Entry | undefined, inTotal: boolean): string | undefined {
    const reference = given.replace(/@$/, "").toUpperCase();
    const [relation = "", column = relation] = reference.split(".").map(folded);
    const named = (other: Entry | undefined): string | undefined =>
      other?.holders.get(reference) ??
      [...(other?.fields ?? [])].find(
        ([name, each]) => !each.reference && [column, relation + column].includes(folded(name)),
      )?.[0];
    const namesake = this.entries.find((other) => folded(other.name) === relation && named(other) !== undefined);
    const own = namesake && namesake !== entry && !entry?.holders.has(reference) ? undefined : named(entry);
    if (own !== undefined && !inTotal) return quoteName(own);
    const inherited = entry && !inTotal && !namesake ? this.inherited(reference, entry) : undefined;
    const candidates = inTotal || !entry ? this.entries : this.entries.slice(0, this.entries.indexOf(entry));
    const holders = candidates.filter((other) => other.holders.has(reference));
    const other =
      namesake ?? holders.find(({ type }) => type === "payment") ?? holders.at(-1) ?? candidates.findLast(named);
    return inherited ?? (other && `${quoteName(other.name)}.${quoteName(named(other)!)}`);
  }
}

function heldBy(entry: Entry | undefined, reference: string): string | undefined {
  return entry && `${quoteName(entry.name)}.${quoteName(entry.holders.get(reference)!)}`;
}

function isFromCaller({ reference, kind, keys }: Contents): boolean {
  const advances = kind === "remittance" && (keys.noOfRepeats ?? 1) > 1;
  return reference !== undefined && !reference.startsWith("#VARIABLE.") && !advances;
}

/** Whether a field has all of its reference's value, wherever that is needed. */
function canHold(contents: Contents, isShared: boolean): boolean {
  const { keys, field, reference, type } = contents;
  const condition = keys.conditionalExpression ?? field.when;
  if (condition !== undefined && (isShared || String(condition).toUpperCase().includes(reference!))) return false;
  return (
    !isAmountPart(contents) && !isDatePart(contents) && (keys.codeType === undefined || (type === "text" && !isShared))
  );
}

function inputFor({ field, keys, type = "text", reference }: Contents): SpecMapping {
  const shape = keys.codeType ? {} : type === "amount" || type === "decimal" ? { type: "decimal", scale: 2 } : { type };
  const input = made({ ...shape, inFile: false, description: reference }, placeOf(field));
  return overlaid(input, only(field, keys.codeType ? ["optional"] : ["optional", "scale", "as"]));
}
