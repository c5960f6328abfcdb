import type { Anchor, Field, Point } from "../model/field.js";
import type { Direction, Format } from "../model/format.js";
import type { Module } from "./module.js";
import { Names } from "./names.js";

/** A column or a cell in generated code: a variable, or nothing, and a literal offset from it. */
export interface Position {
  base: string;
  offset: number;
}

export function positionCode({ base, offset }: Position, further = 0): string {
  const sum = offset + further;
  return base === "" ? String(sum) : sum === 0 ? base : `${base} ${sum < 0 ? "-" : "+"} ${Math.abs(sum)}`;
}

/** The body of one generated function, and what its variables stand for. */
export class Scope {
  readonly module: Module;
  readonly format: Format;
  readonly direction: Direction;
  /** The variable that refuses: the row or the output. */
  readonly site: string;
  readonly names: Names;
  /** Variables that hold the values of fields, for expressions. */
  readonly locals = new Map<Field, string>();
  /** The code of values that are not in the file, by their subjects. */
  readonly external = new Map<object, string>();
  /** The code of `value`, in a rule that changes it. */
  current = "";
  /** On writing: variables that hold texts as the caller gave them. */
  readonly givens = new Map<Field, string>();
  /** On writing: the caller's objects that hold the fields of a group, while one of them is named from outside it. */
  readonly holders = new Map<Field, string>();
  lines: string[] = [];
  private readonly anchors = new Map<Anchor, Position>();

  constructor(module: Module, direction: Direction, site = direction === "read" ? "row" : "out") {
    this.module = module;
    this.format = module.format;
    this.direction = direction;
    this.site = site;
    this.names = new Names(module.names);
  }

  emit(...lines: string[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** Declares a constant and returns its name. */
  bind(words: string, code: string): string {
    const name = this.names.fresh(words);
    this.emit(`const ${name} = ${code};`);
    return name;
  }

  /** The statements that `make` emits, for a block of their own, and its result. */
  capture<Result>(make: () => Result): [string[], Result] {
    const outer = this.lines;
    const inner = (this.lines = []);
    const result = make();
    this.lines = outer;
    return [inner, result];
  }

  position({ anchor, offset }: Point): Position {
    const known = this.anchors.get(anchor);
    if (!known) throw new Error("a field is placed after something that has no place yet");
    return { base: known.base, offset: known.offset + offset };
  }

  /** Says where a point lies, and so all that are counted from its anchor. */
  pin({ anchor, offset }: Point, base: string, further = 0): void {
    this.anchors.set(anchor, { base, offset: further - offset });
  }
}
