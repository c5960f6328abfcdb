import { printable } from "../../runtime/errors.js";
import type { LoadCounts, LoadOutcome, LoadResult } from "../../runtime/load.js";

// What `load` prints.

const VERBS = { created: "create", updated: "update", skipped: "skip" };

/** The lines of a dry run. Faults are reported as such, and a record that changes nothing needs no line. */
export function outcomeLines(outcomes: readonly LoadOutcome[], redact: boolean | undefined): string {
  const lines = outcomes.flatMap(({ line, record, action, key, changes, reason }) => {
    if (action === "rejected" || action === "unchanged") return [];
    const subject = [VERBS[action], record, redact ? undefined : key?.join(", ")].filter(Boolean).join(" ");
    const changed = changes?.map((change) =>
      redact ? change.column : `${change.column} ${JSON.stringify(change.old)} -> ${JSON.stringify(change.new)}`,
    );
    const detail = reason ?? changed?.join(", ");
    return `${printable(`line ${line}: ${subject}${detail ? `: ${detail}` : ""}`)}\n`;
  });
  return lines.join("");
}

function countsText({ created, updated, unchanged, skipped, rejected }: LoadCounts): string {
  return `${created} created, ${updated} updated, ${unchanged} unchanged, ${skipped} skipped, ${rejected} rejected`;
}

export function resultLines(result: LoadResult, dryRun: boolean | undefined): string {
  const { records, rejectsFile, reasonsFile } = result;
  const types = Object.entries(records);
  const present = types.filter(([, counts]) => Object.values(counts).some(Boolean));
  const lines = [
    `${countsText(result)}${dryRun ? " (dry run: nothing was changed)" : ""}`,
    ...(types.length > 1 ? present.map(([name, counts]) => `  ${name}: ${countsText(counts)}`) : []),
    ...(rejectsFile ? [`Set aside in ${rejectsFile}, with the reasons in ${reasonsFile}`] : []),
  ];
  return lines.map((line) => `${printable(line)}\n`).join("");
}
