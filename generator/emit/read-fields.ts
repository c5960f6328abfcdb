import {
  allFields,
  childrenOf,
  distance,
  elementSize,
  type Field,
  isNullable,
  isOutput,
  isScalar,
  isValueNullable,
  type Point,
} from "../model/field.js";
import { isReadable, isVerifiable } from "../model/value-steps.js";
import { areaOf } from "../model/views.js";
import { data, entry, guarded, objectOf, pattern, quote } from "./code.js";
import { emitAs, emitCondition } from "./expressions.js";
import { endsAtLabel, quotingOf } from "./floating.js";
import { closed } from "./operands.js";
import { fillTest } from "./null-fill.js";
import { readValue } from "./read-value.js";
import { elementsType, fieldType, valueType } from "./record-types.js";
import { emitAssertion, emitVerification, ruleValue, type Spot } from "./rules.js";
import { type Position, positionCode, type Scope } from "./scope.js";
import { type Span, spanCode } from "./types/conversion.js";
import { conversionOf } from "./types/index.js";

// Finds fields in a line, by columns or by cells. Each function may emit statements, and returns the code of a value.

/** The line that is being read. */
export interface Line {
  scope: Scope;
  row: string;
  /** The variable of its cells; undefined in a fixed layout. */
  cells: string | undefined;
  /** Whether the row is known to reach the end of the fields at hand. */
  covered: boolean;
  /** For a tracing build: the code of the index in each repeat that is being read. */
  indexes?: string[];
  /** Whether a fault here is caught by `invalid`. */
  attempted?: boolean;
  /** Whether the line is only read to find its length, which no build traces. */
  measuring?: boolean;
}

/** The variables of the views that have been tried. */
const triedViews = new WeakMap<Field, string>();

/** Whether a field is a filler that says what it holds. */
export function hasOwnPad({ content, spec, extent }: Field): boolean {
  return content.kind === "filler" && spec.pad !== undefined && extent.kind === "width";
}

/** A step of reading. A tracing build goes on after its fault, so as to show the rest of the record. */
export function heldBack({ module }: Scope, code: string): string {
  return module.options.trace ? `holdFault(row, () => ${code})` : code;
}

/** Emits the checks and tallies of a record. A tracing build leaves them out after a fault, as others never get there. */
export function whileSound(scope: Scope, emit: () => void): void {
  scope.emit(...guarded(scope.module.options.trace ? ["isSound(row)"] : [], scope.capture(emit)[0]));
}

function spanOf({ row, cells }: Line, start: Position, size: number): Span {
  if (cells)
    return { row, from: `${cells}.from(${positionCode(start)})`, to: `${cells}.to(${positionCode(start, size - 1)})` };
  return { row, from: positionCode(start), to: positionCode(start, size) };
}

export function spotOf(line: Line, field: Field | undefined): Spot {
  return {
    row: line.row,
    column: field?.stored ? spanOf(line, line.scope.position(field.start), 1).from : `${line.row}.start`,
  };
}

/** Makes the row reach a column, if that is not sure yet. */
function covering(line: Line, end: string): Line {
  if (!line.covered && !line.cells) line.scope.emit(`reach(${line.row}, ${end});`);
  return { ...line, covered: true };
}

/** The span of one value. If its end varies, this also says where the next starts. */
function locate(line: Line, field: Field, start: Position): Span {
  const { scope, row, cells } = line;
  const { extent, tag } = field;
  const from = positionCode(start);
  if (cells) {
    if (extent.kind === "rest") scope.emit(`${cells}.merge(${row}, ${from});`);
    if (extent.kind === "rest") scope.pin(field.innerEnd, start.base, start.offset + 1);
    const span = spanOf(line, start, 1);
    return tag ? { ...span, from: `${span.from} + ${tag.length}` } : span;
  }
  const quoting = quotingOf(scope.format, field);
  if (quoting) {
    const given = [extent.kind === "until" ? extent.marks : [], quoting.mark, quoting.opened, field.path];
    const found = scope.bind(`${field.name} extent`, `untilUnquoted(${row}, ${from}, ${given.map(data).join(", ")})`);
    scope.pin(field.innerEnd, `${found}.next`);
    return { row, from: `${found}.from`, to: `${found}.to` };
  }
  if (extent.kind === "until" || (extent.kind === "width" && extent.until)) {
    const [limit, marks] =
      extent.kind === "until" ? [`${row}.end`, extent.marks] : [positionCode(start, extent.width), extent.until];
    const given = `${row}, ${from}, ${limit}, ${data(marks)}`;
    const found = scope.bind(
      `${field.name} extent`,
      endsAtLabel(scope.format, field) ? `untilLabel(${given}, ${quote(field.path)})` : `until(${given})`,
    );
    if (extent.kind === "until") scope.pin(field.innerEnd, `${found}.next`);
    return { row, from, to: `${found}.to` };
  }
  if (extent.kind === "width" || extent.kind === "cell") return spanOf(line, start, extent.width!);
  const sought =
    extent.kind === "match" && scope.module.constant(`${field.name} pattern`, pattern(extent.pattern, "uy"));
  const mayBeEmpty = field.optional || field.fallback !== undefined;
  const words = field.spec.expected ? `, ${quote(field.spec.expected)}` : "";
  const to = scope.bind(
    `${field.name} end`,
    sought
      ? `matchEnd(${row}, ${from}, ${sought}, ${quote(field.path)}, ${mayBeEmpty}${words})`
      : `restEnd(${row}, ${from})`,
  );
  scope.pin(field.innerEnd, to);
  return { row, from, to };
}

