import { anything, choice, definition, nested, marks, nonEmptyText, texts, whole } from "./values.js";

// The copybook front end takes these keys out of a spec, so the model never sees them.

export const COPYBOOK_KEYS = {
  file: marks.describe("The copybook or the program, relative to the spec, or a list of them."),
  searchPath: marks.describe("Further folders in which COPY finds its members, relative to the spec."),
  record: marks.describe("The 01 levels that the file holds, or the FD of a program."),
  select: anything(definition("select")).describe("Makes record types of 01 levels or REDEFINES."),
  compiler: choice("ibm", "gnucobol").describe("Decides binary sizes, byte order, alignment, floats and signs."),
  floats: choice("ibm", "ieee").describe("The form of COMP-1 and COMP-2: ibm in EBCDIC, else ieee."),
  occurs: choice("padded", "compact").describe(
    "Whether OCCURS DEPENDING ON keeps room for its most elements. By default it does in fixed framing.",
  ),
  national: choice("utf-16be", "utf-16le", "dbcs").describe("What PIC N holds; utf-16be by default."),
  pointerSize: whole(4, 8)
    .refine((size) => size === 4 || size === 8, { error: "4 or 8" })
    .describe("The bytes of a POINTER: 4, or 8 for gnucobol."),
  binaryRange: choice("picture", "bytes").describe("What limits a COMP number on writing; its picture by default."),
  decimalPoint: choice("period", "comma").describe("comma stands for DECIMAL-POINT IS COMMA."),
};

export const SELECT_KEYS = {
  field: nonEmptyText.describe("The item that tells the record types apart."),
  cases: nested({ additionalProperties: { type: ["string", "array"] } }).describe(
    "For each value of the field, the 01 level or the views that such a record holds.",
  ),
  otherwise: texts.describe("What a record with any other value holds."),
};
