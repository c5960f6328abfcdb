import { quoteName } from "../../expression/syntax.js";
import { overlaid, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, made, only } from "../rewriting.js";
import { folded } from "../vendor-keys.js";
import { type Contents, isAmountPart, isDatePart } from "./contents.js";
import { type FormatKeys, RECORD_TYPES } from "./keys.js";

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
  /** The field that prints a reference which an earlier record holds, and that the caller may give anew. */
  echoes: Map<string, string>;
  /** For fields that the caller may leave out, the expression that then gives them. */
  supplies: Map<string, string>;
  /** Fields that are not in the file, made for references that no field can hold. */
  inputs: Map<string, SpecMapping>;
}

export class References {
  readonly entries: Entry[];
  private readonly parameters: string[];
  /** The references that are the same throughout a sector. */
  private readonly keys: string[];
  /** Whether the format changes all text that it prints. */
  private readonly shapesAll: boolean;

  constructor(
    entries: Entry[],
    format: SpecMapping,
    { grouping = [], capitalLettersOnly, substituteText }: FormatKeys,
  ) {
    this.shapesAll = capitalLettersOnly === true || substituteText === true;
    this.entries = entries;
    this.keys = grouping.map((reference) => reference.toUpperCase());
    this.parameters = Object.keys(format.parameters ?? {});
    const rank = ({ type }: Entry): number => RECORD_TYPES.indexOf(type ?? "payment");
    for (const entry of entries.toSorted((a, b) => rank(a) - rank(b))) this.bind(entry);
    if (format.structure !== undefined) return;
    for (const entry of entries) {
      if (entry.type === "sector start") this.borrow(entry);
      else if (entry.type === "sector end") this.repeatLast(entry);
    }
  }

  /** The payment record that has a reference as a field, and that field. */
  private inPayment(reference: string): [Entry, string] | undefined {
    const nameIn = ({ holders, echoes }: Entry): string | undefined => holders.get(reference) ?? echoes.get(reference);
    const payment = this.entries.find((entry) => entry.type === "payment" && nameIn(entry) !== undefined);
    return payment && [payment, nameIn(payment)!];
  }

  /** Gives a Sector Start a field that is named like one of the payments, and so gets the first payment's value. */
  private lend([payment, name]: [Entry, string], entry: Entry, changes: SpecMapping): boolean {
    if (entry.fields.has(name) || entry.inputs.has(name)) return false;
    entry.inputs.set(name, edited(payment.inputs.get(name) ?? inputFor(payment.fields.get(name)!), changes));
    return true;
  }

  /** Lets a Sector Start take a reference from a payment that does not hand it on by its name alone. */
  private borrow(entry: Entry): void {
    for (const [reference, holder] of entry.holders) {
      const source = this.isKey(reference, holder) ? undefined : this.inPayment(reference);
      if (!source) continue;
      const [payment, name] = source;
      const { field, keys } = entry.fields.get(holder) ?? {};
      const isSpare = (field?.optional ?? field?.default ?? field?.when ?? keys?.conditionalExpression) !== undefined;
      if (this.lend(source, entry, { optional: true })) entry.supplies.set(holder, quoteName(name));
      else if (this.keys.length > 0 && (name !== holder || isSpare)) {
        // Its name is taken, or a header that can do without would not get the payment's value by it.
        entry.supplies.set(holder, `first(${this.asGiven(payment, name, `${quoteName(payment.name)}.`)})`);
        if (payment.echoes.delete(reference)) payment.holders.set(reference, name);
      }
    }
  }

  /** Lets a Sector End take a reference from the last payment. */
  private repeatLast(entry: Entry): void {
    for (const [reference, holder] of entry.holders) {
      const [payment, name] = this.inPayment(reference) ?? [];
      if (payment && payment.form === undefined && payment.record.when === undefined)
        entry.supplies.set(holder, this.asGiven(payment, name!, `${quoteName(payment.name)}.`));
    }
  }

  /** Has payments carry a reference that a Sector End prints, and returns the name that it has there. */
  carry(reference: string, payment: Entry, end: Entry): string {
    const known = this.inPayment(reference)?.[1];
    if (known !== undefined) return known;
    const holder = end.holders.get(reference)!;
    // A file that was read has it in the Sector End only.
    const input = edited(end.inputs.get(holder) ?? inputFor(end.fields.get(holder)!), { optional: true });
    const name = this.declare(reference, payment, input, holder);
    this.repeatLast(end);
    return name;
  }

  private isKey(reference: string, holder: string): boolean {
    return this.keys.includes(reference) || this.keys.includes(holder.toUpperCase());
  }

  /** Whether a reference that a Sector Start prints may be another in each payment of the sector. */
  private isFromSector(reference: string, entry: Entry): boolean {
    const isOpen = ({ type, holders }: Entry): boolean =>
      type === "sector start" && holders.has(reference) && !this.isKey(reference, holders.get(reference)!);
    return entry.type === "payment" && this.entries.some(isOpen) && !this.inPayment(reference);
  }

  /** An expression for a field's value before it is shaped for printing, or left out. */
  private asGiven(entry: Entry, name: string, owner = ""): string {
    const contents = entry.fields.get(name);
    return contents && this.isShaped(contents) ? `given(${owner}${quoteName(name)})` : owner + quoteName(name);
  }