/** A value that is there under a condition. `end` is set if the room that it takes depends on that too. */
function conditional(
  scope: Scope,
  field: Field,
  type: () => string,
  test: string,
  otherwise: string,
  read: () => string,
  end?: () => string,
): string {
  const next = end && scope.names.fresh(`${field.name} end`);
  const start = positionCode(scope.position(field.start));
  const [statements, value] = scope.capture(read);
  if (statements.length === 0 && !next) return `(${test} ? ${value} : ${otherwise})`;
  const name = field.content.kind === "filler" ? undefined : scope.names.fresh(`${field.name} if there`);
  const isPlain = /^(null|\[\])$/.test(otherwise);
  if (name) scope.emit(`let ${name}: ${type()}${isPlain ? ` = ${otherwise}` : ""};`);
  if (next) scope.emit(`let ${next} = ${start};`);
  scope.emit(
    `if (${test}) {`,
    ...statements,
    ...(name ? [`${name} = ${value};`] : []),
    ...(next ? [`${next} = ${end()};`] : []),
    isPlain || !name ? "}" : `} else ${name} = ${otherwise};`,
  );
  if (next) scope.pin(field.end, next);
  return name ?? "null";
}

function readGroup(line: Line, field: Field): string {
  const children = childrenOf(field);
  const values = children.flatMap((child) => {
    if (!child.stored && !child.value) return [];
    const value = obtain(line, child, children);
    whileSound(line.scope, () => {
      if (child.equals && child.stored) emitVerification(line.scope, child, child.equals, spotOf(line, child));
      for (const assertion of child.assertions) emitAssertion(line.scope, child, assertion, spotOf(line, child));
    });
    return isOutput(child) ? entry(child.name, value) : [];
  });
  return objectOf(values);
}

/** One value, or one element of a repeat, which starts at `start`. */
function readElement(outer: Line, field: Field, start: Position): string {
  const { scope } = outer;
  const size = elementSize(field);
  const line = size === undefined ? outer : covering(outer, positionCode(start, size));
  scope.pin({ anchor: field.inner, offset: 0 }, start.base, start.offset);
  if (field.content.kind === "group") {
    if (!field.optional || size === undefined || (field.omitted && !field.repeat)) return readGroup(line, field);
    const { row, cells } = line;
    const [from, to] = [positionCode(start), positionCode(start, size)];
    const filled = field.nullFill && !cells ? ` && !${fillTest(field, { row, from, to })}` : "";
    const test = cells
      ? `${cells}.trimmedEnd(${row}, ${from}, ${to}) > ${from}`
      : `!isBlank(${row}, ${from}, ${to})${filled}`;
    return conditional(
      scope,
      field,
      () => `${valueType(scope.module, field, "read")} | null`,
      test,
      "null",
      () => readGroup(line, field),
    );
  }
  const span = locate(line, field, start);
  if (hasOwnPad(field) && !line.measuring && !field.overlap && !field.redefined)
    scope.emit(`${heldBack(scope, `checkFiller(${spanCode(span)}, ${quote(field.pad)}, ${quote(field.path)})`)};`);
  const value = isScalar(field.content) ? readValue(scope, field, span) : "null";
  if (!scope.module.options.trace || line.measuring) return value;
  const traced = `traceField(${spanCode(span)}, ${quote(field.path)}, [${line.indexes?.join(", ") ?? ""}], () => ${value})`;
  if (isScalar(field.content)) return line.attempted ? traced : heldBack(scope, traced);
  scope.emit(`${traced};`);
  return value;
}

function endsAtMark(field: Field): boolean {
  return allFields([field]).some(({ extent, omitted }) => extent.kind === "until" && !omitted);
}

