import { ExpressionFault, quoteName } from "../../expression/syntax.js";
import { entriesOf, isMapping, type SpecMapping } from "../../model/spec-tree.js";
import { suggestion } from "../../suggest.js";
import { type Entry, statedType } from "./entries.js";
import type { Term } from "./syntax.js";
import { type Choice, type Names, translator } from "./translate.js";
import { NUMBER, TEXT, type Type, type Value } from "./values.js";

export interface Signature {
  parameters: [name: string, type: Type][];
  returns: Type;
}

function declared(spec: SpecMapping, section: string, name: string): unknown {
  const declarations = spec[section];
  return isMapping(declarations) && Object.hasOwn(declarations, name) ? (declarations[name] ?? {}) : undefined;
}

function declaredSignature(declaration: unknown): Signature | undefined {
  if (!isMapping(declaration)) return undefined;
  const parameters = isMapping(declaration.parameters) ? entriesOf(declaration.parameters) : [];
  return {
    parameters: parameters.map(([name, given]) => [name, statedType(given) ?? TEXT]),
    returns: statedType(declaration.returns) ?? TEXT,
  };
}

/** One pass over the parsing table, which gathers what its tokens need besides their own fields. */
export class Table implements Names {
  /** Data tokens that only expressions name, by the names of their hidden fields. */
  readonly tokens = new Map<string, { token: string; type: Type }>();
  /** Functions that the spec calls and does not declare. */
  readonly functions = new Map<string, Signature>();
  readonly choices = new Map<string, Choice>();
  private readonly translate = translator(this);
  private readonly values = new Map<Entry, Value | "underway">();
  private readonly spec: SpecMapping;
  private readonly entries: ReadonlyMap<string, Entry>;
  private readonly inferred: Map<string, Type>;

  /** `inferred` holds the types that operators have given to fields and functions, and outlives the pass. */
  constructor(spec: SpecMapping, entries: ReadonlyMap<string, Entry>, inferred: Map<string, Type>) {
    this.spec = spec;
    this.entries = entries;
    this.inferred = inferred;
  }

  /** What a field says or is used as; undefined for text and for what its expression gives. */
  typeOf({ name, type }: Entry): Type | undefined {
    return type ?? this.inferred.get(name);
  }

  /** The value of a field whose token is no data token. */
  valueOf(entry: Entry, term: Term): Value {
    const known = this.values.get(entry);
    if (known === "underway") throw new ExpressionFault(term.at, "CYCLE", `"${entry.name}" depends on itself`);
    if (known) return known;
    this.values.set(entry, "underway");
    try {
      const value = this.translate(term, this.typeOf(entry));
      this.values.set(entry, value);
      return value;
    } catch (error) {
      this.values.delete(entry);
      throw error;
    }
  }

  resolve(name: string, wanted: Type | undefined, at: number): Value {
    const entry = this.entries.get(name);
    const declaration = declared(this.spec, "variables", name) ?? declared(this.spec, "parameters", name);
    if (entry) return { ...this.fieldType(entry, wanted, at), code: quoteName(name) };
    if (declaration !== undefined)
      return { ...(statedType(declaration) ?? TEXT), code: quoteName(name), nullable: true };
    if (name.startsWith("_"))
      throw new ExpressionFault(at, "UNKNOWN_NAME", `no field "${name}"${suggestion(name, this.entries.keys())}`);
    const type = wanted && wanted.kind !== "boolean" ? wanted : TEXT;
    const hidden = `${name} as ${type.kind}${type.scale ?? ""}`;
    this.tokens.set(hidden, { token: name, type });
    return { kind: type.kind, scale: type.scale, code: quoteName(hidden), nullable: true };
  }

  private fieldType(entry: Entry, wanted: Type | undefined, at: number): Omit<Value, "code"> {
    const { token } = entry;
    const { kind, scale } = this.typeOf(entry) ?? TEXT;
    if (!token || token.kind === "data") return { kind, scale, nullable: true };
    try {
      const value = this.valueOf(entry, token);
      return { kind: value.kind, scale: scale ?? value.scale, nullable: value.nullable };
    } catch (error) {
      if (!(error instanceof ExpressionFault)) throw error;
      if (error.code === "CYCLE") throw new ExpressionFault(at, "CYCLE", error.message);
      // That field reports its own fault.
      return { ...(wanted ?? NUMBER), nullable: true };
    }
  }

  infer(name: string, type: Type): void {
    const { token } = this.entries.get(name) ?? {};
    const isOpen = token?.kind === "data" || token?.kind === "literal" || token?.kind === "call";
    if (isOpen && !this.inferred.has(name)) this.inferred.set(name, type);
  }

  isDeclared(name: string): boolean {
    return declared(this.spec, "functions", name) !== undefined;
  }

  isSupplied(name: string): boolean {
    return this.functions.has(name) || this.isDeclared(name);
  }

  /** The first call of a function gives its parameters, and the first use that needs a type its result. */
  call(
    { name, operands, at }: Term & { kind: "call" },
    wanted: Type | undefined,
    argument: (term: Term, type?: Type) => Value,
  ): Value {
    const stated = declaredSignature(declared(this.spec, "functions", name));
    const known = stated ?? this.functions.get(name);
    const count = known?.parameters.length ?? operands.length;
    if (count !== operands.length) throw new ExpressionFault(at, "TYPE_MISMATCH", `_@${name} takes ${count} arguments`);
    const given = operands.map((term, index) => argument(term, known?.parameters[index]![1]));
    // Marked as in a token, so that it is no field's name.
    const key = `_@${name}`;
    if (wanted && !this.inferred.has(key))
      this.inferred.set(key, wanted.kind === "boolean" || wanted.implied ? NUMBER : wanted);
    const { kind, scale } = stated?.returns ?? this.inferred.get(key) ?? TEXT;
    const parameters = given.map((value, index): [string, Type] => [`argument${index + 1}`, value]);
    if (!known) this.functions.set(name, { parameters, returns: { kind, scale } });
    return { kind, scale, code: `${name}(${given.map(({ code }) => code).join(", ")})`, nullable: true };
  }
}
