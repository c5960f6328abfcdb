import { expect, test } from "vitest";
import { diagnosticsOf, specBeside } from "../harness/copybooks.js";

/** Asserts one diagnostic, at the place of the § in the text. */
function expectAtMark(marked, check, start, words) {
  const before = marked.slice(0, marked.indexOf("§")).split("\n");
  const found = check(marked.replace("§", ""));
  expect(found).toEqual([expect.stringContaining(words)]);
  expect(found[0].split(" ", 3).join(" ")).toBe(`${before.length}:${before.at(-1).length + 1} ${start}`);
}

const alone = (overrides) => (text) => diagnosticsOf({ path: "sample.cpy", text }, overrides);

test.each([
  ["§", "SPEC_SYNTAX", "expected a level number"],
  ["01 R.\n §50 A PIC X.", "SPEC_SYNTAX", "01-49, 66, 77, 78 or 88"],
  ["01 R.\n 05 A PIC X\n §05 B PIC X.", "SPEC_SYNTAX", "lacks its full stop"],
  ["01 R.\n 05 A PIC X §OCURS 2.", "SPEC_SYNTAX", 'did you mean "OCCURS"'],
  ["000100 01 R.\n000200  05 A PIC X §WIDE.", "SPEC_SYNTAX", "a clause or a full stop"],
  ["01 R.\n 05 A PIC X §PIC 9.", "SPEC_SYNTAX", "already"],
  ["01 R.\n 05 A PIC X VALUE §'a.", "SPEC_SYNTAX", "never closed"],
  ["01 R.\n 05 A PIC X VALUE §X'F'.", "SPEC_SYNTAX", "pairs of hexadecimal"],
  ["01 R.\n 05 A OCCURS 1 TO 2 §PIC X.", "SPEC_SYNTAX", "DEPENDING ON"],
  ["01 R. 05 A PIC X.\n 88 §B PIC X.", "SPEC_SYNTAX", "takes a name and VALUE"],
  ["88 §B VALUE 1.", "SPEC_SYNTAX", "follows the item"],
  ["77 A PIC X.\n 05 §B PIC X.", "SPEC_SYNTAX", "cannot follow"],
  ["01 R.\n 05 A PIC U §UTF-8.", "UNSUPPORTED", "USAGE UTF-8"],
  ["01 R.\n 05 A PIC X(2) OCCURS 2 INDEXED BY I §COMP-N.", "UNSUPPORTED", "USAGE COMP-N"],
  [`       01 R.\n${"        05 A PIC 9".padEnd(73)}§COMP-N.`, "UNSUPPORTED", "USAGE COMP-N"],
  ["01 R.\n 05 A PIC 9(6) §DATE FORMAT YYXXXX.", "UNSUPPORTED", "the clause DATE"],
  ["01 R.\n 05 A PIC X OCCURS 1 TO §UNBOUNDED.", "UNSUPPORTED", "UNBOUNDED"],
  ["01 R.\n COPY §OTHER.", "SPEC_UNREADABLE", "no member OTHER"],
  ["01 R.\n 05 A §COPY OTHER.", "UNSUPPORTED", "COPY inside an entry"],
  ["01 R.\n COPY OTHER REPLACING §==A BY B.", "SPEC_SYNTAX", "never closed"],
  ["01 R.\n COPY OTHER REPLACING ==A== §==B==.", "SPEC_SYNTAX", "expected BY"],
  ["78 MOST VALUE NEXT.\n01 R PIC X OCCURS §MOST.", "UNSUPPORTED", "MOST is defined"],
  ["01 R. 05 A PIC X. 78 SIZE VALUE LENGTH OF R.\n 05 B PIC §X(SIZE).", "UNSUPPORTED", "SIZE is defined"],
  ["78 MOST VALUE 3\n§01 R PIC X.", "SPEC_SYNTAX", "an operator or a full stop"],
  ["FD §A. 01 R PIC X. FD B. 01 S PIC X.", "MISSING_KEY", "which the file is: A, B"],
  ["01 R.\n 05 A PIC §9(3) USAGE NATIONAL.", "UNSUPPORTED", "only for text"],
  ["01 R.\n 05 §A PIC N COMP-3.", "CONFLICT", "does not go with"],
  ["01 R.\n 05 §A PIC X POINTER.", "CONFLICT", "no PICTURE"],
  ["01 R.\n 05 §A PIC X(9) COMP-X.", "CONFLICT", "at most 8 bytes"],
  ["01 R.\n 05 A PIC §+9.99E+99.", "UNSUPPORTED", "floating-point"],
  ["01 R.\n 05 A PIC N VALUE §NX'41'.", "SPEC_SYNTAX", "four hexadecimal"],
  ["01 R.\n 05 A PIC §9(39).", "SPEC_LIMIT", "38 digits"],
  ["01 R.\n 05 A PIC §X(99999999999).", "SPEC_LIMIT", "too long"],
  ["01 R.\n 05 A PIC §X(0).", "BAD_VALUE", "0 times"],
  ["01 R.\n 05 A PIC §X(3.", "BAD_VALUE", "no meaning"],
  ["01 R.\n 05 A PIC §9S.", "BAD_VALUE", "S comes first"],
  ["01 R.\n 05 A PIC §SX.", "BAD_VALUE", "text has no sign"],
  ["01 R.\n 05 A PIC §9V9V9.", "BAD_VALUE", "two decimal points"],
  ["01 R.\n 05 A PIC §9P9.", "BAD_VALUE", "P stands"],
  ["01 R.\n 05 A PIC §SV.", "BAD_VALUE", "no digit"],
  ["01 R.\n 05 A PIC §SZZ9.", "BAD_VALUE", "S cannot"],
  ["01 R.\n 05 A PIC §9ZZ.", "BAD_VALUE", "before the first 9"],
  ["01 R.\n 05 A PIC §Z*9.", "BAD_VALUE", "two ways"],
  ["01 R.\n 05 A PIC §+99CR.", "BAD_VALUE", "two signs"],
  ["01 R.\n 05 A PIC §9CR9.", "BAD_VALUE", "come last"],
  ["01 R.\n 05 A PIC §99-99.", "BAD_VALUE", "first or last"],
  ["01 R.\n 05 A PIC X §OCCURS 0.", "BAD_VALUE", "above 0"],
  ["01 R.\n 05 §A.", "MISSING_KEY", "needs a PICTURE"],
  ["01 R.\n 05 §G PIC X. 10 A PIC X.", "CONFLICT", "has items under it"],
  ["01 R.\n 05 §A PIC X COMP-3.", "CONFLICT", "only S, 9, V and P"],
  ["01 R.\n 05 §A PIC 9 COMP-1.", "CONFLICT", "no PICTURE"],
  ["01 R COMP.\n 05 §A PIC 9 COMP-3.", "CONFLICT", "another USAGE"],
  ["01 R.\n 05 §A PIC 9 SIGN LEADING.", "CONFLICT", "SIGN clause"],
  ["01 R.\n 05 §A PIC 9 JUST.", "CONFLICT", "needs text"],
  ["01 R.\n 05 §A PIC X BLANK ZERO.", "CONFLICT", "DISPLAY number"],
  ["01 R. 05 A PIC X.\n 05 §B PIC X RENAMES A.", "CONFLICT", "level 66"],
  ["01 R. 05 A PIC X. 05 B PIC X.\n 05 C REDEFINES §A PIC X.", "UNKNOWN_NAME", "just before"],
  ["01 R.\n 05 T PIC X OCCURS 2 DEPENDING ON §N.", "UNKNOWN_NAME", "before the table"],
  ["01 R. 05 G. 10 N PIC 9. 05 H. 10 N PIC 9.\n 05 T PIC X OCCURS 2 DEPENDING §N.", "UNKNOWN_NAME", "name its group"],
  ["01 R. 05 N PIC X.\n 05 T PIC X OCCURS 2 DEPENDING ON §N.", "TYPE_MISMATCH", "no whole number"],
  ["01 R. 05 N PIC 9 OCCURS 2.\n 05 T PIC X OCCURS 2 DEPENDING ON §N.", "CONFLICT", "another table"],
  ["01 R. 05 NAME PIC X.\n 66 B RENAMES §NAMES.", "UNKNOWN_NAME", 'did you mean "NAME"'],
  ["01 R. 05 A PIC X OCCURS 2.\n 66 B RENAMES §A.", "CONFLICT", "a table"],
  ["01 R. 05 A PIC X. 05 B PIC X.\n 66 C RENAMES B THRU §A.", "CONFLICT", "must end after"],
])("%j is an error", (text, code, words) => expectAtMark(text, alone({}), `error ${code}`, words));

