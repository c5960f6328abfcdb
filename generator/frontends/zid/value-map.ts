import type { Diagnostics } from "../../diagnostics.js";
import type { Word } from "./words.js";

export interface ValueMap {
  /** In the order of the script. The last may be "", for the clause without compare values. */
  prefixes: [prefix: string, result: string][];
  /** The result of an empty compare value. */
  blank: string | undefined;
}

/** `a,b=X,c=Y,Z` as the clauses that it would be with semicolons after each result. */
function splitAtResults(clause: string): string[] {
  return clause.replace(/(=[^,=]*),/g, "$1;").split(";");
}

/** The clauses of `FORMAT "a,b=X;c=Y;Z"`. */
export function valueMap({ text, place }: Word, diagnostics: Diagnostics): ValueMap {
  const hasCommas = (clause: string): boolean => clause.split("=").length > 2;
  const written = text.split(";");
  const clauses = written
    .flatMap((clause) => (hasCommas(clause) ? splitAtResults(clause) : [clause]))
    .filter((clause) => clause.trim() !== "");
  if (clauses.some(hasCommas))
    diagnostics.error(place, "SPEC_SYNTAX", 'a clause has two "="; semicolons separate clauses');
  else if (written.some(hasCommas))
    diagnostics.warning(place, "SPEC_SYNTAX", `clauses are separated by semicolons; read as "${clauses.join(";")}"`);
  if (!text.includes("="))
    diagnostics.warning(place, "BAD_VALUE", `this FORMAT compares nothing, so every value becomes "${text}"`);

  const prefixes = new Map<string, string>();
  let blank: string | undefined;
  for (const [at, clause] of clauses.entries()) {
    const [compared = "", result] = clause.split("=").map((part) => part.trim());
    if (result === undefined) {
      if (at < clauses.length - 1)
        diagnostics.error(place, "SPEC_SYNTAX", `"${compared}" has no "=", so it must be the last clause`);
      prefixes.set("", compared);
      continue;
    }
    for (const prefix of compared.split(",").map((each) => each.trim())) {
      if (prefix === "") blank ??= result;
      else if (!prefixes.has(prefix)) prefixes.set(prefix, result);
    }
  }
  return { prefixes: [...prefixes], blank };
}
