// A name enters SQL only through these, here and in the generator.

/** A table. With `schema`, `name` is that, a point, and the table's own name. */
export interface TableName {
  name: string;
  schema?: string | undefined;
}

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The schema, where the database has it, and the name in it. A SQLite file has no schema but `main`. */
export function nameParts(dialect: "sqlite" | "postgres", { name, schema }: TableName): string[] {
  const isQualified = schema !== undefined && (dialect === "postgres" || schema.toLowerCase() === "main");
  return isQualified ? [schema, name.slice(schema.length + 1)] : [name];
}

export function tableName(dialect: "sqlite" | "postgres", table: TableName): string {
  return nameParts(dialect, table).map(sqlName).join(".");
}
