import type { Dialect, TableColumn } from "./plan.js";

// Both databases round or convert in silence when a value meets a column of another type. For tables that others made,
// this finds the values to which that would happen.

/** Whether a column gives a value back as it was given. */
export type Exactness = (text: string) => boolean;

function significant(most: number): Exactness {
  return (text) => text.length <= most || text.replace(/[-.]/g, "").replace(/^0+|0+$/g, "").length <= most;
}

function places(most: number): Exactness {
  return (text) => !/[1-9]/.test(text.split(".")[1]?.slice(most) ?? "");
}

/** Text that looks like a number becomes one, and loses its leading zeros. */
const staysText: Exactness = (text) =>
  !/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) || (String(Number(text)) === text && significant(15)(text));

/** By the rules of type affinity, which go by parts of the declared type's name. */
function sqliteExactness({ kind }: TableColumn, type: string): Exactness | undefined {
  if (!type.includes("int") && /char|clob|text|blob|^$/.test(type)) return undefined;
  if (kind === "text") return staysText;
  if (kind !== "decimal") return undefined;
  const keepsIntegers = type.includes("int") || !/real|floa|doub/.test(type);
  const fits = significant(15);
  return (text) =>
    fits(text) || (keepsIntegers && /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text));
}

const ISO_START = /^\d{4}-\d\d-\d\d/;
const LOCAL_TIME = /^\d{4}-\d\d-\d\d([ T][\d:.]+)?$/;

function postgresExactness(column: TableColumn, type: string): Exactness | undefined {
  const { kind } = column;
  if (kind === "text") {
    // The server would guess the order of day and month, and drop a time or a zone.
    if (type === "date") return (text) => /^\d{4}-\d\d-\d\d$/.test(text);
    if (type.startsWith("timestamp")) return (text) => (type.includes("without") ? LOCAL_TIME : ISO_START).test(text);
    if (!/^(smallint|integer|bigint|numeric|real|double|money)/.test(type)) return undefined;
    const keepsNumber = postgresExactness({ ...column, kind: "decimal" }, type);
    return (text) => staysText(text) && (keepsNumber?.(text) ?? true);
  }
  if (type === "money") return places(2);
  if (kind === "datetime" && type === "date") return (text) => /T00:00:00(\.0+)?$/.test(text);
  if (type === "real") return significant(6);
  if (type === "double precision") return significant(15);
  const scale = /^(?:numeric\(\d+,|time(?:stamp)?\()(\d+)\)/.exec(type)?.[1];
  return scale === undefined ? undefined : places(Number(scale));
}

/** Undefined if a column of this declared type keeps every value. */
export function exactnessOf(dialect: Dialect, column: TableColumn, type: string): Exactness | undefined {
  return (dialect === "sqlite" ? sqliteExactness : postgresExactness)(column, type.toLowerCase());
}
