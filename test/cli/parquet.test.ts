import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { requireEncoder } from "../../generator/cli/parquet/encoder.js";
import { integerOf, readInteger } from "../../generator/cli/parquet/thrift.js";
import { recordsOf, workspace } from "../harness/cli.js";
import { hex } from "../harness/modules.js";
import { query, quoted, rowsLike, typesIn } from "../harness/parquet.js";

const BATCHES = `
records:
  head: { fields: { code: { identifies: H }, bank: { width: 3 } } }
  item: { fields: { code: { identifies: I }, amount: { type: decimal, width: 3, scale: 1 } } }
  note: { fields: { code: { identifies: N }, text: { width: 3 } } }
  tail: { fields: { code: { identifies: T }, total: { type: decimal, width: 3, scale: 1, equals: sum(item.amount) } } }
structure:
  - note?
  - batches*: [head, item*, note?, tail]
`;
const PLAIN = `
fields:
  name: { width: 4 }
  days: { type: integer, width: 1, repeat: 2 }
  amount: { type: decimal, width: 4, scale: 2 }
`;
const work = workspace({ "batches.yaml": BATCHES, "plain.yaml": PLAIN });
const from = (name: string) => `read_parquet(${quoted(work.path(name))})`;
const select = async (columns: string, name: string) =>
  (await query(`select ${columns} from ${from(name)}`)).map((row) => Object.values(row));
/** Every value as DuckDB spells it. */
const textsIn = (name: string) => select("columns(*)::varchar", name);

let count = 0;
async function converted(spec: string, input, flags = "") {
  const name = `spec-${count++}`;
  work.write(`${name}.yaml`, spec);
  const result = await work.run(`parse ${name}.yaml --to parquet --out ${name}.parquet ${flags}`, input);
  return { ...result, file: `${name}.parquet`, types: () => typesIn(work.path(`${name}.parquet`)) };
}

