import type { LoadedFormat } from "../cache/cached-format.js";
import type { AnyRecord, ParseOptions } from "../cache/generated-module.js";
import { selectedRecords } from "../flags/selection.js";
import type { Printer } from "../reports/printer.js";
import { type Figures, Totals } from "../reports/totals.js";

/** What becomes of the records of one range. */
export interface PartWriter {
  /** The options to read with. */
  options(given: ParseOptions): ParseOptions;
  add(batch: AnyRecord[]): Promise<void> | void;
  /** Writes what is left. The figures are empty unless they were asked for. */
  end(): Promise<Figures> | Figures;
}

const NO_FIGURES: Figures = { counts: {}, totals: {} };

/** Counts and sums the selected fields, and writes nothing. */
export function figureWriter({ outline }: LoadedFormat, select?: readonly string[]): PartWriter {
  const totals = new Totals({ ...outline, records: selectedRecords(outline, select) });
  return { options: (given) => given, add: (batch) => totals.add(batch), end: () => totals.figures };
}

/** Prints records as a stretch of a longer text. */
export function stretchWriter(printer: Printer, write: (bytes: Uint8Array) => void): PartWriter {
  return { options: (given) => given, add: (batch) => write(printer.batch(batch)), end: () => NO_FIGURES };
}

/** Prints records as a file that stands alone, with its header row or its brackets. */
export function textFileWriter(printer: Printer, figures: PartWriter, write: (bytes: Uint8Array) => void): PartWriter {
  let { joint } = printer;
  write(Buffer.from(printer.begin));
  return {
    options: (given) => given,
    add(batch) {
      write(printer.batch(batch).subarray(joint));
      joint = 0;
      return figures.add(batch);
    },
    end() {
      write(Buffer.from(printer.end));
      return figures.end();
    },
  };
}
