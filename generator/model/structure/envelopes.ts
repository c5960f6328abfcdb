import { allNodes } from "../../expression/tree.js";
import { COUNT } from "../../expression/value-types.js";
import { inputNeed } from "../field.js";
import type { Format, Group, Position, RecordType, Slot } from "../format.js";
import { expressionsOf } from "../rules/step-order.js";
import { needsNoInput } from "./groupings.js";

// An optional header and the optional trailer that closes it: a file that has the one should have the other.

export interface Envelope {
  header: Position;
  trailer: Position;
  /** Counts the header in the open group. */
  seen: Slot;
}

const ENVELOPES = new WeakMap<Format, Envelope[]>();

export function envelopesOf(format: Format): Envelope[] {
  return ENVELOPES.get(format) ?? [];
}

function isComputed({ fields }: RecordType): boolean {
  return fields.some((field) => field.equals ?? field.supply);
}

/** Whether the spec has something to say in a record, or the caller nothing. A note of optional texts is no trailer. */
function isTrailer(record: RecordType): boolean {
  const isConstant = record.fields.every((field) => inputNeed(field) === "none" || field.fallback !== undefined);
  return needsNoInput(record) && !record.automatic && (isComputed(record) || isConstant);
}

function echoes(trailer: Position, header: Position): boolean {
  return trailer.records
    .flatMap(({ steps }) => steps.write.flatMap((step) => expressionsOf(step, "write")))
    .flatMap(allNodes)
    .some(
      (node) =>
        node.op === "slot" &&
        node.slot.kind === "last" &&
        node.slot.feeds.some(({ record }) => header.records.includes(record)),
    );
}

function pairsIn({ parts }: Group): [header: Position, trailer: Position][] {
  const hasBulk = parts.some((part) => part.kind === "group" || part.repeats);
  const body = parts.filter((part) => (hasBulk ? part.kind === "group" || part.repeats : !part.optional));
  if (body.length === 0) return [];
  const singles = (from: number, to?: number): Position[] =>
    parts
      .slice(from, to)
      .filter((part): part is Position => part.kind === "position" && part.optional && !part.repeats);
  // Both go from the inside out.
  const headers = singles(0, parts.indexOf(body[0]!)).reverse();
  const trailers = singles(parts.indexOf(body.findLast(({ optional }) => !optional) ?? body[0]!) + 1);
  const made = trailers.filter(({ records }) => records.some(isTrailer));
  const partners = trailers.length === headers.length ? trailers : made;
  return made.flatMap((trailer): [Position, Position][] => {
    const isClear = partners.length >= headers.length || trailer.records.some(isComputed);
    const header =
      headers.find((each) => echoes(trailer, each)) ??
      (isClear ? (headers[partners.indexOf(trailer)] ?? headers.at(-1)) : undefined);
    return header ? [[header, trailer]] : [];
  });
}

/** Finds the envelopes of a format, and gives each header its slot. */
export function pairEnvelopes(format: Format): void {
  const slots = new Map<Position, Slot>();
  const envelopes = (format.structure?.groups ?? []).flatMap((group) =>
    pairsIn(group).map(([header, trailer]): Envelope => {
      const scope = group.parent && group;
      if (!slots.has(header))
        slots.set(header, { kind: "count", name: `${header.id} seen`, type: COUNT, scope, feeds: [] });
      return { header, trailer, seen: slots.get(header)! };
    }),
  );
  format.slots.push(...slots.values());
  ENVELOPES.set(format, envelopes);
}
