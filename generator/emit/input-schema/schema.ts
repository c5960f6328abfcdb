// The parts of JSON Schema (draft 7) that the schema of a format's input is made of.

export type Schema = Readonly<Record<string, unknown>>;

/** What any of these accepts. Types stand apart, as ajv's strict mode takes no list of them, but for null. */
export function anyOf(schemas: readonly Schema[]): Schema {
  const members = schemas.flatMap((each): Schema[] =>
    Object.keys(each).join() === "anyOf" ? (each.anyOf as Schema[]) : [each],
  );
  const distinct = [...new Map<string, Schema>(members.map((each) => [JSON.stringify(each), each])).values()];
  if (distinct.some((each) => Object.keys(each).length === 0)) return {};
  const [first, second, third] = distinct;
  if (!second) return first!;
  if (third || second.type !== "null" || typeof first!.type !== "string" || "if" in first!) return { anyOf: distinct };
  const listed = first!.enum as unknown[] | undefined;
  return { ...first, type: [first!.type, "null"], ...(listed && { enum: [...listed, null] }) };
}

export function orNull(schema: Schema, isNullable = true): Schema {
  if (!isNullable || [schema.type].flat().includes("null")) return schema;
  return anyOf([schema, { type: "null" }]);
}

export function matching(pattern: string): Schema {
  return { type: "string", pattern: `^${pattern}$` };
}

/** A name as a label of a form: `accountNumber` gives "Account number". */
export function titleOf(name: string): string {
  const words = name
    .replace(/(?<=[\p{Ll}\d])\p{Lu}(?!\p{Lu})/gu, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|[-_]+/gu, " ");
  return words.replace(/^./u, (first) => first.toUpperCase());
}
