import { all, any, call, entry, isLiteral, literal, named, NULL, objectOf } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Type } from "../../code/tree.js";
import { NUMBER, orNull, STRING } from "../../code/types.js";
import {
  childrenOf,
  distance,
  elementSize,
  type Field,
  isArray,
  isNullable,
  isOutput,
  isScalar,
  isValueNullable,
  type Point,
} from "../../model/field.js";
import { isReadable, isVerifiable } from "../../model/rules/value-steps.js";
import { areaOf } from "../../model/fields/views.js";
import { type Span, spanCode } from "../conversions/conversion.js";
import { storedDigitsOf } from "../conversions/date.js";
import { conversionOf } from "../conversions/index.js";
import { fillTest } from "../conversions/null-fill.js";
import { placesOf, readingUnits } from "../conversions/number.js";
import { listedValues } from "../conversions/value-lists.js";
import { fitsPlainly } from "../expressions/plain-numbers.js";
import { ruleValue } from "../expressions/rule-values.js";
import { tagSize } from "../framing/floating.js";
import { type Position, positionCode } from "../positions.js";
import type { Scope } from "../scope.js";
import { emitAssertion, emitVerification } from "../state/checks.js";
import { fieldType, valueType } from "../types/fields.js";
import { checkedReader } from "./checked-fields.js";
import { covering, heldBack, type Line, locate, spanOf, spotOf, whileSound } from "./line.js";
import { readRepeat } from "./repeats.js";
import { readValue } from "./value.js";
import { fieldsUsed } from "../../model/rules/bind-rules.js";
import { readXmlRepeat } from "../xml/repeats.js";
import { readComposite, readSplitRepeat } from "./segments.js";

// Reads the fields of a line. Each function may emit statements, and returns the code of a value.

/** A value, and the code of where its field ends. */
type Found = [value: Code, end: () => Code];

/** The variables of the views that have been tried. */
const triedViews = new WeakMap<Field, Code>();

/** Whether a field is a filler that says what it holds. */
export function hasOwnPad({ content, spec, extent }: Field): boolean {
  return content.kind === "filler" && spec.pad !== undefined && extent.kind === "width";
}

/** A value that is there under a condition. `varies` says that the room that it takes depends on that too. */
function conditional(
  scope: Scope,
  field: Field,
  type: () => Type,
  test: Code,
  otherwise: Code,
  read: () => Found,
  varies: boolean,
): Code {
  const next = varies ? scope.fresh(`${field.name} end`) : undefined;
  const start = scope.at(field.start);
  const [statements, [value, end]] = scope.capture(read);
  if (statements.length === 0 && !next) return js`${test} ? ${value} : ${otherwise}`;
  const name = field.content.kind === "filler" ? undefined : scope.fresh(`${field.name} if there`);
  const isPlain = isLiteral(otherwise, null) || otherwise.kind === "array";
  if (name) scope.emit(isPlain ? block`let ${name}: ${type()} = ${otherwise};` : block`let ${name}: ${type()};`);
  if (next) scope.emit(block`let ${next} = ${start};`);
  scope.emit(block`
    if (${test}) {
      ${statements};
      ${name && js`${name} = ${value}`};
      ${next && js`${next} = ${end()}`};
    } else ${name && !isPlain ? js`${name} = ${otherwise}` : undefined};`);
  if (next) scope.pin(field.end, next);
  return name ?? NULL;
}

/** The fields of a group that the `read` of an earlier one names. */
function readAhead(children: readonly Field[]): Field[] {
  return children.filter((child, at) =>
    children.slice(0, at).some(({ read }) => fieldsUsed(read?.expression).includes(child)),
  );
}

function readGroup(line: Line, field: Field): Code {
  const { scope } = line;
  const children = childrenOf(field);
  const ahead = new Map(
    readAhead(children).map((child) => [child, scope.module.within(child.name, () => obtain(line, child, children))]),
  );
  const entries = children.flatMap((child) => {
    if (!child.stored && !child.value) return [];
    return scope.module.within(child.name, () => {
      const value = ahead.get(child) ?? obtain(line, child, children);
      whileSound(scope, () => {
        if (child.equals && child.stored) emitVerification(scope, child, child.equals, spotOf(line, child));
        for (const assertion of child.assertions) emitAssertion(scope, child, assertion, spotOf(line, child));
      });
      return isOutput(child) ? entry(child.name, value) : [];
    });
  });
  return objectOf(entries);
}

