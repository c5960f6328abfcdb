/**
 * A copy with some keys changed, for objects that are read for every record. V8 gives each `{ ...original, key }` a
 * shape of its own, so after a few files those reads would all take its slowest path.
 */
export function amended<Original extends object>(original: Original, changes: Partial<Original>): Original {
  return Object.assign({}, original, changes);
}