const TABLE = "01 R. 05 N PIC 9. 05 T PIC X OCCURS 2 DEPENDING ON N.";

test.each([
  [`${TABLE}\n 05 §B PIC 9 COMP SYNC.`, "SYNC"],
  [`${TABLE} 05 B PIC X.\n 66 C RENAMES §B.`, "RENAMES"],
  [
    "01 R. 05 A PIC X(9). 05 B REDEFINES A. 10 N PIC 9.\n 10 T PIC X §OCCURS 2 DEPENDING ON N. 10 Z PIC X.",
    "inside a REDEFINES",
  ],
])("%j is not supported in records of variable length", (text, words) =>
  expectAtMark(text, alone({ framing: "rdw" }), "error UNSUPPORTED", words),
);

test.each([
  ["01 R. 05 A PIC X.\n 05 §A PIC X.", "CONFLICT", "named a2"],
  ["01 R. 05 A PIC X.\n77 §B PIC X.", "CONFLICT", "no part of the record"],
  ["01 R. 05 A PIC 9.\n 88 B VALUE 1 §SPACES.", "BAD_VALUE", "never read with this value"],
  ["01 R.\n 05 §A PIC G DISPLAY-1.", "CONFLICT", "given as bytes"],
  ["FD §F RECORDING MODE IS V. 01 R PIC X.", "MISSING_KEY", "vary in length"],
  ["FD §F RECORD CONTAINS 80 CHARACTERS. 01 R PIC X.", "CONFLICT", "80 bytes a record"],
  ["01 R.\n 05 §A PIC 9 COMP-5.", "MISSING_KEY", "big-endian"],
  [`${TABLE.replace("OCCURS", "§OCCURS")} 05 Z PIC X.`, "MISSING_KEY", "room for all 2 elements"],
])("%j is warned of", (text, code, words) =>
  expectAtMark(text, alone({ encoding: "ascii" }), `warning ${code}`, words),
);