function readOptionalGroup(line: Line, field: Field, from: Code, to: Code, read: () => Code): Code {
  const { scope, row, cells } = line;
  const isEmpty = any([
    js`isBlank(${row}, ${from}, ${to})`,
    ...(field.nullFill ? [fillTest(field, { row, from, to })] : []),
  ]);
  const test = cells ? js`${cells}.trimmedEnd(${row}, ${from}, ${to}) > ${from}` : js`!${isEmpty}`;
  return conditional(
    scope,
    field,
    () => orNull(valueType(scope.module, field, "read")),
    test,
    NULL,
    () => [read(), () => to],
    false,
  );
}

/** One value, or one element of a repeat, which starts at `start`. */
function readElement(outer: Line, field: Field, start: Position): Code {
  const { scope } = outer;
  const size = elementSize(field);
  const line = size === undefined ? outer : covering(outer, positionCode(start, size));
  scope.pin({ anchor: field.inner, offset: 0 }, start.base, start.offset);
  if (field.content.kind === "group") {
    const isThere =
      !field.optional || size === undefined || (field.omitted && !field.repeat && scope.format.layout.kind !== "xml");
    const read = (): Code =>
      field.parts ? readComposite(line, field, start, (inner) => readGroup(inner, field)) : readGroup(line, field);
    return isThere ? read() : readOptionalGroup(line, field, positionCode(start), positionCode(start, size), read);
  }
  const span = locate(line, field, start);
  if (hasOwnPad(field) && !line.measuring && !field.overlap && !field.redefined)
    scope.run(heldBack(scope, js`checkFiller(${spanCode(span)}, ${field.pad}, ${field.path})`));
  const value = isScalar(field.content)
    ? (checkedReader(scope.module, field)?.call({ ...span, field: field.path }) ?? readValue(scope, field, span))
    : NULL;
  if (!scope.module.options.trace || line.measuring) return value;
  const tracing = named(isScalar(field.content) && !line.attempted ? "traceHeld" : "traceField");
  const traced = js`${tracing}(${spanCode(span)}, ${field.path}, [${line.indexes}], () => ${value})`;
  if (isScalar(field.content)) return traced;
  scope.run(traced);
  return value;
}

/** Tries one view of an area. After the last, the runtime judges them together. */
function readView({ scope, row }: Line, field: Field, area: readonly Field[], attempt: Code): Code {
  const view = scope.bind(`${field.name} view`, js`tryView(${row}, ${attempt})`);
  triedViews.set(field, view);
  if (area.every((each) => triedViews.has(each))) {
    const views = area.map((each) => triedViews.get(each)!);
    const placed = area.map(({ start, end }, at) => js`[${views[at]}, ${scope.at(start)}, ${scope.at(end)}]`);
    scope.emit(
      block`if (${any(views.map((each) => js`${each}.outcome !== "sound"`))}) settleViews(${row}, ${area[0]!.path}, [${placed}]);`,
    );
    for (const each of area) triedViews.delete(each);
  }
  return js`${view}.value`;
}

