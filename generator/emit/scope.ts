import type { Variables } from "../code/captures.js";
import { Names } from "../code/names.js";
import { constant, named, run } from "../code/nodes.js";
import { signature } from "../code/template.js";
import type { Code, Name, Parameter, Statement, Type } from "../code/tree.js";
import type { Expression } from "../expression/tree.js";
import type { Anchor, Field, Point } from "../model/field.js";
import type { Direction, Format } from "../model/format.js";
import { emitAs, emitExpression } from "./expressions/expressions.js";
import { condition, type Evaluator, type NumberForm, type Operand } from "./expressions/operands.js";
import type { Module } from "./module.js";
import { type Position, positionCode } from "./positions.js";

export const READ_PARAMETERS = signature`row: Row, cells: Cells, state: State`;
const XML_READ_PARAMETERS = signature`row: Row, cells: XmlCells, state: State`;
export const WRITE_PARAMETERS = signature`out: Output, state: State`;

export function readParameters({ layout }: Format): Parameter[] {
  return layout.kind === "xml" ? XML_READ_PARAMETERS : READ_PARAMETERS;
}

/** The body of one generated function, and what its variables stand for. */
export class Scope implements Evaluator {
  readonly module: Module;
  readonly format: Format;
  readonly direction: Direction;
  readonly site: Name;
  readonly locals = new Map<Field, Code>();
  readonly units = new Map<Field, Code>();
  readonly spans: Evaluator["spans"] = new Map();
  readonly givens = new Map<Field, Code>();
  readonly asRead = new Set<Field>();
  readonly holders = new Map<Field, Code>();
  readonly external = new Map<object, Code>();
  current: Code = named("value");
  /** The constants so far, with their types where those are known. */
  readonly variables: Variables = new Map();
  /** For constants whose type is a list of values: the type that those are of. */
  readonly widened = new Map<string, Type>();
  statements: Statement[] = [];
  private readonly names: Names;
  private readonly anchors = new Map<Anchor, Position>();

  constructor(module: Module, direction: Direction, site = direction === "read" ? "row" : "out") {
    this.module = module;
    this.format = module.format;
    this.direction = direction;
    this.site = named(site);
    this.names = new Names(module.names);
  }

  value(expression: Expression): Operand {
    return emitExpression(this, expression);
  }

  valueAs(expression: Expression, form: NumberForm): Operand {
    return emitAs(this, expression, form);
  }

  condition(expression: Expression): Code {
    return condition(this.value(expression));
  }

  fresh(words: string): Name {
    const name = this.names.fresh(words);
    this.variables.set(name, undefined);
    return named(name);
  }

  emit(statements: readonly Statement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  /** Emits code that is run for what it does. */
  run(code: Code): void {
    this.statements.push(run(code));
  }

  /** Declares a constant. Only with its type can it be handed to another function. */
  bind(words: string | Name, code: Code, type?: Type): Name {
    const name = typeof words === "string" ? this.fresh(words) : words;
    this.variables.set(name.name, type);
    this.statements.push(constant(name, code, type));
    return name;
  }

  /** The statements that `make` emits, for a block of their own, and its result. */
  capture<Result>(make: () => Result): [Statement[], Result] {
    const outer = this.statements;
    const inner = (this.statements = []);
    const result = make();
    this.statements = outer;
    return [inner, result];
  }

  /** Emits the statements of one field. What they need or share is named after it. */
  about<Result>(field: Field | undefined, make: () => Result): Result {
    if (!field) return make();
    const { name, place } = field;
    const about = [...(place.wording?.fieldSets ?? []), name];
    const [statements, result] = this.capture(() => this.module.within(name, make));
    this.emit(statements.map((statement) => ({ ...statement, about })));
    return result;
  }

  position({ anchor, offset }: Point): Position {
    const known = this.anchors.get(anchor);
    if (!known) throw new Error("a field is placed after something that has no place yet");
    return { base: known.base, offset: known.offset + offset };
  }

  /** The code of a point's column or cell. */
  at(point: Point, further = 0): Code {
    return positionCode(this.position(point), further);
  }

  /** Says where a point lies, and so all that are counted from its anchor. */
  pin({ anchor, offset }: Point, base: Code | undefined, further = 0): void {
    this.anchors.set(anchor, { base, offset: further - offset });
  }
}
