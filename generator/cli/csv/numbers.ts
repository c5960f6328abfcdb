import type { FlatFileError, Input, Problem } from "../../../runtime/index.js";
import type { Columns } from "./columns.js";

/** Reads the numbers of one CSV file, in which `1.200` may be a spreadsheet's twelve hundred. */
export class CsvNumbers {
  private hasDecimalComma = false;
  private hasDecimalPoint = false;
  /** For each column the warning of its first such number, until the file shows what its points are. */
  private readonly doubts = new Map<string, FlatFileError>();

  /** Where a spreadsheet separates by semicolons, the comma is its decimal point. */
  read(input: Input, { name, field }: Columns, text: string, delimiter: string): string {
    const hasSemicolons = delimiter === ";";
    if (hasSemicolons && field.kind === "decimal" && /^[-+]?\d+,(?!\d{3}$)\d+$/.test(text)) {
      this.hasDecimalComma = true;
      this.report(input);
      return text.replace(",", ".");
    }
    if (!/^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(text)) {
      this.hasDecimalPoint ||= text.includes(".");
      return text;
    }
    const isOdd =
      this.hasDecimalComma || field.kind === "integer" || field.value === "bigint" || (field.scale ?? 3) < 3;
    if (isOdd) input.warn(thousandsProblem(name));
    else if (hasSemicolons && !this.doubts.has(name)) this.doubts.set(name, input.error(thousandsProblem(name)));
    return text;
  }

  finish(input: Input): void {
    if (!this.hasDecimalPoint) this.report(input);
  }

  private report({ options, warned }: Input): void {
    for (const doubt of this.doubts.values()) {
      if (options.strict) throw doubt;
      warned.add(doubt.expected);
      options.onWarning?.(doubt);
    }
    this.doubts.clear();
  }
}

function thousandsProblem(name: string): Problem {
  const hint = "it is taken as a decimal point; if it separates thousands, save the file without those";
  return { code: "IRREGULAR", expected: `no point before three digits in ${name}`, hint };
}