/** The elements of a repeat, and where the last one ends. */
function readRepeat(line: Line, field: Field, start: Position): [value: string, end: string] {
  const { scope, row, cells } = line;
  const { kind, min, max, count, skipEmpty } = field.repeat!;
  const name = quote(field.path);
  const size = elementSize(field);
  const [items, next] = [scope.names.fresh(`${field.name} items`), scope.names.fresh(`${field.name} at`)];
  const usedUpTo = (end: string): string =>
    scope.bind(`${field.name} end`, `${cells ? `${cells}.` : ""}trimmedEnd(${row}, ${positionCode(start)}, ${end})`);

  let more = `${items}.length < ${max}`;
  if (count)
    more = `${items}.length < ${scope.bind(`${field.name} count`, `repeatCount(${row}, ${closed(emitAs(scope, count.expression, { small: true, scale: 0 }))}, ${min}, ${max}, ${name})`)}`;
  else if (kind !== "exact") {
    more = `${next} < ${usedUpTo(kind === "trimmed" ? positionCode(start, size! * max) : cells ? `${cells}.count` : `${row}.end`)}`;
    if (min > 0) more += ` || ${items}.length < ${min}`;
  }
  const type = field.content.kind === "filler" ? "null[]" : elementsType(scope.module, field, "read");
  // An element without a size of its own may be empty, unless a mark ends it.
  const isCounted = count !== undefined && !line.measuring;
  const present = isCounted && size === undefined && endsAtMark(field) && scope.names.fresh(`${field.name} present`);
  const limit = cells ? `${cells}.count` : `Math.min(${row}.end, ${row}.cut)`;
  if (present) scope.emit(`let ${present} = 0;`);
  scope.emit(`const ${items}: ${type} = [];`, `let ${next} = ${positionCode(start)};`, `while (${more}) {`);
  if (skipEmpty && cells) scope.emit(`${next} = ${cells}.skipEmpty(${next});`);
  if (present) scope.emit(`if (${next} < ${limit}) ${present}++;`);
  const indexes = [...(line.indexes ?? []), `${items}.length`];
  if (kind === "rest") scope.emit(`countElements(${row}, 1, ${name});`);
  // Blanks may have been cut from the end of a line, but cells that were counted must be there.
  if (count && cells && !isValueNullable(field) && field.fallback === undefined)
    scope.emit(`if (${next} >= ${cells}.count) ${cells}.expect(${row}, ${next} + 1, Infinity);`);
  scope.emit(`${items}.push(${readElement({ ...line, indexes }, field, { base: next, offset: 0 })});`);
  scope.emit(
    size === undefined ? `${next} = ${positionCode(scope.position(field.innerEnd))};` : `${next} += ${size};`,
    "}",
  );
  const inRoom = size && `Math.ceil((${limit} - (${positionCode(start)})) / ${size})`;
  const check = `doubtCount(${row}, ${spanOf(line, start, 1).from}, ${present || inRoom}, ${items}.length, ${name});`;
  if (present) scope.emit(check);
  else if (isCounted && size) scope.emit(...guarded([`${next} > ${cells ? limit : `${row}.cut`}`], [check]));
  const end =
    size !== undefined && (kind === "trimmed" || field.repeat!.padded) ? positionCode(start, size * max) : next;
  return [field.wrap ? `joinText(" ", ${items})` : items, end];
}

/** Columns between the start of a field and that of its value. */
export function tagSize({ format }: Scope, { tag }: Field): number {
  return tag !== undefined && format.layout.kind === "fixed" ? format.measure(tag) : 0;
}

/** Tries one view of an area. After the last, the runtime judges them together. */
function readView({ scope, row }: Line, field: Field, area: readonly Field[], attempt: string): string {
  const view = scope.bind(`${field.name} view`, `tryView(${row}, ${attempt})`);
  triedViews.set(field, view);
  if (area.every((each) => triedViews.has(each))) {
    const views = area.map((each) => triedViews.get(each)!);
    const placed = area.map(({ start, end }, at) => {
      return `[${views[at]}, ${positionCode(scope.position(start))}, ${positionCode(scope.position(end))}]`;
    });
    const settle = `settleViews(${row}, ${quote(area[0]!.path)}, [${placed.join(", ")}])`;
    scope.emit(...guarded([views.map((each) => `${each}.outcome !== "sound"`).join(" || ")], [`${settle};`]));
    for (const each of area) triedViews.delete(each);
  }
  return `${view}.value`;
}

