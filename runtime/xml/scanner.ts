import type { Problem } from "../errors.js";
import type { Frame } from "../framing/framer.js";
import type { Medium } from "../input.js";
import type { ReadOptions } from "../options.js";
import type { Row } from "../row.js";
import { XmlCells } from "./cells.js";
import { malformed } from "./characters.js";
import { GROUP_ELEMENTS, type GroupElement } from "./group-elements.js";
import { XmlInput } from "./input.js";
import { type Name, XML_NAMESPACE } from "./names.js";
import { XmlRow } from "./row.js";
import { type Token, Tokenizer } from "./tokenizer.js";

/**
 * A state of a generated machine: the inside of an element. It gets the local name of a child, or `@` and that of an
 * attribute, tells the scanner what that is, and returns the state inside it. Undefined is for a name that it lacks.
 */
export type Inside = (scanner: XmlScanner, name: string) => Inside | undefined;

const HOLDS_NOTHING: Inside = () => undefined;
const SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance";

/** The repeat whose item is open at one level of nesting. `base` is -1 until the item has a value, and so cells. */
interface Level {
  base: number;
  repeat: number;
  count: number;
}

/** Runs a generated machine over the tokens of a file, and frames a record whenever its cells are complete. */
export class XmlScanner {
  readonly cells = new XmlCells();
  /** The type of the current record. Undefined if there is none, or only a fault to report. */
  type: string | undefined;
  /** The key of the group whose element is nearest around the record, and of the outermost that it is the first of. */
  within = "";
  opened = "";
  private readonly root: readonly string[];
  private readonly insideRoot: Inside;
  private readonly declared: readonly string[] | undefined;
  private readonly owned: readonly string[];
  private input!: XmlInput;
  private tokens!: Tokenizer;

  /** By depth: the state inside each open element, and outside the document how much of `root` it completes. */
  private readonly insides: (Inside | undefined)[] = [];
  private readonly matched = [0];
  /** Undefined outside the document. */
  private element: GroupElement | undefined;
  private namespace: string | undefined;
  private hasDocument = false;
  /** The position after the latest tag. */
  private tagEnd = 0;
  /** A token that ends a record and is no part of it. It is taken again once that has been read. */
  private held: Token | undefined;

  /** The current record's positions. It has no `end` while it is open. */
  private start = -1;
  private end = -1;
  private after = { line: 0, column: 0 };
  private recordElement!: GroupElement;
  /** The depth of its element; 0 if its fields stand in the element of its group. */
  private recordDepth = 0;
  private order = 0;
  private items = 0;
  private readonly levels: Level[] = [{ base: 0, repeat: 0, count: 0 }];

  /** Where the text of the innermost element goes. `cell` is -1 if nowhere. */
  private level = 0;
  private cell = -1;
  private rank = 0;
  private trims = false;
  private choices: readonly number[] | undefined;
  /** The field, if its other paths must not have another value, and whether that is compared as a number. */
  private contest: string | undefined;
  private isNumber = false;
  private valueStart = 0;

  /**
   * `namespaces` are those that count besides the document's own. Without them, names are taken by their local part
   * alone. `owned` are the elements of records and groups, which are not passed over in silence in another group.
   */
  constructor(root: readonly string[], inside: Inside, namespaces?: readonly string[], owned: readonly string[] = []) {
    this.owned = owned;
    this.root = root;
    this.insideRoot = inside;
    this.declared = namespaces;
  }

  readonly open = (medium: Medium, options: ReadOptions<never>, isDecoded: boolean): Row => {
    this.input = new XmlInput(medium, options, isDecoded);
    this.tokens = new Tokenizer(this.input);
    GROUP_ELEMENTS.set(this.input, () => this.recordElement);
    return new XmlRow(this.input, this.cells);
  };

  // What the generated machine calls.

  /** The element is that of a group. */
  group(key: string, mayBeEmpty: boolean, inside: Inside): Inside {
    if (this.start >= 0) this.held = "open";
    else this.element = { key, depth: this.tokens.depth, parent: this.element, hasRecord: false, mayBeEmpty };
    return inside;
  }

