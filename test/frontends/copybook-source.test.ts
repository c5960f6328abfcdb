import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { printYaml } from "../../generator/print-yaml.js";
import { cp037 } from "../../runtime/encodings/ebcdic-pages.js";
import { workspace } from "../harness/cli.js";
import { diagnosticsOf } from "../harness/copybooks.js";

const LINES = ["01 REC.", "    05 NAME   PIC X(10).", "    05 AMOUNT PIC S9(5)V99", "              COMP-3."];
const shapeOf = (spec) =>
  checkSpec(spec).format.records[0].fields.map(({ name, content, end }) => [name, content.storage, end.offset]);
const sample = (text) => ({ path: "sample.cpy", text });
const each = (change) => LINES.map(change).join("\n");
const numbered = (at) => String(100 * (at + 1)).padStart(6, "0");
const card = (line, at) => `${numbered(at)} ${line}`.padEnd(72);
const ebcdic = (text) => cp037.encode(text).map((code) => cp037.ebcdic.toBytes[code]);
const deck = ["000010* A NOTE", ...LINES.map(card)].map((line) => line.padEnd(80)).join("");

describe("a copybook is the same", () => {
  const shape = [
    ["name", undefined, 10],
    ["amount", "packed", 14],
  ];

  test.each(
    Object.entries({
      "in free form": each((line) => line),
      "in fixed form": each((line) => `       ${line}`),
      "from column 7": each((line) => `      ${line}`),
      "on one line": LINES.join(" "),
      "with sequence numbers": each(card),
      "with short sequence numbers": each((line, at) => `${String(10 * at + 10).padStart(6)} ${line}`),
      "with change marks for numbers": each((line, at) => `${at % 2 ? "CHG-01" : "      "} ${line}`),
      "with a name in columns 73-80": each((line, at) => `${card(line, at)}CUSTREC${at}`),
      "with numbers in columns 73-80": each((line, at) => `       ${line}`.padEnd(72) + `00${numbered(at)}`),
      "with numbers there and code from column 1": each((line, at) => line.padEnd(72) + `00${numbered(at)}`),
      "with code up to column 72": each((line, at) => `${numbered(at)} ${line.padStart(65)}CUSTREC1`),
      "with code past column 72": each((line) => " ".repeat(60) + line),
      "with sequence numbers and long lines": each((line, at) => numbered(at) + " ".repeat(60) + line),
      "in lower case": each((line) => line.toLowerCase()),
      "with tabs": each((line) => `\t${line.replace(/ +/g, "\t")}`),
      "with no-break spaces": each((line) => line.replaceAll(" ", "\xa0")),
      "with CRLF and an end mark": `${LINES.join("\r\n")}\r\n\x1a`,
      "with a blank before a count": LINES.join("\n").replace("X(", "X ("),
      "with CR": LINES.join("\r"),
      "without level 01": LINES.slice(1).join("\n"),
      "without the last full stop": LINES.join("\n").slice(0, -1),
      "with commas and semicolons": "01 REC. 05 NAME, PIC X(10). 05 AMOUNT; PIC S9(5)V99, COMP-3 .",
      "with free comments": `* it's a note\n*> another\n${each((line) => `${line} *> isn't "code".`)}`,
      "with fixed comments": `000010* it's 01 X.\n000020/\n000030D    05 DEBUG PIC X.\n000040\n${each(card)}`,
      "with listing lines": `       >>SOURCE FORMAT IS FREE\n${LINES.join("\n  SKIP1\n")}\n EJECT.`,
      "as cards without line ends": deck,
      "under a section's heading": `DATA DIVISION.\nWORKING-STORAGE SECTION.\n${LINES.join("\n")}`,
      "as DCLGEN writes it": `EXEC SQL DECLARE HR.REC TABLE\n( NAME CHAR(10) NOT NULL,\n AMOUNT DECIMAL(7, 2)\n) END-EXEC.\n${LINES.join("\n")}`,
      "with EXTERNAL": LINES.join("\n").replace("REC.", "REC IS EXTERNAL GLOBAL."),
      "with continued words": each(card)
        .replace("S9(5)V99", "S9(\n      -    5)V99")
        .replace("NAME", "NA\n      -  ME"),
    }),
  )("%s", (_, text) => {
    expect(shapeOf(sample(text))).toEqual(shape);
    expect(diagnosticsOf(sample(text))).toEqual([]);
  });

  test.each([
    ["a.CPY", Buffer.from(`\ufeff${each(card)}`)],
    ["b.cob", Buffer.from(`\ufeff${each(card)}`, "utf16le")],
    ["c.cbl", Buffer.from(each(card), "utf16le").swap16()],
    ["ebcdic-cards.cpy", ebcdic(deck)],
    ["ebcdic-lines.cpy", ebcdic(each(card).replaceAll("\n", "\x85"))],
    ["ascii-with-nel.cpy", Buffer.from(each(card).replaceAll("\n", "\x85"), "latin1")],
  ])("in the bytes of %s", (name, bytes) => expect(shapeOf(workspace({ [name]: bytes }).path(name))).toEqual(shape));
});

test("a continued literal keeps its blanks up to column 72", () => {
  const start = "       01 R. 05 A PIC X(60) VALUE 'one. *> two";
  const { tree } = checkSpec(sample(`${start}\n      * a note\n      -    'three'.`));
  expect(printYaml(tree)).toContain(`"one. *> two${" ".repeat(72 - start.length)}three"`);
});

test("an entry after a lone star, where no line is numbered, is a comment, with a warning", () => {
  expect(diagnosticsOf(sample("       01 R.\n*          05 A PIC X.\n           05 B PIC X."))).toEqual([
    expect.stringMatching(/^2:1 warning SPEC_SYNTAX taken for a comment/),
  ]);
});

test("a copybook in Shift-JIS keeps its names, and its margin is counted in bytes", () => {
  const cards = [
    "000100*顧客マスター　",
    "000200 01 顧客.",
    "000300   05 顧客－番号 PIC X(8).",
    "000400   05 残高 PIC S9(5) COMP-3.",
  ].map((line) => iconv.encode(line, "shift_jis").toString("latin1").padEnd(72) + "CUST0001\r\n");
  const path = workspace({ "a.cpy": Buffer.from(cards.join(""), "latin1") }).path("a.cpy");
  expect(shapeOf(path)).toEqual([
    ["顧客番号", undefined, 8],
    ["残高", "packed", 11],
  ]);
  expect(checkSpec(path).warnings).toMatchObject([{ message: expect.stringContaining("shift_jis") }]);
});

test("accents that would pass for Shift-JIS are windows-1252", () => {
  const path = workspace({ "a.cpy": Buffer.from("01 R. 05 élément PIC X.", "latin1") }).path("a.cpy");
  expect(shapeOf(path)).toEqual([["élément", undefined, 1]]);
});