const COPYBOOK = `01 R. 05 KIND PIC X. 05 A. 10 N PIC 9. 05 B REDEFINES A. 10 N PIC X. 01 S. 05 WIDE PIC XX.`;
const selecting = (keys) => `copybook: { file: sample.cpy, select: { ${keys} } }`;

test.each([
  ["copybook: §other.cpy", "SPEC_UNREADABLE", "no such file"],
  ["copybook: §{ floats: ieee }", "MISSING_KEY", "needs a `file`"],
  ["copybook: { file: sample.cpy, §float: ieee }", "UNKNOWN_KEY", 'did you mean "floats"'],
  ["copybook: { file: sample.cpy, record: §T }", "UNKNOWN_NAME", "no item T"],
  ["copybook: sample.cpy\nfields: { §KINDS: { hidden: true } }", "UNKNOWN_NAME", 'did you mean "KIND"'],
  ["copybook: sample.cpy\nfields: { §N: { hidden: true } }", "UNKNOWN_NAME", "name its group"],
  ["copybook: sample.cpy\nfields: { kind: { width: §2 } }", "CONFLICT", "1 bytes"],
  ["copybook: sample.cpy\nfields: { kind: { §start: 2 } }", "CONFLICT", "where the field lies"],
  ["copybook: sample.cpy\nfields: { kind: { §requierd: true } }", "UNKNOWN_KEY", "required"],
  ["copybook: sample.cpy\n§records: { r: {} }", "CONFLICT", "copybook.select"],
  ["copybook: { file: sample.cpy, select: §{ field: KIND } }", "MISSING_KEY", "`cases`"],
  [selecting("field: §TYPE, cases: { a: A }"), "UNKNOWN_NAME", "no item TYPE"],
  [selecting("field: KIND, cases: { a: §C }"), "UNKNOWN_NAME", "no item C"],
  [selecting("field: KIND, cases: { a: §KIND }"), "CONFLICT", "no part of a REDEFINES"],
  [selecting("field: KIND, cases: { a: §[A, B] }"), "CONFLICT", "share their bytes"],
  [selecting("field: KIND, cases: { a: §S }"), "CONFLICT", "no item where KIND lies"],
  [`${selecting("field: KIND, cases: { a: A }")}\nrecords: { §b: {} }`, "UNKNOWN_NAME", "no record type"],
])("the spec %j is an error", (text, code, words) =>
  expectAtMark(text, (spec) => diagnosticsOf(specBeside(COPYBOOK, spec)), `error ${code}`, words),
);

test("slack at the end of an element is not guessed for GnuCOBOL", () => {
  const check = (text) => diagnosticsOf(specBeside(text, "copybook: { file: sample.cpy, compiler: gnucobol }"));
  expectAtMark("01 R. 05 §T OCCURS 2. 10 A PIC 9(4) COMP SYNC. 10 B PIC X.", check, "error UNSUPPORTED", "slack");
});