  /** The element is that of a record with so many cells. */
  record(type: string, count: number, inside: Inside): Inside {
    if (this.start >= 0) this.held = "open";
    else this.begin(type, count, this.tokens.depth);
    return inside;
  }

  /**
   * The element belongs to a record that has none of its own. Where one such record can follow another, `order` is the
   * element's place among its fields, from 1, and going back starts the next. It is negative if the element may repeat.
   */
  part(type: string, count: number, order: number, inside: Inside): Inside {
    if (this.start < 0) this.begin(type, count, 0);
    else if (type !== this.type || (order > 0 ? order <= this.order : -order < this.order)) this.held = "open";
    this.order = Math.abs(order);
    return inside;
  }

  /** The element is an item of so many cells. Its repeat is a cell of the level before. */
  item(level: number, repeat: number, count: number, inside: Inside): Inside {
    const open = (this.levels[level] ??= { base: 0, repeat, count });
    open.base = -1;
    open.repeat = repeat;
    open.count = count;
    return inside;
  }

  /** The text is a cell, or the first of several that is still empty. Of a field's paths, the lowest `rank` counts. */
  text(level: number, cell: number | readonly number[], rank = 0, inside = HOLDS_NOTHING): Inside {
    this.level = level;
    this.cell = typeof cell === "number" ? cell : 0;
    this.choices = typeof cell === "number" ? undefined : cell;
    this.rank = rank;
    this.trims = false;
    this.contest = undefined;
    return inside;
  }

  /** The text is that of a field with several paths, which should agree. */
  contested(field: string, isNumber: boolean, inside: Inside): Inside {
    this.contest = field;
    this.isNumber = isNumber;
    return inside;
  }

  /** As `text`, without the white space around it. */
  token(level: number, cell: number | readonly number[], rank = 0, inside = HOLDS_NOTHING): Inside {
    this.text(level, cell, rank);
    this.trims = true;
    return inside;
  }

  // What the parser calls.

  readonly framer = (): Frame => {
    const { input, tokens } = this;
    if (this.end >= 0) {
      // A record that waited for a promise is asked for again.
      if (input.shift + input.at === this.start) return this.frame(this.end);
      this.release();
    }
    for (;;) {
      const token = this.held ?? tokens.next();
      this.held = undefined;
      if (token === "open") this.enter();
      else if (token === "close") this.leave();
      else if (token === "text") this.takeText();
      else {
        if (this.start < 0) input.passTo(tokens.start);
        return "more";
      }
      if (this.held) return this.frame(this.tagEnd);
      if (tokens.fault) this.complain(tokens.fault.position, tokens.fault.problem);
      tokens.fault = undefined;
      if (token !== "text") this.tagEnd = tokens.end;
      if (this.end >= 0) return this.frame(this.end);
    }
  };

  /** Refuses a file that is cut short, or that has no document. */
  finish(): void {
    const { input, tokens } = this;
    if (this.end >= 0) this.release();
    this.cells.clear(0);
    tokens.finish();
    if (this.hasDocument) return;
    const hint = tokens.outermost ? "the file is XML of another kind" : "the file has no element";
    const place = { line: 1, column: 1, offset: 0, record: undefined };
    throw input.error({ code: "WRONG_FILE_TYPE", expected: `the element ${this.root.join("/")}`, hint }, place);
  }

  private begin(type: string | undefined, count: number, depth: number): void {
    this.input.passTo((this.start = this.tokens.start));
    this.cells.clear(count);
    this.type = type;
    this.recordDepth = depth;
    this.order = this.items = 0;
    this.within = (this.recordElement = this.element!).key;
    this.opened = "";
    for (let element = this.element; element && !element.hasRecord; element = element.parent) {
      element.hasRecord = true;
      this.opened = element.key || this.opened;
    }
  }

