import { printable } from "../../../runtime/errors.js";
import type { FileResult, LoadCounts, LoadOutcome, LoadResult } from "../../../runtime/load.js";
import { counted } from "../../counted.js";

// What `load` prints.

const VERBS = { created: "create", updated: "update", skipped: "skip" };

/** The lines of a dry run. Faults are reported as such, and a record that changes nothing needs no line. */
export function outcomeLines(outcomes: readonly LoadOutcome[], redact: boolean | undefined, file?: string): string {
  const lines = outcomes.flatMap(({ line, record, action, key, changes, reason }) => {
    if (action === "rejected" || action === "unchanged") return [];
    const subject = [VERBS[action], record, redact ? undefined : key?.join(", ")].filter(Boolean).join(" ");
    const changed = changes?.map((change) =>
      redact ? change.column : `${change.column} ${JSON.stringify(change.old)} -> ${JSON.stringify(change.new)}`,
    );
    const detail = reason ?? changed?.join(", ");
    return `${printable(`${file === undefined ? "" : `${file}, `}line ${line}: ${subject}${detail ? `: ${detail}` : ""}`)}\n`;
  });
  return lines.join("");
}

function countsText({ created, updated, unchanged, skipped, rejected }: LoadCounts): string {
  return `${created} created, ${updated} updated, ${unchanged} unchanged, ${skipped} skipped, ${rejected} rejected`;
}

/** What the control totals of a file say of the records that could not be read. */
export function unverifiedLines(name: string, { totalsUnverified, unaccounted }: FileResult): string[] {
  if (!totalsUnverified) return [];
  const totals = unaccounted?.map(({ line, record, field, stated, read, difference }) => {
    const total = `  line ${line}: ${[record, field].filter(Boolean).join(".")}`;
    if (stated === undefined) return `${total} is not accounted for`;
    const rest = difference === undefined ? "" : `, so ${difference} is unaccounted for`;
    return `${total} is ${stated} and the records that were read give ${read}${rest}`;
  });
  return [
    `${name}: warning TOTALS_UNVERIFIED: totals over records that could not be read were not verified`,
    ...(totals?.length === 0
      ? ["  no total that could be compared differs from the records that were read"]
      : (totals ?? [])),
  ].map(printable);
}

export function resultLines(result: LoadResult, dryRun: boolean | undefined): string {
  const { records, files, passedOver = [] } = result;
  const types = Object.entries(records);
  const present = types.filter(([, counts]) => Object.values(counts).some(Boolean));
  const lines = [
    `${countsText(result)}${dryRun ? " (dry run: nothing was changed)" : ""}`,
    ...(types.length > 1 ? present.map(([name, counts]) => `  ${name}: ${countsText(counts)}`) : []),
    ...(files ? [`From ${counted(files.length, "file")}`] : []),
    ...passedOver.map(({ name, reason }) => `Passed over ${name}: ${reason}`),
    ...(files ?? [result]).flatMap(({ rejectsFile, reasonsFile }) =>
      rejectsFile ? `Set aside in ${rejectsFile}, with the reasons in ${reasonsFile}` : [],
    ),
  ];
  return lines.map((line) => `${printable(line)}\n`).join("");
}