function readPresent(line: Line, field: Field, start: Position, siblings: readonly Field[]): Found {
  const { scope, row } = line;
  const { tag, invalid } = field;
  if (tag !== undefined && !field.optional)
    scope.run(js`expectTag(${row}, ${spanOf(line, start, 1).from}, ${tag}, ${field.path})`);
  const inner = { base: start.base, offset: start.offset + tagSize(scope.format, field) };
  const read = (): Found => {
    const within = invalid === "error" ? line : { ...line, attempted: true };
    if (!field.repeat) return [readElement(within, field, inner), () => scope.at(field.innerEnd)];
    const reader = scope.format.layout.kind === "xml" ? readXmlRepeat : field.spec.split ? readSplitRepeat : readRepeat;
    const [value, end] = reader(within, field, inner, readElement);
    return [value, () => end];
  };
  if (invalid === "error") return read();
  // A field that is read from a row of its own must get that row inside the attempt.
  const isDirect = isScalar(field.content) && !field.repeat && !field.encoding && !storedDigitsOf(scope.module, field);
  const [statements, [value, end]] = isDirect ? [[], read()] : scope.capture(read);
  const attempt =
    statements.length === 0 && value.kind === "call"
      ? js`() => ${value}`
      : js`(): ${fieldType(scope.module, field, "read")} => { ${statements}; return ${value}; }`;
  const area = line.measuring ? [] : areaOf(field, siblings);
  return [
    area.length > 0
      ? readView(line, field, area, attempt)
      : call(invalid === "null" ? "attempt" : "attemptOrWarn", [row, attempt]),
    end,
  ];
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

function onlyWritten({ site }: Scope, { path }: Field, what: string): Code {
  return js`refuseNull(${site}, ${path}, ${`${what} is known on writing only`})`;
}

/** A span that is blank only if all the columns or cells of a field are. Delimiters would count as text. */
function textOf(line: Line, start: Position, size: number): Span {
  const { scope, row, cells } = line;
  if (!cells || size === 1 || scope.format.layout.kind === "xml") return spanOf(line, start, size);
  const last = js`${cells}.lastFilled(${row}, ${positionCode(start)}, ${size})`;
  return { row, from: js`${cells}.from(${last})`, to: js`${cells}.to(${last})` };
}

function readStored(outer: Line, field: Field, siblings: readonly Field[]): Code {
  const { scope, row } = outer;
  const { when, tag, fallback } = field;
  const start = scope.position(field.start);
  const size = distance(field.start, field.end);
  const line = size === undefined ? { ...outer, covered: false } : covering(outer, positionCode(start, size));

  const tests: Code[] = [];
  const room = size === undefined ? undefined : spanCode(textOf(line, start, size));
  if (when && isVerifiable(scope.format, when.expression)) tests.push(scope.condition(when.expression));
  else if (when)
    tests.push(room ? js`!isBlank(${room})` : js`${onlyWritten(scope, field, "whether it is there")} as boolean`);
  if (tag !== undefined && field.optional) tests.push(js`hasText(${row}, ${spanOf(line, start, 1).from}, ${tag})`);
  const read = (): Found => readPresent(line, field, start, siblings);
  if (tests.length === 0) {
    const [value, end] = read();
    if (size === undefined) scope.pin(field.end, end());
    return value;
  }
  const watched = when && room && field.content.kind !== "filler" && !sharesColumns(field, siblings);
  const empty = field.repeat
    ? field.wrap
      ? literal("")
      : js`[]`
    : fallback === undefined
      ? NULL
      : conversionOf(scope.module, field).literal(fallback);
  const otherwise = watched ? js`absent(${room}, ${field.path}, ${when.source})` : isNullable(field) ? NULL : empty;
  return conditional(
    scope,
    field,
    () => fieldType(scope.module, field, "read"),
    all(tests),
    otherwise,
    read,
    size === undefined,
  );
}

function derived(scope: Scope, field: Field): Code {
  const { value: rule, when } = field;
  const value = isReadable(scope.format, rule!.expression)
    ? ruleValue(scope, field, rule!, isValueNullable(field), true)
    : js`${isNullable(field) ? NULL : onlyWritten(scope, field, "it")} as ${fieldType(scope.module, field, "read")}`;
  return when ? js`${scope.condition(when.expression)} ? ${value} : null` : value;
}

/** Gives a value a variable. An amount is read as the minor units that rules work on, and then spelled from those. */
function bindValue(scope: Scope, field: Field, value: Code): void {
  const { module } = scope;
  const { name, content } = field;
  const inUnits =
    "style" in content && fitsPlainly(field) && !isNullable(field) && !isArray(field) && readingUnits(module, value);
  const units = inUnits && scope.bind(`${name} units`, inUnits, NUMBER);
  if (units) scope.units.set(field, units);
  const type = isScalar(content) ? fieldType(module, field, "read") : undefined;
  const local = scope.bind(name, units ? js`decimalFrom(${units}, ${placesOf(content)})` : value, type);
  scope.locals.set(field, local);
  if (listedValues(field) && !isArray(field))
    scope.widened.set(local.name, orNull(content.kind === "text" ? STRING : NUMBER, isNullable(field)));
}

/** Whether a field's value is its columns, but for blanks at their end. */
function isAsWritten({ format }: Scope, field: Field): boolean {
  const {
    content,
    extent,
    stored,
    when,
    tag,
    read,
    repeat,
    encoding,
    separators,
    fallback,
    constant,
    special,
    prefixes,
  } = field;
  if (
    content.kind !== "text" ||
    "form" in content ||
    !stored ||
    extent.kind !== "width" ||
    extent.until ||
    isNullable(field)
  )
    return false;
  const changes = [
    when,
    tag,
    read,
    repeat,
    encoding,
    separators,
    fallback,
    constant,
    special[0],
    prefixes[0],
    content.values,
    content.lineBreak,
    content.substitutions[0],
  ];
  const isKept =
    content.trim === "right" &&
    content.trimChars === " " &&
    content.case === "keep" &&
    !content.removeBlanks &&
    !content.removeLeadingZeros;
  return format.layout.kind === "fixed" && isKept && changes.every((change) => change === undefined);
}

/** The value of a field. It gets a variable if a rule needs it; a hidden one is read all the same. */
export function obtain(line: Line, field: Field, siblings: readonly Field[]): Code {
  const { scope } = line;
  const value = field.value ? derived(scope, field) : readStored(line, field, siblings);
  if (field.referenced && isAsWritten(scope, field))
    scope.spans.set(field, { row: line.row, from: scope.at(field.start), width: elementSize(field)! });
  if (field.referenced) bindValue(scope, field, value);
  else if (field.hidden) scope.run(value);
  return scope.locals.get(field) ?? value;
}