  private frame(end: number): Frame {
    const { input } = this;
    input.start = input.at;
    input.end = input.next = (this.end = end) - input.shift;
    this.after = input.reach(input.end);
    input.lines = this.after.line - input.line + 1;
    return "record";
  }

  /** Moves on from a record that has been read. The next may start on its last line. */
  private release(): void {
    this.input.line = this.after.line;
    this.input.column = this.after.column;
    this.start = this.end = this.cell = -1;
    this.type = undefined;
  }

  /** A fault rejects the record that it is in. Outside any, it ends the reading. */
  private complain(position: number, problem: Problem): void {
    if (this.start < 0) this.input.refuseAt(position, problem);
    this.cells.fault ??= { position, problem };
  }

  private warn(position: number, problem: Problem): void {
    if (this.input.options.strict) this.complain(position, problem);
    else this.input.warnAt(position, problem);
  }

  private passOver(position: number, what: string, { text }: Name): void {
    if (!this.input.options.strict) return;
    const expected = `only ${what} that the spec has, not ${text}`;
    this.complain(position, { code: "UNKNOWN_FIELD", expected, hint: "strict reading is on" });
  }

  private namespaceOf(name: Name): string | undefined {
    const namespace = this.tokens.namespaces.of(name);
    if (namespace === undefined && this.declared)
      this.input.refuseAt(this.tokens.start, malformed(`a namespace for the prefix ${name.prefix}`, name.text));
    return namespace;
  }

  private isForeign(namespace: string | undefined): boolean {
    return namespace !== this.namespace && namespace !== "" && this.declared?.includes(namespace!) === false;
  }

  private enter(): void {
    const { tokens, insides } = this;
    const { depth, name } = tokens;
    const namespace = this.namespaceOf(name);
    if (!this.element) return this.seekDocument(namespace);
    if (this.cell >= 0) {
      if (this.cells.hasInk())
        this.complain(tokens.start, {
          code: "INVALID_TEXT",
          expected: `a value without the element ${name.text} in it`,
        });
      this.cells.discard();
      this.cell = -1;
    }
    const outer = insides[depth - 1];
    const isForeign = outer && this.isForeign(namespace);
    const inside = (insides[depth] = isForeign ? undefined : outer?.(this, name.local));
    if (this.held) return;
    if (isForeign) {
      const expected = `${name.local} in the namespace of its document`;
      this.warn(tokens.start, { code: "SKIPPED_TEXT", expected, found: namespace, hint: "it is passed over" });
    } else if (outer && !inside && depth === this.element.depth + 1 && this.owned.includes(name.local)) {
      const expected = `${name.local} only where the structure has it`;
      this.warn(tokens.start, { code: "SKIPPED_TEXT", expected, hint: "it is passed over with its records" });
    } else if (outer && !inside) this.passOver(tokens.start, "elements", name);
    if (tokens.attributeCount > 0) this.takeAttributes(inside);
    tokens.wantsBlanks = this.cell >= 0 && !this.trims;
    this.valueStart = tokens.start;
  }

  /** The document may stand anywhere in a wrapper. */
  private seekDocument(namespace: string | undefined): void {
    const { root, matched, tokens } = this;
    const { depth, name } = tokens;
    const outer = matched[depth - 1]!;
    const count = (matched[depth] = root[outer] === name.local ? outer + 1 : Number(root[0] === name.local));
    if (count < depth) this.passOver(tokens.start, "elements", name);
    if (count < root.length) return this.takeAttributes(undefined);
    this.element = { key: "", depth, parent: undefined, hasRecord: false, mayBeEmpty: true };
    this.insides[depth] = this.insideRoot;
    this.namespace = namespace;
    this.hasDocument = true;
    this.takeAttributes(this.insideRoot, true);
  }

