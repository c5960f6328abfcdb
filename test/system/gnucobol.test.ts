import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { moduleAt } from "../harness/modules.js";

/** Each item's clauses, with its value in each of the records. */
const PORTABLE = [
  ["PIC 9(5)", "12345", "7", "0"],
  ["PIC S9(5)V99", "-12345.67", "0.01", "0.00"],
  ["PIC S9(4) SIGN LEADING", "-9876", "10", "0"],
  ["PIC S9(3)V9 SIGN LEADING SEPARATE", "-123.4", "0.5", "0.0"],
  ["PIC S9(3) SIGN TRAILING SEPARATE", "-999", "1", "0"],
  ["PIC S9(3)PP", "-12300", "100", "0"],
  ["PIC SVPP9(3)", "-0.00123", "0.00999", "0.00000"],
  ["PIC S9(28)V9(10)", "-1234567890123456789012345678.0123456789", "0.0000000001", "0.0000000000"],
  ["PIC S9(7)V99 COMP-3", "-1234567.89", "0.10", "0.00"],
  ["PIC 9(4) COMP-3", "9999", "10", "0"],
  ["PIC S9(38) COMP-3", "-99999999999999999999999999999999999999", "13", "0"],
  ["PIC S99 COMP", "-99", "1", "0"],
  ["PIC S9(4) COMP", "-9999", "2573", "0"],
  ["PIC 9(9) BINARY", "999999999", "256", "0"],
  ["PIC S9(7)V99 COMP-4", "-1234567.89", "0.01", "0.00"],
  ["PIC S9(18) COMP", "-999999999999999999", "9007199254740993", "0"],
  ["PIC 9(5)V99 COMP-6", "12345.67", "0.01", "0.00"],
  ["PIC 9(20) COMP-6", "99999999999999999999", "10", "0"],
  ["PIC S9(4) COMP-6", "-1234", "5", "0"],
  ["PIC 99 COMP-X", "99", "1", "0"],
  ["PIC 9(5)V99 COMP-X", "99999.99", "2.56", "0.00"],
  ["PIC S9(11) COMP-X", "-99999999999", "65536", "0"],
  ["PIC X(3) COMP-X", "16777215", "258", "0"],
  ["PIC 9(WIDE)", "123456", "1", "0"],
  ["PIC ZZ,ZZ9.99-", "-12345.67", "0.05", "0.00"],
  ["PIC $$,$$$,$$9.99CR", "-123456.78", "999.00", "0.00"],
  ["PIC $**,***.**DB", "-12.30", "0.07", "0.00"],
  ["PIC ---,--9", "-123", "12345", "0"],
  ["PIC ++++.++", "-0.05", "123.45", "0.00"],
  ["PIC +9(4).9", "-12.5", "9999.9", "0.0"],
  ["PIC $ZZ9.99", "1.50", "999.99", "0.00"],
  ["PIC ZZZZ", "1020", "5", "0"],
  ["PIC 99/99/99", "123124", "10203", "0"],
  ["PIC 999B99900", "123456", "7", "0"],
  ["PIC ZZ9.99 BLANK WHEN ZERO", "12.34", "0.01", "0.00"],
  ["PIC 9(3) BLANK WHEN ZERO", "123", "1", "0"],
];
const NATIVE = [
  ["PIC S9(4) COMP-5", "-32768", "32767", "0"],
  ["PIC 9(9) COMP-5", "4294967295", "1", "0"],
  ["PIC XX COMP-5", "65535", "258", "0"],
  ["BINARY-CHAR", "-128", "127", "0"],
  ["BINARY-SHORT UNSIGNED", "65535", "1", "0"],
  ["BINARY-LONG", "-2147483648", "1", "0"],
  ["BINARY-DOUBLE", "-9007199254740993", "1", "0"],
  ["COMP-1", "-1.5", "1024.25", "0"],
  ["COMP-2", "-118.625", "0.125", "0"],
  ["PIC 9", "1", "2", "0"],
  ["PIC S9(18) COMP SYNC", "-2", "3", "0"],
  ["PIC 9", "4", "5", "0"],
  ["PIC S9(9) COMP SYNC", "-6", "7", "0"],
];
const RECORDS = [0, 1, 2];

/** Writes theirs.dat from literals, then shows each item of ours.dat as a plain number. */
function programOf(items) {
  const moves = (record) => items.map(([, ...values], at) => `MOVE ${values[record]} TO ITEM-${at}`);
  return `IDENTIFICATION DIVISION. PROGRAM-ID. EXCHANGE.
    ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
    SELECT NUMBERS-FILE ASSIGN TO FILE-NAME ORGANIZATION SEQUENTIAL.
    DATA DIVISION. FILE SECTION. FD NUMBERS-FILE.
    COPY "numbers.cpy".
    WORKING-STORAGE SECTION.
    01 FILE-NAME PIC X(20).
    01 WHOLE PIC -9(38).
    01 MIXED PIC -9(28).9(10).
    PROCEDURE DIVISION.
    MOVE "theirs.dat" TO FILE-NAME OPEN OUTPUT NUMBERS-FILE
    ${RECORDS.flatMap((record) => ["MOVE SPACES TO NUMBER-RECORD", ...moves(record), "WRITE NUMBER-RECORD"]).join("\n")}
    CLOSE NUMBERS-FILE
    MOVE "ours.dat" TO FILE-NAME OPEN INPUT NUMBERS-FILE
    PERFORM ${RECORDS.length} TIMES READ NUMBERS-FILE
    ${items
      .map(([, first], at) => [at, first.includes(".") ? "MIXED" : "WHOLE"])
      .map(([at, shown]) => `MOVE ITEM-${at} TO ${shown} DISPLAY ${shown}`)
      .join("\n")}
    END-PERFORM CLOSE NUMBERS-FILE STOP RUN.\n`;
}

