import type { Row } from "./row.js";

/** A function that fills a record, as a constructor. What that makes is a plain object, as a literal would be. */
export function plainConstructor<Value, Given extends unknown[]>(
  fill: (this: Value, ...given: Given) => void,
): new (...given: Given) => Value {
  fill.prototype = Object.prototype;
  return fill as unknown as new (...given: Given) => Value;
}

export function unlessSkipped<Value>(row: Row, record: Value): Value | undefined {
  return row.skipped ? undefined : record;
}

/** A record to write, by the one that reading gives: `Spare` fields may be left out, and `Others` are not taken. */
export type InputOf<Read, Spare, Others> = { [Key in keyof Read as Exclude<Key, Spare | Others>]: Read[Key] } & {
  [Key in keyof Read as Extract<Key, Spare>]?: Read[Key] | undefined;
};