function readPresent(
  line: Line,
  field: Field,
  start: Position,
  siblings: readonly Field[],
): [value: string, end: () => string] {
  const { scope, row } = line;
  const { tag, invalid } = field;
  if (tag !== undefined && !field.optional)
    scope.emit(`expectTag(${row}, ${spanOf(line, start, 1).from}, ${quote(tag)}, ${quote(field.path)});`);
  const inner = { base: start.base, offset: start.offset + tagSize(scope, field) };
  const read = (): [string, () => string] => {
    const within = invalid === "error" ? line : { ...line, attempted: true };
    if (!field.repeat) return [readElement(within, field, inner), () => positionCode(scope.position(field.innerEnd))];
    const [value, end] = readRepeat(within, field, inner);
    return [value, () => end];
  };
  if (invalid === "error") return read();
  const [statements, [value, end]] = isScalar(field.content) && !field.repeat ? [[], read()] : scope.capture(read);
  const body = statements.length > 0 ? `{\n${statements.join("\n")}\nreturn ${value};\n}` : `(${value})`;
  const attempt = `(): ${fieldType(scope.module, field, "read")} => ${body}`;
  const area = line.measuring ? [] : areaOf(field, siblings);
  if (area.length > 0) return [readView(line, field, area, attempt), end];
  return [`${invalid === "null" ? "attempt" : "attemptOrWarn"}(${row}, ${attempt})`, end];
}

function sharesColumns(field: Field, siblings: readonly Field[]): boolean {
  const before = (a: Point, b: Point): boolean => (distance(a, b) ?? 0) > 0;
  return (
    field.redefined ||
    field.overlap !== undefined ||
    siblings.some(
      (other) => other !== field && other.stored && before(field.start, other.end) && before(other.start, field.end),
    )
  );
}

function onlyWritten({ site }: Scope, { path }: Field, what: string): string {
  return `refuseNull(${site}, ${quote(path)}, "${what} is known on writing only")`;
}

function readStored(outer: Line, field: Field, siblings: readonly Field[]): string {
  const { scope, row } = outer;
  const { when, tag, fallback } = field;
  const start = scope.position(field.start);
  const size = distance(field.start, field.end);
  const line = size === undefined ? { ...outer, covered: false } : covering(outer, positionCode(start, size));

  const tests: string[] = [];
  const room = size === undefined ? undefined : spanCode(spanOf(line, start, size));
  if (when && isVerifiable(scope.format, when.expression)) tests.push(emitCondition(scope, when.expression));
  else if (when)
    tests.push(room ? `!isBlank(${room})` : `(${onlyWritten(scope, field, "whether it is there")} as boolean)`);
  if (tag !== undefined && field.optional) tests.push(`hasText(${row}, ${spanOf(line, start, 1).from}, ${quote(tag)})`);
  if (tests.length === 0) {
    const [value, end] = readPresent(line, field, start, siblings);
    if (size === undefined) scope.pin(field.end, end());
    return value;
  }
  const watched =
    when && room && field.content.kind !== "filler" && (!line.cells || size === 1) && !sharesColumns(field, siblings);
  const empty = field.repeat
    ? field.wrap
      ? '""'
      : "[]"
    : fallback === undefined
      ? "null"
      : conversionOf(scope.module, field).literal(fallback);
  const otherwise = watched
    ? `absent(${room}, ${quote(field.path)}, ${quote(when.source)})`
    : isNullable(field)
      ? "null"
      : empty;
  let end = (): string => "";
  const read = (): string => {
    const present = readPresent(line, field, start, siblings);
    end = present[1];
    return present[0];
  };
  return conditional(
    scope,
    field,
    () => fieldType(scope.module, field, "read"),
    tests.join(" && "),
    otherwise,
    read,
    size === undefined ? () => end() : undefined,
  );
}

/** The value of a field. It gets a variable if a rule needs it; a hidden one is read all the same. */
export function obtain(line: Line, field: Field, siblings: readonly Field[]): string {
  const { scope } = line;
  const { value: rule, when } = field;
  const derived =
    rule &&
    (isReadable(scope.format, rule.expression)
      ? ruleValue(scope, field, rule, isValueNullable(field), true)
      : `(${isNullable(field) ? "null" : onlyWritten(scope, field, "it")} as ${fieldType(scope.module, field, "read")})`);
  const value =
    derived === undefined
      ? readStored(line, field, siblings)
      : when
        ? `(${emitCondition(scope, when.expression)} ? ${derived} : null)`
        : derived;
  if (field.referenced) scope.locals.set(field, scope.bind(field.name, value));
  else if (field.hidden && /\(/.test(value)) scope.emit(`void (${value});`);
  return scope.locals.get(field) ?? value;
}
