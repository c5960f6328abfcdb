import type { Group, Move, Position, RecordType, Structure } from "../../model/format.js";
import { type Change, impactOf } from "./change.js";

type Part = Group | Position;

/** The new version of each record type that has one. */
type Successors = ReadonlyMap<RecordType, RecordType>;

function grammarOf(part: Part, successors?: Successors): string {
  const mark = part.repeats ? (part.optional ? "*" : "+") : part.optional ? "?" : "";
  if (part.kind === "position") {
    const names = part.records.map((record) => (successors?.get(record) ?? record).name).join("|");
    return part.key === names || part.records[0]?.name === part.key ? names + mark : `${part.key}${mark}: ${names}`;
  }
  const parts = `[${part.parts.map((each) => grammarOf(each, successors)).join(", ")}]`;
  return part.parent ? `${part.key}${mark}: ${parts}` : parts;
}

/** Whether the new structure takes every run of records that the old one did: both machines are walked in step. */
function acceptsAll(old: Structure, now: Structure, successors: Successors): boolean {
  const seen = new Set<string>();
  const follows = (oldMoves: Move[], moves: Move[]): boolean =>
    oldMoves.every(({ to: from }) => {
      if (!from) return moves.some(({ to }) => !to);
      return from.records.every((record) => {
        const to = moves.find((move) => move.to?.records.includes(successors.get(record)!))?.to;
        const key = JSON.stringify([from.id, to?.id]);
        if (!to || seen.has(key)) return to !== undefined;
        seen.add(key);
        return follows(from.next, to.next);
      });
    });
  return follows(old.first, now.first);
}

/** Whether code that reads or builds the old document fits the new one. */
function keepsShape(old: Part, now: Part | undefined): boolean {
  if (!now || old.repeats !== now.repeats || (old.optional !== now.optional && !(now.repeats && now.optional)))
    return false;
  if (old.kind === "position" || now.kind === "position") return old.kind === now.kind;
  const find = ({ parts }: Group, { key }: Part): Part | undefined => parts.find((part) => part.key === key);
  return (
    old.parts.every((part) => keepsShape(part, find(now, part))) &&
    now.parts.every((part) => part.optional || find(old, part))
  );
}

export function compareStructures(
  old: Structure | undefined,
  now: Structure | undefined,
  successors: Successors,
): Change[] {
  if (!now) return old ? [{ message: "the order of records is no longer checked", breaks: "code" }] : [];
  if (!old) return [{ message: `records must now come as ${grammarOf(now.root)}`, breaks: "files" }];
  const changes: Change[] = [];
  const [before, after] = [grammarOf(old.root, successors), grammarOf(now.root)];
  if (before !== after) {
    const breaks = impactOf(!acceptsAll(old, now, successors), !keepsShape(old.root, now.root));
    changes.push({ message: `the order of records changed from ${before} to ${after}`, breaks });
  }
  const forming = ({ groupBy, gather, element }: Group): string => JSON.stringify([groupBy, gather, element]);
  for (const group of now.groups) {
    const earlier = old.groups.find(({ key }) => key === group.key);
    if (earlier && forming(earlier) !== forming(group))
      changes.push({ message: `${group.key} are formed or written in another way`, breaks: "files" });
  }
  return changes;
}
