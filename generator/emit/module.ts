import { generatedNotice, headingOf } from "../code/heading.js";
import { Names } from "../code/names.js";
import { call, literal, named } from "../code/nodes.js";
import { dropDeadCode, usedParameters } from "../code/passes/drop-dead-code.js";
import { nameLongArguments } from "../code/passes/name-long-arguments.js";
import { foldCode, foldConstants } from "../code/passes/fold-constants.js";
import { reuseValues } from "../code/passes/reuse-values.js";
import type { Sharer } from "../code/passes/share-statements.js";
import { share, type Verbs } from "../code/passes/share-functions.js";
import { storeInPlace } from "../code/passes/store-in-place.js";
import { type Imports, render } from "../code/render.js";
import type { Code, Declaration, FunctionShape, Name, Primitive, Statement, Type } from "../code/tree.js";
import { typeNamed } from "../code/types.js";
import { freeNames, identityOf, isSame, rewriteBlock, visit } from "../code/walk.js";
import { SEPARATE_PAGES } from "../model/file/code-pages.js";
import type { Direction, Format } from "../model/format.js";
import type { ImportExtension } from "./import-paths.js";
import { RESERVED, RUNTIME_TYPES, RUNTIME_VALUES, XML_NAMES } from "./reserved-names.js";

export interface EmitOptions {
  /** Where the module imports the runtime from: `flatwright/runtime`, or the path of its `index` file. */
  runtime?: string | undefined;
  /** How a loader names the module beside it; `js` by default. */
  importExtension?: ImportExtension | undefined;
  /** Turns the type checker off inside the module, for a target older than ES2022. Its exported types still hold. */
  unchecked?: boolean | undefined;
  /** Reports each field, total and group to the option `tracer`. */
  trace?: boolean | undefined;
  /** Reads only these fields, named as `field` or `record.field`. Such a module has no serializer. */
  select?: readonly string[] | undefined;
  /**
   * Fills the Arrow columns of the command line in place of records. Such a module has no serializer.
   * @internal
   */
  columns?: boolean | undefined;
  /**
   * Leaves out prettier, for a module that nobody reads.
   * @internal
   */
  unformatted?: boolean | undefined;
  /**
   * Imports the runtime's values from these files of it, and nothing from its index. For a module that is only run.
   * @internal
   */
  runtimeFiles?: Imports | undefined;
}

/** A function of the module. An argument that is not given is the variable with its parameter's name. */
export interface Callee {
  name: Name;
  parameters: readonly string[];
  call(given?: Readonly<Record<string, Code | Primitive>>): Code;
}

export interface Definition extends FunctionShape {
  /** The functions of one direction may have statements in common, which then get a function of their own. */
  shares?: Omit<Sharer, "declaration"> & { direction: Direction };
  /** Whether it is a constructor that fills its first parameter, `record`. That is printed as `this`. */
  isConstructor?: boolean;
  /** Whether the runtime calls it, so that its parameters must keep their places. */
  isCallback?: boolean;
  /** Whether an equal function under another name must not stand in for it. */
  isOwn?: boolean;
}

const VERBS: Record<Direction, Verbs> = { read: ["fill", "fill"], write: ["place", "take"] };

type Words = string | readonly string[];

/** The keys by which one object differs from another, as words. */
function differenceOf(one: Code, other: Code): string[] {
  const entriesOf = (code: Code): Map<string, Code> =>
    new Map(
      code.kind === "object"
        ? code.entries.flatMap((each) => (each.kind === "entry" ? [[each.key, each.value]] : []))
        : [],
    );
  const [own, others] = [entriesOf(one), entriesOf(other)];
  const changed = [...own].filter(([key, value]) => !others.has(key) || !isSame(value, others.get(key)!));
  const words = changed.map(([key, value]) =>
    value.kind === "literal" && /^\w{1,12}$/.test(String(value.value)) && value.value !== true
      ? `${key} ${value.value}`
      : key,
  );
  const lacking = [...others.keys()].filter((key) => !own.has(key)).map((key) => `without ${key}`);
  return [...words, ...lacking].slice(0, 2);
}

/** The declarations of a generated module, as the emitters add them. */
export class Module {
  readonly format: Format;
  readonly options: EmitOptions;
  readonly names = new Names(RESERVED);
  readonly declarations: Declaration[] = [];
  private readonly made = new Map<unknown, Map<string, unknown>>();
  private readonly sharers = new Map<Direction, Sharer[]>();
  private readonly constructors: (Declaration & { kind: "function" })[] = [];
  /** The record and the field that are being emitted. What they need is named after them, if its own name is taken. */
  private subjects: readonly string[] = [];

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

  /** The name of the record or the field that is being emitted. */
  get subject(): string {
    return this.subjects[0] ?? this.format.name;
  }

  /** Makes something for a subject: inside the present ones, or else inside `around`. */
  within<Made>(subject: string, make: () => Made, around?: string): Made {
    const outer = this.subjects;
    this.subjects = [subject, ...(around === undefined ? outer : [around])];
    const made = make();
    this.subjects = outer;
    return made;
  }

