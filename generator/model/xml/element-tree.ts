import type { SourcePlace } from "../../diagnostics.js";
import { childrenOf, columnOf, elementSize, type Field, isScalar } from "../field.js";
import type { Format, Group, RecordType, XmlElement } from "../format.js";
import { canBeEmpty } from "../structure/build-structure.js";
import { positionsOf } from "../structure/scopes.js";
import { followsStartTag } from "./group-attributes.js";
import { elementGroupOf, hasElement } from "./group-elements.js";
import { isAlwaysWritten, leadingPaths, soughtFields } from "./written-fields.js";

// Merges the paths of a spec into one tree of elements, from which reading is generated.

/** Why reading could not tell what an element is. */
export class Ambiguity extends Error {
  readonly place: SourcePlace;

  constructor(place: SourcePlace, message: string) {
    super(message);
    this.place = place;
  }
}

/** A name as reading knows it: without its prefix. */
export function localName(name: string): string {
  return name.replace(/[^@:]+:/, "");
}

function newElement(name: string): XmlElement {
  return { name, children: new Map(), records: new Set() };
}

function childOf(parent: XmlElement, written: string): XmlElement {
  const name = localName(written);
  if (!parent.children.has(name)) parent.children.set(name, newElement(name));
  return parent.children.get(name)!;
}

/** The elements along a path that passes through no element of a record or a group. */
function along(parent: XmlElement, path: readonly string[], place: SourcePlace): XmlElement[] {
  let element = parent;
  return path.map((name) => {
    element = childOf(element, name);
    const owner = element.group?.key ?? element.record?.name;
    if (owner !== undefined) throw new Ambiguity(place, `${element.name} is the element of "${owner}" too`);
    return element;
  });
}

/** The element of a record or a group, which nothing else may use. */
function ownElement(parent: XmlElement, path: readonly string[], place: SourcePlace): XmlElement {
  const element = along(parent, path, place).at(-1)!;
  if (element.children.size > 0) throw new Ambiguity(place, `${element.name} is part of another path too`);
  return element;
}

/** Where fields are being placed. */
interface Spot {
  record: RecordType;
  element: XmlElement;
  /** How many repeats are around it, and the cell at which its group starts in the innermost. */
  level: number;
  base: number;
  rank: number;
  /** Whether it is one of several paths whose values should agree. */
  isContested: boolean;
  unsought: ReadonlySet<Field>;
}

function addValue(field: Field, element: XmlElement, { level, rank, isContested }: Spot, cell: number): void {
  const { value } = element;
  if (!value) return void (element.value = { fields: [field], cells: [cell], level, rank, isContested });
  const before = value.fields.at(-1)!;
  if (before === field) return;
  const isInTurn =
    isAlwaysWritten(before) &&
    !element.name.startsWith("@") &&
    !(before.repeat ?? field.repeat) &&
    before.path.slice(0, -before.name.length) === field.path.slice(0, -field.name.length) &&
    rank + value.rank === 0;
  if (!isInTurn) throw new Ambiguity(field.place, `${element.name} could be "${before.path}" or "${field.path}"`);
  value.fields.push(field);
  value.cells.push(cell);
}

function addField(field: Field, spot: Spot): void {
  const paths = [field.element, ...field.otherElements];
  const cell = spot.base + field.start.offset;
  const isContested = !field.spec.preferFirst && (spot.isContested || paths.length > 1);
  paths.forEach((path, at) => {
    const elements = along(spot.element, path, field.place);
    const element = elements.at(-1) ?? spot.element;
    for (const each of elements) each.records.add(spot.record);
    const shared = elements.find(({ item }) => item && item.field !== field)?.item;
    if (shared && (field.repeat ? element.item === shared : !isScalar(shared.field.content)) && at === 0)
      throw new Ambiguity(field.place, `"${field.path}" shares its element with the repeat "${shared.field.path}"`);
    if (field.repeat) {
      if (path.length === 0) throw new Ambiguity(field.place, `the repeat "${field.path}" has no element`);
      if (!element.item && (element.value || (element.children.size > 0 && at === 0 && !isScalar(field.content))))
        throw new Ambiguity(field.place, `the repeat "${field.path}" shares its element with another field`);
      element.item = { field, level: spot.level + 1, cell, count: elementSize(field)! };
    }
    const inner = field.repeat
      ? { ...spot, element, level: spot.level + 1, base: 0, rank: 0, isContested: false }
      : { ...spot, element, base: cell, rank: spot.rank * paths.length + at, isContested };
    if (isScalar(field.content)) addValue(field, element, inner, inner.base);
    for (const child of soughtFields(childrenOf(field), spot.unsought)) addField(child, inner);
  });
}

