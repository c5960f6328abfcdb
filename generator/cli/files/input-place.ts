export interface InputPlace {
  line: number;
  column: number;
}

/** A symbol, so that the place is no key of its record and still survives `{ ...record }`. */
const PLACE = Symbol("place");

/** Notes where in the JSON or CSV an object began. */
export function placed<Value extends object>(value: Value, place: InputPlace): Value {
  (value as { [PLACE]?: InputPlace })[PLACE] = place;
  return value;
}

export function inputPlaceOf(value: unknown): InputPlace {
  return (value as { [PLACE]?: InputPlace } | null | undefined)?.[PLACE] ?? { line: 0, column: 0 };
}
