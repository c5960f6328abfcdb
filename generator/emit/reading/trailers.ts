import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Format, Move, RecordType } from "../../model/format.js";

// Among record types that look alike, the last record of a file is of the one with which the file can end.

/** The one of `alike` with which the file can end after these moves, unless reading would choose that one anyway. */
export function trailerAmong(
  { blocking }: Format,
  moves: readonly Move[],
  alike: readonly RecordType[],
): RecordType | undefined {
  const ways = moves.flatMap(({ to }) =>
    (to?.records ?? [])
      .filter((record) => alike.includes(record))
      .map((record) => ({ record, canEnd: to!.next.some((move) => !move.to) })),
  );
  const trailer = ways.find(({ canEnd }) => canEnd)?.record;
  // Filler records would follow the trailer.
  return blocking || trailer === ways[0]?.record ? undefined : trailer;
}

export function isLastCode({ framing }: Format): Code {
  return framing.kind === "lines"
    ? js`isLastLine(row, ${framing.skip.bottom}, ${framing.skip.comment})`
    : js`isLastRecord(row, ${framing.skipEnd})`;
}