/** How many cells a record has outside its repeats. */
export function cellCount({ lines }: RecordType): number {
  return columnOf(lines[0]!.end)!;
}

/** Whether a record can follow one of its type inside one element. */
function followsItself(format: Format, record: RecordType): boolean {
  return (
    !format.structure ||
    positionsOf(format, [record]).some(({ next }) =>
      next.some(
        ({ to, opens, closes }) =>
          to?.records.includes(record) && [...opens, ...closes].every(({ element }) => element.length === 0),
      ),
    )
  );
}

/** Marks the outermost elements that only one record has, which has no element of its own. */
function markParts(format: Format, record: RecordType, container: XmlElement, unsought: ReadonlySet<Field>): void {
  const among = (fields: readonly Field[]): Field[] => soughtFields(fields, unsought);
  // The attributes of one tag cannot begin two records.
  const hasAttributes =
    followsStartTag(format, record) &&
    [...container.children.values()].every(({ name, part }) => !name.startsWith("@") || !part);
  const uses = among(record.fields)
    .flatMap((field) => leadingPaths(field, among))
    .map(([field, path]) => {
      const elements = along(container, path, field.place);
      const element = elements.find(({ records }) => records.size === 1);
      if (!element || (element.name.startsWith("@") && !(hasAttributes && path.length === 1)))
        throw new Ambiguity(field.place, `nothing shows that "${field.path}" belongs to "${record.name}"`);
      const isLast = element === elements.at(-1);
      return { field, element, opens: isLast && path === field.element };
    });
  const order = [...new Set(uses.map(({ element }) => element))];
  const recurs = (element: XmlElement): boolean => {
    const own = uses.filter((use) => use.element === element);
    return element.item !== undefined || own.slice(1).some(({ opens }) => opens);
  };
  const isRepeated = followsItself(format, record);
  const isInOrder = uses.every(
    ({ element }, at) => at === 0 || order.indexOf(element) >= order.indexOf(uses[at - 1]!.element),
  );
  const isMarked = uses.some(
    ({ field, element }) => !recurs(element) && (order.length === 1 || isAlwaysWritten(field)),
  );
  if (isRepeated && !(isInOrder && isMarked))
    throw new Ambiguity(
      record.place,
      `nothing shows where one "${record.name}" ends and the next begins; give the record an \`element\`, or a \`required\` field`,
    );
  order.forEach((element, at) => {
    element.part = { record, order: isRepeated ? (recurs(element) ? -at - 1 : at + 1) : 0 };
  });
}

/** The tree inside the root, without the `unsought` fields. Throws an `Ambiguity` if an element could mean several things. */
export function elementTree(format: Format, unsought: ReadonlySet<Field>): XmlElement {
  const root = newElement("");
  const containers = new Map<Group | undefined, XmlElement>([[undefined, root]]);
  for (const group of format.structure?.groups.filter(hasElement) ?? []) {
    const element = ownElement(containers.get(elementGroupOf(group))!, group.element, group.place);
    element.group = { key: group.key, mayBeEmpty: group.parts.every(canBeEmpty) };
    containers.set(group, element);
  }
  const placed = format.records
    .filter(({ spec }) => !spec.writeOnly)
    .flatMap((record) => {
      const groups = format.structure ? positionsOf(format, [record]).map(elementGroupOf) : [undefined];
      return [...new Set(groups)].map((group) => ({ record, container: containers.get(group)! }));
    });
  const loose = placed.filter(({ record }) => record.element.length === 0);
  for (const { record, container } of [...placed.filter((each) => !loose.includes(each)), ...loose]) {
    const element = record.element.length > 0 ? ownElement(container, record.element, record.place) : container;
    if (element !== container) element.record = record;
    const spot = { record, element, level: 0, base: 0, rank: 0, isContested: false, unsought };
    for (const field of soughtFields(record.fields, unsought)) addField(field, spot);
  }
  // An element on the way to a record or a group is no mark of the fields that share it.
  const leadsOn = (element: XmlElement): boolean => {
    const leads = [...element.children.values()].map(leadsOn).includes(true);
    if (leads) element.records.clear();
    return leads || element.record !== undefined || element.group !== undefined;
  };
  leadsOn(root);
  for (const { record, container } of loose) markParts(format, record, container, unsought);
  return root;
}
