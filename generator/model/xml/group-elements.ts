import { Diagnostics } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import type { Format, Group, Move, Position, RecordType } from "../format.js";
import { bindRule } from "../rules/bind-rules.js";
import { groupsAround, positionsIn } from "../structure/build-structure.js";
import { boundaryOf, keyCarriers, keyedGroups, keyFields } from "../structure/groupings.js";
import { groupsOf, positionsOf } from "../structure/scopes.js";

// In XML the element of a group says what its records alone may not: which group they are in, and where it begins.

export function hasElement({ element, parent }: Group): boolean {
  return element.length > 0 && parent !== undefined;
}

/** The nearest group around a place that has an element, other than the whole file. */
export function elementGroupOf(part: Group | Position): Group | undefined {
  return groupsAround(part).find(hasElement);
}

/** Whether a record type has places in the elements of several groups. */
export function isInSeveralElements(format: Format, record: RecordType): boolean {
  return new Set(positionsOf(format, [record]).map(elementGroupOf)).size > 1;
}

/** The places to which a document must lead the writer, as their records could also stand in another element. */
export function steeredPositions(format: Format): Position[] {
  const positions = format.layout.kind === "xml" ? (format.structure?.positions ?? []) : [];
  return positions.filter(({ records }) => records.some((record) => isInSeveralElements(format, record)));
}

/** Whether a part is one record that a document always gives, and that can stand nowhere else. */
function isMark(format: Format, part: Group | Position): boolean {
  if (part.kind === "group" || part.optional || part.repeats || part.records.length !== 1) return false;
  const { when, spec } = part.records[0]!;
  return !when && !spec.writeOnly && positionsOf(format, part.records).length === 1;
}

/** The groups whose elements a document must open itself, as its records would not. */
export function steeredGroups(format: Format): Group[] {
  if (format.layout.kind !== "xml" || !format.structure) return [];
  const shared = steeredPositions(format);
  return format.structure.groups.filter(hasElement).filter((group) => {
    const recurs = [group, ...groupsAround(group)].some(({ repeats }) => repeats);
    const isMarked = [group.parts[0]!, group.parts.at(-1)!].some((part) => isMark(format, part));
    return (recurs && !isMarked) || positionsIn(group).some((position) => shared.includes(position));
  });
}

/** Whether a value would change if two of these groups became one. */
function isCounted({ slots }: Format, group: Group): boolean {
  return slots.some(({ scope, otherScopes = [], counts }) =>
    [...groupsOf(scope), ...otherScopes, counts].includes(group),
  );
}

/** Whether a value would change if two groups became one, and no keys in the file keep them apart. */
function mergingShows(format: Format, group: Group): boolean {
  const isKeyed = group.groupBy.length > 0 && keyFields(group).every(({ stored, value }) => stored || value);
  return !isKeyed && isCounted(format, group);
}

/** Has reading warn of a counted group with the keys of the one before it, if nothing else would keep them apart. */
export function assertChangingKeys(format: Format): void {
  const groups = format.layout.kind === "xml" ? keyedGroups(format).filter(hasElement) : [];
  for (const group of groups.filter((each) => !boundaryOf(each) && isCounted(format, each))) {
    const [record, other] = keyCarriers(group);
    const fields = keyFields(group);
    const last = record?.fields.findLast((field) => fields.includes(field));
    if (!record || !last || other || !fields.every(({ stored }) => stored)) continue;
    const outer = quoteName(group.parent!.key);
    const isFirst = (within: string): string => `index(${quoteName(record.name)} per ${within}) == 1`;
    const changes = group.groupBy.map(quoteName).map((key) => `${key} != previous(${key} per ${outer})`);
    const source = [`not (${isFirst(quoteName(group.key))})`, isFirst(outer), ...changes].join(" or ");
    // The rule is not the user's: if its fields cannot be compared, there is none, and no fault in the spec.
    const setting = { format, diagnostics: new Diagnostics(), record, visible: [record.fields] };
    const rule = bindRule(source, group.place, setting, (condition) => condition);
    const message = "other keys than the group before has; writing flat records would make one group of the two";
    if (rule) last.assertions.push({ ...rule, message, severity: "warning", only: "read" });
  }
}

/** What goes wrong if writing takes one move with a record, and the file that it was read from has made the other. */
function confusionOf(format: Format, record: RecordType, taken: Move, other: Move): [Group, string] | undefined {
  const [written, meant] = [elementGroupOf(taken.to!), elementGroupOf(other.to!)];
  const nameOf = (group: Group | undefined): string => (group ? `"${group.key}"` : "the root");
  if (written !== meant)
    return [
      (meant ?? written)!,
      `a flat "${record.name}" cannot say that it belongs in ${nameOf(meant)}, and is written in ${nameOf(written)}; write a document, or give each a record type of its own`,
    ];
  const begun = other.opens.filter((group) => !taken.opens.includes(group));
  const group = begun.find(hasElement);
  if (!group || !begun.some((each) => mergingShows(format, each))) return undefined;
  return [
    group,
    `a flat "${record.name}" cannot say that it begins another "${group.key}", so they are written, counted and totalled as one; write a document, or give the group a header or a \`groupBy\` that is in the file`,
  ];
}

/** Warns of groups that reading tells apart by their elements, and that the records read from them do not. */
export function warnOfFlatRecords(format: Format, diagnostics: Diagnostics): void {
  const { structure, records } = format;
  if (!structure) return;
  const warned = new Set<Group>();
  for (const moves of [structure.first, ...structure.positions.map(({ next }) => next)])
    for (const record of records.filter(({ spec }) => !spec.writeOnly)) {
      const [taken, ...others] = moves.filter(({ to }) => to?.records.includes(record));
      for (const other of others) {
        const [group, message] = confusionOf(format, record, taken!, other) ?? [];
        if (!group || warned.has(group)) continue;
        warned.add(group);
        diagnostics.warning(group.place, "CONFLICT", message!);
      }
    }
}