describe("types", () => {
  test("text fields, at their limits", async () => {
    const { code, file, types } = await converted(
      `
layout: delimited
delimiter: "|"
fields:
  text: {}
  small: { type: integer, digits: 9 }
  long: { type: integer, digits: 18 }
  longer: { type: integer, digits: 38 }
  longest: { type: decimal, digits: 40, scale: 1 }
  amount: { type: decimal, digits: 38, scale: 2 }
  units: { type: decimal, scale: 3, as: units }
  number: { type: decimal, scale: 9, as: number }
  open: { type: decimal }
  day: { type: date }
  time: { type: time, format: HH:mm:ss.SSS }
  moment: { type: datetime, format: YYYY-MM-DD HH:mm:ss.SSSSSS }
  fine: { type: datetime, format: YYYY-MM-DD HH:mm:ss.SSSSSSSSS }
  closing: { type: time, format: HHmm, special: { "2400": "24:00:00" } }
  flag: { type: boolean }
  none: { type: date, optional: true }`,
      `"é€😀 ""a"""|-999999999|999999999999999999|-${"9".repeat(38)}|${"9".repeat(39)}.5|-${"9".repeat(36)}.99|1.234|0.000000015|0.125|` +
        "0001-01-01|23:59:59.999|9999-12-31 23:59:59.999999|1969-12-31 23:59:59.000000001|2400|true|\n",
    );
    expect(code).toBe(0);
    const [values] = await textsIn(file);
    expect(Object.values(await types()).map((type, at) => [type, values[at]])).toEqual([
      ["VARCHAR", 'é€😀 "a"'],
      ["INTEGER", "-999999999"],
      ["BIGINT", "999999999999999999"],
      ["DECIMAL(38,0)", `-${"9".repeat(38)}`],
      ["VARCHAR", `${"9".repeat(39)}.5`],
      ["DECIMAL(38,2)", `-${"9".repeat(36)}.99`],
      ["DECIMAL(38,3)", "1.234"],
      ["DECIMAL(38,9)", "0.000000015"],
      ["DECIMAL(38,18)", "0.125000000000000000"],
      ["DATE", "0001-01-01"],
      ["TIME", "23:59:59.999"],
      ["TIMESTAMP", "9999-12-31 23:59:59.999999"],
      ["TIMESTAMP_NS", "1969-12-31 23:59:59.000000001"],
      ["VARCHAR", "24:00:00"],
      ["BOOLEAN", "true"],
      ["DATE", null],
    ]);
  });

  test("mainframe fields", async () => {
    const { code, file, types } = await converted(
      `
encoding: cp037
framing: fixed
fields:
  name: { width: 5 }
  packed: { type: decimal, storage: packed, width: 3, scale: 2 }
  wide: { type: decimal, storage: packed, width: 10, scale: 2 }
  word: { type: integer, storage: binary, width: 4 }
  unsigned: { type: integer, storage: binary, width: 4, sign: none, byteOrder: little }
  long: { type: integer, storage: binary, width: 8 }
  zoned: { type: decimal, width: 3, scale: 1, sign: trailing-overpunch }
  float: { type: decimal, storage: ibm-float, width: 4 }
  raw: { type: bytes, width: 2 }`,
      hex(
        "C1824A4040 12345D 9999999999999999999C 80000000 FEFFFFFF 8000000000000000 F1F2D3 41180000 00FF" +
          "C140C24040 00001B 0000000000000000000D FFFFFFFF 01000000 0000000100000000 F0F0C0 00000000 4142",
      ),
    );
    expect(code).toBe(0);
    expect(Object.values(await types()).join(" ")).toBe(
      "VARCHAR DECIMAL(5,2) DECIMAL(19,2) INTEGER BIGINT BIGINT DECIMAL(3,1) DOUBLE BLOB",
    );
    expect((await textsIn(file)).map((row) => row.join("|"))).toEqual([
      "Ab¢|-123.45|99999999999999999.99|-2147483648|4294967294|-9223372036854775808|-12.3|1.5|\\x00\\xFF",
      "A B|-0.01|0.00|-1|1|4294967296|0.0|0.0|AB",
    ]);
  });

  test("double-byte text, whose bytes look like letters", async () => {
    const spec = "{ encoding: cp939, framing: fixed, fields: { name: { width: 7 } } }";
    expect(await textsIn((await converted(spec, hex("0E 42C1 42C2 0F 40"))).file)).toEqual([["ＡＢ"]]);
  });

  test("a column has room for a point that is left out, and for the spec's own values", async () => {
    const { file } = await converted(
      `fields: { a: { type: decimal, width: 4, scale: 2, point: "." }, b: { type: decimal, width: 2, scale: 1, default: "1234.5" } }`,
      "9999  \n",
    );
    expect(await textsIn(file)).toEqual([["9999.00", "1234.5"]]);
  });

  test("every day of the calendar's edges and leap years", async () => {
    const days = ["0001", "1600", "1900", "1969", "2000", "2023", "9999"].flatMap((year) =>
      Array.from({ length: 365 }, (_, day) =>
        new Date(Date.parse(`${year}-01-01`) + day * 864e5).toISOString().slice(0, 10),
      ),
    );
    const { file } = await converted("fields: { day: { type: date } }", days.join("\n"));
    expect((await textsIn(file)).flat()).toEqual(days);
  });

  test("groups are structs and repeats are lists, with nulls at each level", async () => {
    const { file, types } = await converted(
      `
fields:
  count: { type: integer, width: 1 }
  place: { optional: true, fields: { town: { width: 2 }, zip: { type: integer, width: 1 } } }
  lines:
    repeat: { count: count, max: 3 }
    fields: { code: { width: 1 }, days: { type: integer, width: 1, optional: true, repeat: 2 } }`,
      "2ab1x1 y 2\n0   \n1cd2z34\n",
    );
    expect((await types()).lines).toBe('STRUCT(code VARCHAR, "days" INTEGER[])[]');
    expect(await query(`select * from ${from(file)}`)).toEqual([
      {
        count: 2,
        place: { town: "ab", zip: 1 },
        lines: [
          { code: "x", days: [1, null] },
          { code: "y", days: [null, 2] },
        ],
      },
      { count: 0, place: null, lines: [] },
      { count: 1, place: { town: "cd", zip: 2 }, lines: [{ code: "z", days: [3, 4] }] },
    ]);
  });

  test("a value that its column cannot hold is a fault of its record", async () => {
    const spec = `
layout: delimited
fields:
  open: { type: decimal }
  time: { type: time }
  fine: { type: datetime, format: YYYY-MM-DD HH:mm:ss.SSSSSSSSS }`;
    const line = (open, time = "12:00:00", year = 2000) => `${open},${time},${year}-01-01 00:00:00.000000000\n`;
    const bad =
      line("0.1234567890123456789") +
      line(`1${"0".repeat(20)}`) +
      line(1, "12:00:00.1234567") +
      line(1, undefined, 2263);
    const { code, stderr, file } = await converted(spec, bad + line(7), "--rejects unfit.txt");
    expect([code, work.read("unfit.txt")]).toEqual([1, bad]);
    expect(stderr.match(/\d+:\d+: error \w+/g)).toEqual([
      "1:1: error PRECISION_LOSS",
      "2:1: error OVERFLOW",
      "3:3: error PRECISION_LOSS",
      "4:12: error OVERFLOW",
    ]);
    expect(await select("open::int", file)).toEqual([[7]]);
  });
});