  /** The root may have any attribute. */
  private takeAttributes(inside: Inside | undefined, isRoot = false): void {
    const { tokens, level, cell, rank, trims, choices, contest, isNumber } = this;
    for (let index = 0; index < tokens.attributeCount; index++) {
      const attribute = tokens.attributes[index]!;
      const { name } = attribute;
      const namespace = name.prefix && !name.declares ? this.namespaceOf(name) : "";
      if (!inside || (name.declares && this.declared)) continue;
      this.cell = -1;
      const isKnown = (namespace === XML_NAMESPACE || !this.isForeign(namespace)) && inside(this, name.asAttribute);
      if (!isKnown && !isRoot && !name.declares && namespace !== SCHEMA_INSTANCE)
        this.passOver(tokens.start, "attributes", name);
      if (this.cell < 0) continue;
      this.cells.collect(this.input, attribute);
      this.keep(name, attribute.from);
    }
    this.level = level;
    this.cell = cell;
    this.rank = rank;
    this.trims = trims;
    this.choices = choices;
    this.contest = contest;
    this.isNumber = isNumber;
  }

  private takeText(): void {
    const { tokens } = this;
    if (this.cell >= 0) {
      this.cells.collect(this.input, tokens);
      // White space between a comment and more text is inside the value.
      tokens.wantsBlanks = true;
    } else if (!tokens.isBlank && this.element && this.insides[tokens.depth])
      this.warn(tokens.from, { code: "SKIPPED_TEXT", expected: "no text between elements", hint: "it is passed over" });
  }

  /**
   * The first cell of the open item of a level. An item gets its cells with its first value, so an empty one is none.
   */
  private baseOf(level: number): number {
    const open = this.levels[level]!;
    if (open.base < 0) {
      const { limits } = this.input.options;
      const limit = limits?.repeats ?? 1_000_000;
      if (++this.items > limit) {
        const expected = `at most ${limit} elements of repeats in one record`;
        this.complain(this.valueStart, { code: "LIMIT_EXCEEDED", expected, hint: "`limits.repeats` allows more" });
      }
      open.base = this.cells.addItem(this.baseOf(level - 1) + open.repeat, open.count);
    }
    return open.base;
  }

  private keep(name: Name, position: number): void {
    const { cells, choices } = this;
    const isEmpty = !(this.trims ? cells.hasInk() : cells.hasText());
    if (cells.fault || (isEmpty && !choices)) return cells.discard();
    const base = this.baseOf(this.level);
    const cell = choices ? choices.find((each) => cells.isFree(base + each)) : this.cell;
    if (isEmpty) {
      if (cell !== undefined) cells.leaveEmpty(base + cell);
      return cells.discard();
    }
    if (cell === undefined) return this.refuseSurplus(name, position, `at most ${choices!.length} times`);
    if (this.contest !== undefined && cells.contradicts(base + cell, this.rank, this.trims, this.isNumber)) {
      const hint = "the first of its paths counts, and the other value is passed over; `preferFirst` allows that";
      this.warn(position, { code: "SKIPPED_TEXT", expected: `one value at all paths of "${this.contest}"`, hint });
    }
    if (!cells.keep(base + cell, this.rank, this.trims)) this.refuseSurplus(name, position, "once");
  }

  private refuseSurplus(name: Name, position: number, bound: string): void {
    this.cells.discard();
    const expected = `${name.local} ${bound}`;
    this.complain(position, { code: "REPEAT_COUNT", expected, hint: "a field with `repeat` takes several" });
  }

  private leave(): void {
    const { tokens, element } = this;
    const depth = tokens.depth + 1;
    tokens.wantsBlanks = false;
    if (this.cell >= 0) this.keep(tokens.name, this.valueStart);
    this.cell = -1;
    if (this.start >= 0 && depth === this.recordDepth) this.end = tokens.end;
    if (depth !== element?.depth) return;
    if (this.start >= 0) this.held = "close";
    else {
      if (!element.hasRecord && !element.mayBeEmpty) {
        this.begin(undefined, 0, depth);
        this.complain(tokens.start, { code: "MISSING_RECORD", expected: `a record in ${tokens.name.local}` });
        this.end = tokens.end;
      }
      this.element = element.parent;
    }
  }
}
