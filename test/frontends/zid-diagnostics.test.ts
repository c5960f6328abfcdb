import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { faultsOf } from "../harness/modules.js";

test.each([
  ["; only a comment", "1:1 MISSING_KEY a script needs a field"],
  ["A: TYPE TEXT\nBolt,4", "2:1 SPEC_SYNTAX expected a field"],
  ["(A: TYPE TEXT", "1:1 SPEC_SYNTAX the placeholder's parenthesis"],
  ["  A: WIDTH 2", "1:3 MISSING_KEY the field needs a TYPE"],
  ['A: TYPE TEXT UNTIL ",', "1:20 SPEC_SYNTAX the quote is never closed"],
  ['A: TYPE NUMBER.2 "\\nB:"', '1:18 SPEC_SYNTAX this text belongs to no option; did you mean UNTIL "\\nB:"?'],
  ["A: TYPE TEXT ; why", "1:14 SPEC_SYNTAX a comment needs a line of its own"],
  ["A: TYPE TEXT WITDH 2", '1:14 UNKNOWN_KEY unknown option "WITDH"; did you mean "WIDTH"?'],
  ["A: TYPE TEXT UNTIL", "1:14 SPEC_SYNTAX UNTIL needs an argument"],
  ["A: TYPE TEXT WIDTH 2 LENGTH 3", "1:22 CONFLICT the field has WIDTH twice"],
  ["A: TYPE TXT", '1:9 UNKNOWN_NAME unknown type "TXT"; did you mean "TEXT"?'],
  ["A: TYPE NUMBER.16", "1:9 BAD_VALUE a number has 0 to 15 places"],
  ["A: TYPE TEXT.2", "1:9 BAD_VALUE only NUMBER and PACKED have places"],
  ['A: TYPE TEXT UNTIL "a\\q"', "1:22 BAD_VALUE \\q starts no escape"],
  ["A: TYPE TEXT UNTIL \\09", "1:20 BAD_VALUE \\0 starts no escape"],
  ["A: TYPE TEXT UNTIL \\300", "1:20 BAD_VALUE \\300 is above 255"],
  ['A: TYPE TEXT SEP ""', "1:18 BAD_VALUE this text cannot be empty"],
  ["A: TYPE TEXT START 0", '1:20 BAD_VALUE expected a whole number from 1, found "0"'],
  ["A: TYPE TEXT START 5 END 4", "1:26 CONFLICT `END` lies before `START`"],
  [
    "Code: TYPE TEXT WIDTH 2\nB: TYPE TEXT START @Cod",
    '2:20 UNKNOWN_NAME no earlier field "Cod"; did you mean "Code"?',
  ],
  ["A: TYPE TEXT VALUE x\nB: TYPE TEXT START @A", '2:20 CONFLICT "A" is a constant'],
  ["A: TYPE TEXT WIDTH 1\nA: TYPE TEXT", '2:1 CONFLICT the field "A" is there already'],
  ["A: TYPE TEXT UNTIL , UNTILLIST ;", "1:32 CONFLICT a field has UNTIL or UNTILLIST"],
  ["A: TYPE TEXT UNTIL , EBCDIC", "1:22 CONFLICT EBCDIC needs a WIDTH or an END"],
  ["A: TYPE PACKED.2", "1:9 CONFLICT PACKED needs a WIDTH or an END"],
  ["A: TYPE PACKED WIDTH 2 SEP ,", "1:28 CONFLICT a PACKED number has no FORMAT or SEPARATOR"],
  ["A: TYPE TEXT VALUE x SEP ,", "1:26 CONFLICT a list cannot have a VALUE"],
  ["A: TYPE NUMBER.1 VALUE 1.25", '1:24 BAD_VALUE "1.25" is no number with 1 places'],
  ["A: TYPE NUMBER FORMAT a=b", '1:23 BAD_VALUE "b" is no number'],
  ["A: TYPE DATE FORMAT YYMMDD VALUE soon", '1:34 BAD_VALUE "soon" is no date as YYMMDD'],
  ["A: TYPE DATE FORMAT MM/dd/YY", "1:21 BAD_VALUE the day is DD"],
  ["A: TYPE DATE FORMAT mm/DD/YY", "1:21 BAD_VALUE m is the minute"],
  ["A: TYPE DATE FORMAT DD-MON-YY", "1:21 BAD_VALUE the month's name is NNN"],
  ["A: TYPE DATE FORMAT HH:mm", "1:21 BAD_VALUE the hour is hh"],
  ["A: TYPE DATE FORMAT hh:mm:SS", "1:21 BAD_VALUE the second is ss"],
  ["A: TYPE DATE FORMAT DD", "1:21 BAD_VALUE the mask needs a year"],
  ["A: TYPE TEXT FORMAT a=b=c", '1:21 SPEC_SYNTAX a clause has two "="'],
  ["A: TYPE TEXT FORMAT z;a=b", '1:21 SPEC_SYNTAX "z" has no "="'],
])("%j is refused", (script, fault) => {
  expect(faultsOf(script, "sample.zid").map((found) => found.slice(0, fault.length))).toEqual([fault]);
});

test.each([
  ["A: TYPE TEXT FORMAT a=X,b=Y,Z", '1:21 clauses are separated by semicolons; read as "a=X;b=Y;Z"'],
  ["A: TYPE TEXT FORMAT ###", "1:21 this FORMAT compares nothing"],
  ["A: TYPE DATE", "1:9 without a FORMAT"],
  ["A: TYPE NUMBER.2 VALUE 5", '1:24 "5" is taken as 5.00'],
  ["A: TYPE TEXT RIGHT", "1:14 RIGHT does nothing without a LENGTH"],
  ["A: TYPE TEXT\nB: TYPE TEXT", '1:1 "A" has no WIDTH, END or UNTIL'],
])("%j gets a warning", (text, warning) => {
  const { warnings } = checkSpec({ path: "sample.zid", text });
  expect(warnings.map(({ line, column, message }) => `${line}:${column} ${message}`.slice(0, warning.length))).toEqual([
    warning,
  ]);
});

test("one run reports the faults of every line", () => {
  const faults = faultsOf("A: TYPE TXT\nB: TYPE TEXT WIDTH x\nC: TYPE TEXT BOLD", "sample.zid");
  expect(faults.map((fault) => fault.split(" ")[0])).toEqual(["1:9", "2:20", "3:14"]);
});

test("apostrophes around an argument get a warning, as they enclose nothing", () => {
  const { warnings } = checkSpec({ path: "sample.zid", text: "A: TYPE TEXT UNTIL ','" });
  expect(warnings).toMatchObject([{ column: 20, message: expect.stringContaining("apostrophes") }]);
});