describe("one table", () => {
  test("a rejected record leaves nothing of itself", async () => {
    const input = "ab  120100\nlong34x000\nlong5x0000\nc   78-001\nlast99000x\n";
    const { code } = await work.run("parse plain.yaml --to parquet --out half.parquet --rejects half.txt", input);
    expect([code, work.read("half.txt")]).toEqual([1, "long34x000\nlong5x0000\nlast99000x\n"]);
    expect(await textsIn("half.parquet")).toEqual([
      ["ab", "[1, 2]", "1.00"],
      ["c", "[7, 8]", "-0.01"],
    ]);
  });

  test("a fault leaves the old file as it was", async () => {
    work.write("kept/old.parquet", "old");
    const { code } = await work.run("parse plain.yaml --to parquet --out kept/old.parquet", "ab  120100\nab  12x100\n");
    expect([code, work.list("kept"), work.read("kept/old.parquet")]).toEqual([1, ["old.parquet"], "old"]);
  });

  test("no records give a table with its columns", async () => {
    await work.run("parse plain.yaml --to parquet --out empty.parquet");
    expect(await typesIn(work.path("empty.parquet"))).toEqual({
      name: "VARCHAR",
      days: "INTEGER[]",
      amount: "DECIMAL(4,2)",
    });
    expect(await textsIn("empty.parquet")).toEqual([]);
  });

  test("--select, and the rows of a folder name their files", async () => {
    work.write("inbox/a.txt", "ab  120100\n");
    work.write("inbox/more/é.txt", "cd  120200\n");
    await work.run("parse plain.yaml inbox --select amount --to parquet --out folder.parquet");
    expect(await query(`select * from ${from("folder.parquet")}`)).toEqual([
      { _file: "a.txt", amount: "1.00" },
      { _file: "more/é.txt", amount: "2.00" },
    ]);
  });

  test("a large file has many row groups, in order", async () => {
    const rows = 20_000;
    const line = (id) => `${String(id).padStart(5, "0")}${`${id}`.padEnd(995, ".")}\n`;
    work.write("large.txt", Array.from({ length: rows }, (_, id) => line(id)).join(""));
    const { file } = await converted(
      "fields: { id: { type: integer, width: 5 }, text: { width: 995 } }",
      "",
      "large.txt",
    );
    const path = quoted(work.path(file));
    expect(await query(`select num_row_groups::int as groups from parquet_file_metadata(${path})`)).toEqual([
      { groups: 3 },
    ]);
    const sound = "id = file_row_number and text = rpad(id::varchar, 995, '.')";
    expect(
      await query(`select count(*)::int as rows from read_parquet(${path}, file_row_number = true) where ${sound}`),
    ).toEqual([{ rows }]);
    expect(await query(`select id from ${from(file)} where id = 19999`)).toEqual([{ id: 19_999 }]);
  });

  test("offsets in a footer may pass 4 GB", () => {
    // Twice 2 to the power of 40, seven bits a byte.
    expect([...integerOf(6, 2 ** 40).bytes]).toEqual([128, 128, 128, 128, 128, 64]);
    expect(readInteger(integerOf(6, 2 ** 40 + 1))).toBe(2 ** 40 + 1);
  });
});

