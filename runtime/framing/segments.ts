import type { Segments } from "../input.js";
import { joinBytes } from "../writer.js";

/** The segments of a spanned record, by where their data lies in the window. */
export function segmentsAt(spans: readonly (readonly [from: number, to: number])[]): Segments {
  return {
    joined: (window) => joinBytes(spans.map(([from, to]) => window.subarray(from, to))),
    indexOf(column) {
      let left = column;
      for (const [from, to] of spans) {
        if (left < to - from) return from + left;
        left -= to - from;
      }
      return spans.at(-1)![1];
    },
  };
}
