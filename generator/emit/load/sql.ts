import type { Dialect } from "../../../runtime/load/plan.js";
import { sqlName } from "../../../runtime/load/sql-names.js";
import { binary, Embedded, literal } from "../../code/nodes.js";
import type { Column } from "../../model/load/loading.js";

// The pieces of which statements are made. A name enters SQL only through `sqlName`, and a value never does.

/** A statement as its clauses. */
export type Sql = readonly string[];

const LINE = 106;

export function columnSql({ name }: Column, alias?: string): string {
  return alias ? `${alias}.${sqlName(name)}` : sqlName(name);
}

/** As text, so that the driver changes nothing and `char` loses its padding. */
export function selected(dialect: Dialect, column: Column, alias?: string): string {
  return columnSql(column, alias) + (dialect === "postgres" ? "::text" : "");
}

export function equality(dialect: Dialect, { optional }: Column, left: string, right: string): string {
  if (!optional) return `${left} = ${right}`;
  // No index serves PostgreSQL's IS NOT DISTINCT FROM.
  return dialect === "sqlite" ? `${left} IS ${right}` : `(${left} = ${right} OR ${left} IS NULL AND ${right} IS NULL)`;
}

/** A list between two texts, in lines that a reviewer can read. */
export function listed(before: string, items: readonly string[], after = "", joint = ","): string[] {
  const lines = [before];
  items.forEach((item, at) => {
    const piece = item + (at < items.length - 1 ? joint : after);
    if (at > 0 && lines.at(-1)!.length + piece.length > LINE) lines.push(piece);
    else lines[lines.length - 1] += at > 0 ? ` ${piece}` : piece;
  });
  return lines;
}

export function sqlCode(sql: Sql): Embedded {
  const lines = listed("", sql, "", "");
  return new Embedded(
    lines
      .map((line, at) => literal(at < lines.length - 1 ? `${line} ` : line))
      .reduce((sum, line) => binary(sum, "+", line)),
  );
}
