import { DuckDBInstance, DuckDBTypeId } from "@duckdb/node-api";

const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();

export const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;

/** A number without the zeros that end its places. */
const trimmed = (decimal: string) => decimal.replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, "");

/** The rows of a query, as DuckDB itself spells them in JSON. */
export async function query(sql: string) {
  return (await connection.runAndReadAll(sql)).getRowObjectsJson();
}

/** The SQL type of each column of a file. */
export async function typesIn(path: string) {
  const columns = await query(`describe select * from read_parquet(${quoted(path)})`);
  return Object.fromEntries(columns.map((column) => [column.column_name, column.column_type]));
}

/**
 * A value of DuckDB in the spelling of the JSON output. The type alone does not tell a string from a number, or how
 * many zeros end a fraction, so `like`, the JSON value, is asked for that. It is returned only if it is the same value.
 */
function spelled(value, type, like, units: string[], path: string) {
  if (value === null) return null;
  switch (type.typeId) {
    case DuckDBTypeId.LIST:
      return value.items.map((item, at) => spelled(item, type.valueType, like?.[at], units, path));
    case DuckDBTypeId.STRUCT:
      return Object.fromEntries(
        type.entryNames.map((name, at) => [
          name,
          spelled(value.entries[name], type.entryTypes[at], like?.[name], units, `${path}.${name}`),
        ]),
      );
    case DuckDBTypeId.BLOB:
      return Buffer.from(value.bytes).toString("hex").toUpperCase();
    case DuckDBTypeId.VARCHAR:
    case DuckDBTypeId.BOOLEAN:
    case DuckDBTypeId.DOUBLE:
      return value;
  }
  if (type.typeId === DuckDBTypeId.DECIMAL && units.includes(path)) return String(value.value);
  const text = String(value)
    .replace(" ", "T")
    .replace(/^(-?)\./, "$10.");
  if (typeof like === "number") return Number(text);
  const isSame = typeof like === "string" && trimmed(like) === trimmed(text);
  return isSame && (type.typeId !== DuckDBTypeId.DECIMAL || type.scale === 18) ? like : text;
}

/** The rows of a file, spelled as `records` are, without the columns that say where a row is from. */
export async function rowsLike(path: string, records, units: string[] = []) {
  const reader = await connection.runAndReadAll(`select * from read_parquet(${quoted(path)})`);
  const [names, types] = [reader.columnNames(), reader.columnTypes()];
  const own = names.flatMap((name, at) => (/^_+(file|(.*_)?offset)$/.test(name) ? [] : at));
  return reader.getRows().map((row, index) => {
    const like = records[index];
    const entries = own.map((at) => [names[at], spelled(row[at], types[at], like?.[names[at]], units, names[at])]);
    return Object.fromEntries(entries);
  });
}
