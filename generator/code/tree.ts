// The tree that emitters build: as much of TypeScript as generated modules use. Nodes are never changed once made.

/** A type. No pass looks inside one, so it is kept as it is printed, with the names that it needs. */
export interface Type {
  kind: "type";
  text: string;
  names: readonly string[];
  /** Whether null or undefined is among its values. */
  nullable: boolean;
}

export type Primitive = string | number | bigint | boolean | null | undefined;

export interface Name {
  kind: "name";
  name: string;
}

export interface Parameter {
  name: string;
  type?: Type | undefined;
  fallback?: Code | undefined;
}

export interface Entry {
  kind: "entry";
  key: string;
  value: Code;
}

export type UnaryOperator = "!" | "-" | "..." | "typeof" | "yield" | "yield*" | "non-null";

/** An expression. An assignment is a `binary`. */
export type Code =
  | Name
  | { kind: "literal"; value: Primitive }
  | { kind: "pattern"; text: string }
  | { kind: "member"; object: Code; key: string; optional: boolean }
  | { kind: "index"; object: Code; index: Code }
  /** `pure` lets a bundler drop the call if nothing uses its result. */
  | {
      kind: "call";
      callee: Code;
      types: readonly Type[];
      operands: readonly Code[];
      form: "call" | "new" | "optional";
      pure: boolean;
    }
  | { kind: "unary"; operator: UnaryOperator; operand: Code }
  | { kind: "binary"; operator: string; left: Code; right: Code }
  | { kind: "conditional"; test: Code; then: Code; otherwise: Code }
  | { kind: "array"; items: readonly Code[] }
  /** Any entry but an `Entry` is a spread. A `tall` object has a line for each. */
  | { kind: "object"; entries: readonly (Entry | Code)[]; tall: boolean }
  | { kind: "arrow"; parameters: readonly Parameter[]; returns: Type | undefined; body: readonly Statement[] }
  | { kind: "cast"; value: Code; type: Type };

/** One arm of a `switch`. Without tests it is the default. */
export interface Case {
  kind: "case";
  tests: readonly Code[];
  body: readonly Statement[];
}

/** `about` holds words for what a statement deals with, the most general first. Shared statements are named by them. */
export type Statement = { about?: readonly string[] } & (
  | {
      kind: "declare";
      mutable: boolean;
      /** One name, or the parts of an array or an object. */
      form: "name" | "array" | "object";
      names: readonly string[];
      type: Type | undefined;
      /** The types of the names, where they are known without being printed. */
      inferred?: readonly Type[] | undefined;
      value: Code | undefined;
    }
  | { kind: "run"; value: Code }
  | { kind: "if"; test: Code; then: readonly Statement[]; otherwise: readonly Statement[] }
  | { kind: "switch"; subject: Code; cases: readonly Case[] }
  | { kind: "loop"; start: Statement | undefined; test: Code; step: Code | undefined; body: readonly Statement[] }
  | { kind: "each"; name: string; items: Code; body: readonly Statement[] }
  | { kind: "return"; value: Code | undefined }
  | { kind: "break" }
);

export type Node = Code | Entry | Case | Statement;

export interface Property {
  name: string;
  type: Type;
  optional?: boolean;
  docs?: string | undefined;
}

export interface FunctionShape {
  parameters: readonly Parameter[];
  returns: Type;
  body: readonly Statement[];
  docs?: string | undefined;
  generator?: boolean;
}

/** What is not exported is dropped if nothing names it, so emitters may declare what they turn out not to need. */
export type Declaration = { name: string; exported?: boolean; docs?: string | undefined } & (
  | { kind: "interface"; properties: readonly Property[]; extends?: readonly Type[] | undefined }
  | { kind: "alias"; type: Type; parameters?: readonly string[] }
  /** A union of literal types. */
  | { kind: "choice"; values: readonly Primitive[] }
  /** Its constructor takes `parameters`, and gives the properties that need those their values. */
  | { kind: "class"; parameters: readonly Parameter[]; properties: readonly (Property & { value: Code })[] }
  /** One that `follows` stands after the functions. */
  | { kind: "constant"; type: Type | undefined; value: Code; follows?: boolean }
  | ({ kind: "function" } & FunctionShape)
);
