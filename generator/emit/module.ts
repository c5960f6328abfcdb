import type { Format } from "../model/format.js";
import { namesUsed } from "./code.js";
import { Names } from "./names.js";

export interface EmitOptions {
  /** Where the module imports the runtime from: `flatwright/runtime`, or a path that ends in `index.js`. */
  runtime?: string | undefined;
  /** Reports each field, total and group to the option `tracer`. */
  trace?: boolean | undefined;
  /** Reads only these fields, named as `field` or `record.field`. Such a module has no serializer. */
  select?: readonly string[] | undefined;
}

export interface Property {
  /** As it stands in code. */
  name: string;
  type: string;
  optional?: boolean;
  docs?: string | undefined;
}

export interface FunctionShape {
  /** Names and types. A type may end in ` = default`. */
  parameters: Record<string, string>;
  returns: string;
  body: readonly string[];
  docs?: string | undefined;
  generator?: boolean;
}

/** What is not exported is dropped if nothing names it, so emitters may declare what they turn out not to need. */
export type Declaration = { name: string; exported?: boolean; docs?: string | undefined } & (
  | { kind: "interface"; properties: Property[]; extends?: string | undefined }
  | { kind: "alias"; type: string }
  | { kind: "constant"; type: string | undefined; value: string }
  | ({ kind: "function" } & FunctionShape)
);

/** A function of the module. An argument that is not given is the variable with its parameter's name. */
export interface Callee {
  name: string;
  call(given?: Record<string, string>): string;
}

/** Drops each variable that is set and never read, and keeps the code that gives its value. */
function withoutIdleVariables(body: readonly string[]): readonly string[] {
  const used = namesUsed(body.join("\n"));
  const declared = (line: string): string | undefined => /^let ([^\s:]+)/.exec(line)?.[1];
  const assigned = (line: string): (string | undefined)[] => /^(\} else )?(\S+) = ([^]*);$/.exec(line)?.slice(1) ?? [];
  for (const name of body.flatMap((line) => declared(line) ?? assigned(line)[1] ?? []))
    used.set(name, (used.get(name) ?? Infinity) - 1);
  const idle = new Set(body.map(declared).filter((name) => name && used.get(name)! <= 0));
  return body.flatMap((line) => {
    const [otherwise = "", name, value] = assigned(line);
    return idle.has(declared(line)) ? [] : idle.has(name) ? `${otherwise}void (${value});` : line;
  });
}

/** A statement whose constant is never used is still run, as it may refuse something. */
function withoutIdleConstants(body: readonly string[]): string[] {
  const used = namesUsed(body.join("\n"));
  return body.map((line) => {
    const [, name, value] = /^const ([^\s:[{]+) = ([^]*);$/.exec(line) ?? [];
    return name && used.get(name) === 1 ? `void (${value});` : line;
  });
}

/** The declarations of a generated module, as the emitters add them. */
export class Module {
  readonly format: Format;
  readonly options: EmitOptions;
  readonly names = new Names();
  readonly declarations: Declaration[] = [];
  private readonly made = new Map<unknown, Map<string, unknown>>();

  constructor(format: Format, options: EmitOptions) {
    this.format = format;
    this.options = options;
  }

  /** Makes something for a subject when it is first asked for. */
  once<Made>(subject: unknown, purpose: string, make: () => Made): Made {
    const known = this.made.get(subject) ?? new Map<string, unknown>();
    this.made.set(subject, known);
    if (!known.has(purpose)) known.set(purpose, make());
    return known.get(purpose) as Made;
  }

  declare(declaration: Declaration): string {
    this.declarations.push(declaration);
    return declaration.name;
  }

  /** The name of a constant. Equal ones are declared once. */
  constant(words: string, value: string, type?: string): string {
    return this.once("constant", value, () =>
      this.declare({ kind: "constant", name: this.names.fresh(words, "constant"), type, value }),
    );
  }

  /** A function under a name of its own, without the parameters that it does not use. Equal ones are declared once. */
  define(words: string, shape: FunctionShape): Callee {
    return this.once("function", JSON.stringify({ ...shape, docs: undefined }), () =>
      this.defineAs(this.names.fresh(words), shape),
    );
  }

  /** As `define`, under a reserved name. */
  defineAs(name: string, shape: FunctionShape): Callee {
    const body = withoutIdleConstants(withoutIdleVariables(shape.body));
    const used = namesUsed(body.join("\n"));
    const parameters = Object.entries(shape.parameters).filter(([parameter]) => used.has(parameter));
    this.declare({ kind: "function", name, ...shape, body, parameters: Object.fromEntries(parameters) });
    return {
      name,
      call: (given = {}) => `${name}(${parameters.map(([parameter]) => given[parameter] ?? parameter).join(", ")})`,
    };
  }

  exportFunction(name: string, shape: FunctionShape): void {
    this.declare({ kind: "function", name, exported: true, ...shape });
  }
}
