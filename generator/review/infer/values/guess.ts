import type { Keys } from "../draft.js";

/** What the values of a field seem to be. */
export interface Guess {
  /** A word to make a name of. */
  stem: string;
  form: Keys;
  doubt?: string | undefined;
}

/** What is known of a field besides its values. */
export interface Surroundings {
  /** In a fixed layout. */
  width?: number | undefined;
  /** Whether some value has blanks before it. */
  isPadded?: boolean | undefined;
  /** Whether its digits often touch those before it, so that its start is only a guess. */
  followsDigits?: boolean | undefined;
  name?: string | undefined;
  delimiter?: string | undefined;
}
