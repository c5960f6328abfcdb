import type { FlatFileError } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import { usageError } from "../exit.js";
import { countFlag } from "../flags/shared-flags.js";
import type { Severity } from "./report.js";

const MOST_FAULTS = 1000;

export const FAULT_FLAG = {
  "max-faults": countFlag("max-faults", `The most errors to list, and the most warnings; 0 is all [${MOST_FAULTS}]`),
} as const;

/** Throws for a fault that lies in the call and not in the data, and so would come again with every record. */
export function refuseWrongCall(error: FlatFileError, flags: { functions?: string | undefined }): void {
  if (error.code === "PARAMETER") throw error;
  if (error.code === "FUNCTION_FAILED" && flags.functions === undefined)
    throw usageError(`expected ${error.expected}; name a module that exports it with --functions`);
}

/** Counts faults, and passes on as many as are to be listed. */
export class FaultLog {
  readonly counts: Record<Severity, number> = { error: 0, warning: 0 };
  private readonly most: number;

  constructor(most = MOST_FAULTS) {
    this.most = most || Infinity;
  }

  /** Whether this one is to be listed. */
  admit(severity: Severity): boolean {
    return ++this.counts[severity] <= this.most;
  }

  /** Counts faults that come too late to be listed. */
  addUnlisted({ error, warning }: Record<Severity, number>): void {
    this.counts.error += error;
    this.counts.warning += warning;
  }

  /** A line on those that were not listed, for each kind. */
  get omissions(): string[] {
    return Object.entries(this.counts)
      .filter(([, count]) => count > this.most)
      .map(([severity, count]) => `${counted(count - this.most, `further ${severity}`)} not listed; see --max-faults`);
  }
}