describe("several record types", () => {
  const origins = (table: string) => select("_offset::int as own, _batches_offset::int as batch", table);

  test("each row has its offset and that of its group", async () => {
    const input = "Ntop\nHone\nI010\nI020\nT030\nHtwo\nI005\nNend\nT005\n";
    expect((await work.run("parse batches.yaml --to parquet --out tables", input)).code).toBe(0);
    expect(work.list("tables")).toEqual(["head.parquet", "item.parquet", "note.parquet", "tail.parquet"]);
    expect(await origins("tables/head.parquet")).toEqual([
      [5, 5],
      [25, 25],
    ]);
    expect(await origins("tables/item.parquet")).toEqual([
      [10, 5],
      [15, 5],
      [30, 25],
    ]);
    expect(await origins("tables/note.parquet")).toEqual([
      [0, null],
      [35, 25],
    ]);
    expect(await origins("tables/tail.parquet")).toEqual([
      [20, 5],
      [40, 25],
    ]);
  });

  test.each([
    [
      "is faulty",
      "Hone\nI010\nT010\nHtwo!\nI005\nT005\n",
      [
        [5, 0],
        [21, 21],
      ],
    ],
    [
      "comes too early",
      "Hone\nI010\nHtwo\nI005\nT015\n",
      [
        [5, 0],
        [15, 15],
      ],
    ],
    [
      "cannot be told",
      "Hone\nI010\nT010\n?two\nI005\nT005\n",
      [
        [5, 0],
        [20, 20],
      ],
    ],
  ])("the rows after a header that %s do not join the group before", async (_, input, expected) => {
    expect((await work.run("parse batches.yaml --to parquet --out lost --rejects lost.txt", input)).code).toBe(1);
    expect(await origins("lost/item.parquet")).toEqual(expected);
  });

  test("a wrong total stops the command, and no folder is left", async () => {
    const { code, stderr } = await work.run("parse batches.yaml --to parquet --out wrong", "Hone\nI010\nT011\n");
    expect([code, existsSync(work.path("wrong"))]).toEqual([1, false]);
    expect(stderr).toContain("3:2: error CONTROL_MISMATCH");
  });

  test("names of the spec stay inside the folder, and apart from ours", async () => {
    const { file } = await converted(
      `
records:
  ../up: { fields: { code: { identifies: A }, _Offset: { width: 1 } } }
  same: { fields: { code: { identifies: B } } }
  SAME: { fields: { code: { identifies: C } } }`,
      "B\nAx\n",
    );
    expect(work.list(file)).toEqual(["%2e%2e%2fup.parquet", "SAME~2.parquet", "same.parquet"]);
    expect(await query(`select * from ${from(`${file}/%2e%2e%2fup.parquet`)}`)).toEqual([
      { __offset: "2", code: "A", _Offset: "x" },
    ]);
  });

  test("a ready format has the values of its JSON", async () => {
    const call = ["parse", "aba", `${process.cwd()}/specs/samples/aba.aba`];
    const records = recordsOf((await work.run(call)).stdout);
    await work.run([...call, "--to", "parquet", "--out", "payments"]);
    for (const table of ["header", "payment", "trailer"]) {
      const own = records.filter(({ $type }) => $type === table);
      const rows = await rowsLike(work.path(`payments/${table}.parquet`), own);
      expect(own).not.toHaveLength(0);
      expect(rows.map((row) => ({ $type: table, ...row }))).toEqual(own);
    }
  });
});

describe("wrong calls", () => {
  test.each([
    ["plain.yaml", "needs --out"],
    ["plain.yaml --out -", "needs --out"],
    ["plain.yaml --out .", "it is a folder"],
    ["batches.yaml --out plain.yaml", "FILE_UNWRITABLE"],
    ["batches.yaml --out clash --rejects clash/item.parquet", "where --out goes"],
  ])("parse %s", async (words, message) => {
    const { code, stderr } = await work.run(`parse ${words} --to parquet`);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test("without parquet-wasm, the error says how to install it", () => {
    expect(() => requireEncoder([work.path("package.json")])).toThrow("npm install parquet-wasm");
  });
});
