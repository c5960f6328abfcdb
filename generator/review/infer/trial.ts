import type { FlatFileError } from "../../../runtime/errors.js";

/** What came of reading the whole file. */
export interface Reading {
  records: number;
  faults: FlatFileError[];
  /** The first, if there is any. */
  warning: FlatFileError | undefined;
}

/** Ways to read the file. Each gives undefined if the spec does not compile. */
export interface Trials {
  ofSpec(spec: string): Promise<Reading | undefined>;
  ofReadyFormat(name: string, encoding: string | undefined): Promise<Reading | undefined>;
}
