import { describe, expect, test } from "vitest";
import { moduleOf } from "../harness/modules.js";
import { faultOf, read, recordsOf } from "./outcomes.js";

describe("quotes", async () => {
  const module = await moduleOf("layout: delimited\nfields: { id: integer, note: text }");
  const notes = (file) => recordsOf(module, file).map(({ note }) => note);

  test("hold delimiters, line ends and quotes", () => {
    expect(notes('1,"a,b"\r\n2,"c\r\n""d"""\r\n3,5"" disk\r\n')).toEqual(["a,b", 'c\r\n"d"', '5"" disk']);
  });

  test("blanks in a cell are kept", () => expect(notes("1, 12\n2,12 \n")).toEqual([" 12", "12 "]));

  test("may first be seen late in the file", () => {
    expect(module.parse(`${"1,a\n".repeat(50_000)}2,"b\nc"\n`).at(-1)).toEqual({ id: 2, note: "b\nc" });
  });

  test.each([
    ["at all", "4,d"],
    ["before the next opens", '4,"d"'],
  ])("one that is not closed %s rejects the line where it opened, and no other", (_, last) => {
    const { records, errors } = read(module, `1,a\n2,"b\n3,c\n${last}\n`);
    expect(errors).toMatchObject([{ code: "QUOTE", line: 2, column: 3 }]);
    expect(records.map(({ id }) => id)).toEqual([1, 3, 4]);
  });

  test("lines in a cell are counted", () => {
    expect(faultOf(module, '1,"a\nb"\nx,c\n')).toMatchObject({ line: 3, column: 1, offset: 8 });
  });

  test("a cell too many or too few is refused", () => {
    expect(faultOf(module, "1,a,b\n").code).toBe("RECORD_TOO_LONG");
    expect(faultOf(module, "1;a\n").hint).toContain("`delimiter`");
  });
});

test("cells that a count announces must be there", async () => {
  const module = await moduleOf("layout: delimited\nfields: { n: integer, items: { repeat: { count: n } } }");
  expect(recordsOf(module, "3,a,b,\n")).toEqual([{ n: 3, items: ["a", "b", ""] }]);
  expect(faultOf(module, "3,a,b\n").code).toBe("RECORD_TOO_SHORT");
});

test("a required cell whose place varies must be there", async () => {
  const module = await moduleOf(
    "layout: delimited\nfields: { n: integer, a: { when: n == 1, absent: omit }, b: text }",
  );
  expect(recordsOf(module, "0,b\n")).toEqual([{ n: 0, a: null, b: "b" }]);
  expect(faultOf(module, "1,b\n").code).toBe("RECORD_TOO_SHORT");
});

describe("with a header", async () => {
  const module = await moduleOf(
    "header: true\nfields: { id: integer, fullName: text, sum: { type: decimal, scale: 2 } }",
  );
  const RECORD = { id: 1, fullName: "Ann", sum: "12.50" };

  test.each(
    Object.entries({
      "another case": "ID,FULLNAME,Sum\n1,Ann,12.50\n",
      "another spacing": " id , Full Name,sum \n1,Ann,12.50\n",
      "another order": "sum,id,full_name\n12.50,1,Ann\n",
      quotes: '"id","fullName","sum"\n"1","Ann","12.50"\n',
      "extra columns": "id,x,fullName,sum,y\n1,7,Ann,12.50,8\n",
      "empty columns": ",id,,fullName,sum,,\n,1,,Ann,12.50,,\n",
      "a delimiter after each record": "id,fullName,sum\n1,Ann,12.50,\n",
      "rows of delimiters": ",,\nid,fullName,sum\n,,\n1,Ann,12.50\n,,\n",
      "rows of delimiters and blanks": "id,fullName,sum\n1,Ann,12.50\n , , \n",
      semicolons: "id;fullName;sum\n1;Ann;12,50\n",
      tabs: "id\tfullName\tsum\n1\tAnn\t12.50\n",
      bars: "id|fullName|sum\n1|Ann|12.50\n",
    }),
  )("%s give the same record", (_, file) => expect(recordsOf(module, file)).toEqual([RECORD]));

  test.each(["Accounts, March", "sep=;", '"Accounts\n2024";;'])("%j above it is skipped, with a warning", (title) => {
    const { records, warnings } = read(module, `${title}\n\nid;fullName;sum\n1;Ann;12,50\n`);
    expect(records).toEqual([RECORD]);
    expect(warnings).toContainEqual(expect.objectContaining({ code: "SKIPPED_TEXT", found: title, line: 1 }));
  });

  test.each([
    ["COLUMN_MISSING", "id,fullName\n1,Ann\n"],
    ["COLUMN_MISSING", `id,fullName\n${"1,Ann\n".repeat(55)}`],
    ["COLUMN_DUPLICATE", "id,sum,fullName,Sum\n1,1,Ann,2\n"],
  ])("%s names the column", (code, file) => {
    expect(faultOf(module, file)).toMatchObject({ code, line: 1, expected: expect.stringContaining('"sum"') });
  });

  test("a blank after each delimiter of the header is part of the delimiter", () => {
    const { records, warnings } = read(module, 'id, "fullName", sum\n1, Ann, 12.50\n1,Ann,12.50\n2, "Lee,\nAnn", 1\n');
    expect(records).toEqual([RECORD, RECORD, { id: 2, fullName: "Lee,\nAnn", sum: "1.00" }]);
    expect(warnings).toMatchObject([{ code: "IRREGULAR" }]);
  });

  test("a row that an unquoted delimiter has shifted is refused", () => {
    for (const first of ["1,Ann,12.50", "1,Ann,12.50,"])
      expect(faultOf(module, `id,fullName,sum\n${first}\n2,Ann,12,50\n`)).toMatchObject({
        code: "RECORD_TOO_LONG",
        line: 3,
      });
  });
});

test("a heading that is spelled as a column's letter is meant", async () => {
  const module = await moduleOf("header: true\nfields: { first: { column: A }, account: { column: AC } }");
  expect(read(module, "ID,AC\n1,2\n")).toMatchObject({ records: [{ first: "1", account: "2" }], warnings: [] });
  const { records, warnings } = read(module, "AC,A\n1,2\n");
  expect([records, warnings.length]).toEqual([[{ first: "2", account: "1" }], 1]);
});

test("a header of endless columns is refused", async () => {
  const module = await moduleOf("header: true\nfields: { a: {} }");
  expect(() => module.parse(`a${",".repeat(300_000)}\n`)).toThrow(/at most 262144 columns/);
});