const shortest = (number) =>
  number
    .replace(/^(-?)\s*0*(?=\d)/, "$1")
    .replace(/(\.\d*?)0*$/, "$1")
    .replace(/\.$/, "");

describe.each([
  { name: "as it comes", items: [...PORTABLE, ...NATIVE], flags: [], spec: "numbers.yaml" },
  { name: "set to IBM's rules", items: PORTABLE, flags: ["-fbinary-size=2-4-8", "-fsign=EBCDIC"], spec: "numbers.cpy" },
])("GnuCOBOL $name", ({ items, flags, spec }) => {
  test("writes what we read, and reads what we write", { timeout: 60_000 }, async () => {
    const { folder, path, write, bytes } = workspace({
      "numbers.cpy": `78 WIDE VALUE 1 + 2 * 2.\n01 NUMBER-RECORD.\n${items.map(([clauses], at) => `05 ITEM-${at} ${clauses}.\n`).join("")}`,
      "numbers.yaml": "copybook: { file: numbers.cpy, compiler: gnucobol }",
      "exchange.cob": programOf(items),
    });
    const { parse, serialize } = await moduleAt(path(spec), { encoding: "latin1" });
    const values = RECORDS.map((record) => items.map((item) => item[record + 1]));
    const typed = (value, at) => (/COMP-[12]/.test(items[at][0]) ? Number(value) : value);
    const ours = serialize(
      values.map((row) => Object.fromEntries(row.map((value, at) => [`item${at}`, typed(value, at)]))),
    );
    write("ours.dat", ours);

    execFileSync("cobc", ["-x", "-free", ...flags, "exchange.cob"], { cwd: folder, stdio: "pipe" });
    const shown = execFileSync(path("exchange"), { cwd: folder, encoding: "utf8" });

    expect(Buffer.from(ours).toString("latin1")).toBe(bytes("theirs.dat").toString("latin1"));
    expect(parse(bytes("theirs.dat")).map((record) => Object.values(record).map(String))).toEqual(values);
    // GnuCOBOL 3.1 misreads DB and inserted zeros, also in the bytes that it wrote itself.
    const readable = (numbers) =>
      numbers.filter((_, at) => !/DB$|900$/.test(items[at % items.length][0])).map(shortest);
    expect(readable(shown.trimEnd().split("\n"))).toEqual(readable(values.flat()));
  });
});

test("a whole program is the spec of its file, with members, addresses, literals and national text", async () => {
  const { folder, path, write, bytes } = workspace({
    "part.cpy": `05 :P:-MARK PIC X(4) VALUE Z"AB". 05 :P:-AT POINTER. 05 :P:-ROW USAGE INDEX.
      05 :P:-NAME PIC N(2). 05 :P:-END PIC X(2) VALUE X"C100".`,
    "links.yaml": "copybook: { file: links.cob, compiler: gnucobol }\nencoding: latin1",
    // GnuCOBOL 3.1 gives national items their room but does not convert to them, so their bytes are set as such.
    "links.cob": `IDENTIFICATION DIVISION. PROGRAM-ID. LINKS.
      ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT LINK-FILE ASSIGN TO FILE-NAME.
      DATA DIVISION. FILE SECTION. FD LINK-FILE.
      01 LINK-RECORD. COPY part REPLACING ==:P:== BY ==LINK==.
      WORKING-STORAGE SECTION. 01 FILE-NAME PIC X(20). 01 SHOWN PIC 9(4).
      01 FRESH. COPY part REPLACING ==:P:== BY ==FRESH==.
      PROCEDURE DIVISION.
      SET FRESH-AT UP BY 4660 SET FRESH-ROW TO 258 MOVE X"04160041" TO FRESH(17:4)
      MOVE "theirs.dat" TO FILE-NAME OPEN OUTPUT LINK-FILE WRITE LINK-RECORD FROM FRESH CLOSE LINK-FILE
      MOVE "ours.dat" TO FILE-NAME OPEN INPUT LINK-FILE READ LINK-FILE SET SHOWN TO LINK-ROW
      IF LINK-AT = FRESH-AT AND LINK-RECORD = FRESH DISPLAY SHOWN END-IF CLOSE LINK-FILE STOP RUN.\n`,
  });
  const { parse, serialize } = await moduleAt(path("links.yaml"));
  const given = { linkAt: "3412000000000000", linkRow: "02010000", linkName: "ЖA" };
  write("ours.dat", serialize([given]));
  execFileSync("cobc", ["-x", "-free", "links.cob"], { cwd: folder, stdio: "pipe" });
  expect(execFileSync(path("links"), { cwd: folder, encoding: "utf8" })).toBe("0258\n");
  expect(parse(bytes("theirs.dat"))).toEqual([{ ...given, linkMark: "AB", linkEnd: "Á" }]);
});
