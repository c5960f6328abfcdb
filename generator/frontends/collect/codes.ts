import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { checkTable } from "../../model/schema/checked.js";
import { isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed, mapExpressions, outsideQuotes } from "../expression-text.js";
import { fieldMapping, fieldsOf, made, recordsOf } from "../rewriting.js";
import { scaleOf, typeOf } from "../shorthands/field-types.js";

const CODE = /@[A-Za-z]\w*(?:\.\w+)+/g;

export function isCode(text: string): boolean {
  return text.match(CODE)?.[0] === text;
}

/** Whether an expression needs the database. */
export function isStored(expression: string | undefined): boolean {
  return /(?<![\w.])stored\./.test((expression ?? "").replace(/"(?:[^"\\]|\\[^])*"/g, ""));
}

/** What field codes such as `@cl.na` stand for. */
export class Codes {
  /** Parameters that were made for codes which nothing else gives. */
  readonly parameters: SpecMapping = {};
  private readonly given = new Map<string, string>();
  private readonly format: SpecMapping;

  constructor(format: SpecMapping, codes: SpecMapping | undefined, diagnostics: Diagnostics) {
    this.format = format;
    for (const [label, source] of checkTable(codes, diagnostics)) {
      const code = label.toLowerCase().replace(/^@?/, "@");
      if (!isCode(code))
        diagnostics.error(placeOf(codes!, label, "key"), "BAD_VALUE", "a field code is spelled like @cl.na");
      this.given.set(code, enclosed(source, placeOf(codes!, label), diagnostics));
    }
  }

  /** An expression for a code in a record; undefined if it is a parameter of its own name. */
  meaningOf(code: string, record: SpecMapping): string | undefined {
    const name = code.slice(1).toLowerCase();
    const [head = ""] = name.split(".");
    const { load } = this.format;
    const given = this.given.get(`@${name}`);
    if (given !== undefined) return given;
    if (fieldsOf(record).some(([each, field]) => (field.field ?? each) === name)) return quoteName(name);
    if (recordsOf(this.format).some(([each]) => each === head)) return name.split(".").map(quoteName).join(".");
    return isMapping(load) && Object.hasOwn(load.tables ?? {}, head) ? `stored.${name}` : undefined;
  }

  /** As `meaningOf`, but declares the parameter, with the type of `like`. */
  resolve(code: string, record: SpecMapping, place: SourcePlace, like: SpecMapping = {}): string {
    const name = code.slice(1).toLowerCase();
    const { parameters } = this.format;
    const meaning = this.meaningOf(code, record);
    if (meaning !== undefined) return meaning;
    if (!Object.hasOwn(parameters ?? {}, name)) {
      const type = typeOf(like);
      this.parameters[name] ??= made(
        { type, scale: type === "decimal" ? scaleOf(like, this.format) : undefined },
        place,
      );
    }
    return `parameters.${quoteName(name)}`;
  }

  /** The field, column or parameter that a code stands for, if it is just one. */
  fieldOf(code: string, record: SpecMapping): SpecMapping | undefined {
    const name = code.slice(1).toLowerCase();
    const path = (this.given.get(`@${name}`) ?? name).replace(/^(stored|parameters)\./, "").replaceAll("`", "");
    const [head = "", ...rest] = path.split(".");
    const within = (holder: unknown, key: string): SpecMapping | undefined =>
      isMapping(holder) && Object.hasOwn(holder, key) ? fieldMapping(holder, key) : undefined;
    const inRecord = (holder: SpecMapping | undefined, key: string): SpecMapping | undefined =>
      holder &&
      (within(holder.fields, key) ??
        fieldsOf(holder).find(([, { field }]) => field === key)?.[1] ??
        within(within(holder, "load")?.columns ?? holder.columns, key));
    const { records, load, parameters } = this.format;
    const other = within(records, head) ?? within(isMapping(load) && load.tables, head);
    return inRecord(record, path) ?? inRecord(other, rest.join(".")) ?? within(parameters, path);
  }

  /** A field, record or format with the codes in its own expressions resolved. */
  within(node: SpecMapping, record: SpecMapping): SpecMapping {
    return mapExpressions(node, (source, place) =>
      outsideQuotes(source, (text) => text.replace(CODE, (code) => this.resolve(code, record, place))),
    );
  }
}
