import { keyText, literalText } from "./spelling.js";
import type { Primitive, Property, Type } from "./tree.js";

/** A type by its name: a keyword, one of the runtime, or one from `Names`. */
export function typeNamed(name: string): Type {
  return { kind: "type", text: name, names: [name], nullable: name === "null" || name === "undefined" };
}

export const [BIGINT, BOOLEAN, NUMBER, STRING, UNKNOWN, VOID] = [
  "bigint",
  "boolean",
  "number",
  "string",
  "unknown",
  "void",
].map(typeNamed) as [Type, Type, Type, Type, Type, Type];

export function literalType(value: Primitive): Type {
  return { kind: "type", text: literalText(value), names: [], nullable: value === null || value === undefined };
}

export function union(members: readonly Type[]): Type {
  const text = [...new Set(members.map((each) => each.text))].join(" | ") || "never";
  return {
    kind: "type",
    text,
    names: members.flatMap(({ names }) => names),
    nullable: members.some(({ nullable }) => nullable),
  };
}

export function orNull(type: Type, isNullable = true): Type {
  return isNullable ? union([type, literalType(null)]) : type;
}

export function orUndefined(type: Type, isOptional = true): Type {
  return isOptional ? union([type, literalType(undefined)]) : type;
}

function listed(properties: readonly Property[]): Pick<Type, "text" | "names"> {
  return {
    text: properties
      .map(({ name, optional, type }) => `${keyText(name)}${optional ? "?" : ""}: ${type.text}`)
      .join(", "),
    names: properties.flatMap(({ type }) => type.names),
  };
}

export function objectType(properties: readonly Property[]): Type {
  const { text, names } = listed(properties);
  return { kind: "type", text: `{ ${text} }`, names, nullable: false };
}

export function functionType(parameters: readonly Property[], returns: Type): Type {
  const { text, names } = listed(parameters);
  return { kind: "type", text: `((${text}) => ${returns.text})`, names: [...names, ...returns.names], nullable: false };
}

export function tupleType(items: readonly Type[]): Type {
  return {
    kind: "type",
    text: `[${items.map(({ text }) => text).join(", ")}]`,
    names: items.flatMap(({ names }) => names),
    nullable: false,
  };
}