  /** The words for a name, and after them the same with what sets this use apart. */
  choices(words: Words): string[] {
    const all = [words].flat();
    const others = this.subjects.filter((subject) => !all[0]!.includes(subject));
    if (others.length === 0) return all;
    return [...all, ...[...others, others.join(" in ")].map((subject) => `${all[0]} of ${subject}`)];
  }

  declareType(declaration: Declaration & { kind: "interface" | "alias" | "choice" }): Type {
    this.declarations.push(declaration);
    return typeNamed(declaration.name);
  }

  /** A constant. Equal ones are declared once. */
  constant(words: Words, given: Code, type?: Type): Name {
    const value = foldCode(given);
    return this.once("constant", identityOf(value), () => {
      const difference =
        typeof words === "string"
          ? differenceOf(
              value,
              this.once("first constant", words, () => value),
            )
          : [];
      const name = this.names.fresh(
        this.choices(difference.length > 0 ? [`${words}`, `${words} ${difference.join(" ")}`] : words),
        "constant",
      );
      this.declarations.push({ kind: "constant", name, type, value });
      return named(name);
    });
  }

  /** Names further variables of a function. */
  private namerFor({ parameters, body }: FunctionShape): (words: Words) => string {
    const locals = new Names(this.names);
    for (const { name } of parameters) locals.take(name);
    visit(body, (node) => {
      if (node.kind === "declare") for (const name of node.names) locals.take(name);
      else if (node.kind === "each") locals.take(node.name);
    });
    return (words) => locals.fresh(words);
  }

  /** Runs the passes that look at one function. */
  private refined(shape: FunctionShape): readonly Statement[] {
    return dropDeadCode(foldConstants(reuseValues(dropDeadCode(foldConstants(shape.body)), this.namerFor(shape))));
  }

  /** A function under a name of its own, without the parameters that it does not use. Equal ones are declared once. */
  define(words: Words, definition: Definition): Callee {
    const { returns, body, generator, isCallback, isOwn } = definition;
    const used = freeNames(body);
    const parameters = definition.parameters.filter(({ name }) => isCallback || used.has(name));
    return this.once("function", identityOf([parameters, returns, body, generator, isOwn && words]), () =>
      this.defineAs(this.names.fresh(this.choices(words)), definition),
    );
  }

  /** As `define`, under a reserved name. */
  defineAs(name: string, { shares, isCallback, isConstructor, ...shape }: Definition): Callee {
    const body = isConstructor ? storeInPlace(this.refined(shape)) : this.refined(shape);
    const used = freeNames(body);
    const parameters = isCallback
      ? usedParameters(shape.parameters, body)
      : shape.parameters.filter((each) => used.has(each.name));
    const declaration = { kind: "function" as const, name, ...shape, body, parameters };
    this.declarations.push(declaration);
    if (shares)
      this.sharers.set(shares.direction, [...(this.sharers.get(shares.direction) ?? []), { declaration, ...shares }]);
    if (isConstructor) this.constructors.push(declaration);
    const names = parameters.slice(isConstructor ? 1 : 0).map((each) => each.name);
    const argument = (value: Code | Primitive): Code =>
      typeof value === "object" && value !== null ? value : literal(value);
    return {
      name: named(name),
      parameters: names,
      call: (given = {}) =>
        call(
          name,
          names.map((each) => (each in given ? argument(given[each]) : named(each))),
        ),
    };
  }

  exportFunction(name: string, shape: FunctionShape): void {
    this.declarations.push({ kind: "function", name, exported: true, ...shape, body: this.refined(shape) });
  }

  /** A subpath of the runtime, from the specifier of its core. */
  runtimeSubpath(subpath: string): string {
    const { runtime = "flatwright/runtime" } = this.options;
    const index = /index(?=\.[jt]s$)|(?<=\/)index$/;
    return index.test(runtime) ? runtime.replace(index, subpath) : `${runtime}/${subpath}`;
  }

  /** The module's text. `further` are its imports besides those of the runtime's core. */
  render(specName: string, further: Imports = {}): Promise<string> {
    for (const [direction, sharers] of this.sharers) share(this, sharers, VERBS[direction]);
    for (const declaration of this.constructors) {
      declaration.parameters = declaration.parameters.with(0, { ...declaration.parameters[0], name: "this" });
      declaration.body = rewriteBlock(declaration.body, {
        code: (code) => (isSame(code, named("record")) ? named("this") : code),
      });
    }
    for (const each of this.declarations)
      if (each.kind === "function") each.body = nameLongArguments(each.body, this.namerFor(each));
    const { runtime = "flatwright/runtime", runtimeFiles } = this.options;
    const imports = {
      ...(runtimeFiles ?? { [runtime]: { values: RUNTIME_VALUES, types: RUNTIME_TYPES } }),
      [this.runtimeSubpath("iconv")]: { values: ["iconvEncoding"] },
      ...Object.fromEntries(
        Object.keys(SEPARATE_PAGES).map((page) => [this.runtimeSubpath(`code-pages/${page}`), { values: [page] }]),
      ),
      [this.runtimeSubpath("xml")]: XML_NAMES,
      ...further,
    };
    const { unchecked, unformatted } = this.options;
    return render(this.declarations, imports, headingOf(generatedNotice(specName), unchecked), unformatted);
  }
}