  private isShaped({ type, formats, keys, field, kind }: Contents): boolean {
    if (field.inFile === false || kind === "constant" || kind === "unused") return false;
    const isText = type === "text" && keys.codeType === undefined;
    return keys.conditionalExpression !== undefined || (isText && (formats.length > 0 || this.shapesAll));
  }

  /** A reference as an expression, where the record itself does not have to hold it. */
  inherited(reference: string, entry: Entry): string | undefined {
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
    const other = this.entries.findLast(
      (each) => (each.holders.has(reference) || each.echoes.has(reference)) && encloses(each),
    );
    return (
      other &&
      this.asGiven(other, other.holders.get(reference) ?? other.echoes.get(reference)!, `${quoteName(other.name)}.`)
    );
  }

  private bind(entry: Entry): void {
    const fields = [...entry.fields];
    const users = fields.flatMap(([, contents]) => [contents, ...contents.alternatives]).filter(isFromCaller);
    for (const reference of new Set(users.map((user) => user.reference!))) {
      const same = users.filter((user) => user.reference === reference);
      const declared = fields.find(([, each]) => same.includes(each) && each.field.inFile === false);
      const isInherited = !declared && this.inherited(reference, entry) !== undefined;
      const able = fields.filter(([, each]) => same.includes(each) && canHold(each, same.length > 1, isInherited));
      const [holder] = declared ?? able.find(([, each]) => each.formats.length === 0) ?? able[0] ?? [];
      const varies = this.keys.length > 0 && this.isFromSector(reference, entry);
      if (isInherited && (holder !== undefined || !varies)) {
        if (holder !== undefined && this.isFromSector(reference, entry)) entry.echoes.set(reference, holder);
      } else if (holder === undefined) {
        // Parts that are left out leave reading without their amount.
        const mayLack = same.every(
          (each) => isAmountPart(each) && (each.keys.conditionalExpression ?? each.field.when) !== undefined,
        );
        this.declare(reference, entry, edited(inputFor(same[0]!), mayLack ? { optional: true } : {}));
      } else entry.holders.set(reference, holder);
    }
  }

  /** Gives a record a field for a reference, named after it, and returns the name. */
  declare(reference: string, entry: Entry, input: SpecMapping, wanted?: string): string {
    const long = reference.slice(1).toLowerCase();
    const name =
      [wanted ?? long.split(".").at(-1)!, long].find((each) => !entry.fields.has(each) && !entry.inputs.has(each)) ??
      reference;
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
      other?.echoes.get(reference) ??
      [...(other?.fields ?? [])].find(
        ([name, each]) => !each.reference && [column, relation + column].includes(folded(name)),
      )?.[0];
    const namesake = this.entries.find((other) => folded(other.name) === relation && named(other) !== undefined);
    const own = namesake && namesake !== entry && !entry?.holders.has(reference) ? undefined : named(entry);
    if (own !== undefined && !inTotal) return this.asGiven(entry!, own);
    const inherited = entry && !inTotal && !namesake ? this.inherited(reference, entry) : undefined;
    const candidates = inTotal || !entry ? this.entries : this.entries.slice(0, this.entries.indexOf(entry));
    const holders = candidates.filter((other) => other.holders.has(reference) || other.echoes.has(reference));
    const other =
      namesake ?? holders.find(({ type }) => type === "payment") ?? holders.at(-1) ?? candidates.findLast(named);
    if (inherited !== undefined) return inherited;
    const source = entry?.type === "sector start" && !inTotal && !other ? this.inPayment(reference) : undefined;
    if (source && this.lend(source, entry!, {})) {
      entry!.holders.set(reference, source[1]);
      return quoteName(source[1]);
    }
    if (!other) return undefined;
    const owner = `${quoteName(other.name)}.`;
    return this.asGiven(other, named(other)!, owner);
  }
}

function isFromCaller({ reference, kind, keys }: Contents): boolean {
  const advances = kind === "remittance" && (keys.noOfRepeats ?? 1) > 1;
  return reference !== undefined && !reference.startsWith("#VARIABLE.") && !advances;
}

/** Whether a field has all of its reference's value, wherever that is needed. */
function canHold(contents: Contents, isShared: boolean, isInherited: boolean): boolean {
  const { keys, field, reference, type } = contents;
  const condition = keys.conditionalExpression ?? field.when;
  if (condition !== undefined && (isShared || String(condition).toUpperCase().includes(reference!))) return false;
  return (
    !isAmountPart(contents) &&
    !isDatePart(contents) &&
    (keys.codeType === undefined || (type === "text" && !isShared && !isInherited))
  );
}

function inputFor(contents: Contents): SpecMapping {
  const { field, keys, type = "text", reference } = contents;
  const isMoney = type === "amount" || isAmountPart(contents);
  const shape = keys.codeType ? {} : isMoney ? { type: "decimal", scale: 2 } : { type };
  const input = made({ ...shape, inFile: false, description: reference }, placeOf(field));
  return overlaid(input, only(field, keys.codeType ? ["optional"] : ["optional", "scale", "as"]));
}
