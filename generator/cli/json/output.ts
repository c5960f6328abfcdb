function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

/** JSON with bigints as strings. */
export function jsonText(value: unknown, indent?: number): string {
  return JSON.stringify(value, bigintAsText, indent);
}
