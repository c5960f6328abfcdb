import type { FlatFileError } from "../errors.js";
import { type Parser, Reader } from "../reader.js";
import type { Row } from "../row.js";
import { fromUnits } from "../values/decimal.js";
import type { UnaccountedTotal } from "./options.js";
import type { LoadPlan } from "./plan.js";

function differenceOf(stated = "", computed = ""): string | undefined {
  const numbers = [stated, computed].map((text) => /^(-?\d+)(?:\.(\d+))?$/.exec(text));
  if (numbers.includes(null)) return undefined;
  const scale = Math.max(...numbers.map((parts) => parts![2]?.length ?? 0));
  const [one, other] = numbers.map((parts) => BigInt(parts![1]! + (parts![2] ?? "").padEnd(scale, "0")));
  return fromUnits(one! - other!, scale);
}

function placeOf({ offset, field }: FlatFileError): string {
  return `${offset} ${field}`;
}

/**
 * Finds what the records that could not be read must add up to. A parser leaves the totals over such a record
 * unverified, so a second one reads the file as if none had been lost, and its mismatches are the answer.
 */
export class Accounting {
  /** Records that were lost before they had counted towards the totals. */
  lost = 0;
  private readonly mismatches = new Map<string, FlatFileError>();
  private readonly reported = new Set<string>();
  private parser: Parser<object> | undefined;

  constructor(plan: LoadPlan, options: object) {
    const note = (fault: FlatFileError): void => {
      if (fault.code === "CONTROL_MISMATCH") this.mismatches.set(placeOf(fault), fault);
    };
    const hooks = { onError: note, onWarning: note, onRecord: undefined, onSkip: undefined };
    const { reading } = plan.createParser(hooks) as Reader<object>;
    const forget = ({ input }: Row): void => {
      this.lost += input.damage;
      input.damage = 0;
    };
    this.parser = new Reader(
      { ...options, ...hooks },
      {
        ...reading,
        read: (row) => (forget(row), reading.read(row)),
        finish: (row) => (forget(row), reading.finish?.(row)),
      },
    );
  }

  /** Takes the next piece of the file, or its end. */
  read(piece: Uint8Array | string | undefined): void {
    try {
      if (piece === undefined) this.parser?.end();
      else this.parser?.push(piece);
    } catch {
      // What ends the reading is for the load's own parser to report.
      this.parser = undefined;
    }
  }

  /** A mismatch that the load's own parser tolerated is not owed to a lost record. */
  exclude(warning: FlatFileError): void {
    if (warning.code === "CONTROL_MISMATCH") this.reported.add(placeOf(warning));
  }

  unaccounted(): UnaccountedTotal[] {
    if (this.lost === 0) return [];
    return [...this.mismatches]
      .filter(([place]) => !this.reported.has(place))
      .map(([, { line, record, field, found, computed }]) => ({
        line,
        record,
        field: field!,
        stated: found,
        read: computed,
        difference: differenceOf(found, computed),
      }));
  }
}
