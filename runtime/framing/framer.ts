import type { Input } from "../input.js";

/** What a framer found at `input.at`: too little to tell, a record, nothing of note, or text to report as skipped. */
export type Frame = "more" | "record" | "empty" | "comment" | "outside";

/** Finds the extent of the next record. It may be asked again for the same place, with a longer window. */
export type Framer = (input: Input) => Frame;
