import { distance } from "fastest-levenshtein";

/** `; did you mean "width"?` for the known name nearest to a wrong one, or nothing if none is near. */
export function suggestion(wrong: string, known: Iterable<string>): string {
  const fold = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");
  let best: string | undefined;
  let least = Math.max(2, wrong.length / 3) + 0.5;
  for (const name of known) {
    // Among equally near names, one with the same letters is a slip of the fingers.
    const sameLetters = [...fold(wrong)].sort().join("") === [...fold(name)].sort().join("");
    const cost = distance(fold(wrong), fold(name)) - (sameLetters ? 0.5 : 0);
    if (cost < least) [best, least] = [name, cost];
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}
